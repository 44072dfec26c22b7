// Package stored finds what an earlier solve left in a workbook: which sheets
// are results, the record of that solve, and its operations.
package stored

import (
	"strings"

	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/opc"
)

// Result is the part of a workbook that xlsched wrote. It may be empty.
type Result struct {
	book   *opc.Workbook
	sheets map[format.ResultSheet]markedSheet
	owned  map[string]bool
	record Record
}

type markedSheet struct {
	opc.Sheet
	mark Mark
}

// Open looks through a workbook for marked sheets.
func Open(data []byte) (*Result, error) {
	book, err := opc.OpenWorkbook(data)
	if err != nil {
		return nil, err
	}
	sheets, err := book.Sheets()
	if err != nil {
		return nil, err
	}
	r := &Result{book: book, sheets: map[format.ResultSheet]markedSheet{}, owned: map[string]bool{}}
	for _, sheet := range sheets {
		if sheet.Part == "" {
			continue
		}
		mark, found, err := findMark(book, sheet)
		if err != nil {
			return nil, err
		}
		r.owned[sheet.Name] = found
		kind, _, _ := strings.Cut(mark.Name, " (")
		if _, twice := r.sheets[format.ResultSheet(kind)]; found && !twice && mark.Name == sheet.Name {
			r.sheets[format.ResultSheet(kind)] = markedSheet{sheet, mark}
		}
	}
	return r, r.readRecord()
}

// Owns reports whether xlsched wrote the sheet, or the one that it is a copy
// of. Such a sheet is never input.
func (r *Result) Owns(sheet string) bool { return r.owned[sheet] }

// Name is what a result sheet is called in this workbook, or "" if it is absent.
func (r *Result) Name(kind format.ResultSheet) string { return r.sheets[kind].Name }

// Record is the report's record as JSON, or nil.
func (r *Result) Record() []byte { return r.record.Report }

// Stored is all that the hidden sheet holds. It is empty if there is none.
func (r *Result) Stored() Record { return r.record }
