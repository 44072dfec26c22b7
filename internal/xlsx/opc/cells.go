package opc

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/xmlscan"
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
	return w.scan(sheet.Part, func(s *xmlscan.Scanner) error {
		switch {
		case s.Is("row"):
			cell.Row, cell.Column = cell.Row+1, 0
			if row, err := strconv.Atoi(string(s.Attribute("r"))); err == nil {
				cell.Row = row
			}
		case s.Is("c"):
			kind := string(s.Attribute("t"))
			cell.Column = columnOf(s.Attribute("r"), cell.Column+1)
			var value string
			if value, cell.Formula = content(s); value == "" && !cell.Formula {
				return nil
			}
			if err := w.fill(&cell, kind, value); err != nil {
				return err
			}
			visit(cell)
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
	err = w.scan(name, func(s *xmlscan.Scanner) error {
		if s.Is("si") {
			text, _ := content(s)
			texts = append(texts, unescape(text))
		}
		return nil
	})
	w.sharedStrings = texts
	return texts, err
}

func (p *Package) scan(name string, visit func(*xmlscan.Scanner) error) error {
	reader, err := p.Reader(name)
	if err != nil {
		return err
	}
	defer reader.Close()
	s := xmlscan.New(asUTF8(reader))
	for err == nil && s.Next() {
		err = visit(s)
	}
	if err == nil {
		err = s.Finish()
	}
	if err != nil {
		return fmt.Errorf("reading %s: %w", name, err)
	}
	return nil
}

// content gathers the value or the runs of text in an element, without their phonetic guides.
func content(s *xmlscan.Scanner) (value string, formula bool) {
	var text strings.Builder
	for depth := s.Depth(); s.Within(depth); {
		switch {
		case s.Is("v") || s.Is("t"):
			text.Write(s.Text())
		case s.Is("f"):
			formula = true
		case s.Is("rPh"):
			for guide := s.Depth(); s.Within(guide); {
				s.Text()
			}
		}
	}
	return text.String(), formula
}

func columnOf(reference []byte, fallback int) int {
	column, err := excelize.ColumnNameToNumber(string(bytes.TrimRight(reference, "0123456789")))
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
