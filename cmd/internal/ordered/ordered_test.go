package ordered

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"testing"
)

func outputs(n int) [][]byte {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := []int{0, 0, 1, 100, chunkSize - 1, chunkSize, 3*chunkSize + 7}
	all := make([][]byte, n)
	for i := range all {
		all[i] = bytes.Repeat([]byte{byte(i)}, sizes[random.IntN(len(sizes))])
	}
	return all
}

func TestOutputIsInTaskOrder(t *testing.T) {
	all := outputs(100)
	for _, threads := range []int{1, 2, 7} {
		var got bytes.Buffer
		err := Run(&got, len(all), threads, func(i int, out *Buffer) error {
			runtime.Gosched()
			_, err := out.Write(all[i])
			return err
		})
		if err != nil || !bytes.Equal(got.Bytes(), bytes.Join(all, nil)) {
			t.Errorf("%d threads: wrong output, or error %v", threads, err)
		}
	}
}

func TestFirstFailureInTaskOrderWins(t *testing.T) {
	all := outputs(100)
	first, later := errors.New("first"), errors.New("later")
	laterFailed := make(chan struct{})
	var got bytes.Buffer
	err := Run(&got, len(all), 4, func(i int, out *Buffer) error {
		_, err := out.Write(all[i])
		switch i {
		case 40:
			<-laterFailed
			return first
		case 42:
			close(laterFailed)
			return later
		}
		return err
	})
	if !errors.Is(err, first) || !bytes.Equal(got.Bytes(), bytes.Join(all[:41], nil)) {
		t.Errorf("error %v after %d bytes", err, got.Len())
	}
}

func TestWriteErrorStopsEndlessTasks(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	err := Run(writer, 10, 3, func(_ int, out *Buffer) error {
		for {
			if _, err := out.Write(make([]byte, 1000)); err != nil {
				return err
			}
		}
	})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestWaitingOutputIsBounded(t *testing.T) {
	var produced atomic.Int64
	var atHandover int64
	err := Run(io.Discard, 2, 2, func(i int, out *Buffer) error {
		if i == 0 {
			for produced.Load() < maxHeld/2 {
				runtime.Gosched()
			}
			for range 2000 {
				runtime.Gosched()
			}
			atHandover = produced.Load()
			return nil
		}
		for block := make([]byte, 4096); produced.Load() < 2*maxHeld; produced.Add(4096) {
			if _, err := out.Write(block); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || atHandover > maxHeld+2*chunkSize {
		t.Errorf("%d bytes were waiting; error %v", atHandover, err)
	}
}
