package result

import (
	"cmp"
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/report/gantt"
	"xlsched/internal/report/words"
	"xlsched/internal/report/worklist"
	"xlsched/internal/xlsx/format"
)

// The work lists are one table, so that a filter finds a list and every page has
// the headers. Each list begins a page, with a row that names it. The columns are
// in worklists_columns.go and worklists_own.go.

const (
	// mostPageBreaks is Excel's limit.
	mostPageBreaks = 1023
	// smallestForLists is the size, in percent, at which a list is still read at a machine.
	smallestForLists    = 60
	comfortableForLists = 80

	setupFill = "FFF8E8"
)

// entry is a row of a list.
type entry struct {
	*worklist.Task
	list  *worklist.List
	place int
}

// isForLoad reports whether it is the setup of an oven, which is for no one job.
func (e entry) isForLoad() bool { return e.IsSetup && e.Load > 0 }

// entryLook is all that tells the styles of the rows apart.
type entryLook struct{ setup, begun, newDay, goesOn bool }

func writeWorkLists(s *sheet) {
	lists := s.WorkLists
	entries, rows := make([][]entry, len(lists)), len(lists)
	for i := range lists {
		for t := range lists[i].Tasks {
			task := &lists[i].Tasks[t]
			entries[i] = append(entries[i], entry{task, &lists[i], s.Schedule.PlaceOf(task.Job)})
		}
		rows += len(entries[i])
	}
	all := slices.Concat(entries...)
	fields, own := s.entryFields(all, lists)
	for _, e := range all {
		if s.remark(e, own) != "" {
			rows++
		}
	}
	w := workLists{fields: fields, own: own, styles: map[entryLook][]styleID{}}
	w.table = s.beginTable(columnsOf(fields), layout{rows: rows, frozenColumns: 2})
	var idle []int // they share the last page
	for i := range lists {
		if len(entries[i]) == 0 {
			idle = append(idle, i)
			continue
		}
		w.beginPage()
		w.addHeading(&lists[i])
		w.addEntries(entries[i])
	}
	for n, i := range idle {
		if n == 0 {
			w.beginPage()
		}
		w.addHeading(&lists[i])
	}
	w.endTableOn(pageForLists(sum(w.widths), w.heights), w.key())
}

type workLists struct {
	table
	fields  []field[entry]
	own     ownColumns
	styles  map[entryLook][]styleID
	heights []float64 // of each list so far
}

func (w *workLists) beginPage() {
	if len(w.heights) > 0 && len(w.heights) <= mostPageBreaks {
		w.breakPage(1, w.row+1)
	}
	w.heights = append(w.heights, headerHeight)
}

func (w *workLists) addToList(height float64, cells []cell) {
	w.heights[len(w.heights)-1] += cmp.Or(height, rowHeight)
	w.add(height, cells...)
}

// pageForLists is fitted to the page's width, since how wide a column prints depends on the
// workbook's font. It stands upright if that is easily read, or is legible and keeps more lists on one page each.
func pageForLists(width float64, heights []float64) page {
	upright, turned := page{wide: 1}, page{wide: 1, landscape: true}
	torn := func(p page, room float64) (count int) {
		for _, height := range heights {
			if height*pointPixels*p.scaleFor(width) > room {
				count++
			}
		}
		return count
	}
	percent, saved := 100*upright.scaleFor(width), torn(turned, landscapeHeight)-torn(upright, portraitHeight)
	if percent >= comfortableForLists || percent >= smallestForLists && saved > 0 {
		return upright
	}
	return turned
}

func (w *workLists) addHeading(list *worklist.List) {
	look := style{size: 9, ink: muted, fill: pale, align: "left", indent: 1, shrink: true, top: edge{navy, medium}, bottom: edge{navy, thin}}
	cells := slices.Repeat([]cell{empty(w.style(look))}, len(w.columns))
	cells[0] = w.typed(w.listName(list), w.style(look))
	look.size, look.bold, look.ink = 14, true, navy
	cells[1] = text(list.Name+": "+w.describeList(list), w.style(look))
	w.merge(2, w.row+1, len(w.columns), w.row+1)
	w.addToList(30, cells)
}

func (b *book) describeList(list *worklist.List) string {
	if list.LeftOut > 0 {
		return fmt.Sprintf("the first %s of %s; %s has the rest",
			words.Number(float64(len(list.Tasks))), words.Count(len(list.Tasks)+list.LeftOut, "task"), b.tabs.names[format.Operations])
	}
	if len(list.Tasks) == 0 {
		return "nothing is planned"
	}
	setups, end := 0, list.Tasks[0].End
	for _, task := range list.Tasks {
		end = max(end, task.End)
		if task.IsSetup {
			setups++
		}
	}
	var parts []string
	if work := len(list.Tasks) - setups; work > 0 {
		parts = append(parts, words.Count(work, "operation"))
	}
	if setups > 0 {
		parts = append(parts, words.Count(setups, "setup"))
	}
	return diag.And(parts) + ", until " + b.Times().Moment(end)
}

func (w *workLists) addEntries(entries []entry) {
	var cells []cell
	clock := w.numbers.clock
	for i, e := range entries {
		look := entryLook{setup: e.IsSetup, begun: e.Begun}
		if i > 0 {
			look.newDay = clock.Dated() && clock.Date(e.Start).YearDay() != clock.Date(entries[i-1].Start).YearDay()
		}
		if i+1 < len(entries) {
			next := entries[i+1]
			look.goesOn = e.Load > 0 && e.Load == next.Load && e.Machine == next.Machine
		}
		remark, above := w.remark(e, w.own), look
		above.goesOn = look.goesOn || remark != ""
		cells = fillRow(cells, w.fields, e, w.stylesFor(above))
		w.addToList(w.heightOf(cells), cells)
		if remark != "" {
			look.newDay = false
			w.addRemark(e, remark, w.stylesFor(look))
		}
	}
}

func (w *workLists) addRemark(e entry, remark string, ids []styleID) {
	cells := make([]cell, len(ids))
	for i, id := range ids {
		cells[i] = empty(id)
	}
	from := w.find(format.JobHeader)
	look := w.looks[ids[from-1]]
	look.bold, look.italic, look.wrap = false, true, true
	cells[0], cells[from-1] = w.fields[0].value(e, ids[0]), text(remark, w.style(look))
	w.merge(from, w.row+1, len(cells), w.row+1)
	w.addToList(heightFor(remark, fontSize, sum(w.widths[from-1:])), cells)
}

func (w *workLists) stylesFor(look entryLook) []styleID {
	if w.styles[look] == nil {
		w.styles[look] = w.styleIDs(func(s *style) {
			if look.setup {
				s.fill = setupFill
			}
			if look.begun {
				asPast(s)
			}
			if look.newDay {
				s.top = edge{navy, thin}
			}
			if look.goesOn { // the next row belongs with it
				s.bottom = edge{}
			}
		})
	}
	return w.styles[look]
}

// heightOf makes room for the texts that wrap.
func (w *workLists) heightOf(cells []cell) (height float64) {
	for i, c := range cells {
		if w.columns[i].look.wrap && pixels(c.text, fontSize) > w.columns[i].width {
			height = max(height, heightFor(c.text, fontSize, w.widths[i]))
		}
	}
	return height
}

func (w *workLists) key() string {
	key := "Start and End span any break between them. "
	if len(w.Late) > 0 {
		key += "Red with " + gantt.LateLook.Style().Mark + ": the job is late. "
	}
	if w.Replan != nil {
		key += "Grey: under way. "
	}
	return key
}
