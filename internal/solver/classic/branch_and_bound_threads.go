package classic

// This file spreads a round of the branch and bound (Gmys et al. 2020; see
// branch_and_bound.go) over every thread. It is bookkeeping for search.Subtrees.

import (
	"slices"

	"xlsched/internal/solver/search"
)

// mostJobsOnEveryThread is empirical. A larger shop is not worth a tree's memory on each thread.
const mostJobsOnEveryThread = 200

// subtree is the orders with some jobs placed. They count as the given fraction of the tree.
type subtree struct {
	placements []placement
	fraction   float64
}

type placement struct {
	side int
	job  int32
}

// visitOnEveryThread searches the whole tree, and reports whether it came to its end.
func (t *tree) visitOnEveryThread() (finished bool) {
	cutoff, trees := t.cutoff, make([]*tree, t.run.Threads())
	trees[t.run.Thread()] = t
	finished = search.Subtrees(t.run, subtree{fraction: 1}, t.split, func(run *search.Run, s subtree) bool {
		own := trees[run.Thread()]
		if own == nil {
			own = newTree(t.problem, run, newIncumbent(t.problem, run))
			own.cutoff, own.isHelper, trees[run.Thread()] = cutoff, true, own
		}
		own.within(s, func(first, last int) { own.visit(first, last, s.fraction) })
		return !own.stopped
	})
	if !finished {
		return false
	}
	for _, own := range trees {
		if own != nil {
			t.cutoff = min(t.cutoff, own.cutoff)
		}
	}
	return true
}

// within places a subtree's jobs, calls visit with the free places, and takes the jobs out again.
func (t *tree) within(s subtree, visit func(first, last int)) {
	first, last := 0, t.Jobs-1
	for _, next := range s.placements {
		first, last = t.take(first, last, next.side, next.job)
	}
	visit(first, last)
	for _, next := range slices.Backward(s.placements) {
		t.unscheduled.PutBack(next.job)
	}
}

// split lists a subtree's open children, the lowest bound first. It searches one with a single job left.
func (t *tree) split(s subtree) (children []subtree, goOn bool) {
	t.within(s, func(first, last int) {
		if first == last {
			t.visit(first, last, s.fraction)
			return
		}
		t.evaluate(len(s.placements))
		side := t.branchingSide()
		open := t.queue(&t.children[side], 0)
		for len(t.waiting) > 0 {
			for _, child := range t.waiting {
				children = append(children, subtree{append(slices.Clip(s.placements), placement{side, int32(child)}), s.fraction / float64(open)})
			}
			done := t.waiting[len(t.waiting)-1]
			t.waiting = t.waiting[:0]
			t.queue(&t.children[side], done+1)
		}
	})
	return children, !t.stopped
}
