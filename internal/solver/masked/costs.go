package masked

// This file gives the lanes their cost function, and reads their costs. It is bookkeeping.

import (
	"cmp"
	"math"
	"slices"

	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat"
)

// SetCost sets the cost function. Call it again if that changes. Of more than three terms,
// the lightest are left out: they only break ties.
func (e *Evaluator) SetCost(sum *cost.Sum) {
	e.sum = sum
	terms := slices.SortedStableFunc(slices.Values(sum.Terms), func(a, b cost.Term) int { return cmp.Compare(e.heaviest(&b), e.heaviest(&a)) })
	clear(e.terms)
	for i, t := range terms[:min(len(terms), termsPerJob)] {
		limit, unit := int32(math.MaxInt32), float64(e.Shop.Tick)
		if t.Kind == cost.UnitPenalty {
			limit, unit = 1, 1
		}
		for job, due := range t.Due {
			if due.Set {
				e.terms[job][i] = term{e.Shop.Real(due.Value), limit, float32(t.Weight[job] * unit)}
				e.workedDue[job][i] = e.Shop.Worked(due.Value)
			}
		}
	}
}

// heaviest is the most that a term charges a job that is late by a mean operation.
func (e *Evaluator) heaviest(t *cost.Term) float64 {
	if t.Kind == cost.UnitPenalty {
		return slices.Max(t.Weight)
	}
	return slices.Max(t.Weight) * e.Shop.MeanTime * float64(e.Shop.Tick)
}

// Cost is that of a lane's rows since Restore.
func (e *Evaluator) Cost(lane int) float64 {
	t := &e.Totals
	return float64(t.Cost[lane]) + float64(e.sum.Setup*float64(e.Shop.Tick)*float64(t.Setups[lane])) + float64(e.sum.Broken*float64(t.Nevers[lane]))
}

// Costs is each lane's Cost, plus the sum over the machines k of
//
//	gradient[k] * (k's working time up to when it is free, in milliseconds)
func (e *Evaluator) Costs(gradient []float32, costs *[Width]float64) {
	for k, weight := range gradient {
		e.slopes[k].weight = weight
	}
	var sums [Width]float32
	e.dot(&sums)
	for lane := range costs {
		costs[lane] = e.Cost(lane) + float64(float64(e.Shop.Tick)*float64(sums[lane]))
	}
}

// Estimate is about what a job costs that ends at a tick: it leaves out the breaks after its dates.
func (e *Evaluator) Estimate(job, end int32) (cost float32) {
	for i, t := range e.terms[job] {
		cost += float32(t.weight * float32(min(max(end-e.workedDue[job][i], 0), t.limit)))
	}
	return cost
}

// Slope is what a job that ends at a tick costs more for each further one, steps aside.
func (e *Evaluator) Slope(job, end int32) (slope float32) {
	for i, t := range e.terms[job] {
		if end > e.workedDue[job][i] && t.limit > flat.Latest {
			slope += t.weight
		}
	}
	return slope
}
