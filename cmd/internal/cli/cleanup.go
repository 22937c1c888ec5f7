package cli

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

var cleanups struct {
	sync.Mutex
	list     []func()
	watching bool
}

// AtExit has f run when the command ends, even by an interrupt, a hang-up or SIGTERM.
func AtExit(f func()) {
	cleanups.Lock()
	defer cleanups.Unlock()
	cleanups.list = append(cleanups.list, f)
	if !cleanups.watching {
		cleanups.watching = true
		watchSignals()
	}
}

// Uninterrupted runs f, holding back until it returns the signals that AtExit handles.
func Uninterrupted(f func() error) error {
	AtExit(func() {})
	cleanups.Lock()
	defer cleanups.Unlock()
	return f()
}

func watchSignals() {
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
	go func() {
		s := <-caught
		cleanups.Lock() // for good: nothing may be committed after its cleanup
		for _, f := range cleanups.list {
			f()
		}
		dieOf(s)
	}()
}

func runCleanups() {
	cleanups.Lock()
	defer cleanups.Unlock()
	for _, f := range cleanups.list {
		f()
	}
	cleanups.list = nil
}
