package bulk

import "unsafe"

//go:noescape
func prefetch(base unsafe.Pointer, size, length uintptr, indexes []uint32)
