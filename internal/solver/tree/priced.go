package tree

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file bounds a weighted sum for a whole large plan. It keeps one stage,
// and puts a price on each slot of its time instead of a limit (a Lagrangian
// relaxation). Each job then picks its cheapest end alone. What they pay, less
// the price of all the time there is, is a bound whatever the prices. Prices
// never rise with time, so no work is cheaper than that done just before the end.

const (
	slots       = 600
	priceRounds = 150
)

type market struct {
	units  float64
	slot   float64
	loads  []float64   // by job, in slots
	costs  [][]float64 // by job and the slot in which it ends; the last is open-ended
	first  []int       // by job: the earliest such slot
	prices []float64
	summed []float64
}

// priced bounds the first objective, if it is a sum over the jobs.
func (b *brancher) priced(report func(shop.Value)) {
	g, root := &b.goals[1], b.root()
	if g.measure != shop.Tardiness && g.measure != shop.CompletionTime && g.measure != shop.LateJobs {
		return
	}
	alone, _ := b.jobsAlone(root.state, root.placed)
	m := b.newMarket(g, b.busiest())
	if m == nil {
		return
	}
	best, step := 0.0, 1.0
	for range priceRounds {
		value, demand := m.settle()
		if value <= best {
			step *= 0.9
		}
		best = max(best, value)
		// A float's error is far below what is given away here.
		report(alone.First + shop.Value(best*(1-1e-6)))
		limit := b.limit()
		if !b.run.Spend(4*slots*len(m.loads)) || limit.Broken > 0 {
			return
		}
		m.adjust(demand, step*(float64(limit.First-alone.First)-value))
	}
}

func (b *brancher) busiest() int {
	loads := make([]shop.Time, len(b.stages))
	for s := range b.stages {
		for _, load := range b.stages[s].load {
			loads[s] += load / shop.Time(len(b.stages[s].machines))
		}
	}
	return slices.Index(loads, slices.Max(loads))
}

// newMarket counts each job's cost beyond what it has alone. It returns nil if
// there is nothing to price.
func (b *brancher) newMarket(g *goal, s int) *market {
	stage, from, total := &b.stages[s], engine.Forever, shop.Time(0)
	for _, k := range stage.machines {
		from = min(from, b.state.Free(k))
	}
	if stage.waits {
		from = max(from, b.heads[s])
	}
	for _, job := range stage.byLoad {
		total += stage.load[job]
	}
	slot := total*5/4/shop.Time(len(stage.machines))/slots + 1
	if total == 0 || b.common.Reach(from, slot*slots+slices.Max(stage.tail)) == engine.Forever {
		return nil
	}
	m := &market{units: float64(len(stage.machines)), slot: float64(slot), prices: make([]float64, slots+1), summed: make([]float64, slots+2)}
	for _, job := range stage.byLoad {
		if !g.counts[job] {
			continue
		}
		b.outlook.Completion(b.state, job)
		first := int(min(max(b.common.Open(from, b.outlook.End[s]), 0)/slot, slots))
		costs, completion := make([]float64, slots+1), b.common.Reach(from, shop.Time(first)*slot+stage.tail[job])
		objective := b.line.Problem.Objective
		for i, own := first, b.line.Add(objective, 0, job, b.earliest[job], 0); i <= slots; i++ {
			costs[i] = float64(max(b.line.Add(objective, 0, job, completion, 0)-own, 0))
			if later := b.common.Reach(completion, slot); later < engine.Forever {
				completion = later
			}
		}
		m.loads, m.costs, m.first = append(m.loads, float64(stage.load[job])/m.slot), append(m.costs, costs), append(m.first, first)
		if !b.run.Spend(25 * slots) {
			return nil
		}
	}
	return m
}

// paid is the price of the time before a moment, in slots. Time before the
// first slot costs as much as that does.
func (m *market) paid(moment float64) float64 {
	i := max(int(moment), 0)
	return m.summed[i] + (moment-float64(i))*m.prices[i]
}

// settle returns the bound for the prices, and by how much the work that is
// done by the end of each slot exceeds the time there is.
func (m *market) settle() (value float64, excess []float64) {
	for i, price := range m.prices {
		m.summed[i+1] = m.summed[i] + price
	}
	value, excess = -m.units*m.summed[slots], make([]float64, slots)
	for job, load := range m.loads {
		end, least := slots, m.costs[job][slots]
		for i := m.first[job]; i < slots && m.costs[job][i] < least; i++ {
			if cost := m.costs[job][i] + m.summed[i+1] - m.paid(float64(i+1)-load); cost < least {
				end, least = i, cost
			}
		}
		value += least
		for i, left := end, load; i >= 0 && end < slots && left > 0; i, left = i-1, left-1 {
			excess[i] += min(left, 1)
		}
	}
	sum := 0.0
	for i := range excess {
		sum += excess[i] - m.units
		excess[i] = sum
	}
	return value, excess
}

// adjust steps the fall in price after each slot toward closing a gap.
func (m *market) adjust(excess []float64, gap float64) {
	norm := 1e-9
	for i, e := range excess {
		if e > 0 || m.prices[i] > m.prices[i+1] {
			norm += e * e
		}
	}
	after := 0.0
	for i := slots - 1; i >= 0; i-- {
		fall := math.Max(m.prices[i]-after+gap*excess[i]/norm, 0)
		after, m.prices[i] = m.prices[i], m.prices[i+1]+fall
	}
}
