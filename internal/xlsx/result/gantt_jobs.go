package result

import (
	"strings"

	"xlsched/internal/engine"
	"xlsched/internal/report/gantt"
	"xlsched/internal/shop"
	"xlsched/internal/xlsx/format"
)

// The marks in a job's row.
const (
	releaseMark  = "►"
	dueMark      = "◆"
	deadlineMark = "■"
)

func writeGanttByJob(s *sheet) {
	g := &ganttSheet{sheet: s, title: "By job", byJob: true}
	for place, job := range s.Jobs {
		if s.Gantt.Shows(job.Finish+1) || len(g.lanes) == 0 && place == len(s.Jobs)-1 { // a chart needs a row
			g.lanes = append(g.lanes, lane{
				place: place, group: job.Name, name: s.family(place), groupSize: 1, nameSize: 1, height: rowHeight,
			})
		}
	}
	const onePage, narrowest = 130, 11
	slots := max(onePage, min(len(g.lanes), mostCells/len(g.lanes)))
	g.note = "A bar names its machine where there is room; " + s.tabs.names[format.Operations] + " has every operation, however short."
	if s.isShop { // its bars say little without their machines
		slots = max(slots, min(2*s.Gantt.SlotsToName(), 2*onePage, mostCells/len(g.lanes)))
	}
	g.addShortNames()
	g.scale = newScale(s.Gantt.Axis(slots), s.Gantt.Now(), narrowest, true)
	for i := range g.lanes {
		bars := s.Gantt.JobBars(g.lanes[i].place)
		g.lanes[i].show(bars, g.axis.Cells(bars))
	}
	g.legend = g.looksShown()
	g.addMarks()
	g.write()
}

// addShortNames gives the machines initials, unless the key to them would be too long to read.
func (g *ganttSheet) addShortNames() {
	const mostMachines = 30
	if len(g.Problem.Machines) > mostMachines {
		return
	}
	g.shortNames = g.Gantt.Initials()
	var key []string
	for k, short := range g.shortNames {
		if name := g.Problem.Machines[k].Name; short != name {
			key = append(key, short+" = "+name)
		}
	}
	if key != nil {
		g.note += " " + strings.Join(key, ", ") + "."
	}
}

func (g *ganttSheet) looksShown() []gantt.Look {
	var shown gantt.Entries
	for _, l := range g.lanes {
		for _, bar := range l.bars {
			shown.Add(bar)
		}
	}
	return g.Gantt.LegendOf(shown)
}

func (g *ganttSheet) addMarks() {
	used := map[string]bool{}
	offAxis := false
	for i := range g.lanes {
		job, marks := g.Gantt.Job(g.lanes[i].place), map[int]string{}
		mark := func(sign string, at shop.Time) {
			column := g.columnAt(at)
			marks[column] += sign
			used[sign], offAxis = true, offAxis || g.slots[column] == engine.None
		}
		if job.Release > 0 {
			mark(releaseMark, job.Release)
		}
		if job.Due.Set {
			mark(dueMark, job.Due.Value-1)
		}
		if job.Deadline.Set {
			mark(deadlineMark, job.Deadline.Value-1)
		}
		g.lanes[i].marks = marks
	}
	var key []string
	for i, sign := range []string{releaseMark, dueMark, deadlineMark} {
		if used[sign] {
			key = append(key, sign+" "+[]string{"Release", "Due", "Deadline"}[i])
		}
	}
	g.marksKey = strings.Join(key, "    ")
	if offAxis {
		g.note += " A mark in the margin lies beyond the chart."
	}
}
