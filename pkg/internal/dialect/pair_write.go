package dialect

import (
	"bufio"
	"encoding/binary"
	"io"

	"gindex/pkg/internal/cfg"
)

// WriteNavarro writes a grammar of pairs with a map of the bytes that it uses.
func WriteNavarro(rules, start io.Writer, pairs *cfg.Raw) error {
	var ids [cfg.FirstRule]uint32
	letters := pairs.Alphabet()
	for id, b := range letters {
		ids[b] = uint32(id)
	}
	return writePairs(rules, start, pairs, uint32(len(letters)), letters, &ids)
}

// WriteBigRePair writes a grammar of pairs in which bytes stand for themselves.
func WriteBigRePair(rules, start io.Writer, pairs *cfg.Raw) error {
	var ids [cfg.FirstRule]uint32
	for b := range cfg.FirstRule {
		ids[b] = b
	}
	return writePairs(rules, start, pairs, cfg.FirstRule, nil, &ids)
}

func writePairs(rules, start io.Writer, pairs *cfg.Raw, sigma uint32, letters []byte, ids *[cfg.FirstRule]uint32) error {
	write := func(w io.Writer, header []byte, symbols []cfg.Symbol) error {
		out := bufio.NewWriterSize(w, bufferSize) // Flush reports any earlier failure
		_, _ = out.Write(header)
		var word [intSize]byte
		for _, s := range symbols {
			id := sigma + s - cfg.FirstRule
			if s < cfg.FirstRule {
				id = ids[s]
			}
			binary.LittleEndian.PutUint32(word[:], id)
			_, _ = out.Write(word[:])
		}
		return out.Flush()
	}
	if err := write(rules, append(binary.LittleEndian.AppendUint32(nil, sigma), letters...), pairs.Rules.Symbols); err != nil {
		return err
	}
	return write(start, nil, pairs.Start)
}
