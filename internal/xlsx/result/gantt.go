package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/engine"
	"xlsched/internal/report/gantt"
	"xlsched/internal/xlsx/stored"
)

// A Gantt is a grid of narrow columns. A bar's cells are merged and hold its
// name, so the number that colours a cell stands in a hidden copy of the grid
// below it. The hidden rows also list each place's job and family, and after them
// each load's, for the highlight. No cell has a formula or a fill.

const (
	labelColumns = 2
	headRows     = 6 // title, legend, families, now, days, hours
	barSize      = 9.0

	// A cell's code is its look, from 1, plus placeCode times its row in the hidden list.
	placeCode = 100
	bandCode  = int(gantt.BandLook) + 1
	// loadSeparator stands around each name of a load in the hidden list.
	loadSeparator = "|"
)

// lane is a row of a Gantt.
type lane struct {
	group, name string // the group's name stands to the left, on the first of its lanes
	// How many lanes the group and the name cover: on the first of them, and 0 on the rest.
	groupSize, nameSize int
	alone               bool // the name takes the group's column too
	height              float64
	place               int            // of the job, in the view by job
	counts              bool           // its Count bars show their numbers
	bars                []gantt.Bar    // only those that are shown
	shown               []int          // by slot, the index of a bar or engine.None
	marks               map[int]string // by column of the grid
}

// show takes the result of Axis.Cells. It keeps only the bars that have a slot, as a large plan has millions.
func (l *lane) show(bars []gantt.Bar, cells []int) {
	l.bars, l.shown = nil, cells
	last := engine.None
	for slot, index := range cells {
		if index == engine.None {
			continue
		}
		if index != last {
			l.bars, last = append(l.bars, bars[index]), index
		}
		l.shown[slot] = len(l.bars) - 1
	}
}

// ganttSheet draws lanes along a time scale.
type ganttSheet struct {
	*sheet
	scale
	lanes  []lane
	byJob  bool        // a lane is a job, and a bar names its machine
	loads  []gantt.Bar // one for each load of several jobs
	loadOf map[int]int // by operation, the index in loads
	// pageStarts are the columns that no text runs over, so that a bar is named on each page.
	pageStarts []int
	shortNames []string // by machine, for where its name has no room; may be nil
	title      string
	note       string
	legend     []gantt.Look
	marksKey   string
}

func (g *ganttSheet) write() {
	widths := slices.Concat(g.labelWidths(), g.widths)
	firstCode := headRows + len(g.lanes) + 2
	hidden := max(len(g.lanes), len(g.Jobs)+len(g.loads))
	g.begin(layout{
		widths: widths, usualWidth: g.width, rows: firstCode + hidden - 1, frozenRows: headRows, frozenColumns: labelColumns, scaled: true,
	})
	printing := g.paginate(sum(widths[:labelColumns]))
	g.pageStarts = printing.starts
	g.writeHead()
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
		if need := min(pixels(l.name, fontSize), 220) + 16; l.alone {
			whole = max(whole, need)
		} else {
			group, name = max(group, min(pixels(l.group, fontSize), 220)+16), max(name, need)
		}
	}
	return []float64{group, max(name, whole-group)}
}

// barAt is the bar that a lane shows in a column, or nil.
func (g *ganttSheet) barAt(l lane, column int) *gantt.Bar {
	slot := g.slots[column]
	if slot == engine.None || l.shown[slot] == engine.None {
		return nil
	}
	if bar := &l.bars[l.shown[slot]]; !g.axis.Slots[slot].Shrunk || g.Gantt.ShowsInBand(*bar) {
		return bar
	}
	return nil
}

func (g *ganttSheet) writeCodes(rows int) {
	cells := make([]cell, labelColumns+len(g.slots))
	for i := range rows {
		clear(cells)
		if i < len(g.Jobs) {
			cells[0], cells[1] = text(g.Jobs[i].Name, 0), text(g.family(i), 0)
		} else if load := i - len(g.Jobs); load < len(g.loads) {
			cells[0] = text(g.highlightedBy(g.loads[load]), 0)
		}
		if i >= len(g.lanes) {
			g.addHidden(cells[:labelColumns]...)
			continue
		}
		for column := range g.slots {
			if bar := g.barAt(g.lanes[i], column); bar != nil {
				cells[labelColumns+column] = number(float64(g.code(bar)), 0)
			} else if g.isBand(column) {
				cells[labelColumns+column] = number(float64(bandCode), 0)
			}
		}
		g.addHidden(cells...)
	}
}

