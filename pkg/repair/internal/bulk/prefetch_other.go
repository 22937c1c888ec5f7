//go:build !amd64

package bulk

import "unsafe"

// prefetch uses plain loads, which overlap because none depends on another.
// Their sum, and the call, keep the compiler from dropping them.
//
//go:noinline
func prefetch(base unsafe.Pointer, size, length uintptr, indexes []uint32) (sum byte) {
	for _, i := range indexes {
		if uintptr(i) < length {
			sum += *(*byte)(unsafe.Add(base, uintptr(i)*size))
		}
	}
	return sum
}
