package shopanneal

// This file tidies the best plan after a search, by global left shifts (Baker 1974). A search
// leaves operations wherever they cost nothing, so one may wait for days beside an idle machine.

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/simd"
)

const mostCompactingWork = 100_000_000 // about 0.1 s

// Compact moves operations into earlier gaps on their machines, as long as no job ends later
// for it and no setup time is added. The engine must still confirm that the plan is no worse.
func Compact(tables *masked.Tables, plan shop.Plan) shop.Plan {
	s, b := tables.Shop, newBatch(tables, tables.NewEvaluator(simd.Fastest()))
	sorter := newSorter(s)
	b.restart(s.List(plan))
	b.restart(sorter.byStart(b))
	for moved := true; moved; {
		moved = false
		b.chargeDelays()
		for position := 0; position < len(b.listed) && b.work < mostCompactingWork; position++ {
			moved = b.shiftLeft(b.listed[position]) || moved
		}
		b.restart(sorter.byStart(b))
	}
	return s.Plan(appendModes(nil, b.rows))
}

// chargeDelays makes any job cost something that ends later than it does now.
func (b *batch) chargeDelays() {
	term := cost.Term{Kind: cost.UnitPenalty}
	for _, job := range b.shop.Jobs {
		var end shop.Option[shop.Time]
		if job.First < job.End {
			end = shop.Some(b.shop.Moment(b.evaluator.Passed(job.End - 1)[0]))
		}
		term.Due, term.Weight = append(term.Due, end), append(term.Weight, 1)
	}
	b.evaluator.SetCost(&cost.Sum{Terms: []cost.Term{term}})
}

// shiftLeft takes an operation to the first gap that holds it, and reports whether there is one.
func (b *batch) shiftLeft(id int32) bool {
	e, pushed := b.evaluator, b.tryGaps(id)
	if len(pushed) == 0 {
		return false
	}
	b.evaluate()
	for lane := int32(len(pushed)); lane > 0; lane-- {
		own, next, t := e.Passed(id), e.Passed(pushed[lane-1]), &e.Totals
		if own[lane] < own[0] && next[lane] <= next[0] && t.Cost[lane] <= t.Cost[0] && t.Setups[lane] <= t.Setups[0] && t.Nevers[lane] <= t.Nevers[0] {
			b.accept(lane)
			b.timeAll()
			return true
		}
	}
	return false
}

// tryGaps gives a lane to each gap that may be long enough, the last first, and lists the operations behind them.
func (b *batch) tryGaps(id int32) (behind []int32) {
	end := func(id int32) int32 { return b.evaluator.Passed(id)[0] - b.shop.Modes[b.operations[id].mode].Transfer }
	op, own := &b.shop.Operations[id], &b.operations[id]
	arrival, first, time := b.shop.Jobs[op.Job].Release, int32(0), b.shop.Modes[own.mode].Time
	if op.Previous != none {
		arrival, first = b.evaluator.Passed(op.Previous)[0], b.operations[op.Previous].position+1
	}
	b.edits = b.edits[:0]
	for other := own.neighbours[earlier]; other != none && len(behind) < masked.Width-1; other = b.operations[other].neighbours[earlier] {
		start, free, position := end(other)-b.shop.Modes[b.operations[other].mode].Time, arrival, first
		if start < arrival+time || b.operations[other].position < first {
			break
		}
		if before := b.operations[other].neighbours[earlier]; before != none {
			free, position = max(free, end(before)), max(position, b.operations[before].position+1)
		}
		if start >= free+time {
			behind = append(behind, other)
			b.edits = append(b.edits, edit{operation: id, mode: own.mode, before: position, lane: int32(len(behind))})
		}
		b.work += 10
	}
	return behind
}