// highlightedBy lists the jobs and families of a load, as far as a cell holds them.
func (g *ganttSheet) highlightedBy(load gantt.Bar) string {
	var list strings.Builder
	for _, place := range g.Gantt.Load(load) {
		entry := loadSeparator + g.Jobs[place].Name + loadSeparator + g.family(place)
		if list.Len()+len(entry) < excelize.TotalCellChars {
			list.WriteString(entry)
		}
	}
	return list.String() + loadSeparator
}

// code leaves the job out where a highlight would hide what the cell is.
func (g *ganttSheet) code(bar *gantt.Bar) int {
	row := 0
	switch load, isLoad := g.loadOf[bar.Operation]; {
	case bar.Kind == gantt.Work && isLoad:
		row = len(g.Jobs) + load + 1
	case isNamed(bar):
		row = bar.Place + 1
	}
	return row*placeCode + int(bar.Look) + 1
}

// isNamed reports whether a bar is a job's work, or its hold on a tool.
func isNamed(bar *gantt.Bar) bool {
	return bar.Kind == gantt.Work || bar.Kind == gantt.Count && bar.Place != engine.None
}

func (g *ganttSheet) addRules(firstCode int) {
	own := cellName(labelColumns+1, firstCode)
	jobs := fixedArea(1, firstCode, 1, firstCode+len(g.Jobs)-1)
	families := fixedArea(2, firstCode, 2, firstCode+len(g.Jobs)-1)
	column, row, err := excelize.CellNameToCoordinates(stored.HighlightCell)
	g.check(err)
	typed := fixedName(column, row)
	var rules []rule
	highlight := func(formula string) { rules = append(rules, rule{formula, gantt.HighlightColour.Hex(), ink, true}) }
	isNoJob := fmt.Sprintf("%s<%d", own, placeCode)
	if g.loads != nil {
		firstLoad := (len(g.Jobs) + 1) * placeCode
		highlight(fmt.Sprintf(`IF(OR(%[1]s<%[2]d,TRIM(%[3]s)=""),FALSE,ISNUMBER(FIND(LOWER("%[4]s"&TRIM(%[3]s)&"%[4]s"),LOWER(INDEX(%[5]s,INT(%[1]s/%[6]d))))))`,
			own, firstLoad, typed, loadSeparator, fixedArea(1, firstCode, 1, firstCode+len(g.Jobs)+len(g.loads)-1), placeCode))
		isNoJob += fmt.Sprintf(",%s>=%d", own, firstLoad)
	}
	highlight(fmt.Sprintf(`IF(OR(%[6]s,TRIM(%[3]s)=""),FALSE,OR(INDEX(%[4]s,INT(%[1]s/%[2]d))=TRIM(%[3]s),INDEX(%[5]s,INT(%[1]s/%[2]d))=TRIM(%[3]s)))`,
		own, placeCode, typed, jobs, families, isNoJob))
	for look := range gantt.Looks {
		// Every rule is tried on every cell, so the looks of shops have one only where they are shown.
		if s := look.Style(); look != gantt.LateLook && (look < gantt.BandLook || slices.Contains(g.legend, look)) {
			rules = append(rules, rule{fmt.Sprintf("MOD(%s,%d)=%d", own, placeCode, look+1), s.Fill.Hex(), s.Ink.Hex(), false})
		}
	}
	rules = append(rules, rule{formula: fmt.Sprintf("%s=%d", own, bandCode), fill: gantt.BandColour.Hex(), ink: ink})
	g.colour(area(labelColumns+1, headRows+1, labelColumns+len(g.slots), headRows+len(g.lanes)), rules)
	g.check(g.file.AddDataValidation(g.name, &excelize.DataValidation{
		Type: "list", Sqref: stored.HighlightCell, Formula1: jobs, AllowBlank: true, ShowInputMessage: true,
		PromptTitle: new("Highlight"), Prompt: new("Type or pick a job, or type a family, to see it in yellow."),
	}))
}
