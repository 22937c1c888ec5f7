package bulk

import "golang.org/x/sys/unix"

const canMap = true

// hugeFrom keeps small arrays from being rounded up to huge pages.
const hugeFrom = 4 << 20

func allocate(size int) ([]byte, error) {
	b, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil && size >= hugeFrom {
		_ = unix.Madvise(b, unix.MADV_HUGEPAGE) // only advice
	}
	return b, err
}

// discard drops the contents of b, which starts on a page boundary.
func discard(b []byte) { _ = unix.Madvise(b, unix.MADV_DONTNEED) }

// release cannot fail on what allocate returned.
func release(b []byte) { _ = unix.Munmap(b) }
