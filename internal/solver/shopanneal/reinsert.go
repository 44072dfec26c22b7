package shopanneal

// This file is ruin and recreate: Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, "Record
// breaking optimization results using the ruin and recreate principle", 2000. It takes the rest of a
// few jobs out of the list, and puts each operation back where it costs least.
//
// Each lane tries one machine and place. What that does to the other jobs is timed exactly, and the job's
// own end is estimated from the work that it has left. That estimate is our own, and the numbers are empirical.

import (
	"math"
	"slices"

	"xlsched/internal/solver/masked"
)

const (
	mostRuined   = 4                // jobs
	ruinReach    = 80               // they have an operation within so many positions of one place
	wholePercent = 60               // the chance that a job goes from its first operation on
	lookBack     = 250              // the mean number of positions by which a job may come back sooner
	mostModes    = masked.Width / 2 // that an operation tries

	mostQueueing = 0.5  // the work left takes up to so much longer, as a part
	weightNoise  = 1.5  // a job's own cost counts up to 2 to this power times more, or less
	earlyPart    = 0.1  // of its weight, with which it counts that an operation ends soon even if its job is on time
	perJobAfter  = 0.02 // by how much the temperature is higher for each job after the place
)

type reinserter struct {
	workLeft []int32 // by operation, the least after it

	current, trial []masked.Row
	window         []masked.Row
	before         masked.Checkpoint

	ruins     []ruin
	firstGone []int32 // by job; its End where it is whole
}

// ruin is a job that lacks its operations from one on, and the position at which that stood.
type ruin struct{ job, position int32 }

func newReinserter(tables *masked.Tables) reinserter {
	s := tables.Shop
	r := reinserter{workLeft: make([]int32, len(s.Operations)), before: tables.NewCheckpoint()}
	for id, op := range slices.Backward(s.Operations) {
		if op.Previous != none {
			least := int32(math.MaxInt32)
			for _, mode := range s.Modes[op.FirstMode:op.EndMode] {
				least = min(least, mode.Time)
			}
			r.workLeft[op.Previous] = r.workLeft[id] + least
		}
	}
	for _, job := range s.Jobs {
		r.firstGone = append(r.firstGone, job.End)
	}
	return r
}

// reinsert ruins and recreates the list so many times, and keeps each result by the Metropolis criterion.
func (a *annealer) reinsert(times int, temperature float64) {
	r := &a.reinserter
	r.current = append(r.current[:0], a.rows...)
	current := a.costOf(r.current)
	for range times {
		place := a.rng.Below(len(r.current))
		a.ruin(place)
		for _, ruined := range r.ruins {
			a.recreate(ruined)
		}
		if len(r.trial) < len(r.current) { // the search has ended
			break
		}
		jobsAfter := float64(len(a.shop.Jobs)*(len(r.current)-place)) / float64(len(r.current))
		cost := a.costOf(r.trial)
		if cost < current {
			a.consider(r.trial, a.score())
		}
		if cost-current < temperature*(1+float64(perJobAfter*jobsAfter))*a.rng.Exponential() {
			r.current, r.trial, current = r.trial, r.current, cost
		}
	}
	a.sorter.list = appendModes(a.sorter.list[:0], r.current)
	a.set(a.sorter.list)
}

func (a *annealer) costOf(rows []masked.Row) float64 {
	a.evaluator.Restore(a.checkpoints[0])
	a.walk(rows)
	return a.evaluator.Cost(0)
}

