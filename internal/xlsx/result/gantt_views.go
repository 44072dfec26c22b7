package result

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"xlsched/internal/engine"
	"xlsched/internal/report/gantt"
	"xlsched/internal/report/words"
	"xlsched/internal/shop"
	"xlsched/internal/xlsx/format"
)

const (
	// slotsPerJob leaves room for a setup and a name on a bar of usual length.
	slotsPerJob = 6
	fewestSlots = 100
	mostSlots   = 3000
	// mostCells keeps a grid quick to write and to open.
	mostCells = 150_000
)

func writeGanttByMachine(s *sheet) {
	g := &ganttSheet{sheet: s, title: "By machine", legend: s.Gantt.Legend()}
	g.label = func(bar gantt.Bar) string { return s.Jobs[bar.Place].Name }
	for _, stage := range s.Problem.Stages {
		for i, k := range stage.Machines {
			l := lane{name: s.Problem.Machines[k].Name, bars: s.Gantt.MachineBars(k)}
			if i == 0 {
				l.group, l.groupSize = stage.Name, len(stage.Machines)
			}
			g.lanes = append(g.lanes, l)
		}
	}
	limit := max(fewestSlots, min(mostSlots, mostCells/len(g.lanes)))
	slots := min(max(fewestSlots, slotsPerJob*len(s.Jobs)), limit)
	unseen := g.fit(slots, narrowestColumn, false)
	// Twice the width is a fair price for showing every operation.
	if finer := min(2*slots, limit); len(unseen) > 0 && finer > slots {
		if unseen = g.fit(finer, narrowestColumn, false); len(unseen) > 0 {
			unseen = g.fit(slots, narrowestColumn, false)
		}
	}
	g.note, g.height = g.unseenNote(unseen), g.heightForNames()
	g.write()
}

// fit lays the lanes out on an axis, and names the operations that found no slot.
func (g *ganttSheet) fit(slots int, narrowest float64, margins bool) (unseen []gantt.Bar) {
	g.scale = newScale(g.Gantt.Axis(slots), g.Gantt.Now(), narrowest, margins)
	for i := range g.lanes {
		l := &g.lanes[i]
		l.shown, _ = g.axis.Cells(l.bars)
		seen := map[[2]int]bool{}
		for _, index := range l.shown {
			if index != engine.None && l.bars[index].Kind == gantt.Work {
				seen[[2]int{l.bars[index].Place, l.bars[index].Machine}] = true
			}
		}
		for _, bar := range l.bars {
			if operation := [2]int{bar.Place, bar.Machine}; bar.Kind == gantt.Work && !seen[operation] {
				seen[operation] = true
				unseen = append(unseen, bar)
			}
		}
	}
	return unseen
}

func (g *ganttSheet) unseenNote(unseen []gantt.Bar) string {
	operations := g.tabs.names[format.Operations]
	if len(unseen) == 0 {
		return "Bars are rounded to steps; " + operations + " has the exact times."
	}
	var names []string
	for _, bar := range unseen[:min(len(unseen), 3)] {
		names = append(names, g.Jobs[bar.Place].Name+" on "+g.Problem.Machines[bar.Machine].Name)
	}
	if len(unseen) > len(names) {
		names = append(names, "others")
	}
	return fmt.Sprintf("%s too short to draw (%s); %s has them all.",
		words.Count(len(unseen), "operation")+words.Plural(len(unseen), " is", " are"), words.List(names), operations)
}

// heightForNames is that of a lane in which nearly every name can stand upright.
func (g *ganttSheet) heightForNames() float64 {
	widths := make([]float64, len(g.Jobs))
	for place, job := range g.Jobs {
		widths[place] = pixels(job.Name+"!", barSize)
	}
	slices.Sort(widths)
	const screenHeight = 400
	lowest := min(max(screenHeight/float64(len(g.lanes)), 26), 60)
	return math.Ceil(min(max(widths[len(widths)*9/10]/pointPixels+4, lowest), 90))
}

// The marks in a job's row.
const (
	releaseMark  = "►"
	dueMark      = "◆"
	deadlineMark = "■"
)

func writeGanttByJob(s *sheet) {
	g := &ganttSheet{sheet: s, title: "By job", sideBySide: true, height: rowHeight}
	g.label = func(bar gantt.Bar) string { return s.Problem.Machines[bar.Machine].Name }
	for place, job := range s.Jobs {
		g.lanes = append(g.lanes, lane{group: job.Name, name: s.family(place), groupSize: 1, bars: s.Gantt.JobBars(place)})
	}
	const onePage, narrowest = 130, 11
	g.fit(max(onePage, min(len(g.lanes), mostCells/len(g.lanes))), narrowest, true)
	g.note = "A bar names its machine where there is room; " + s.tabs.names[format.Operations] + " has every operation, however short."
	g.legend = g.looksShown()
	g.addMarks()
	g.write()
}

func (g *ganttSheet) looksShown() []gantt.Look {
	shown := map[string]bool{}
	for _, l := range g.lanes {
		for _, index := range l.shown {
			if index != engine.None {
				shown[l.bars[index].Look.Style().Name] = true
			}
		}
	}
	looks := []gantt.Look{gantt.JobLook, gantt.LateLook, gantt.SetupLook, gantt.AdjustmentLook, gantt.BlockedLook, gantt.WaitingLook, gantt.KnownLook}
	return slices.DeleteFunc(looks, func(look gantt.Look) bool { return !shown[look.Style().Name] })
}

func (g *ganttSheet) addMarks() {
	used := map[string]bool{}
	offAxis := false
	for place := range g.lanes {
		job, marks := g.Gantt.Job(place), map[int]string{}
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
		g.lanes[place].marks = marks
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
