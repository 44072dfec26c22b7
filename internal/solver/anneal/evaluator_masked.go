package anneal

// This file times the moves of a window with the vector kernels of package masked, which take
// stages, lots and buffers, but choose no machines. It is bookkeeping for the simulated
// annealing (Kirkpatrick et al. 1983; see anneal.go).

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
)

// maskedTables is nil if the lanes decline the problem, or the search ends first.
func maskedTables(line *engine.Line, run *search.Run) *masked.Tables {
	const workPerMode = 1500
	p := line.Problem
	if modes := len(p.Jobs) * len(p.Machines); modes > shop.MaxSteps || takesAnyUnit(p) || !run.Spend(workPerMode*modes) {
		return nil
	}
	legs := engine.NewLineOfLegs(p)
	if !masked.TakesLine(legs) {
		return nil
	}
	return masked.NewLine(flat.New(legs, horizonOf(line, run)))
}

// takesAnyUnit reports whether there are parallel machines, and none has setups that depend on the job before. The
// unit that ends first is then nearly always right, and the engine's choosing it anew outweighs the lanes' speed.
func takesAnyUnit(p *shop.Problem) bool {
	remembers := func(k int) bool { return p.Machines[k].Type.Has(shop.Changeover) || p.Machines[k].StepSetups != nil }
	return len(p.Machines) > len(p.Stages) && !slices.ContainsFunc(p.Stages, func(stage shop.Stage) bool {
		return len(stage.Machines) > 1 && slices.ContainsFunc(stage.Machines, remembers)
	})
}

// maskedEvaluator masks each lane out of the jobs that its move changes, and gives it rows of its own for them.
type maskedEvaluator struct {
	*masked.Evaluator

	plan       *shop.Plan
	candidates *candidates
	stageOf    []int // by machine

	mark, prefix masked.Checkpoint
	timed        []timedJob // by job
	placeWork    int

	maskedOut []uint32     // by place
	arrivals  [][]arrival  // by place, the jobs that lanes take before the one there
	rows      []masked.Row // of the places that are being walked
	modes     []int32
}

// timedJob is a job's modes and rows under a row of Plan.Choice, which is never changed in place.
type timedJob struct {
	choice *int
	modes  []int32
	rows   []masked.Row
}

type arrival struct{ lane, job int32 }

func newMaskedEvaluator(tables *masked.Tables, plan *shop.Plan, candidates *candidates) *maskedEvaluator {
	p := tables.Shop.Line.Problem
	return &maskedEvaluator{
		Evaluator: tables.NewEvaluator(simd.Fastest()), plan: plan, candidates: candidates, stageOf: p.StageOf(),
		mark: tables.NewCheckpoint(), prefix: tables.NewCheckpoint(), placeWork: 10 + tables.Work(tables.RowsPerJob()),
		timed: make([]timedJob, len(p.Jobs)), maskedOut: make([]uint32, len(p.Jobs)), arrivals: make([][]arrival, len(p.Jobs)+1),
	}
}

func (e *maskedEvaluator) Reset()           { e.mark, e.prefix = e.NewCheckpoint(), e.NewCheckpoint() }
func (e *maskedEvaluator) Mark()            { copy(e.mark, e.prefix) }
func (e *maskedEvaluator) Rewind()          { copy(e.prefix, e.mark) }
func (e *maskedEvaluator) AdvanceWork() int { return e.placeWork + 2*e.CopyWork() }
func (e *maskedEvaluator) PlaceWork() int   { return 3 * e.placeWork }

func (e *maskedEvaluator) Advance(job int) {
	e.Restore(e.prefix)
	e.Evaluator.Walk(e.job(job).rows)
	e.Save(e.prefix)
}

func (e *maskedEvaluator) job(job int) *timedJob {
	t, choice := &e.timed[job], e.plan.Choice[job]
	if t.choice == &choice[0] {
		return t
	}
	t.choice, t.modes = &choice[0], t.modes[:0]
	for id := e.Shop.Jobs[job].First; id < e.Shop.Jobs[job].End; id++ {
		t.modes = append(t.modes, e.Shop.ModeOn(id, int32(choice[e.stage(e.Shop.Operations[id].FirstMode)])))
	}
	t.rows = e.AppendJob(t.rows[:0], t.modes, masked.All)
	return t
}

func (e *maskedEvaluator) stage(mode int32) int { return e.stageOf[e.Shop.Modes[mode].Machine] }

func (e *maskedEvaluator) Begin() int {
	c := e.candidates
	clear(e.maskedOut[c.from:c.to])
	for place := c.from; place <= c.to; place++ {
		e.arrivals[place] = e.arrivals[place][:0]
	}
	for lane := 1; lane < c.count; lane++ {
		m := &c.moves[lane]
		e.relocate(lane, m.c, m.d, m.a)
		for place := m.b; place < m.c && m.changesMiddle; place++ {
			if m.reassigns(e.plan.Order[place]) {
				e.relocate(lane, place, place+1, place)
			}
		}
		e.relocate(lane, m.a, m.b, m.d)
	}
	e.Restore(e.prefix)
	return e.CopyWork() + 70*c.count + 2*(c.to-c.from)
}

// relocate lets a lane take the jobs of the places [from, to) before another place.
func (e *maskedEvaluator) relocate(lane, from, to, before int) {
	for place := from; place < to; place++ {
		e.maskedOut[place] |= 1 << lane
		e.arrivals[before] = append(e.arrivals[before], arrival{int32(lane), int32(e.plan.Order[place])})
	}
}

func (e *maskedEvaluator) Walk(from, to int) int {
	c := e.candidates
	e.rows = e.rows[:0]
	jobs := to - from
	for place := from; place < to; place++ {
		lanes := uint32(masked.All)
		if place < c.to {
			lanes &^= e.maskedOut[place]
		}
		if place == c.from {
			jobs += e.appendArrivals(place)
		}
		e.appendRows(e.job(e.plan.Order[place]).rows, lanes)
		if place < c.to {
			jobs += e.appendArrivals(place + 1)
		}
	}
	e.Evaluator.Walk(e.rows)
	return 20*jobs + e.Work(len(e.rows))
}

func (e *maskedEvaluator) appendRows(rows []masked.Row, lanes uint32) {
	for _, row := range rows {
		e.rows = append(e.rows, masked.Row{Block: row.Block, Lanes: lanes})
	}
}

// appendArrivals returns their number.
func (e *maskedEvaluator) appendArrivals(place int) int {
	for _, a := range e.arrivals[place] {
		m, t := &e.candidates.moves[a.lane], e.job(int(a.job))
		if !m.reassigns(int(a.job)) {
			e.appendRows(t.rows, 1<<a.lane)
			continue
		}
		e.modes = append(e.modes[:0], t.modes...)
		for _, r := range m.reassignments {
			if r.job == int(a.job) {
				i := slices.IndexFunc(e.modes, func(mode int32) bool { return e.stage(mode) == r.stage })
				e.modes[i] = e.Shop.ModeOn(e.Shop.Jobs[r.job].First+int32(i), int32(r.machine))
			}
		}
		e.rows = e.AppendJob(e.rows, e.modes, 1<<a.lane)
	}
	return len(e.arrivals[place])
}
