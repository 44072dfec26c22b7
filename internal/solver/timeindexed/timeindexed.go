// Package timeindexed bounds a sum over the jobs, such as tardiness, on lines and in shops.
// It is Lagrangian relaxation of the machines' capacities in a time-indexed model, as in
// Hoitomt, Luh and Pattipati, "A practical approach to job-shop scheduling problems", 1993.
//
// Each slot of each machine's time gets a price, and then any number of jobs may use it.
// For any prices that are not negative, no plan is better than
//
//	sum over jobs of min over timings (cost of the completion + price of the slots taken)
//	  - price of all slots
//
// relaxation.go is the model, which builder.go lays on the grid of grid.go. dual.go evaluates
// the formula, and subgradient.go looks for prices that make it high. families.go,
// changeovers.go and shares.go add a charge for changeovers. This file runs the search for
// prices from coarse to fine within a budget, which is our own.
package timeindexed

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// These are empirical.
const (
	budgetDivisor = 2      // the method may spend its remaining work divided by this
	budgetPerTick = 12     // for each mode; the exact evaluation then takes up to half of the budget
	mostModes     = 50_000 // beyond this, a grid that the usual budget allows is too coarse to say anything
	passesInRound = 40
)

// Takes reports whether the first objective is a sum over the jobs' completions, and the
// relaxation holds for the problem's features.
func Takes(line *engine.Line) bool {
	measure := line.Problem.Objective.Measure
	isSum := measure == shop.Tardiness || measure == shop.CompletionTime || measure == shop.LateJobs
	return isSum && line.Features.Within(features)
}

// Bound looks for prices, and states the lower bound that they give. It ends at once if
// it does not take the problem, or if the budget is too small for it.
func Bound(run *search.Run) {
	if !Takes(run.Line) || isProved(run) {
		return
	}
	budget := run.Remaining() / budgetDivisor
	r := relax(run, budget)
	if r == nil || len(r.jobs) == 0 {
		return
	}
	s := newSubgradient(newDual(r, run.Spend), run.Rand)
	if !findPrices(run, s, budget) {
		return
	}
	if costs, ok := s.dual.evaluate(s.prices, s.buckets, 0); ok {
		run.Bound(r.bound(max(costs, 0)))
	}
}

// relax makes the finest relaxation that the budget allows, or returns nil.
func relax(run *search.Run, budget int64) *relaxation {
	line, p := run.Line, run.Line.Problem
	modes := countModes(p)
	ticks := int(min(budget/int64(budgetPerTick*max(modes, 1)), mostTicks))
	if modes > mostModes || ticks < len(p.Jobs) || !run.Spend(workToPrepareMode*modes) {
		return nil
	}
	// Jobs pay no prices beyond the grid, so it reaches a quarter further than the plan.
	plan, _ := run.Best()
	end, now := min(slices.Max(line.Schedule(plan).Completion), shop.MaxTime), p.Past.Now.Value
	if line.Routes() == nil {
		line = engine.NewLineOfLegs(p)
	}
	return newRelaxation(line, end+(end-now)/4, ticks, run.Spend)
}

func countModes(p *shop.Problem) (modes int) {
	for job := 0; job < len(p.Jobs) && modes <= mostModes; job++ {
		for _, step := range p.Route(job) {
			modes += len(step.Modes)
		}
	}
	return modes
}

func isProved(run *search.Run) bool {
	_, best := run.Best()
	known := run.KnownBound()
	return best.Feasible() && known.Set && known.Value >= best.First
}

// findPrices runs rounds, each finer than the last, until two in a row stall or the budget
// only suffices to evaluate the prices exactly. It reports whether that is worth doing.
func findPrices(run *search.Run, s *subgradient, budget int64) bool {
	estimate := func() (float64, bool) {
		costs, ok := s.dual.evaluate(s.prices, s.buckets, s.stride)
		return s.dual.estimate(costs), ok && !isProved(run)
	}
	for round, stalls := 0, 0; ; round++ {
		spent := run.Spent()
		before, ok := estimate()
		evaluation := run.Spent() - spent
		left := min(budget-run.Spent(), run.Remaining()/budgetDivisor) // under a time limit, a slow machine leaves less
		affordable := (left - evaluation<<s.stride) / (evaluation + s.workBeyondEvaluation())

		// The next round would take twice as long, so one that leaves too little for it takes all.
		passes, isLast := passesInRound, affordable < passesInRound*5/2
		if isLast {
			passes = int(affordable)
		}
		if !ok || !s.round(passes) {
			return false
		}
		after, ok := estimate()

		// The first round's steps are so large that it may well lose.
		if round > 0 && hasStalled(run, before, after) {
			stalls++
		} else {
			stalls = 0
		}
		if !ok || isLast || stalls == 2 {
			return ok && after > float64(run.KnownBound().Value)
		}
		s.refine()
	}
}

// hasStalled reports whether a round has closed next to none of the gap to the incumbent,
// or a few more like it would not reach the known bound.
func hasStalled(run *search.Run, before, after float64) bool {
	const gapDivisor, fewRounds = 500, 4 // empirical
	_, best := run.Best()
	gain := after - before
	gap := max(float64(best.First)-after, after/gapDivisor) // a plan that breaks rules can lie below the bound
	return gain <= gap/gapDivisor || after+float64(fewRounds*gain) <= float64(run.KnownBound().Value)
}
