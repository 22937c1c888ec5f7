package patterns

import (
	"bytes"
	"errors"
	"fmt"
)

// parseFASTA names each pattern by its whole header, as seqkit locate does.
func parseFASTA(lines [][]byte) ([]Pattern, error) {
	var all []Pattern
	var headerLines []int
	for i, line := range lines {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || line[0] == ';':
		case line[0] == '>':
			all = append(all, Pattern{Name: string(bytes.TrimSpace(line[1:]))})
			headerLines = append(headerLines, i+1)
		case len(all) == 0:
			return nil, fmt.Errorf("line %d: text before the first FASTA header", i+1)
		default:
			last := &all[len(all)-1]
			for bases := range bytes.FieldsSeq(line) {
				last.Bytes = append(last.Bytes, bases...)
			}
		}
	}
	for i, p := range all {
		if len(p.Bytes) == 0 {
			return nil, fmt.Errorf("line %d: empty pattern: the record has no bases", headerLines[i])
		}
		if err := checkLength(len(p.Bytes)); err != nil {
			return nil, fmt.Errorf("line %d: %w", headerLines[i], err)
		}
	}
	return all, nil
}

// pizzaChiliHeader reads "# number=N length=M file=F forbidden=S".
func pizzaChiliHeader(data []byte) (number, length int, body []byte, ok bool) {
	header, body, _ := bytes.Cut(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), []byte{'\n'})
	_, err := fmt.Fscanf(bytes.NewReader(header), "# number=%d length=%d", &number, &length)
	return number, length, body, err == nil && number >= 0 && length >= 0
}

func isPizzaChili(data []byte) bool {
	_, _, _, ok := pizzaChiliHeader(data)
	return ok
}

func parsePizzaChili(data []byte) ([]Pattern, error) {
	number, length, body, ok := pizzaChiliHeader(data)
	switch {
	case !ok:
		return nil, errors.New(`not a Pizza&Chili pattern file, which starts "# number=N length=M"; use -f for one pattern a line`)
	case length == 0:
		return nil, errors.New("empty pattern: the header says length=0")
	case len(body)/length < number:
		return nil, fmt.Errorf("cut short: the header says %d patterns of %d bytes, and %d bytes follow", number, length, len(body))
	}
	if rest := string(body[number*length:]); rest != "" && rest != "\n" && rest != "\r\n" {
		return nil, fmt.Errorf("the header says %d patterns of %d bytes, but %d bytes follow", number, length, len(body))
	}
	all := make([]Pattern, number)
	for i := range all {
		all[i].Bytes = body[i*length : (i+1)*length]
	}
	return all, checkLength(length)
}
