package load

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"xlsched/internal/xlsx/xmlscan"
)

// sharedStrings holds a workbook's texts end to end, so that those of sheets
// that are never read cost little.
type sharedStrings struct {
	text string
	ends []uint32
}

const maxStrings = 2 * MaxCells

func (x *XLSX) readStrings() error {
	var all strings.Builder
	var item []byte
	err := x.scanRelated(x.book.Main, []string{"sharedStrings"}, func(s *xmlscan.Scanner) error {
		for s.Next() {
			if !s.Is("si") {
				continue
			}
			item = appendRuns(item[:0], s)
			if err := x.budget.spend(0, len(item)); err != nil {
				return err
			}
			if len(x.strings.ends) == maxStrings {
				return tooLarge(fmt.Sprintf("it has more than %d million different texts", maxStrings/1_000_000))
			}
			all.Grow(len(item)) // doubles, where Write would grow by a quarter
			all.Write(item)
			x.strings.ends = append(x.strings.ends, uint32(all.Len()))
		}
		return nil
	})
	x.strings.text = all.String()
	return err
}

func (t *sharedStrings) at(i int) (string, error) {
	switch {
	case i < 0 || i >= len(t.ends):
		return "", fmt.Errorf("text number %d is missing", i)
	case i == 0:
		return t.text[:t.ends[0]], nil
	}
	return t.text[t.ends[i-1]:t.ends[i]], nil
}

// appendRuns adds the text of the current element, without its phonetic guides.
func appendRuns(text []byte, s *xmlscan.Scanner) []byte {
	for depth := s.Depth(); s.Within(depth) && len(text) <= MaxTextBytes; {
		switch {
		case s.Is("t"):
			text = append(text, s.Text()...)
		case s.Is("rPh"):
			s.Text()
		}
	}
	return text
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescapeText undoes Excel's spelling of characters that XML cannot hold.
func unescapeText(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern allows only hex digits
		return string(rune(r))
	})
}
