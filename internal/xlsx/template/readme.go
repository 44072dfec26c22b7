package template

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/format"
)

// The Read me sheet has a margin, a column of labels, and narrow columns that
// the examples use singly and the text merges.
const (
	labelColumn, lastColumn = 2, 8
	labelWidth, textWidth   = 18, 14
)

var steps = []string{
	"On Processing Times, type a row for each job and a column for each machine, in the order of the line. " +
		"Times are minutes unless Settings says otherwise. Type - where a job skips a machine.",
	"Save the workbook. Drag it onto xlsched, or copy it into the folder that xlsched watches.",
	"You get a copy with the best order, its times and a Gantt chart in front. " +
		"If something needs mending, the copy has a Problems sheet that links to each cell.",
}

// examples stand here and not on their sheets, where they would count.
var examples = []struct {
	sheet        *format.Sheet
	remark, rows string
}{
	{format.MachinesSheet, "Once you list one machine, list them all. Columns for parallel machines, buffers and more are under the + above the sheet.", `
		Machine | Every | Adjustment | Changeover
		Mixer   |       |            | 15
		Filler  |       |            |
		Packer  | 10    | 5          |`},
	{format.SetupsSheet, "The Filler takes 10 minutes from Water to Cola, and 30 back. Give each job its Family on Processing Times.", `
		Filler | Water | Cola
		Water  | 0     | 10
		Cola   | 30    | 0`},
	{format.BreaksSheet, "Two shifts, five days a week. Times of day and dates need a Start in Settings.", `
		Break   | Start | End   | Repeat   | Resume
		Night   | 22:00 | 06:00 | daily    | yes
		Weekend |       |       | weekends | yes`},
}

// page is the Read me sheet, written from the top down.
type page struct {
	*writer
	row int
}

func (w *writer) readMe(b book) {
	w.printable("portrait", slate)
	w.check(w.file.SetSheetView(w.sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	w.width(1, 2)
	w.width(labelColumn, labelWidth)
	for column := labelColumn + 1; column <= lastColumn; column++ {
		w.width(column, textWidth)
	}

	p := page{writer: w}
	p.heading("xlsched: the best order for your jobs", 18)
	if b.title != "" {
		p.paragraph("This sample", b.title+". "+b.about)
	}
	for i, step := range steps {
		p.paragraph(fmt.Sprintf("Step %d", i+1), step)
	}
	p.heading("The sheets. Click a header on any of them for a hint.", 13)
	for _, sheet := range format.InputSheets() {
		p.paragraph(sheet.Name, sheet.Purpose)
		p.put(labelColumn, p.row, text(sheet.Name), look{bold: true, ink: "0563C1"})
		w.check(w.file.SetCellHyperLink(w.sheet, cellName(labelColumn, p.row), "'"+sheet.Name+"'!A1", "Location"))
	}
	p.heading("Examples", 13)
	for _, example := range examples {
		p.paragraph(example.sheet.Name, example.remark)
		p.example(parseTable(example.rows))
	}
}

func (p *page) heading(words string, size float64) {
	p.row += 2
	p.put(labelColumn, p.row, text(words), look{bold: true, ink: navy, size: size})
	p.check(p.file.SetRowHeight(p.sheet, p.row, size*1.8))
}

func (p *page) paragraph(label, words string) {
	p.row++
	p.put(labelColumn, p.row, text(label), look{bold: true, ink: navy})
	p.put(labelColumn+1, p.row, text(words), look{wrapped: true})
	p.check(p.file.MergeCell(p.sheet, cellName(labelColumn+1, p.row), cellName(lastColumn, p.row)))
	p.check(p.file.SetRowHeight(p.sheet, p.row, heightOf(words, (lastColumn-labelColumn)*textWidth+6)))
}

func (p *page) example(rows table) {
	for r, row := range rows {
		p.row++
		style := look{boxed: true, align: "center"}
		if r == 0 {
			style.fill, style.bold = paleBlue, true
		}
		for c, value := range row {
			p.put(labelColumn+1+c, p.row, value, style)
		}
	}
	p.row++
}
