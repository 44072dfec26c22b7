package graft

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"xlsched/internal/xlsx/opc"
)

// translation turns a donor's sheet into one of the host: style numbers become
// the host's, and shared texts move into their cells, so that the host's table
// of texts neither changes nor grows.
type translation struct {
	styleMap
	texts    []string // as XML
	rows     *Rows    // may be nil
	selected bool
}

func sharedItems(book *opc.Workbook) ([]string, error) {
	part, err := book.Related(book.Main, "sharedStrings")
	if err != nil || part == "" {
		return nil, err
	}
	root, err := book.XML(part)
	if err != nil {
		return nil, err
	}
	var items []string
	for _, item := range root.SelectElements("si") {
		var text strings.Builder
		item.Tag = "is"
		item.WriteTo(&text, &etree.WriteSettings{CanonicalText: true})
		items = append(items, text.String())
	}
	return items, nil
}

// copySheet works tag by tag, since a sheet may be hundreds of megabytes. It
// relies on excelize's spelling: no prefixes, and every ">" in text escaped.
func (t translation) copySheet(w io.Writer, r io.Reader) error {
	in := bufio.NewReaderSize(r, 1<<20)
	out := bufio.NewWriterSize(w, 64<<10)
	var scratch []byte
	for {
		piece, err := in.ReadSlice('>')
		if errors.Is(err, io.EOF) {
			return out.Flush()
		}
		if err != nil {
			return err
		}
		scratch, err = t.translate(scratch[:0], piece, in)
		if err != nil {
			return err
		}
		if _, err := out.Write(scratch); err != nil {
			return err
		}
		if t.rows != nil && string(scratch) == "<sheetData>" {
			if err := t.rows.write(out, t.cells); err != nil {
				return err
			}
		}
	}
}

var tabSelection = regexp.MustCompile(` tabSelected="\w+"`)

func (t translation) translate(out, tag []byte, in *bufio.Reader) ([]byte, error) {
	switch {
	case bytes.HasPrefix(tag, []byte("<c ")):
		out, err := renumber(out, tag, ` s="`, t.cells)
		if err != nil || !bytes.Contains(out, []byte(` t="s"`)) {
			return out, err
		}
		return t.inline(out, in)
	case bytes.HasPrefix(tag, []byte("<row ")):
		return renumber(out, tag, ` s="`, t.cells)
	case bytes.HasPrefix(tag, []byte("<col ")):
		return renumber(out, tag, ` style="`, t.cells)
	case bytes.HasPrefix(tag, []byte("<cfRule ")):
		return renumber(out, tag, ` dxfId="`, t.rules)
	case bytes.HasPrefix(tag, []byte("<sheetView ")):
		tag = tabSelection.ReplaceAll(tag, nil)
		if t.selected {
			tag = bytes.Replace(tag, []byte(" "), []byte(` tabSelected="1" `), 1)
		}
	}
	return append(out, tag...), nil
}

func renumber(out, tag []byte, attribute string, numbers []int) ([]byte, error) {
	before, rest, found := bytes.Cut(tag, []byte(attribute))
	if !found {
		return append(out, tag...), nil
	}
	digits, _, _ := bytes.Cut(rest, []byte(`"`))
	n, err := strconv.Atoi(string(digits))
	if err != nil || n < 0 || n >= len(numbers) {
		return nil, fmt.Errorf("no such style in %s", tag)
	}
	out = append(append(out, before...), attribute...)
	return append(strconv.AppendInt(out, int64(numbers[n]), 10), rest[len(digits):]...), nil
}

// inline replaces the "<v>7</v>" that follows a cell's tag with text number 7.
func (t translation) inline(tag []byte, in *bufio.Reader) ([]byte, error) {
	if _, err := in.Discard(len("<v>")); err != nil {
		return nil, err
	}
	value, err := in.ReadString('>')
	if err != nil {
		return nil, err
	}
	n, err := strconv.Atoi(strings.TrimSuffix(value, "</v>"))
	if err != nil || n < 0 || n >= len(t.texts) {
		return nil, fmt.Errorf("no such text in %s", tag)
	}
	return append(bytes.Replace(tag, []byte(` t="s"`), []byte(` t="inlineStr"`), 1), t.texts[n]...), nil
}
