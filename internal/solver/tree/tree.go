package tree

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
	"xlsched/internal/solver/search"
)

// Search bounds the problem and then goes through its tree: by ever wider
// beams while memory lasts, and then depth first. If thrifty, it leaves the
// thread to others once a proof is out of reach.
func Search(order *rules.Rules, thrifty bool) search.Method {
	return func(run *search.Run) {
		b, open := boundRoot(run, order)
		if !open {
			return
		}
		if beam := newBeam(b); beam.widen(thrifty) {
			return
		}
		jobs := len(run.Line.Problem.Jobs)
		if b.depthFirst(b.root(), &shop.Plan{Order: make([]int, jobs), Choice: make([][]int, jobs)}) {
			run.Prove()
		}
	}
}

// Bound only states a lower bound, for problems too large for a proof.
func Bound(order *rules.Rules) search.Method {
	return func(run *search.Run) { boundRoot(run, order) }
}

// pricedFrom is the number of jobs past which a proof is unlikely, so that a
// slower bound for the whole plan pays.
const pricedFrom = 16

// boundRoot reports whether there is anything left to search.
func boundRoot(run *search.Run, order *rules.Rules) (*brancher, bool) {
	b, ready := newBrancher(run, order)
	if !ready {
		return nil, false
	}
	root := b.root()
	bound := b.bound(root.state, root.placed, b.limit())
	if b.report(bound); !bound.Better(b.limit()) {
		run.Prove()
		return nil, false
	}
	if len(b.twin) > pricedFrom {
		b.priced(run.Bound)
	}
	return b, b.spend()
}

// widen reports whether the search is over for this method.
func (b *beam) widen(thrifty bool) bool {
	const growth, lastLeap = 6, 300
	for width := 1; width <= b.widest(); {
		before := b.run.Spent()
		if !b.pass(width) {
			return true
		}
		if b.report(b.dropped); !b.dropped.Better(b.limit()) {
			b.run.Prove()
			return true
		}
		if width == b.widest() {
			break
		}
		affordable := b.run.Remaining() / max(b.run.Spent()-before, 1)
		if thrifty && affordable < 2 {
			return true
		}
		// A pass that drops nothing costs no more for being too wide, so the last is as wide as time allows.
		factor := int64(growth)
		if affordable < lastLeap {
			factor = max(affordable, 2)
		}
		width = min(width*int(factor), b.widest())
	}
	return false
}
