// Package classic holds the fast methods for textbook permutation flow shops,
// and declines every other problem. This file chooses the methods and their shares
// of a thread. The choice is our own and empirical; each method's file cites its paper.
//
//	Problem                 Methods                                     Lower bounds
//	makespan                bidirectional beam search, iterated greedy  branch and bound, Johnson's rule
//	total completion time   forward beam search, simulated annealing    one machine
//	makespan with blocking  forward beam search, iterated greedy        Johnson's rule
//	makespan with setups    iterated greedy                             assignment
//	makespan with no wait   local search on a salesman's tour           assignment, Johnson's rule
//
// The numbers given to Run.Spend are estimates of each step's nanoseconds. They
// decide when methods take turns, so changing one changes seeded results.
package classic

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/search"
)

// memory is how many bytes the large tables of all threads may take together.
// The garbage collector may hold as much again.
const memory = 160 << 20

// Portfolio is the methods that do best on a textbook problem, or nil for any
// other. Where memory is short it uses fewer threads than it is given. A proof
// is stated as a bound on the first objective, and ends all these methods.
func Portfolio(p *shop.Problem, threads int) []search.Worker {
	textbook := recognise(p)
	if textbook == nil {
		return nil
	}
	return textbook.portfolio(threads)
}

// Exact is as Portfolio, but spends the threads on the proof however far
// off it is. It takes plain makespan only.
func Exact(p *shop.Problem, threads int) []search.Worker {
	textbook := recognise(p)
	if textbook == nil || !textbook.isPlainMakespan() || textbook.rounded {
		return nil
	}
	textbook.mustProve = true
	return textbook.portfolio(threads)
}

// portfolio gives every thread the heuristics, and the first the bounds as well.
func (p *problem) portfolio(threads int) []search.Worker {
	workers := make([]search.Worker, max(1, min(threads, memory/p.threadBytes())))
	for i := range workers {
		workers[i] = p.heuristics(memory/len(workers) - p.threadBytes()/2)
	}
	bounds := search.Task{Method: p.lowerBounds, Share: 10}
	workers[0] = append(search.Worker{bounds}, workers[0]...)
	if p.isPlainMakespan() {
		workers[0] = append(workers[0], search.Task{Method: p.branchAndBound, Share: proofShareAtFirst})
	}
	return workers
}

// heuristics is the methods that every thread runs, each from a seed of its own.
func (p *problem) heuristics(beamBytes int) search.Worker {
	greedy := search.Task{Method: p.iteratedGreedy, Share: 10}
	switch {
	case p.totalCompletion:
		return search.Worker{{Method: p.forwardBeam(beamBytes), Share: 30}, {Method: p.annealCompletion, Share: 5}}
	case p.Variant == flow.Plain:
		return search.Worker{{Method: p.bidirectionalBeam(beamBytes), Share: 20}, greedy}
	case p.Variant == flow.Blocking:
		// The longer the order, the further beam search gets ahead of local search.
		share := 1 + min(p.Jobs*p.Jobs/4000, 40)
		return search.Worker{{Method: p.forwardBeam(beamBytes), Share: share}, greedy}
	case p.Variant == flow.Setups:
		return search.Worker{greedy}
	}
	return search.Worker{{Method: p.searchNoWait, Share: 10}}
}

// lowerBounds states the bounds that need no tree search.
func (p *problem) lowerBounds(run *search.Run) {
	best := newIncumbent(p, run)
	if p.totalCompletion {
		p.boundTotalCompletion(run, best.stateBound)
	} else {
		p.boundMakespan(run, best.stateBound)
	}
}

// threadBytes is about the least memory that one thread's methods need.
func (p *problem) threadBytes() int {
	if p.Variant == flow.NoWait {
		return 4*(p.Jobs+1)*(p.Jobs+1) + 4*len(p.Times)
	}
	return 2<<20 + 24*len(p.Times) + 14*len(p.Setups)
}
