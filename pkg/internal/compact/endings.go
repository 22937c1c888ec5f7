package compact

import (
	"hash/crc32"
	"math/bits"
	"slices"

	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/packed"
	"gindex/pkg/internal/succinct/bitvec"
	"gindex/pkg/internal/succinct/patricia"
)

// endings is a Bloom filter of the last bytes of the long symbols. At most cuts
// of a long pattern no symbol ends with the left part, and the filter says so
// without a search of the rows. It is not in the paper, and the patterns of the
// paper's experiments are too short to use it.
type endings struct {
	bits bitvec.Bits
}

// endingLengths are the numbers of bytes by which a symbol is entered.
var endingLengths = [...]int{64, patricia.Depth}

const (
	bitsPerEnding = 6
	endingProbes  = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func hashEnding(s []byte, length int) uint32 { return crc32.Checksum(s[len(s)-length:], castagnoli) }

// newEndings takes a reader of the backward direction.
func newEndings(g *cfg.Normal, tails *headReader) endings {
	var hashes []uint32
	var tail []byte
	for s := range g.Start() {
		if g.Lengths[s] < int64(endingLengths[0]) || tails.standIns[s] != s {
			continue
		}
		tail = tails.appendHead(tail[:0], g.Right(s), patricia.Depth)
		slices.Reverse(tail)
		for _, length := range endingLengths {
			if len(tail) >= length {
				hashes = append(hashes, hashEnding(tail, length))
			}
		}
	}
	slices.Sort(hashes)
	hashes = slices.Compact(hashes)
	e := endings{bitvec.Make(len(hashes) * bitsPerEnding)}
	for _, hash := range hashes {
		for _, bit := range e.probes(hash) {
			e.bits.Set(bit)
		}
	}
	return e
}

func (e *endings) probes(hash uint32) (probes [endingProbes]int) {
	state := uint64(hash)
	for i := range probes {
		state *= 0x9e3779b97f4a7c15
		bit, _ := bits.Mul64(state, uint64(e.bits.Len()))
		probes[i] = int(bit)
	}
	return probes
}

// excludes reports whether it is certain that no symbol ends with key.
func (e *endings) excludes(key []byte) bool {
	for _, length := range endingLengths {
		if len(key) < length {
			break
		}
		for _, bit := range e.probes(hashEnding(key, length)) {
			if !e.bits.Get(bit) {
				return true
			}
		}
	}
	return false
}

func (e *endings) write(w *packed.Writer) { e.bits.Write(w) }

func (e *endings) read(r *packed.Reader) { e.bits = bitvec.Read(r) }
