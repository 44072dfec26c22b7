package result

import (
	"fmt"
	"slices"

	"xlsched/internal/diag"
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
	// mostResources is how many crews and tools get a row.
	mostResources = 200
)

func writeGanttByMachine(s *sheet) {
	resources, leftOut := s.Gantt.Resources(mostResources)
	g := &ganttSheet{sheet: s, title: "By machine", legend: s.Gantt.Legend(resources)}
	for _, stage := range s.Problem.Stages {
		g.addStage(stage)
	}
	machineLanes := len(g.lanes)
	g.addResources(resources)
	g.loadOf = map[int]int{}
	limit := max(fewestSlots, min(mostSlots, mostCells/len(g.lanes)))
	slots := min(max(fewestSlots, slotsPerJob*g.jobsShown(), s.Gantt.SlotsToName()), limit)
	missing := g.fit(slots, resources)
	// Twice the width is a fair price for showing every operation.
	if finer := min(2*slots, limit); missing.work > 0 && finer > slots {
		missing = g.fit(finer, resources)
		if missing.work > 0 {
			missing = g.fit(slots, resources)
		}
	}
	g.note = g.unseenNote(missing) + resourcesNote(resources, leftOut)
	g.setHeights(machineLanes)
	g.write()
}

func (g *ganttSheet) jobsShown() (count int) {
	for _, job := range g.Jobs {
		if g.Gantt.Shows(job.Finish) {
			count++
		}
	}
	return count
}

func (g *ganttSheet) addStage(stage shop.Stage) {
	first := len(g.lanes)
	for _, k := range stage.Machines {
		lanes := g.Gantt.LaneCount(k)
		for range lanes {
			g.lanes = append(g.lanes, lane{alone: len(stage.Machines) == 1, counts: true})
		}
		top := &g.lanes[len(g.lanes)-lanes]
		top.name, top.nameSize = g.Problem.Machines[k].Name, lanes
	}
	g.lanes[first].group, g.lanes[first].groupSize = stage.Name, len(g.lanes)-first
}

func (g *ganttSheet) addResources(resources []gantt.Resource) {
	var first int // of the group
	for i, r := range resources {
		g.lanes = append(g.lanes, lane{name: r.Name + r.Size(), nameSize: 1, counts: r.Counts()})
		if i == 0 || r.IsTool != resources[i-1].IsTool {
			first = len(g.lanes) - 1
			g.lanes[first].group = r.Group()
		}
		g.lanes[first].groupSize++
	}
}

func resourcesNote(resources []gantt.Resource, leftOut int) (note string) {
	if slices.ContainsFunc(resources, gantt.Resource.Counts) {
		note = " " + gantt.CountsNote
	}
	if leftOut > 0 {
		note += " " + gantt.LeftOutNote(leftOut)
	}
	return note
}

func (g *ganttSheet) listLoads(bars []gantt.Bar) {
	for _, bar := range bars {
		if _, listed := g.loadOf[bar.Operation]; !listed && g.Gantt.Load(bar) != nil {
			g.loadOf[bar.Operation], g.loads = len(g.loads), append(g.loads, bar)
		}
	}
}

// fit lays the lanes out on an axis of at most so many slots, one machine at a time.
func (g *ganttSheet) fit(slots int, resources []gantt.Resource) (missing unseen) {
	g.scale = newScale(g.Gantt.Axis(slots), g.Gantt.Now(), narrowestColumn, false)
	next := 0
	show := func(bars []gantt.Bar) {
		l := &g.lanes[next]
		l.show(bars, g.axis.Cells(bars))
		g.listLoads(bars)
		g.countUnseen(&missing, bars, l.bars)
		next++
	}
	for _, stage := range g.Problem.Stages {
		for _, k := range stage.Machines {
			for _, bars := range g.Gantt.Lanes(k) {
				show(bars)
			}
		}
	}
	for _, r := range resources {
		show(r.Bars)
	}
	return missing
}

// unseen counts the operations of which a part found no slot in a machine's lane.
type unseen struct {
	work, setups, adjustments int
	names                     []string // of the first few of work
}

// mostUnseenNamed is one less than are named if those are all.
const mostUnseenNamed = 3

func (g *ganttSheet) countUnseen(missing *unseen, bars, shown []gantt.Bar) {
	seen := make(map[gantt.Part]bool, len(bars))
	for _, bar := range shown {
		seen[bar.Part()] = true
	}
	for _, bar := range bars {
		if !bar.Kind.Busy() || seen[bar.Part()] {
			continue
		}
		seen[bar.Part()] = true
		switch bar.Kind {
		case gantt.Setup:
			missing.setups++
		case gantt.Adjustment:
			missing.adjustments++
		default:
			g.countUnseenWork(missing, bar)
		}
	}
}

func (g *ganttSheet) countUnseenWork(missing *unseen, bar gantt.Bar) {
	places := g.Gantt.Load(bar)
	if places == nil {
		places = []int{bar.Place}
	}
	for _, place := range places {
		missing.work++
		if len(missing.names) <= mostUnseenNamed {
			missing.names = append(missing.names, g.Jobs[place].Name+" on "+g.Problem.Machines[bar.Machine].Name)
		}
	}
}

// unseenNote owns up to everything that has no bar.
func (g *ganttSheet) unseenNote(u unseen) string {
	var missing []string
	if u.work > 0 {
		if u.work > len(u.names) {
			u.names = u.names[:mostUnseenNamed]
		}
		missing = append(missing, fmt.Sprintf("%s (%s)", words.Count(u.work, "operation"), diag.Join(u.names, u.work, "and")))
	}
	for i, count := range []int{u.setups, u.adjustments, g.countInstant()} {
		if count > 0 {
			missing = append(missing, words.Count(count, []string{"setup", "adjustment", "zero-length operation"}[i]))
		}
	}
	note := "Bars are rounded to steps; " + g.tabs.names[format.Operations] + " has the exact times."
	if len(missing) > 0 {
		note += " Too short to draw: " + diag.And(missing) + "."
	}
	return note + g.countedNote()
}

func (g *ganttSheet) countedNote() string {
	var counted []string
	for k := range g.Problem.Machines {
		if count := g.Gantt.Counted(k); count > 0 {
			counted = append(counted, words.Count(count, "operation")+" on "+g.Problem.Machines[k].Name)
		}
	}
	if counted == nil {
		return ""
	}
	return " Only counted, in a last lane: " + diag.Some(counted, 3) + "."
}

func (g *ganttSheet) countInstant() int {
	count := 0
	for id := range g.Schedule.Operations {
		if op := &g.Schedule.Operations[id]; op.Status == engine.Planned && op.Work == 0 {
			count++
		}
	}
	return count
}
