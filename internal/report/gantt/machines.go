package gantt

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/report/timespan"
	"xlsched/internal/report/usage"
	"xlsched/internal/shop"
)

// This file is the rows of the machines. Each has one lane, but an unlimited one
// has as many as it works operations at once.

// mostLanes is how many operations at once get a bar. One more lane counts the rest.
const mostLanes = 12

// lanes holds the ids of a machine's timed operations, with one for all that share a bar.
type lanes struct {
	drawn   [][]int // by lane, in the machine's order; there is at least one lane
	counted []int
}

// lanesOf gives each operation of an unlimited machine, by its start, the first lane that is free.
// Those with the same times, such as a load that cools, share a bar: it notes them in groups.
func (c *Chart) lanesOf(machine int) lanes {
	s := c.Schedule
	ids := slices.DeleteFunc(slices.Clone(s.OnMachine(machine)), func(id int) bool {
		return !s.Operations[id].Timed() || s.LeaderOf(id) != id || !c.Shows(s.Operations[id].Leave)
	})
	if !c.Problem.Machines[machine].Unlimited || len(ids) == 0 {
		return lanes{drawn: [][]int{ids}}
	}
	var l lanes
	for _, group := range sameTimes(s, ids) {
		id := group[0]
		if len(group) > 1 {
			c.groups[id] = group
		}
		free := slices.IndexFunc(l.drawn, func(lane []int) bool { return s.Operations[lane[len(lane)-1]].Leave <= begin(&s.Operations[id]) })
		switch {
		case free >= 0:
			l.drawn[free] = append(l.drawn[free], id)
		case len(l.drawn) < mostLanes:
			l.drawn = append(l.drawn, []int{id})
		default:
			l.counted = append(l.counted, group...)
		}
	}
	return l
}

// sameTimes groups operations that would have the same bars, in the order of their starts.
func sameTimes(s *engine.Schedule, ids []int) (groups [][]int) {
	type times struct {
		begin, end, leave, work shop.Time
		status                  engine.Status
	}
	index := map[times]int{}
	slices.SortStableFunc(ids, func(a, b int) int { return cmp.Compare(begin(&s.Operations[a]), begin(&s.Operations[b])) })
	for _, id := range ids {
		op := &s.Operations[id]
		key := times{begin(op), op.End, op.Leave, op.Work, op.Status}
		isPlain := op.Lots == nil && op.Shop.Staff == nil // else its pauses are its own
		if i, found := index[key]; found && isPlain {
			groups[i] = append(groups[i], id)
			continue
		}
		if isPlain {
			index[key] = len(groups)
		}
		groups = append(groups, []int{id})
	}
	return groups
}

// sharing lists the operations that a machine's bar of one stands for. It may be nil for one alone.
func (c *Chart) sharing(id int) []int {
	if group := c.groups[id]; group != nil {
		return group
	}
	return c.Schedule.Operations[id].Load()
}

// Lanes is a machine's row. Each lane is in order of time and without overlaps,
// and is idle between its bars.
func (c *Chart) Lanes(machine int) [][]Bar {
	var all [][]Bar
	closed := c.closedBars(machine)
	for _, ids := range c.lanes[machine].drawn {
		all = append(all, c.laneBars(machine, ids, closed))
	}
	if counted := c.lanes[machine].counted; counted != nil {
		all = append(all, c.clip(overlay(closed, c.countBars(machine, counted))))
	}
	return all
}

// LaneCount is the length of Lanes.
func (c *Chart) LaneCount(machine int) int {
	return len(c.lanes[machine].drawn) + min(len(c.lanes[machine].counted), 1)
}

// MachineBars is a machine's row in a single lane, where an operation hides those that start during it.
func (c *Chart) MachineBars(machine int) []Bar {
	l := c.lanes[machine]
	return c.laneBars(machine, append(slices.Concat(l.drawn...), l.counted...), c.closedBars(machine))
}

// Counted is how many operations of a machine have no lane of their own.
func (c *Chart) Counted(machine int) int { return len(c.lanes[machine].counted) }

func (c *Chart) laneBars(machine int, ids []int, closed []Bar) []Bar {
	var pauses, held []Bar
	active := make([]Bar, 0, 2*len(ids))
	for _, id := range ids {
		active, held = c.appendOperation(active, held, id, c.placeShown(id))
		pauses = c.appendCrewPauses(pauses, id)
	}
	return c.clip(overlay(c.appendPrepared(active, machine), closed, pauses, held))
}

