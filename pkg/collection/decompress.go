package collection

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// A compression is the name of a format, or empty for none.
type compression string

const (
	gzipFormat  compression = "gzip"
	zstdFormat  compression = "zstd"
	xzFormat    compression = "xz"
	bzip2Format compression = "bzip2"
)

const (
	gzipMagic = "\x1f\x8b\x08"
	zstdMagic = "\x28\xb5\x2f\xfd"
	xzMagic   = "\xfd7zXZ\x00"

	maxZstdWindow = 1 << 31 // that of zstd --long=31
)

func compressionOf(data []byte) compression {
	switch {
	case hasPrefix(data, gzipMagic):
		return gzipFormat
	case hasPrefix(data, zstdMagic), len(data) >= 4 && data[0]&0xf0 == 0x50 && hasPrefix(data[1:], "\x2a\x4d\x18"):
		return zstdFormat // the second is a skippable frame, with which pzstd starts
	case hasPrefix(data, xzMagic):
		return xzFormat
	case hasPrefix(data, "BZh") && len(data) >= 4 && hasPrefix(data[4:], "1AY&SY", "\x17\x72\x45\x38\x50\x90"):
		return bzip2Format // with a block or the end of the stream, since text may start "BZh"
	}
	return ""
}

// cutInMagic returns the format of a file that, going by its name, ends within its magic bytes.
func cutInMagic(data []byte, name string) compression {
	for _, f := range []struct {
		format        compression
		suffix, magic string
	}{{gzipFormat, "gz", gzipMagic}, {zstdFormat, ".zst", zstdMagic}, {xzFormat, "xz", xzMagic}, {bzip2Format, "bz2", "BZh"}} {
		n := min(len(data), len(f.magic))
		if n > 0 && len(data) < 10 && strings.HasSuffix(name, f.suffix) && string(data[:n]) == f.magic[:n] {
			return f.format
		}
	}
	return ""
}

// decoders opens one stream after another, and reuses its buffers and tables.
type decoders struct {
	stored, content *bufio.Reader
	format          compression // of the stream that is open
	gzip            gzip.Reader
	zstd            *zstd.Decoder
}

// open returns the content of a file, which is valid until the next call.
func (d *decoders) open(file io.Reader, name string, decompress bool) (*bufio.Reader, error) {
	stored := rebuffer(&d.stored, file)
	if d.format = ""; !decompress {
		return stored, nil
	}
	if d.format = compressionOf(head(stored)); d.format == "" {
		if format := cutInMagic(head(stored), name); format != "" {
			return nil, format.explain(io.ErrUnexpectedEOF)
		}
		return stored, nil
	}
	content, err := d.decoder(stored)
	if err != nil {
		return nil, d.format.explain(err)
	}
	return rebuffer(&d.content, explainer{content, d.format}), nil
}

func rebuffer(buffer **bufio.Reader, r io.Reader) *bufio.Reader {
	if *buffer == nil {
		*buffer = bufio.NewReaderSize(nil, bufferSize)
	}
	(*buffer).Reset(&meter{r: r})
	return *buffer
}

func (d *decoders) decoder(stored *bufio.Reader) (r io.Reader, err error) {
	switch d.format {
	case gzipFormat:
		members := &gzipMembers{stored: stored, member: &d.gzip}
		return members, members.start()
	case xzFormat:
		return newXZReader(stored)
	case bzip2Format:
		return bzip2.NewReader(stored), nil
	}
	if d.zstd == nil {
		// Without goroutines it reads only when it is read from, so buffers can be reused.
		d.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err != nil {
			return nil, err
		}
	}
	return d.zstd, d.zstd.Reset(stored)
}

func (d *decoders) close() {
	if d.zstd != nil {
		d.zstd.Close()
	}
}

// An explainer puts a decoder's errors in plain words.
type explainer struct {
	r      io.Reader
	format compression
}

func (e explainer) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = e.format.explain(err)
	}
	return n, err
}

var errNoBGZFEnd = errors.New("the BGZF data is cut short: its end-of-file block is missing")

func (c compression) explain(err error) error {
	_, system := errors.AsType[*fs.PathError](err)
	switch {
	case system || errors.Is(err, errNoBGZFEnd):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is cut short", c)
	}
	return fmt.Errorf("the %s data is damaged: %s", c, strings.TrimPrefix(err.Error(), string(c)+": "))
}

// gzipMembers reads the members of a gzip file one by one. That lets it notice
// BGZF cut between two blocks, which is valid gzip, and accept padding with zeros.
type gzipMembers struct {
	stored *bufio.Reader
	member *gzip.Reader
	empty  bool // so far, the current member
}

func (g *gzipMembers) start() error {
	g.empty = true
	err := g.member.Reset(g.stored)
	g.member.Multistream(false)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.member.Read(p)
		g.empty = g.empty && n == 0
		if errors.Is(err, io.EOF) {
			err = g.next()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
}

func (g *gzipMembers) next() error {
	err := skipZeros(g.stored)
	if errors.Is(err, io.EOF) && !g.empty && bytes.HasPrefix(g.member.Extra, []byte("BC\x02\x00")) {
		return errNoBGZFEnd
	}
	if err != nil {
		return err
	}
	if next, _ := g.stored.Peek(len(gzipMagic)); !strings.HasPrefix(gzipMagic, string(next)) {
		return errors.New("other data follows it")
	}
	return g.start()
}

func skipZeros(r *bufio.Reader) error {
	for {
		c, err := r.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return r.UnreadByte()
		}
	}
}

// An xzReader insists on the footer of an xz stream. The decoder alone takes
// input that ends between two blocks for complete.
type xzReader struct {
	decoder io.Reader
	stored  *tail
}

func newXZReader(stored io.Reader) (io.Reader, error) {
	t := &tail{r: stored}
	decoder, err := xz.NewReader(bufio.NewReader(t))
	return xzReader{decoder, t}, err
}

func (x xzReader) Read(p []byte) (int, error) {
	n, err := x.decoder.Read(p)
	if errors.Is(err, io.EOF) && string(x.stored.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// A tail remembers the last two bytes read through it, other than zeros.
type tail struct {
	r    io.Reader
	last [2]byte
}

func (t *tail) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(len(data)-2, 0):] {
		t.last = [2]byte{t.last[1], c}
	}
	return n, err
}
