package tree

// This file bounds a weighted sum at the root of the tree by Lagrangian relaxation, with
// subgradient steps (Fisher, "The Lagrangian relaxation method for solving integer
// programming problems", 1981). The model that is relaxed is our own.
//
// It keeps only the bottleneck stage, and cuts its working time into slots. The
// constraint "the work done by the end of slot i fits into the slots up to i" gets
// a multiplier m[i] >= 0. Work in slot i then has the price m[i] + m[i+1] + ..., and
// each job can choose its end by itself. For any multipliers, a lower bound is
//
//	sum over jobs of min over ends (cost of the end + price of the job's work)
//	  - machines * sum of all prices
//
// Prices never rise with time, so a job's work is cheapest just before its end.

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const (
	slots            = 600 // how many slots the stage's working time is cut into; empirical
	subgradientSteps = 150 // empirical
)

// lagrangian is the relaxed problem. It counts time in slots, and has only the jobs that
// the criterion includes and that visit the stage. One more slot, the last, stands for all
// later time and has no price.
type lagrangian struct {
	machines  float64     // how many the stage has
	loads     []float64   // by job: its setup and work at the stage, in slots
	costs     [][]float64 // by job and the slot in which it ends
	firstSlot []int       // by job: the earliest in which it can end

	prices     []float64 // by slot
	cumulative []float64 // by slot: the sum of the prices before it
}

// lagrangianBound states bounds on the first objective, if that is a sum over the jobs.
func (b *brancher) lagrangianBound() {
	c, root := &b.first, b.root()
	if c.measure != shop.Tardiness && c.measure != shop.CompletionTime && c.measure != shop.LateJobs {
		return
	}
	base, _ := b.jobBound(root.state, root.placed, noPlan)
	l := b.newLagrangian(c, b.bottleneck())
	if l == nil {
		return
	}
	const (
		stepDecay = 0.9      // empirical: shrinks the step size after a step that does not raise the bound
		safety    = 1 - 1e-6 // takes off far more than rounding errors can add
	)
	best, stepSize := 0.0, 1.0
	for range subgradientSteps {
		value, subgradient := l.solve()
		if value <= best {
			stepSize *= stepDecay
		}
		best = max(best, value)
		b.run.Bound(base.First + shop.Value(best*safety))
		incumbent := b.cutoff()
		if !b.run.Spend(4*slots*len(l.loads)) || incumbent.Broken > 0 {
			return
		}
		l.step(subgradient, stepSize*(float64(incumbent.First-base.First)-value))
	}
}

// bottleneck is the stage with the most load for each machine.
func (r *relaxation) bottleneck() int {
	loads := make([]shop.Time, len(r.stages))
	for s := range r.stages {
		for _, load := range r.stages[s].load {
			loads[s] += load / shop.Time(len(r.stages[s].machines))
		}
	}
	return slices.Index(loads, slices.Max(loads))
}

// newLagrangian relaxes stage s, with slots that span 5/4 of its load. A job's
// costs are those beyond its part of the job-based bound. It returns nil if the
// stage has no load, the calendar ends within the slots, or the search ends.
func (b *brancher) newLagrangian(c *criterion, s int) *lagrangian {
	stage, from, total := &b.stages[s], engine.Forever, shop.Time(0)
	for _, k := range stage.machines {
		from = min(from, b.state.Free(k))
	}
	if stage.setupsWait {
		from = max(from, b.firstArrival[s])
	}
	for _, job := range stage.byLoad {
		total += stage.load[job]
	}
	slotLength := total*5/4/shop.Time(len(stage.machines))/slots + 1
	if total == 0 || b.common.Reach(from, slotLength*slots+slices.Max(stage.tail)) == engine.Forever {
		return nil
	}
	l := &lagrangian{machines: float64(len(stage.machines)), prices: make([]float64, slots+1), cumulative: make([]float64, slots+2)}
	objective := b.line.Problem.Objective
	for _, job := range stage.byLoad {
		if !c.included[job] {
			continue
		}
		b.outlook.Completion(b.state, job) // sets outlook.End
		first := int(min(max(b.common.Open(from, b.outlook.End[s]), 0)/slotLength, slots))
		// An end in a slot costs as if it came at the slot's start, and the tail followed.
		completion := b.common.Reach(from, shop.Time(first)*slotLength+stage.tail[job])
		costs, least := make([]float64, slots+1), b.line.Add(objective, 0, job, b.earliest[job], 0)
		for i := first; i <= slots; i++ {
			costs[i] = float64(max(b.line.Add(objective, 0, job, completion, 0)-least, 0))
			if later := b.common.Reach(completion, slotLength); later < engine.Forever {
				completion = later
			}
		}
		l.loads = append(l.loads, float64(stage.load[job])/float64(slotLength))
		l.costs, l.firstSlot = append(l.costs, costs), append(l.firstSlot, first)
		if !b.run.Spend(25 * slots) {
			return nil
		}
	}
	return l
}

// priceUpTo is the price of one machine's time up to a moment. Before slot 0 it
// is negative, at that slot's price.
func (l *lagrangian) priceUpTo(moment float64) float64 {
	i := max(int(moment), 0)
	return l.cumulative[i] + (moment-float64(i))*l.prices[i]
}

// solve gives each job its cheapest end. It returns the bound for the current
// prices, and the subgradient: by how much the work that is done by the end of
// each slot exceeds the capacity up to there.
func (l *lagrangian) solve() (bound float64, subgradient []float64) {
	for i, price := range l.prices {
		l.cumulative[i+1] = l.cumulative[i] + price
	}
	bound = -l.machines * l.cumulative[slots]
	workIn := make([]float64, slots)
	for job, load := range l.loads {
		end, least := slots, l.costs[job][slots]
		for i := l.firstSlot[job]; i < slots && l.costs[job][i] < least; i++ {
			if cost := l.costs[job][i] + l.cumulative[i+1] - l.priceUpTo(float64(i+1)-load); cost < least {
				end, least = i, cost
			}
		}
		bound += least
		for i, left := end, load; i >= 0 && end < slots && left > 0; i, left = i-1, left-1 {
			workIn[i] += min(left, 1)
		}
	}
	subgradient = make([]float64, slots)
	excess := 0.0
	for i, work := range workIn {
		excess += work - l.machines
		subgradient[i] = excess
	}
	return bound, subgradient
}

// step moves the multipliers m[i] = prices[i] - prices[i+1] along the subgradient g,
// aiming to raise the bound by the amount gap:
//
//	m[i] = max(0, m[i] + gap * g[i] / |g|^2)
//
// The norm leaves out the multipliers that are 0 and would fall.
func (l *lagrangian) step(subgradient []float64, gap float64) {
	norm := 1e-9
	for i, g := range subgradient {
		if g > 0 || l.prices[i] > l.prices[i+1] {
			norm += g * g
		}
	}
	oldNextPrice := 0.0
	for i := slots - 1; i >= 0; i-- {
		multiplier := math.Max(l.prices[i]-oldNextPrice+gap*subgradient[i]/norm, 0)
		oldNextPrice, l.prices[i] = l.prices[i], l.prices[i+1]+multiplier
	}
}
