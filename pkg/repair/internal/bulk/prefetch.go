package bulk

import "unsafe"

// Prefetch starts loading s[i] into the cache for each index i that is in range.
// Memory answers many such requests at once in little more time than one.
func Prefetch[T any](s []T, indexes []uint32) {
	if len(s) > 0 {
		prefetch(unsafe.Pointer(&s[0]), unsafe.Sizeof(s[0]), uintptr(len(s)), indexes)
	}
}