// placeShown is that of the job whose look an operation's bar has. A load is late if one of its jobs is.
func (c *Chart) placeShown(id int) int {
	op := &c.Schedule.Operations[id]
	for _, other := range c.sharing(id) {
		if place := c.Schedule.PlaceOf(c.Schedule.Operations[other].Job); c.late[place] {
			return place
		}
	}
	return c.Schedule.PlaceOf(op.Job)
}

// closedBars is a machine's washes, its other breaks, and the time off of its crews.
func (c *Chart) closedBars(machine int) []Bar {
	bars := func(spans []timespan.Span, look Look) (bars []Bar) {
		for _, span := range spans {
			bars = append(bars, plainBar(span, Break, look, machine))
		}
		return bars
	}
	unavailable := timespan.Span{Start: 0, End: min(c.Problem.Machines[machine].AvailableFrom, c.Span.End)}
	own := bars(timespan.Union(append([]timespan.Span{unavailable}, c.breaks.Of(c.line.Calendar(machine))...)), BreakLook)
	if c.line.Routes() == nil {
		return own
	}
	return overlay(bars(c.breaks.Of(c.line.Washes(machine)), WashLook), own, bars(c.timeOff(machine), OffLook))
}

// timeOff is when none of a machine's operations could work, for its own breaks or those of their crews.
func (c *Chart) timeOff(machine int) []timespan.Span {
	var calendars []*engine.Calendar
	for _, id := range c.Schedule.OnMachine(machine) {
		op := &c.Schedule.Operations[id]
		_, calendar := c.line.CalendarsOf(op.Job, op.Step, machine)
		calendars = append(calendars, calendar)
	}
	return c.breaks.OfAll(calendars)
}

// appendCrewPauses adds where a block of an operation stands still. The machine's own breaks will hide all but its crews'.
func (c *Chart) appendCrewPauses(bars []Bar, id int) []Bar {
	op := &c.Schedule.Operations[id]
	if op.Shop == nil || op.Shop.Staff == nil && op.Shop.SetupStaff == nil {
		return bars
	}
	add := func(block timespan.Span, pausedBy []timespan.Span) {
		working := slices.Collect(block.Outside(pausedBy))
		for pause := range block.Outside(working) {
			bars = append(bars, plainBar(pause, Break, OffLook, op.Machine))
		}
	}
	setupPausedBy, pausedBy := c.pausesOf(op)
	add(timespan.Span{Start: op.SetupStart, End: op.SetupEnd}, setupPausedBy)
	if !c.Problem.Machines[op.Machine].SetsUpApart() {
		add(timespan.Span{Start: op.SetupEnd, End: op.WorkStart}, pausedBy)
	}
	for i := range op.LastLot() + 1 {
		add(timespan.Span{Start: op.Lot(i).Start, End: op.Lot(i).End}, pausedBy)
	}
	return bars
}

// countBars says how many of the operations are on the machine at each moment.
func (c *Chart) countBars(machine int, ids []int) []Bar {
	stays := make([]usage.Block, len(ids))
	for i, id := range ids {
		op := &c.Schedule.Operations[id]
		stays[i] = usage.Block{Amount: usage.One, Held: []timespan.Span{{Start: begin(op), End: op.Leave}}}
	}
	var bars []Bar
	for _, level := range usage.Levels(stays, []usage.Level{{Span: c.Span}}) {
		if level.Held > 0 {
			bar := plainBar(level.Span, Count, FurtherLook, machine)
			bar.Held = level.Held
			bars = append(bars, bar)
		}
	}
	return bars
}

// appendPrepared adds a setup that had begun at Now. If its job no longer comes
// next, no operation holds it.
func (c *Chart) appendPrepared(active []Bar, machine int) []Bar {
	for _, prepared := range c.Problem.Past.Prepared {
		if prepared.Machine != machine {
			continue
		}
		span := timespan.Span{Start: prepared.Start, End: c.line.PreparedEnd(prepared)}
		bar := Bar{
			Span: span, Kind: Setup, Look: SetupLook, Known: true,
			Operation: c.preparedFor(prepared), Place: c.Schedule.PlaceOf(prepared.Job), Machine: machine,
		}
		calendar, _ := c.line.CalendarsOf(prepared.Job, prepared.Step, machine)
		active = appendOutside(active, bar, c.breaks.Of(calendar))
	}
	return active
}

// preparedFor is the id of the operation that a setup was begun for, or
// engine.None if its job no longer comes to that machine.
func (c *Chart) preparedFor(setup shop.Prepared) int {
	for _, id := range c.Schedule.OfJob(setup.Job) {
		if op := &c.Schedule.Operations[id]; op.Machine == setup.Machine && op.Status == engine.Planned {
			return c.Schedule.LeaderOf(id)
		}
	}
	return engine.None
}
