//go:build (amd64 || arm64) && !purego

package packed

// Prefetch starts loading the cache line of p without waiting for it.
//
//go:noescape
func Prefetch(p *byte)
