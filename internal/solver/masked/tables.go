package masked

// This file lays a shop out for the kernels. It is bookkeeping; the layout is our own.
//
// The state is a row of vectors. First come the resources: each machine's free time and
// key, the members of each pool, the cursors and the buffers' queues. Then come the slots, each
// of which holds when a job, or one of its lots, reaches a machine.

import (
	"math"

	"xlsched/internal/solver/flat"
)

// The flags of a block. One without any takes the kernels' short way.
const (
	hasManyKeys = 1 << iota // more than shortColumn
	setsUpApart
	setsUpAhead
	hasPauses
	hasPools
	isUnlimited
	joinsQueue
)

const (
	shortColumn = 32            // so many setups are looked up within registers
	endOfList   = math.MaxInt32 // follows a pool's members, and a queue
	vectorSize  = 4 * Width     // in bytes
)

// block is a setup and the work after it. Places in the state are given in bytes.
type block struct {
	from, to       int32 // the slots of its job's arrival here, and at what follows
	machine        int32
	time, transfer int32
	key, column    int32 // its key; and where the setups into that key begin
	flags          int32
	waitsForJob    int32 // all bits if its setup does, else 0
	term           int32 // its job, if that ends here; else None

	// The places of these, or None.
	setupCursor, cursor   int32
	setupCrew, crew, tool int32
	queue                 int32
}

// pause is one occurrence of a break. Each calendar has one before all time, and one after.
// In the list of the shop's Stops, start and end are equal.
type pause struct {
	start, end, resume int32
	closed             int32 // the length of the breaks before it
}

const pauseSize = 16 // in bytes

// Tables is a shop laid out for the lanes. It is safe for concurrent use.
type Tables struct {
	Shop *flat.Shop

	blocks   []block
	setups   []int32 // begins with a column of zeros
	pauses   []pause
	initial  []int32      // by vector of the state
	machines []slope      // with no weights
	ranges   []blockRange // by mode; only on a line

	resources, firstSlot int
	stopCursor           int32
	rowWork              int // in quarters of a nanosecond
}

func freeOf(machine int) int { return 2 * machine }

// NewShop lays out a shop with overtaking: one block for each mode, and one slot for each operation.
func NewShop(s *flat.Shop) *Tables {
	l := newLayout(s)
	l.endResources()
	for range s.Operations {
		l.addVector(0)
	}
	for i := range s.Modes {
		mode := &s.Modes[i]
		op, b := &s.Operations[mode.Operation], l.blockOf(mode)
		b.from, b.to = place(l.firstSlot+int(op.Previous)), place(l.firstSlot+int(mode.Operation))
		if op.Previous == flat.None {
			b.from = l.releases[op.Job]
		}
		if op.Next == flat.None {
			b.term = op.Job
		}
		l.blocks = append(l.blocks, b)
	}
	return l.finish()
}

// layout is Tables under construction.
type layout struct {
	*Tables

	columns  [][]int32          // by machine and key
	pools    []int32            // places
	cursors  map[[2]int32]int32 // by machine and calendar, places
	releases []int32            // by job, the place of a slot that never changes
}

func place(vector int) int32 { return int32(vector * vectorSize) }

func (l *layout) addVector(value int32) int32 {
	l.initial = append(l.initial, value)
	return place(len(l.initial) - 1)
}

// addList adds so many times of 0.
func (l *layout) addList(length int) int32 {
	first := place(len(l.initial))
	for range length {
		l.addVector(0)
	}
	l.addVector(endOfList)
	return first
}

func newLayout(s *flat.Shop) *layout {
	l := &layout{Tables: &Tables{Shop: s}, cursors: map[[2]int32]int32{}}
	mostKeys := int32(0)
	for _, m := range s.Machines {
		l.addVector(m.Free)
		l.addVector(m.Keys)
		mostKeys = max(mostKeys, m.Keys)
	}
	l.setups = make([]int32, max(mostKeys+1, shortColumn))
	for k := range s.Machines {
		l.addColumns(&s.Machines[k])
	}
	l.setups = append(l.setups, make([]int32, shortColumn)...)
	for _, members := range s.Pools {
		l.pools = append(l.pools, l.addList(members))
	}
	l.addCalendars()
	return l
}

func (l *layout) addColumns(m *flat.Machine) {
	var columns []int32
	for key := range m.Keys {
		columns, l.setups = append(columns, int32(len(l.setups))), append(l.setups, m.Into(key)...)
	}
	l.columns = append(l.columns, columns)
}

