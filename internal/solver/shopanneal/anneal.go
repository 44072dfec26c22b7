// Package shopanneal searches shops with overtaking, for any objective, on the vector lanes of
// package masked. It is simulated annealing (Kirkpatrick et al. 1983; see ../anneal/anneal.go) on a
// list of the operations, with two kinds of step:
//
//   - A sweep (sweep.go) tries small moves along the list. It suits an overloaded shop, whose
//     order of the jobs must mostly be kept.
//   - Ruin and recreate (reinsert.go) takes a few jobs out and puts them back greedily. It suits a
//     shop in which most jobs can be on time, where it matters which ones give way.
//
// This file finds out which suits, by successive halving (Jamieson and Talwalkar, "Non-stochastic
// best arm identification and hyperparameter optimization", 2016): it runs short cycles of
// each strategy, and gives the best plans ever longer ones. Its numbers are empirical.
package shopanneal

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/search"
)

// features are those that the annealer models.
const features = shop.FeatureReleases | shop.FeatureDeadlines | shop.FeatureSkips | shop.FeatureParallelMachines |
	shop.FeatureSetups | shop.FeatureStepSetups | shop.FeatureSetupsAhead |
	shop.FeatureAvailableFrom | shop.FeatureTransfers | shop.FeatureBreaks | shop.FeatureReplanning |
	shop.FeatureOvertaking | shop.FeatureOwnRoutes | shop.FeatureStepTerms | shop.FeatureUnlimited |
	shop.FeatureCrews | shop.FeatureTools

// Takes reports whether the annealer can search a problem.
func Takes(line *engine.Line) bool {
	return line.Problem.Overtaking && line.Features.Within(features) && flat.Takes(line)
}

const (
	mostTrials = 48
	trialWork  = 7000 // that of a trial in the first round, for each pair of operations
	// The parts of the budget for the first round: where it has time for many trials, and where not.
	manyTrialsPart, fewTrialsPart = 0.35, 0.08
	cutEachRound                  = 3 // one trial in so many goes on
)

// trial is a plan, and the strategy that has found it.
type trial struct {
	list     []int32
	score    engine.Score
	strategy strategy
}

func compareTrials(a, b trial) int { return a.score.Compare(b.score) }

// Search improves the incumbent until the search ends. Once its first objective has reached the
// bound, it keeps that and improves the second.
func Search(run *search.Run, tables *masked.Tables) {
	newAnnealer(run, tables).halve()
	BreakTies(run, tables)
}

// BreakTies keeps the incumbent's first objective, and improves its second until the search ends.
func BreakTies(run *search.Run, tables *masked.Tables) {
	if p := run.Line.Problem; p.Then != p.Objective && run.Spend(1) && run.Progress() < 1 {
		a := newAnnealer(run, tables)
		_, a.held = run.Best()
		a.holdsFirst = true
		a.halve()
	}
}

func (a *annealer) halve() {
	trials := a.firstRound()
	for len(trials) > 1 && a.goesOn() {
		slices.SortStableFunc(trials, compareTrials)
		trials = trials[:(len(trials)+cutEachRound-1)/cutEachRound]
		// Other threads' plans come in only in the last round, so that the threads find different things.
		if plan, best := a.run.Best(); len(trials) == 1 && best.Better(trials[0].score) {
			trials[0].list, trials[0].score = a.shop.List(plan), best
		}
		roundsLeft := 1 + math.Ceil(math.Log(float64(len(trials)))/math.Log(cutEachRound)-1e-9)
		each := (1 - a.run.Progress()) / roundsLeft / float64(len(trials))
		for i, t := range trials {
			t.strategy = t.strategy.continued()
			trials[i] = slices.MinFunc([]trial{a.cycle(t.list, t.strategy, each), t}, compareTrials)
		}
	}
}

// firstRound tries each strategy, and then most often the one with the best plan.
func (a *annealer) firstRound() (trials []trial) {
	plan, score := a.run.Best()
	start, pairs := a.shop.List(plan), float64(len(a.rows))*float64(len(a.rows))
	hot, warm, reinserting := a.strategies()
	strategies := []strategy{hot, reinserting}
	count, part := int(min(manyTrialsPart*float64(a.run.Remaining())/(trialWork*pairs), mostTrials)), manyTrialsPart
	if count <= cutEachRound {
		count, part = len(strategies), fewTrialsPart
	}
	each := part * (1 - a.run.Progress()) / float64(count)
	for i := 0; i < count && a.goesOn(); i++ {
		next := strategies[i%len(strategies)]
		if i >= 2*len(strategies) && !a.rng.OneIn(4) {
			next = slices.MinFunc(trials, compareTrials).strategy
		}
		trials = append(trials, a.cycle(start, next, each))
		if i == 0 && !gainsClearly(score, trials[0].score) { // the start has much that heat would lose
			strategies[0], trials[0].strategy = warm, warm
		}
	}
	return trials
}

func gainsClearly(from, to engine.Score) bool {
	const clearly = 0.01
	return to.Broken < from.Broken || to.Overrun < from.Overrun || float64(from.First-to.First) > clearly*math.Abs(float64(from.First))
}