// ruin makes the trial list: the current one without the rest of some jobs near a position.
func (a *annealer) ruin(place int) {
	r, s := &a.reinserter, a.shop
	r.ruins, r.trial = r.ruins[:0], r.trial[:0]
	for range 1 + a.rng.Below(mostRuined) {
		id := s.Modes[r.current[min(max(place-ruinReach+a.rng.Below(2*ruinReach), 0), len(r.current)-1)].Block].Operation
		if job := s.Operations[id].Job; r.firstGone[job] == s.Jobs[job].End {
			r.ruins, r.firstGone[job] = append(r.ruins, ruin{job: job}), id
			if a.rng.Percent(wholePercent) {
				r.firstGone[job] = s.Jobs[job].First
			}
		}
	}
	for _, row := range r.current {
		id := s.Modes[row.Block].Operation
		switch job := s.Operations[id].Job; {
		case id < r.firstGone[job]:
			r.trial = append(r.trial, row)
		case id == r.firstGone[job]:
			r.ruins[slices.IndexFunc(r.ruins, func(ruined ruin) bool { return ruined.job == job })].position = int32(len(r.trial))
		}
	}
	a.work += 3 * len(r.current)
}

// outlook is how a job's own cost is estimated while it is put back.
type outlook struct {
	weight, early float64 // of its estimated cost, and of each tick until an operation ends
	stretch       float64 // of the work that it has left
}

func (a *annealer) recreate(ruined ruin) {
	r, e, job := &a.reinserter, a.evaluator, &a.shop.Jobs[ruined.job]
	first := r.firstGone[ruined.job]
	r.firstGone[ruined.job] = job.End

	from := int(ruined.position) - int(lookBack*a.rng.Exponential())
	if first > job.First {
		from = max(from, 1+slices.IndexFunc(r.trial, func(row masked.Row) bool { return a.shop.Modes[row.Block].Operation == first-1 }))
	}
	own := outlook{weight: math.Exp2(a.rng.Between(-weightNoise, weightNoise)), stretch: a.rng.Between(1, 1+mostQueueing)}
	own.early = earlyPart * own.weight * max(float64(e.Slope(ruined.job, math.MaxInt32)), earlyPart/a.shop.MeanTime)
	e.Restore(a.checkpoints[0])
	for id, timed := first, 0; id < job.End && a.goesOn(); id++ {
		from = max(from, 0)
		a.walk(r.trial[timed:from])
		e.Save(r.before)
		mode, position := a.cheapestPlace(id, from, own)
		r.trial = slices.Insert(r.trial, position, masked.Row{Block: mode, Lanes: masked.All})
		timed, from = from, position+1
		e.Restore(r.before)
	}
}

// cheapestPlace tries an operation at a position of the trial list, and behind each of the next few on its machines.
func (a *annealer) cheapestPlace(id int32, from int, own outlook) (mode int32, position int) {
	r, e, op := &a.reinserter, a.evaluator, &a.shop.Operations[id]
	var modes [masked.Width]int32
	var positions [masked.Width]int
	lanes, window := 0, r.window[:0]
	try := func(mode int32, position int) {
		modes[lanes], positions[lanes], window = mode, position, append(window, masked.Row{Block: mode, Lanes: 1 << lanes})
		lanes++
	}
	first, count := op.FirstMode, min(op.EndMode-op.FirstMode, mostModes)
	first += int32(a.rng.Below(int(op.EndMode - first - count + 1)))
	for mode := first; mode < first+count; mode++ {
		try(mode, from)
	}
	tried, next := a.shop.Modes[first:first+count], from
	for ; next < len(r.trial) && lanes < masked.Width; next++ {
		window = append(window, r.trial[next])
		machine := a.shop.Modes[r.trial[next].Block].Machine
		for i := range tried {
			if tried[i].Machine == machine {
				try(first+int32(i), next+1)
			}
		}
	}
	r.window, e.Totals = window, masked.Totals{}
	a.walk(window)
	a.walk(r.trial[next:])
	a.work += 3*len(window) + 2*e.CopyWork() + 200

	best, least := 0, math.Inf(1)
	for lane, end := range e.Passed(id)[:lanes] {
		cost := e.Cost(lane) + float64(own.early*float64(end))
		if op.Next != none {
			cost += float64(own.weight * float64(e.Estimate(op.Job, end+int32(own.stretch*float64(r.workLeft[id])))))
		}
		if cost < least {
			best, least = lane, cost
		}
	}
	return modes[best], positions[best]
}
