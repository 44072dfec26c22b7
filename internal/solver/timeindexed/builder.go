package timeindexed

// This file turns a problem into the model of the time-indexed relaxation (Hoitomt et al.
// 1993; see timeindexed.go). How it treats lots, setups and assembly is our own.
//
// It keeps routes, alternative machines, calendars, transfers and each operation's least
// setup; families.go adds changeovers. Releases, Needs and the past enter through each step's
// earliest end. It leaves out what can only make a plan worse: the rules of order, buffers,
// longest waits, crews, tools, adjustments, cleaning, the capacity of ovens, and all but one
// branch of a job.

import (
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// builder makes a relaxation.
type builder struct {
	*relaxation

	start      *engine.State
	heads      *engine.Heads
	calendars  []*engine.Calendar // by machine
	timetables map[timetableKey]*timetable
	modes      map[*engine.Mode]*mode // of the steps that are kept
}

// newRelaxation lays a grid of at most so many ticks up to a moment. It returns nil if a
// job fits in no working stretch, or once spend(work) returns false.
func newRelaxation(line *engine.Line, until shop.Time, ticks int, spend func(int) bool) *relaxation {
	p, start := line.Problem, line.Start()
	b := builder{
		relaxation: &relaxation{line: line, machines: make([]machine, len(p.Machines))},
		start:      start, heads: line.NewHeads().From(start, 0), calendars: machineCalendars(line),
		timetables: map[timetableKey]*timetable{}, modes: map[*engine.Mode]*mode{},
	}
	if slices.Max(b.heads.Completion) >= engine.Forever {
		return nil
	}
	b.layGrid(until, ticks)
	var dearest shop.Value
	for index, earliest := range b.heads.Completion {
		b.base = line.Add(p.Objective, b.base, index, earliest, 0)
		j, tables := job{index: index, earliest: earliest}, len(b.timetables)
		atHorizon := b.extraValue(&j, b.grid.lastTick())
		if path := longestPath(line.Routes(), index); atHorizon > 0 && len(path) > 0 {
			b.addJob(j, path)
			dearest = max(dearest, atHorizon)
		}
		if !spend(workToPrepareStep*len(line.Routes().Of(index)) + workToPrepareTick*len(b.grid.moments)*(len(b.timetables)-tables)) {
			return nil
		}
	}
	if !b.addFamilies(spend) {
		return nil
	}
	b.scale = costBits - bits.Len64(uint64(dearest))
	return b.relaxation
}

// machineCalendars gives each machine the breaks that all its blocks keep. They include a
// crew's if every setup and all work there have the same.
func machineCalendars(line *engine.Line) []*engine.Calendar {
	calendars := make([]*engine.Calendar, len(line.Problem.Machines))
	for _, step := range line.Routes().Steps {
		for i := range step.Modes {
			k := step.Modes[i].Machine
			setup, work := line.CalendarsOf(step.Job, step.Index, k)
			if setup == work && (calendars[k] == nil || calendars[k] == work) {
				calendars[k] = work
			} else {
				calendars[k] = line.Calendar(k)
			}
		}
	}
	return calendars
}

// layGrid takes a tick that divides every processing time if it can, since rounding takes
// load off the machines.
func (b *builder) layGrid(until shop.Time, ticks int) {
	const mostTicksInAll = 1 << 21 // of all timetables, at 12 bytes each
	var divisor shop.Time
	keys := map[timetableKey]bool{}
	for _, step := range b.line.Routes().Steps {
		for i := range step.Modes {
			mode := &step.Modes[i]
			divisor = shop.GCD(divisor, shop.GCD(mode.Time, mode.LeastSetup))
			keys[timetableKey{b.calendars[mode.Machine], mode.Transfer()}] = true
		}
	}
	ticks = min(ticks, mostTicks, mostTicksInAll/max(len(keys), 1))
	from, common := slices.Min(b.start.Times()[:len(b.machines)]), b.line.CommonCalendar()
	until, divisor = max(until, from), max(divisor, 1)
	multiple := common.Open(from, until)/shop.Time(ticks)/divisor + 1
	b.grid = newGrid(common, from, until, multiple*divisor)
}

// longestPath is the ids of a job's chain of planned steps with the most work.
func longestPath(routes *engine.Routes, job int) []int {
	steps, first := routes.Of(job), routes.ID(job, 0)
	work, previous := make([]shop.Time, len(steps)), slices.Repeat([]int{engine.None}, len(steps))
	last := engine.None
	for i, step := range steps {
		if step.Status != engine.Planned {
			continue
		}
		for _, id := range step.Previous {
			if routes.Steps[id].Status == engine.Planned && work[id-first] >= work[i] {
				work[i], previous[i] = work[id-first], id-first
			}
		}
		least := engine.Forever
		for m := range step.Modes {
			least = min(least, step.Modes[m].Time)
		}
		work[i] += least
		if last == engine.None || work[i] >= work[last] {
			last = i
		}
	}
	var path []int
	for i := last; i != engine.None; i = previous[i] {
		path = append(path, first+i)
	}
	slices.Reverse(path)
	return path
}

func (b *builder) addJob(j job, path []int) {
	j.release = b.grid.tickAt(b.heads.Arrival[path[0]])
	comesInLots := false
	for i, id := range path {
		step, passesLots := &b.line.Routes().Steps[id], false
		modes := make([]mode, len(step.Modes))
		for m := range modes {
			data := &step.Modes[m]
			key := timetableKey{calendar: b.calendars[data.Machine]}
			if i < len(path)-1 {
				key.transfer = data.Transfer()
			}
			if b.timetables[key] == nil {
				b.timetables[key] = b.grid.newTimetable(key)
			}
			modes[m] = b.newMode(id, data, b.timetables[key], comesInLots)
			b.modes[data] = &modes[m]
			b.makeRoom(&modes[m])
			passesLots = passesLots || b.line.Problem.Machines[data.Machine].InLots
		}
		j.steps, comesInLots = append(j.steps, modes), passesLots
	}
	b.jobs = append(b.jobs, j)
}

// newMode joins the setup and the lots into one block. They may lie further apart, but no
// other operation comes between them, so the block's slots are the operation's all the same.
func (b *builder) newMode(id int, data *engine.Mode, table *timetable, comesInLots bool) mode {
	p := b.line.Problem
	machine, lots := &p.Machines[data.Machine], p.Jobs[b.line.Routes().Steps[id].Job].LotCount()
	inLots := machine.InLots && lots > 1

	afterArrival := data.LeastSetup + data.Time
	switch {
	case inLots && comesInLots:
		afterArrival = data.Time - engine.LotEnd(data.Time, lots-1, lots)
	case machine.SetsUpAhead():
		afterArrival = data.Time
	}
	m := mode{timetable: table, machine: data.Machine, length: b.grid.ticksIn(data.LeastSetup + data.Time)}
	m.overlap = m.length - b.grid.ticksIn(afterArrival)
	if !inLots && (!machine.SetsUpApart() || data.LeastSetup == 0) {
		m.unbroken = m.length
	}
	slotOf := func(moment shop.Time) int { return int(table.slotAt[b.grid.tickAt(moment)]) }
	m.earliest = max(slotOf(b.start.Free(data.Machine)), slotOf(b.heads.End[id])-m.length)
	return m
}

// makeRoom widens a machine's slots to those that a mode can take.
func (b *builder) makeRoom(m *mode) {
	data, room := &b.line.Problem.Machines[m.machine], &b.machines[m.machine]
	switch {
	case data.Oven != nil || data.Unlimited:
	case !room.hasPrices():
		*room = machine{from: m.earliest, to: m.slots}
	default:
		room.from = min(room.from, m.earliest)
	}
}
