package solver

// This file chooses the methods of the algorithm portfolio (Huberman et al. 1997; see
// search/portfolio.go) for a line, by the kind of problem and the number of jobs. The
// choice is our own, and its limits and shares are empirical.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/anneal"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/classic"
	"xlsched/internal/solver/hybrid"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/timeindexed"
	"xlsched/internal/solver/tree"
)

// How far the tree search gets, by the number of jobs not started.
const (
	proofCertain  = 9   // up to here it needs no method for special problems
	proofLikely   = 24  // up to here it often ends in a proof
	proofPossible = 150 // up to here it does if rules or identical jobs leave few orders
)

const (
	tuningPart   = 0.02 // the part of the budget that goes to tuning the dispatching rule before annealing
	defaultShare = 10   // a method's share of its thread; only the ratios of shares count
	proofShare   = 60   // the tree's, of every thread, where a proof is likely

	sumBoundShare = 3 // timeindexed.Bound then takes about 7% of its thread
)

// chooseMethods gives each thread its methods. The fallback, if not nil, is for
// a thread whose methods have all ended.
func chooseMethods(instance *build.Instance, method Method, threads int) (workers []search.Worker, fallback search.Method) {
	p := instance.Line.Problem
	onEveryThread := func(method search.Method) []search.Worker {
		return slices.Repeat([]search.Worker{{{Method: method, Share: defaultShare}}}, threads)
	}
	// withTree adds the bound for sums to the first thread, and the tree search, which spreads to the others.
	withTree := func(mode tree.Mode, share int, workers []search.Worker) []search.Worker {
		workers[0] = append(search.Worker{{Method: tree.Search(instance.Rules, mode), Share: share}}, workers[0]...)
		if len(p.Jobs)-len(p.Past.Started) > proofCertain && timeindexed.Takes(instance.Line) && !isChainWithSetups(instance.Line) {
			workers[0] = append(workers[0], search.Task{Method: timeindexed.Bound, Share: sumBoundShare})
		}
		return workers
	}
	annealers := onEveryThread(annealing(instance))
	jobs := len(p.Jobs) - len(p.Past.Started)

	switch {
	case method == Anneal:
		return withTree(tree.BoundOnly, defaultShare, annealers), nil
	case method == Ants:
		return withTree(tree.BoundOnly, defaultShare, onEveryThread(antColony(instance))), nil
	case method == Exact:
		if exact := classic.Exact(p, threads); exact != nil && jobs > proofCertain {
			return exact, tree.Search(instance.Rules, tree.Exhaustive)
		}
		return withTree(tree.Exhaustive, proofShare, annealers), nil
	case jobs <= proofCertain:
		return withTree(tree.Adaptive, proofShare, annealers), nil
	}

	specialised := classic.Portfolio(p, threads)
	if specialised != nil && jobs > proofLikely {
		return specialised, annealing(instance) // classic has bounds of its own
	}
	if hybrid.Takes(p) {
		specialised = onEveryThread(hybrid.Search)
	}
	switch {
	case specialised != nil && jobs > proofLikely:
		return withTree(tree.BoundOnly, defaultShare, specialised), annealing(instance)
	case specialised != nil:
		return withTree(tree.Adaptive, defaultShare, specialised), annealing(instance)
	case jobs <= proofLikely:
		return withTree(tree.Adaptive, proofShare, annealers), nil
	case jobs <= proofPossible:
		return withTree(tree.Limited, defaultShare, annealers), nil
	}
	return withTree(tree.BoundOnly, defaultShare, annealers), nil
}

// isChainWithSetups reports whether lateness comes mostly from what timeindexed leaves out:
// that all machines keep one order, and change over together.
func isChainWithSetups(line *engine.Line) bool {
	return line.Features&(shop.FeatureSetups|shop.FeatureParallelMachines) == shop.FeatureSetups
}

// annealing tunes the dispatching rule and then anneals. It leaves out either
// step if that does not model the problem's features.
func annealing(instance *build.Instance) search.Method {
	return func(run *search.Run) {
		if run.Line.Features.Within(build.Features) {
			instance.Tune(run, tuningPart)
		}
		if run.Line.Features.Within(anneal.Features) {
			anneal.Search(instance)(run)
		}
	}
}

// antColony ends at once if the ants do not model the problem's features.
func antColony(instance *build.Instance) search.Method {
	return func(run *search.Run) {
		if run.Line.Features.Within(build.Features) {
			instance.Ants(run)
		}
	}
}
