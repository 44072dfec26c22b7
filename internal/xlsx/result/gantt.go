package result

import (
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/engine"
	"xlsched/internal/report/gantt"
	"xlsched/internal/xlsx/stored"
)

// A Gantt is a grid of narrow columns. A bar's cells are merged and hold its
// name, so the number that colours a cell stands in a hidden copy of the grid
// below it. The hidden rows also list each place's job and family, for the
// highlight. No cell has a formula or a fill.

const (
	labelColumns = 2
	headRows     = 5 // title, legend, now, days, hours
	barSize      = 9.0

	// A cell's code is its look, from 1, plus placeCode times its job's position.
	placeCode = 100
	bandCode  = int(gantt.Looks) + 1
)

// lane is a row of a Gantt.
type lane struct {
	group, name string // the group's name stands to the left, on the first of its lanes
	groupSize   int    // on the first lane of a group; 0 on the rest
	bars        []gantt.Bar
	shown       []int          // by slot, the index of a bar or engine.None
	marks       map[int]string // by column of the grid
}

// ganttSheet draws lanes along a time scale.
type ganttSheet struct {
	*sheet
	scale
	lanes  []lane
	height float64
	label  func(gantt.Bar) string
	// sideBySide puts group and name in a column each, even in a group of one.
	sideBySide bool
	title      string
	note       string
	legend     []gantt.Look
	marksKey   string
}

func (g *ganttSheet) write() {
	widths := slices.Concat(g.labelWidths(), g.widths)
	firstCode := headRows + len(g.lanes) + 2
	hidden := max(len(g.lanes), len(g.Jobs))
	g.begin(layout{
		widths: widths, usualWidth: g.width, rows: firstCode + hidden - 1, frozenRows: headRows, frozenColumns: labelColumns, scaled: true,
	})
	printing := g.paginate(sum(widths[:labelColumns]))
	g.writeHead(printing.starts)
	styles := g.newBarStyles()
	for i := range g.lanes {
		g.writeLane(i, styles)
	}
	g.add(0)
	g.writeCodes(hidden)
	g.addRules(firstCode)
	g.printPages(printing)
	g.end()
}

func (g *ganttSheet) labelWidths() []float64 {
	group, name, whole := 72.0, 84.0, 0.0
	for _, l := range g.lanes {
		if need := min(pixels(l.name, fontSize), 220) + 16; g.isAlone(l) {
			whole = max(whole, need)
		} else {
			group, name = max(group, min(pixels(l.group, fontSize), 220)+16), max(name, need)
		}
	}
	return []float64{group, max(name, whole-group)}
}

func (g *ganttSheet) isAlone(l lane) bool { return l.groupSize == 1 && !g.sideBySide }

// barAt is the bar that a lane shows in a column, or nil.
func (g *ganttSheet) barAt(l lane, column int) *gantt.Bar {
	slot := g.slots[column]
	if slot == engine.None || l.shown[slot] == engine.None || g.axis.Slots[slot].Shrunk {
		return nil
	}
	return &l.bars[l.shown[slot]]
}

func (g *ganttSheet) writeCodes(rows int) {
	cells := make([]cell, labelColumns+len(g.slots))
	for i := range rows {
		clear(cells)
		if i < len(g.Jobs) {
			cells[0], cells[1] = text(g.Jobs[i].Name, 0), text(g.family(i), 0)
		}
		if i >= len(g.lanes) {
			g.addHidden(cells[:labelColumns]...)
			continue
		}
		for column := range g.slots {
			if bar := g.barAt(g.lanes[i], column); bar != nil {
				cells[labelColumns+column] = number(float64(code(bar)), 0)
			} else if g.isBand(column) {
				cells[labelColumns+column] = number(float64(bandCode), 0)
			}
		}
		g.addHidden(cells...)
	}
}

// code leaves the job out where a highlight would hide what the cell is.
func code(bar *gantt.Bar) int {
	if bar.Kind != gantt.Work {
		return int(bar.Look) + 1
	}
	return (bar.Place+1)*placeCode + int(bar.Look) + 1
}

func (g *ganttSheet) addRules(firstCode int) {
	own := cellName(labelColumns+1, firstCode)
	jobs := fixedArea(1, firstCode, 1, firstCode+len(g.Jobs)-1)
	families := fixedArea(2, firstCode, 2, firstCode+len(g.Jobs)-1)
	column, row, err := excelize.CellNameToCoordinates(stored.HighlightCell)
	g.check(err)
	rules := []rule{{
		formula: fmt.Sprintf(`IF(OR(%[1]s<%[2]d,TRIM(%[3]s)=""),FALSE,OR(INDEX(%[4]s,INT(%[1]s/%[2]d))=TRIM(%[3]s),INDEX(%[5]s,INT(%[1]s/%[2]d))=TRIM(%[3]s)))`,
			own, placeCode, fixedName(column, row), jobs, families),
		fill: gantt.HighlightColour.Hex(), ink: ink, bold: true,
	}}
	for look := range gantt.Looks {
		s := look.Style()
		rules = append(rules, rule{fmt.Sprintf("MOD(%s,%d)=%d", own, placeCode, look+1), s.Fill.Hex(), s.Ink.Hex(), look.Late()})
	}
	rules = append(rules, rule{formula: fmt.Sprintf("%s=%d", own, bandCode), fill: gantt.BandColour.Hex(), ink: ink})
	g.colour(area(labelColumns+1, headRows+1, labelColumns+len(g.slots), headRows+len(g.lanes)), rules)
	g.check(g.file.AddDataValidation(g.name, &excelize.DataValidation{
		Type: "list", Sqref: stored.HighlightCell, Formula1: jobs, AllowBlank: true, ShowInputMessage: true,
		PromptTitle: new("Highlight"), Prompt: new("Type or pick a job, or type a family, to see it in yellow."),
	}))
}
