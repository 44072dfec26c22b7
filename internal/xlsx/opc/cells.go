package opc

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Cell is a stored value, with no regard to its format.
type Cell struct {
	Row, Column int    // from 1
	Value       string // a number as it is stored, an ISO date, or text
	Type        CellType
	Formula     bool
}

// CellType says how a cell's value is spelt.
type CellType uint8

// The types. Booleans and errors count as text.
const (
	Number CellType = iota
	Text
	ISODate
)

// Name is the cell's name in A1 style.
func (c Cell) Name() string {
	name, _ := excelize.CoordinatesToCellName(c.Column, c.Row) // a cell outside the sheet has none
	return name
}

// Cells streams the cells of a sheet that hold something.
func (w *Workbook) Cells(sheet Sheet, visit func(Cell)) error {
	var cell Cell
	var kind string
	var text textCollector
	return w.scan(sheet.Part, func(token xml.Token) error {
		text.take(token)
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "row":
				cell.Row, cell.Column = cell.Row+1, 0
				if row, err := strconv.Atoi(attribute(token, "r")); err == nil {
					cell.Row = row
				}
			case "c":
				text.Reset()
				kind, cell.Formula = attribute(token, "t"), false
				cell.Column = columnOf(attribute(token, "r"), cell.Column+1)
			case "f":
				cell.Formula = true
			}
		case xml.EndElement:
			if token.Name.Local == "c" && (text.Len() > 0 || cell.Formula) {
				if err := w.fill(&cell, kind, text.String()); err != nil {
					return err
				}
				visit(cell)
			}
		}
		return nil
	})
}

func (w *Workbook) fill(cell *Cell, kind, value string) error {
	switch kind {
	case "", "n":
		cell.Type, cell.Value = Number, value
	case "d":
		cell.Type, cell.Value = ISODate, value
	case "s":
		texts, err := w.SharedStrings()
		if err != nil {
			return err
		}
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(texts) {
			return fmt.Errorf("cell %s refers to a text that the workbook lacks", cell.Name())
		}
		cell.Type, cell.Value = Text, texts[index]
	default:
		cell.Type, cell.Value = Text, unescape(value)
	}
	return nil
}

// SharedStrings is the workbook's table of texts.
func (w *Workbook) SharedStrings() ([]string, error) {
	if w.sharedStrings != nil {
		return w.sharedStrings, nil
	}
	name, err := w.Related(w.Main, "sharedStrings")
	if err != nil || name == "" {
		return nil, err
	}
	var texts []string
	var text textCollector
	err = w.scan(name, func(token xml.Token) error {
		text.take(token)
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			texts = append(texts, unescape(text.String()))
			text.Reset()
		}
		return nil
	})
	w.sharedStrings = texts
	return texts, err
}

func (p *Package) scan(name string, visit func(xml.Token) error) error {
	reader, err := p.Reader(name)
	if err != nil {
		return err
	}
	defer reader.Close()
	decoder := newDecoder(reader)
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(token)
		}
		if err != nil {
			return fmt.Errorf("reading %s: %w", name, err)
		}
	}
}

// textCollector gathers values and runs of text, without their phonetic guides.
type textCollector struct {
	strings.Builder
	inside, phonetic bool
}

func (t *textCollector) take(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		t.inside = token.Name.Local == "v" || token.Name.Local == "t"
		t.phonetic = t.phonetic || token.Name.Local == "rPh"
	case xml.EndElement:
		t.inside = false
		t.phonetic = t.phonetic && token.Name.Local != "rPh"
	case xml.CharData:
		if t.inside && !t.phonetic {
			t.Write(token)
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func columnOf(reference string, fallback int) int {
	column, err := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
	if err != nil {
		return fallback
	}
	return column
}

var escapedLetter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes the _x000D_ spelling of characters that XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedLetter.ReplaceAllStringFunc(text, func(code string) string {
		letter, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern allows only hex digits
		return string(rune(letter))
	})
}
