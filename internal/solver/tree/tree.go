// Package tree is branch and bound over the prefixes of an order, as in Ignall
// and Schrage, "Application of the branch and bound technique to some flow-shop
// scheduling problems", 1965. It times every prefix with the plain engine, and
// gives the lower bounds and proofs for all but the textbook problems.
//
// branch.go lists a node's children and bound.go bounds them. beam.go and
// depthfirst.go are the two ways through the tree.
package tree

import (
	"xlsched/internal/solver/rules"
	"xlsched/internal/solver/search"
)

// Mode says how much of the tree is searched.
type Mode uint8

// The modes.
const (
	BoundOnly  Mode = iota // the root, for its lower bound
	Limited                // as much as a small part of the budget allows
	Adaptive               // all of it, but with a small share of the threads while a proof is out of reach
	Exhaustive             // all of it, if the budget lasts
)

// These are empirical.
const (
	// A Limited search may spend, on its own thread, its remaining work divided by this.
	limitedDivisor = 20
	// With more jobs than this a proof is unlikely, so the Lagrangian bound is worth its time.
	lagrangianAbove = 16
)

// Search bounds the root, and then searches the tree on every thread: by ever wider
// beams while memory lasts, and then depth first. It stops before the first step that
// does not model the problem's features.
func Search(orderRules *rules.Rules, mode Mode) search.Method {
	return func(run *search.Run) {
		used := run.Line.Features
		if !used.Within(boundFeatures) {
			return
		}
		b, ok := newBrancher(run, orderRules)
		if !ok {
			return
		}
		ended := b.boundRoot()
		if ended || mode == BoundOnly || !used.Within(branchFeatures) || !used.Within(rules.Features) {
			return
		}
		if mode == Limited {
			b.workLimit = run.Spent() + run.Remaining()/limitedDivisor
		}
		ended = newWidening(b, mode).iterate()
		if ended {
			return
		}
		exhausted := b.depthFirst()
		if exhausted {
			run.ProveBest()
		}
	}
}

// boundRoot states the lower bounds for the whole problem. It reports whether
// the search has ended, by a proof or for lack of budget.
func (b *brancher) boundRoot() (ended bool) {
	root := b.root()
	proved := b.publish(b.bound(root.state, root.placed, b.cutoff()))
	if proved {
		return true
	}
	if b.jobs > lagrangianAbove {
		b.lagrangianBound()
	}
	return !b.spend()
}
