// Package disjunctive proves the makespan of plain job shops, by branch and bound on the
// disjunctive graph with constraint propagation (Carlier and Pinson, "An algorithm for
// solving the job-shop problem", 1989).
//
// graph.go says which problems it takes, propagate.go holds the rules, and branch.go the
// search. This file runs that in rounds with a rising target, as in iterative deepening (Korf
// 1985). Each round that ends gives a lower bound, and tells how far off a proof is.
package disjunctive

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// All empirical. The shares are of every thread, beside heuristics that have 10.
const (
	shareInReach    = 30
	shareOutOfReach = 1

	// Out of reach, it ends once it has spent the budget divided by this, or leastAllowance if that is more.
	allowanceDivisor = 50
	leastAllowance   = 5_000_000
	// In reach, it ends if a round takes so many times its estimate.
	forecastTolerance = 10

	firstStepDivisor = 500 // the first round raises the bound by itself divided by this
	roundGrowth      = 4   // about how many times the last round's work the next should take
)

// Search states ever higher lower bounds, until one meets the incumbent. That proves the
// first objective only. Unless it must prove, it takes little of the threads while a proof
// is out of reach, and soon ends. It ends at once on a problem that Takes refuses.
func Search(mustProve bool) search.Method {
	return func(run *search.Run) {
		if _, best := run.Best(); !Takes(run.Line) || !best.Feasible() {
			return
		}
		p := newProver(run)
		p.mustProve = mustProve
		p.prove()
	}
}

// prover runs the rounds.
type prover struct {
	*tree // of its own thread

	trees     []*tree // by thread, made when first needed
	bound     shop.Time
	forecast  search.Forecast
	mustProve bool
	allowance int64 // the work that it may spend while a proof is out of reach
}

func newProver(run *search.Run) *prover {
	p := &prover{tree: newTree(newGraph(run.Line), run), trees: make([]*tree, run.Threads())}
	p.trees[run.Thread()] = p.tree
	run.SetShare(shareInReach)
	p.allowance = max(run.RemainingOnAllThreads()/allowanceDivisor, leastAllowance)
	return p
}

func (p *prover) prove() {
	p.stateBound(0)
	p.claimShare(0)
	if !p.boundByPropagation() {
		return
	}
	step, lastWork := max(p.bound/firstStepDivisor, p.unit), int64(0)
	for p.bound < bestMakespan(p.run) {
		cutoff, before := p.bound+step/p.unit*p.unit, p.run.SpentOnAllThreads()
		if cutoff+step/2 >= bestMakespan(p.run) {
			cutoff = bestMakespan(p.run) // it may as well be the last round
		}
		p.claimShare(cutoff)
		if !p.round(cutoff) {
			return
		}
		work := p.run.SpentOnAllThreads() - before
		p.forecast.Add(shop.Value(cutoff), work)
		switch {
		case 2*work < roundGrowth*lastWork:
			step *= 2
		case work > 2*roundGrowth*lastWork:
			step = max(step/2, p.unit)
		}
		lastWork = work
	}
}

// claimShare sets the share and the work limit of a round. Whether a proof is in reach is
// judged by a round halfway to the incumbent: the growth slows as the bound rises, and the
// incumbent may still improve.
func (p *prover) claimShare(cutoff shop.Time) {
	run := p.run
	run.SetShare(shareInReach)
	if p.mustProve {
		return
	}
	limit := p.allowance - run.SpentOnAllThreads()
	if p.forecast.Work(shop.Value(p.bound+bestMakespan(run))/2) <= float64(run.RemainingOnAllThreads()/roundGrowth) {
		limit = max(limit, int64(forecastTolerance*p.forecast.Work(shop.Value(cutoff))))
	} else {
		run.SetShare(shareOutOfReach)
	}
	p.workLimit = run.Spent() + limit/int64(run.Threads())
}

// boundByPropagation finds by bisection the highest target that propagation alone refutes.
func (p *prover) boundByPropagation() (finished bool) {
	for high := bestMakespan(p.run); p.bound < high; {
		target := p.bound + (high-p.bound)/p.unit/2*p.unit
		p.root(target)
		if !p.propagate() {
			return false
		}
		if p.contradicted {
			p.stateBound(target + p.unit)
		} else {
			high = target
		}
	}
	return true
}

// round searches, on every thread, for plans with a makespan below the cutoff.
func (p *prover) round(cutoff shop.Time) (finished bool) {
	finished = search.Subtrees(p.run, p.root(cutoff-1), p.children, func(run *search.Run, n *node) bool {
		if p.trees[run.Thread()] == nil {
			p.trees[run.Thread()] = newTree(p.graph, run)
		}
		t := p.trees[run.Thread()]
		t.run = run
		t.resume(n)
		return t.searchBelow(0)
	})
	if finished {
		p.stateBound(cutoff)
	}
	return finished
}

// stateBound follows a search that has left no plan below the cutoff, but for the incumbent.
func (p *prover) stateBound(cutoff shop.Time) {
	p.bound = cutoff
	p.run.Bound(shop.Value(min(cutoff, bestMakespan(p.run))))
}
