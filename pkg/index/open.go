package index

import (
	"errors"
	"io"
	"os"

	"github.com/edsrzf/mmap-go"
)

// Open opens an index file. A regular file is mapped, in constant time; a pipe
// or a device is read to its end. Like Load, it does not verify the sections'
// checksums. Only errors from the file system name the path.
func Open(path string) (*Index, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	m, ok := mapFile(file)
	if !ok {
		data, err := io.ReadAll(file)
		if err = errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		return Load(data)
	}
	x, err := Load(m.data)
	if err != nil {
		_ = m.close() // the first error says more
		return nil, err
	}
	x.mapping = m
	return x, nil
}

// A mapping is a file in memory. It keeps the file's name and identity instead
// of a descriptor, so that thousands of shards can be open at once.
type mapping struct {
	data mmap.MMap
	path string
	info os.FileInfo
}

// mapFile maps and closes a file. If it cannot, the file stays open.
func mapFile(file *os.File) (*mapping, bool) {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil, false
	}
	data, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, false
	}
	_ = file.Close() // it was only read
	return &mapping{data, file.Name(), info}, true
}

func (m *mapping) close() error {
	size := int64(len(m.data))
	if err := m.data.Unmap(); err != nil {
		return err
	}
	if now, err := os.Stat(m.path); err == nil && os.SameFile(now, m.info) && now.Size() < size {
		return errShrunk
	}
	return nil
}
