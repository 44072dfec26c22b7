package masked

// This file lays a line out for the kernels. It is bookkeeping; the layout is our own.
//
// A job's rows follow each other, so jobs can share their slots: one for each stage and lot.
// Each lot is a block. A Buffer is a block of no length, which holds the machine before
// it until the oldest time of the buffer's queue.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/flat"
)

const mostBlocks = 1 << 19 // 32 MB

// blockRange is a mode's blocks. If it is held, they come once for each mode of the job's next operation.
type blockRange struct {
	first, count int32
	held         bool
}

// TakesLine reports whether NewLine can lay out a problem, given as a line of legs.
func TakesLine(line *engine.Line) bool {
	p, blocks := line.Problem, 0
	for _, stage := range p.Stages {
		first := &p.Machines[stage.Machines[0]]
		if slices.ContainsFunc(stage.Machines, func(k int) bool { return p.Machines[k].InLots != first.InLots }) {
			return false
		}
	}
	mostUnits := len(slices.MaxFunc(p.Stages, func(a, b shop.Stage) int { return len(a.Machines) - len(b.Machines) }).Machines)
	for _, step := range line.Routes().Steps {
		count := len(step.Modes) * lotsOf(p, step.Job, step.Modes[0].Machine)
		if line.Features&shop.FeatureBuffers != 0 {
			count = (count + len(step.Modes)) * mostUnits
		}
		blocks += count
	}
	return blocks <= mostBlocks && line.Features&shop.LegFeatures == 0 && flat.Takes(line)
}

func lotsOf(p *shop.Problem, job, machine int) int {
	if p.Machines[machine].InLots {
		return p.Jobs[job].LotCount()
	}
	return 1
}

type lineLayout struct {
	*layout

	queues  []int32 // by machine, a place or None
	slots   []int32 // by machine, the place of its stage's first lot
	atStart int32   // the place of a slot that stays 0
}

// NewLine lays out a shop whose problem TakesLine accepts.
func NewLine(s *flat.Shop) *Tables {
	l, p := lineLayout{layout: newLayout(s)}, s.Line.Problem
	for k := range p.Machines {
		l.queues = append(l.queues, flat.None)
		if buffer := p.Machines[k].Buffer; buffer.Set && buffer.Value < len(p.Jobs)-1 {
			l.queues[k] = l.addList(buffer.Value + 1)
		}
	}
	l.endResources()
	l.atStart = l.addVector(0)
	for _, stage := range p.Stages {
		l.slots = append(l.slots, slices.Repeat([]int32{place(len(l.initial))}, len(stage.Machines))...)
		most := 1
		for job := range p.Jobs {
			most = max(most, lotsOf(p, job, stage.Machines[0]))
		}
		l.initial = append(l.initial, make([]int32, most)...)
	}
	for i := range s.Modes {
		l.addMode(&s.Modes[i])
	}
	return l.finish()
}

func (l *lineLayout) addMode(mode *flat.Mode) {
	r := blockRange{first: int32(len(l.blocks))}
	var next []flat.Mode
	if id := l.Shop.Operations[mode.Operation].Next; id != flat.None {
		next = l.Shop.Modes[l.Shop.Operations[id].FirstMode:l.Shop.Operations[id].EndMode]
		r.held = slices.ContainsFunc(next, func(m flat.Mode) bool { return l.queues[m.Machine] != flat.None })
	}
	if !r.held {
		l.addBlocks(mode, flat.None)
		r.count = int32(len(l.blocks)) - r.first
		l.ranges = append(l.ranges, r)
		return
	}
	for _, following := range next {
		room := l.queues[following.Machine]
		if room == flat.None {
			room = l.atStart
		}
		l.addBlocks(mode, room)
	}
	r.count = (int32(len(l.blocks)) - r.first) / int32(len(next))
	l.ranges = append(l.ranges, r)
}

// addBlocks is given the place of the time until which the first lot is held, or None.
func (l *lineLayout) addBlocks(mode *flat.Mode, room int32) {
	op := &l.Shop.Operations[mode.Operation]
	lots := lotsOf(l.Shop.Line.Problem, int(op.Job), int(mode.Machine))
	for lot := range lots {
		b := l.blockOf(mode)
		b.from, b.to = l.arrival(op, lot, lots), l.slots[mode.Machine]+place(lot)
		b.time = int32(engine.LotEnd(shop.Time(mode.Time), lot+1, lots) - engine.LotEnd(shop.Time(mode.Time), lot, lots))
		if lot > 0 {
			b.column, b.flags = 0, b.flags&hasPauses
		}
		l.blocks = append(l.blocks, b)
		if lot == 0 && room != flat.None {
			b.from, b.time, b.column, b.flags, b.cursor = room, 0, 0, 0, flat.None
			l.blocks = append(l.blocks, b)
		}
	}
	last := &l.blocks[len(l.blocks)-1]
	if queue := l.queues[mode.Machine]; queue != flat.None {
		m := &l.Shop.Machines[mode.Machine]
		last.queue, last.flags = queue, last.flags|joinsQueue|flagIf(m.Apart, setsUpApart)|flagIf(m.Ahead, setsUpAhead)
	}
	if op.Next == flat.None {
		last.term = op.Job
	}
}

// arrival is the slot that a lot waits for: its own, if it comes in lots, and else the job's last.
func (l *lineLayout) arrival(op *flat.Operation, lot, lots int) int32 {
	if op.Previous == flat.None {
		return l.releases[op.Job]
	}
	machine := l.Shop.Modes[l.Shop.Operations[op.Previous].FirstMode].Machine
	coming := lotsOf(l.Shop.Line.Problem, int(op.Job), int(machine))
	if coming != lots {
		lot = coming - 1
	}
	return l.slots[machine] + place(lot)
}

// AppendJob appends the rows of a job on a line, given the mode of each of its operations.
func (t *Tables) AppendJob(rows []Row, modes []int32, lanes uint32) []Row {
	for i, mode := range modes {
		r := t.ranges[mode]
		if r.held {
			next := modes[i+1]
			r.first += r.count * (next - t.Shop.Operations[t.Shop.Modes[next].Operation].FirstMode)
		}
		for block := r.first; block < r.first+r.count; block++ {
			rows = append(rows, Row{block, lanes})
		}
	}
	return rows
}

// RowsPerJob is their mean number on a line.
func (t *Tables) RowsPerJob() int {
	rows := 0
	for _, op := range t.Shop.Operations {
		rows += int(t.ranges[op.FirstMode].count)
	}
	return max(rows/len(t.Shop.Jobs), 1)
}