// addCalendars gives each machine a cursor for each of its calendars. A cursor is a pause near
// the machine's last block, in bytes. No time depends on it: it only shortens the search.
func (l *layout) addCalendars() {
	before, after := pause{start: math.MinInt32, end: math.MinInt32}, pause{start: math.MaxInt32, end: math.MaxInt32}
	var firsts []int32
	for _, calendar := range l.Shop.Calendars {
		l.pauses = append(l.pauses, before)
		firsts = append(firsts, int32(len(l.pauses)*pauseSize))
		last := after
		for _, p := range calendar {
			next := pause{start: p.Start, end: p.End, closed: last.closed}
			last.closed += p.End - p.Start
			if p.Resume {
				next.resume = 1
			}
			l.pauses = append(l.pauses, next)
		}
		l.pauses = append(l.pauses, last)
	}
	for _, mode := range l.Shop.Modes {
		for _, calendar := range []int32{mode.SetupCalendar, mode.Calendar} {
			if _, seen := l.cursors[[2]int32{mode.Machine, calendar}]; !seen && calendar != flat.None {
				l.cursors[[2]int32{mode.Machine, calendar}] = l.addVector(firsts[calendar])
			}
		}
	}
	l.pauses = append(l.pauses, before)
	l.stopCursor = l.addVector(int32(len(l.pauses) * pauseSize))
	for _, stop := range l.Shop.Stops {
		l.pauses, after.closed = append(l.pauses, pause{start: stop.At, end: stop.At, closed: after.closed}), stop.Closed
	}
	l.pauses = append(l.pauses, after)
}

func (l *layout) endResources() {
	l.resources = len(l.initial)
	byTick := map[int32]int32{}
	for _, job := range l.Shop.Jobs {
		if _, seen := byTick[job.Release]; !seen {
			byTick[job.Release] = l.addVector(job.Release)
		}
		l.releases = append(l.releases, byTick[job.Release])
	}
	l.firstSlot = len(l.initial)
}

// blockOf has no slots yet.
func (l *layout) blockOf(mode *flat.Mode) block {
	m := &l.Shop.Machines[mode.Machine]
	pool := func(index int32) int32 {
		if index == flat.None {
			return flat.None
		}
		return l.pools[index]
	}
	cursor := func(calendar int32) int32 {
		if calendar == flat.None {
			return flat.None
		}
		return l.cursors[[2]int32{mode.Machine, calendar}]
	}
	b := block{
		machine: place(freeOf(int(mode.Machine))), time: mode.Time, transfer: mode.Transfer, key: mode.Key, column: l.columns[mode.Machine][mode.Key],
		term: flat.None, setupCursor: cursor(mode.SetupCalendar), cursor: cursor(mode.Calendar),
		setupCrew: pool(mode.SetupCrew), crew: pool(mode.Crew), tool: pool(mode.Tool), queue: flat.None,
	}
	if !m.Ahead {
		b.waitsForJob = -1
	}
	b.flags = flagIf(m.Keys >= shortColumn, hasManyKeys) | flagIf(m.Unlimited, isUnlimited) |
		flagIf(max(b.setupCursor, b.cursor) != flat.None, hasPauses) | flagIf(max(b.setupCrew, b.crew, b.tool) != flat.None, hasPools)
	if b.flags != 0 {
		b.flags |= flagIf(m.Apart, setsUpApart) | flagIf(m.Ahead, setsUpAhead)
	}
	return b
}

func flagIf(set bool, flag int32) int32 {
	if set {
		return flag
	}
	return 0
}

// finish finds the machines' cursors, and estimates the work of a row. Its numbers are empirical.
func (l *layout) finish() *Tables {
	total := 0
	for i := range l.blocks {
		b := &l.blocks[i]
		total += int(9 + flagIf(b.flags&hasPauses != 0, 16) + flagIf(b.flags&hasManyKeys != 0, 10) + flagIf(b.flags&hasPools != 0, 20) + flagIf(b.term != flat.None, 16))
	}
	for k := range l.Shop.Machines {
		l.machines = append(l.machines, slope{free: place(freeOf(k)), cursor: flat.None})
	}
	for i := range l.blocks {
		if b := &l.blocks[i]; b.cursor != flat.None {
			l.machines[b.machine/place(freeOf(1))].cursor = b.cursor
		}
	}
	l.rowWork = total / len(l.blocks)
	return l.Tables
}
