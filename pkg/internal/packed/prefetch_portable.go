//go:build !(amd64 || arm64) || purego

package packed

// Prefetch does nothing on this architecture.
func Prefetch(*byte) {}
