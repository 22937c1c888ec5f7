// Package bulk provides large arrays whose memory goes back to the system as
// soon as they shrink. The garbage collector would let the process grow to
// twice what is live, and would not ask for huge pages, without which random
// access to such arrays is bound by address translation.
package bulk

import (
	"fmt"
	"unsafe"
)

// mapFrom is the size in bytes from which an array leaves the Go heap.
const mapFrom = 1 << 18

// An Array is a growable slice of a type that holds no pointers. The zero value
// is empty. Its owner must call Free.
type Array[T any] struct {
	// S may be resliced, and appended to within the room that Reserve made.
	S      []T
	mapped []byte // the memory under S, or nil if S is on the Go heap
}

// Reserve makes room for n more elements. Room costs nothing until it is written to.
func (a *Array[T]) Reserve(n int) error {
	if n <= cap(a.S)-len(a.S) {
		return nil
	}
	return a.grow(max(len(a.S)+n, 2*cap(a.S)))
}

// Resize sets the length to n. Elements that it adds have no particular value,
// except in an array that was never used, where they are zero.
func (a *Array[T]) Resize(n int) error {
	if err := a.Reserve(n - len(a.S)); err != nil {
		return err
	}
	a.S = a.S[:n]
	return nil
}

// Append adds elements at the end.
func (a *Array[T]) Append(elements ...T) error {
	if err := a.Reserve(len(elements)); err != nil {
		return err
	}
	a.S = append(a.S, elements...)
	return nil
}

func (a *Array[T]) grow(capacity int) error {
	size := capacity * a.elementSize()
	if size < mapFrom || !canMap {
		a.S = append(make([]T, 0, capacity), a.S...)
		return nil
	}
	mapped, err := allocate(size)
	if err != nil {
		return fmt.Errorf("cannot allocate %d more bytes of memory: %w", size, err)
	}
	grown := unsafe.Slice((*T)(unsafe.Pointer(&mapped[0])), capacity)[:len(a.S)]
	a.MoveTo(grown)
	a.S, a.mapped = grown, mapped
	return nil
}

// MoveTo copies the array to dst and frees it, a piece at a time, so that the
// two are never whole in memory together.
func (a *Array[T]) MoveTo(dst []T) {
	const piece = 1 << 20
	for from := 0; from < len(a.S); from += piece {
		to := min(from+piece, len(a.S))
		copy(dst[from:], a.S[from:to])
		if a.mapped != nil {
			discard(a.mapped[from*a.elementSize() : to*a.elementSize()])
		}
	}
	a.Free()
}

// Trim gives back the memory past the length, and keeps the room.
func (a *Array[T]) Trim() {
	const page = 1 << 16 // a multiple of every system's page size
	if used := (len(a.S)*a.elementSize() + page - 1) &^ (page - 1); used < len(a.mapped) {
		discard(a.mapped[used:])
	}
}

// Free empties the array. No slice of it may be used afterwards.
func (a *Array[T]) Free() {
	if a.mapped != nil {
		release(a.mapped)
	}
	*a = Array[T]{}
}

// Bytes returns the memory that the elements take.
func (a *Array[T]) Bytes() int { return len(a.S) * a.elementSize() }

func (a *Array[T]) elementSize() int {
	var element T
	return int(unsafe.Sizeof(element))
}
