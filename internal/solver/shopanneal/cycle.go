package shopanneal

// This file is one cycle, from hot to cold, of simulated annealing (Kirkpatrick et al. 1983;
// see anneal.go). Its schedules are our own, and their numbers are empirical. Temperatures are
// multiples of what it costs to delay a job of mean weight by a mean operation.

import (
	"math"
	"slices"

	"xlsched/internal/solver/cost"
)

// strategy is how a cycle searches.
type strategy struct {
	hot, cold float64 // the temperatures of its sweeps at its start and its end
	// rolling is how much later the end of the list cools than its beginning, as a multiple of the
	// time that cooling takes. Work that has been fitted in closely would pin all before it.
	rolling float64

	reinserting float64 // the first temperature of ruin and recreate; 0 leaves that out
}

const (
	reinsertingFalls  = 0.2 // its last temperature, as a part of its first
	reinsertsPerSweep = 15
	fullSweeps        = 200 // a cycle with time for fewer starts cooler, to keep what its start has
)

// strategies suit the objective. One that depends on few jobs changes by little with most moves.
func (a *annealer) strategies() (hot, warm, reinserting strategy) {
	o := a.shop.Line.Problem.Objective
	if a.holdsFirst {
		o = a.shop.Line.Problem.Then
	}
	if o.IsMax() || !cost.UsesEveryCompletion(o) {
		return strategy{hot: 0.15, cold: 0.01}, strategy{hot: 0.04, cold: 0.004}, strategy{hot: 0.01, cold: 0.01, reinserting: 0.1}
	}
	const cold = 0.035
	return strategy{hot: 0.6, cold: cold, rolling: 2}, strategy{hot: 0.25, cold: cold, rolling: 0.3}, strategy{hot: cold, cold: cold, reinserting: 3}
}

// continued is for a cycle that starts from this one's plan.
func (s strategy) continued() strategy {
	s.reinserting *= 0.8
	return s
}

// cooling is how far a cycle has come.
type cooling struct {
	strategy

	done float64 // from 0 to 1
}

// at is how far a place has cooled, given as a part of the list's length: from 0 to 1 while it cools.
func (c *cooling) at(place float64) float64 {
	return float64(c.done*(1+c.rolling)) - float64(c.rolling*place)
}

func (c *cooling) temperature(place float64) float64 {
	return c.hot * math.Pow(c.cold/c.hot, max(c.at(place), 0))
}

// isActive leaves out what has long been cold, until the last few sweeps, and what is far from beginning to cool.
func (c *cooling) isActive(place float64) bool {
	at := c.at(place)
	return at > -0.5 && at < 1.1 || c.done > 0.96
}

// cycle anneals a list with a part of the search's budget, and returns the best plan on its way.
func (a *annealer) cycle(list []int32, s strategy, part float64) trial {
	begun, c := a.run.Progress(), cooling{strategy: s}
	sweeps := part / (1 - begun) * float64(a.run.Remaining()) / float64(a.sweepWork())
	c.hot = max(c.hot*min(math.Sqrt(sweeps/fullSweeps), 1), c.cold)
	a.start(list)
	for ; c.done < 1 && a.goesOn(); c.done = (a.run.Progress() - begun) / part {
		if s.reinserting > 0 {
			a.reinsert(reinsertsPerSweep, s.reinserting*math.Pow(reinsertingFalls, c.done))
			a.refresh()
		}
		a.sweep(&c)
		a.refresh()
	}

	return trial{slices.Clone(a.best), a.offers.Now(a.best), s}
}
