package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/graft"
	"xlsched/internal/xlsx/opc"
	"xlsched/internal/xlsx/stored"
)

// sheet is written from top to bottom, between begin and end. Rows and columns
// count from 1, widths are in pixels and heights in points.
type sheet struct {
	*book
	name   string
	stream *excelize.StreamWriter // for all but the cells
	body   *graft.Rows
	row    int          // the last one written
	cells  []graft.Cell // used again for each row
}

// layout is what must be known before the first row.
type layout struct {
	widths                    []float64
	usualWidth                float64
	rows                      int
	frozenRows, frozenColumns int
	scaled                    bool // it prints at a set scale, not fitted to pages
}

const (
	pointPixels = 96.0 / 72
	rowHeight   = 18.0
	digitPixels = 7.0 // Excel's unit of width, in its default font
)

// cell is a value with its style. The zero cell is not written at all.
type cell struct {
	style    styleID
	text     string
	number   float64
	isNumber bool
}

func text(value string, id styleID) cell    { return cell{style: id, text: value} }
func number(value float64, id styleID) cell { return cell{style: id, number: value, isNumber: true} }
func empty(id styleID) cell                 { return cell{style: id} }

func (s *sheet) begin(l layout) {
	s.check(s.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{
		FitToPage: new(!l.scaled), TabColorRGB: new("FF" + stored.TabColour), DefaultRowHeight: new(rowHeight), CustomHeight: new(true),
		DefaultColWidth: new(inDigits(l.usualWidth)),
	}))
	s.check(s.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	s.check(s.file.SetSheetDimension(s.name, area(1, 1, len(l.widths), max(l.rows, 1))))
	s.freeze(l.frozenColumns, l.frozenRows)
	s.mark(len(l.widths))
	stream, err := s.file.NewStreamWriter(s.name)
	s.check(err)
	if s.err != nil {
		return
	}
	s.stream = stream
	s.setWidths(l)
}

// setWidths leaves out the usual ones, since excelize looks through all that
// are set for each further one. It goes from right to left, because excelize puts each
// in front of the last and Excel wants them in order.
func (s *sheet) setWidths(l layout) {
	for i, width := range slices.Backward(l.widths) {
		if width != l.usualWidth {
			s.check(s.stream.SetColWidth(i+1, i+1, inDigits(width)))
		}
	}
}

// inDigits is a width in Excel's unit; 0 gives that of a new sheet's columns.
func inDigits(width float64) float64 {
	return min(math.Ceil(cmp.Or(width, 64))/digitPixels, excelize.MaxColumnWidth)
}

func (s *sheet) freeze(columns, rows int) {
	if rows == 0 {
		return
	}
	pane, corner := "bottomRight", cellName(columns+1, rows+1)
	if columns == 0 {
		pane = "bottomLeft"
	}
	s.check(s.file.SetPanes(s.name, &excelize.Panes{
		Freeze: true, XSplit: columns, YSplit: rows, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{Pane: pane, ActiveCell: corner, SQRef: corner}},
	}))
}

func (s *sheet) mark(columns int) {
	mark := stored.Mark{Name: s.name, Columns: columns, Clock: s.numbers.clock}
	s.check(s.file.AddDataValidation(s.name, &excelize.DataValidation{
		Type: "custom", Sqref: stored.MarkRange, AllowBlank: true, Formula1: mark.Formula(),
	}))
}

// add writes the next row; a height of 0 is the usual one.
func (s *sheet) add(height float64, cells ...cell) {
	s.addWith(graft.Row{Height: min(height, excelize.MaxRowHeight)}, cells)
}

// addStyled gives a style to all of the row's cells that are not written.
func (s *sheet) addStyled(height float64, id styleID, cells []cell) {
	s.addWith(graft.Row{Height: height, Style: int(id)}, cells)
}

func (s *sheet) addHidden(cells ...cell) { s.addWith(graft.Row{Hidden: true}, cells) }

func (s *sheet) addWith(row graft.Row, cells []cell) {
	s.row++
	s.cells = s.cells[:0]
	for _, c := range cells {
		s.cells = append(s.cells, graft.Cell{Style: int(c.style), Text: c.text, Number: c.number, IsNumber: c.isNumber})
	}
	s.body.Add(row, s.cells)
}

// merge joins cells, unless there is only one.
func (s *sheet) merge(column, row, lastColumn, lastRow int) {
	if s.err == nil && (lastColumn > column || lastRow > row) {
		s.check(s.stream.MergeCell(cellName(column, row), cellName(lastColumn, lastRow)))
	}
}

// rule is a conditional format. Its formula is written for the first cell of its area.
type rule struct {
	formula   string
	fill, ink string
	bold      bool
}

// colour adds rules, of which the first that holds is applied.
func (s *sheet) colour(cells string, rules []rule) {
	options := make([]excelize.ConditionalFormatOptions, len(rules))
	for i, r := range rules {
		options[i] = excelize.ConditionalFormatOptions{Type: "formula", Criteria: r.formula, Format: new(s.ruleStyle(r)), StopIfTrue: true}
	}
	s.check(s.file.SetConditionalFormat(s.name, cells, options))
}

func (s *sheet) end() {
	if s.err == nil {
		s.check(s.stream.Flush())
	}
}

// reference names cells of this sheet in a formula elsewhere.
func (s *sheet) reference(cells string) string { return opc.Quote(s.name) + "!" + cells }

// The limits of a problem keep every cell far inside a sheet, so naming one cannot fail.

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row)
	return name
}

func columnName(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}

func fixedName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row, true)
	return name
}

func area(column, row, lastColumn, lastRow int) string {
	return cellName(column, row) + ":" + cellName(lastColumn, lastRow)
}

func fixedArea(column, row, lastColumn, lastRow int) string {
	return fixedName(column, row) + ":" + fixedName(lastColumn, lastRow)
}
