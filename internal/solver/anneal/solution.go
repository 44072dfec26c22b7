package anneal

// This file holds the two plans of an annealer: the current one and the best. It is
// bookkeeping for the simulated annealing (Kirkpatrick et al. 1983; see anneal.go).

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
	"xlsched/internal/solver/search"
)

// solution is the current plan, which moves change in place.
type solution struct {
	shop.Plan

	keepsRules       bool    // the plan kept the rules of order at the last refresh
	cost, lowestCost float64 // the sum of the moves' deltas since reset, and its minimum

	stages  int
	counter *rules.Counter
	scratch []int // the jobs that a move touches, in their new order
}

// reset starts again from a copy of the plan.
func (s *solution) reset(plan shop.Plan) {
	s.Plan = plan.Clone()
	if s.Choice == nil {
		s.Choice = make([][]int, len(plan.Order))
	}
	s.cost, s.lowestCost = 0, 0
}

// addedFaults is how many more rules of order the plan would break after a move.
func (s *solution) addedFaults(m *move, run *search.Run) int {
	if s.counter.Unconstrained() {
		return 0
	}
	s.scratch = m.appendTo(s.scratch[:0], s.Order)
	run.Spend(10 * len(s.scratch))
	return s.counter.Violations(s.Order, m.a, s.scratch) - s.counter.Violations(s.Order, m.a, s.Order[m.a:m.d])
}

// apply makes a move that changes the cost by delta, and reports whether the
// cost is now the lowest since reset.
func (s *solution) apply(m *move, delta float64) bool {
	s.scratch = m.appendTo(s.scratch[:0], s.Order)
	copy(s.Order[m.a:], s.scratch)
	for i, r := range m.reassignments {
		if i == 0 || r.job != m.reassignments[i-1].job {
			s.Choice[r.job] = m.choiceOf(r.job, &s.Plan, make([]int, s.stages))
		}
	}
	s.cost += delta
	isLowest := s.cost < s.lowestCost-1e-9
	s.lowestCost = min(s.lowestCost, s.cost)
	return isLowest
}

type scoredPlan struct {
	plan  shop.Plan
	score engine.Score
}

// offerEvery is the work between two offers of plans for a simplified problem,
// as a multiple of the work that an offer takes. It is empirical.
const offerEvery = 20

// bestPlan is the best plan of a phase.
type bestPlan struct {
	scoredPlan

	nextOffer int64 // the value of run.Spent from which an offer is due
}

// reset holds a plan with the worst possible score, so that any other replaces it.
func (b *bestPlan) reset(plan shop.Plan) {
	b.scoredPlan = scoredPlan{plan, engine.Score{Broken: math.MaxInt}}
}

// consider keeps a copy of a better plan, and offers it to the search if it may
// beat the incumbent. A score on a simplified line cannot tell that, so such
// plans are also offered at intervals.
func (b *bestPlan) consider(run *search.Run, found scoredPlan, scoredOn *engine.Line) {
	if !found.score.Better(b.score) {
		return
	}
	b.scoredPlan = scoredPlan{found.plan.Clone(), found.score}
	if _, incumbent := run.Best(); found.score.Better(incumbent) || scoredOn != run.Line && run.Spent() > b.nextOffer {
		run.Offer(found.plan)
		b.nextOffer = run.Spent() + offerEvery*int64(timingWork(run.Line))
	}
}

// timingWork is the work of timing a whole plan with the engine.
func timingWork(line *engine.Line) int { return len(line.Problem.Jobs) * line.StepCost() }
