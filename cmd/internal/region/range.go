package region

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

const (
	open = -1      // the end of a request that runs to the end of the document
	huge = 1 << 61 // past any text, and safe to add to itself
)

var (
	errMalformed = errors.New("not a range; write OFFSET+LENGTH, from 0, or FROM-TO, from 1")
	errZero      = errors.New("FROM-TO counts from 1; OFFSET+LENGTH counts from 0")
	errBackwards = errors.New("the range ends before it starts")
)

// A request is a range before it is compared with its document.
type request struct {
	start, end int64
	form       Form
}

var entire = request{0, open, Whole}

func (q request) within(document int, length int64) (Region, error) {
	r := Region{Document: document, Start: q.start, End: q.end, Form: q.form, Clipped: q.end > length}
	// Only what asks for no byte, or for all of an empty document, may start at the end.
	if q.start > length || q.start == length && q.end != q.start && (q.end != open || length > 0) {
		return Region{}, fmt.Errorf("starts past the end; the length is %d", length)
	}
	if q.end == open || r.Clipped {
		r.End = length
	}
	return r, nil
}

// parseRange reads OFFSET+LENGTH or the forms of samtools: FROM-TO, FROM-,
// FROM, -TO and nothing. There a lone 0 also stands for an open end.
func parseRange(text string) (request, error) {
	if offset, length, ok := strings.Cut(text, "+"); ok && offset != "" {
		start, okStart := parseNumber(offset)
		n, okLength := parseNumber(length)
		if !okStart || !okLength {
			return request{}, errMalformed
		}
		return request{start, start + n, Bytes}, nil
	}
	first, last, dashed := strings.Cut(strings.TrimPrefix(text, "+"), "-")
	from, okFrom := parseNumber(first)
	to, okTo := parseNumber(last)
	switch {
	case !okFrom && first != "", !okTo && last != "", text == "-", text == "+":
		return request{}, errMalformed
	case okFrom && from == 0 && dashed:
		return request{}, errZero
	case to == 0:
		to = open
	case to < from:
		return request{}, errBackwards
	}
	return request{max(from-1, 0), to, Coordinates}, nil
}

// Compiled on first use, since most numbers are plain and start-up time counts.
var scaledNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([0-9]+)(?:\.([0-9]*))?(?:[eE]([0-9]{1,2})|([kKmMgG]))?$`)
})

// parseNumber reads a whole number as samtools does, with commas, and as 1.5k,
// 2M, 3G or 1e6. One too large for any text becomes huge.
func parseNumber(text string) (int64, bool) {
	digits := strings.ReplaceAll(text, ",", "")
	if strings.Trim(digits, "0123456789") != "" {
		digits = scale(scaledNumber().FindStringSubmatch(digits))
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	return int64(min(n, huge)), err == nil || errors.Is(err, strconv.ErrRange)
}

// scale returns the digits of a scaledNumber, or none if it is not a whole number.
func scale(parts []string) string {
	if parts == nil {
		return ""
	}
	exponent, _ := strconv.Atoi(parts[3]) // 0 if absent
	if suffix := strings.ToLower(parts[4]); suffix != "" {
		exponent = 3 * (strings.Index("kmg", suffix) + 1)
	}
	fraction := strings.TrimRight(parts[2], "0")
	if len(fraction) > exponent {
		return ""
	}
	return parts[1] + fraction + strings.Repeat("0", exponent-len(fraction))
}
