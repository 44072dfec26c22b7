package solver

import (
	"slices"

	"xlsched/internal/solver/anneal"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/classic"
	"xlsched/internal/solver/hybrid"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/tree"
)

const (
	// surelyProvable is the number of jobs up to which the general tree needs
	// no help, and provable the number up to which it may end in a proof.
	surelyProvable = 9
	provable       = 24

	startTime = 0.02 // the part of the budget for constructing a good start
)

// team gives each thread its methods, and names the method for a thread that
// has finished with them.
func team(traits *build.Traits, method Method, threads int) ([]search.Worker, search.Method) {
	p := traits.Line.Problem
	improve := improver(traits)
	prove := search.Task{Name: "tree", Method: tree.Search(traits.Rules, method != Exact), Share: 30 * threads}
	bound := search.Task{Name: "bound", Method: tree.Bound(traits.Rules), Share: 10}
	everyThread := func(name string, method search.Method) []search.Worker {
		return slices.Repeat([]search.Worker{{{Name: name, Method: method, Share: 10}}}, threads)
	}
	switch method {
	case Anneal:
		return lead(bound, everyThread("anneal", improve)), nil
	case Ants:
		return lead(bound, everyThread("ants", traits.Ants)), nil
	case Exact:
		if workers := classic.Exact(p, threads); workers != nil && len(p.Jobs) > surelyProvable {
			return workers, prove.Method
		}
		return lead(prove, everyThread("anneal", improve)), nil
	case Auto:
	}
	toPlan := len(p.Jobs) - len(p.Past.Started)
	workers := classic.Portfolio(p, threads)
	switch {
	case toPlan <= surelyProvable:
		return lead(prove, everyThread("anneal", improve)), nil
	case workers != nil && toPlan > provable:
		return workers, improve
	case workers != nil:
		prove.Share = 10
	case hybrid.Takes(p):
		workers, prove.Share = everyThread("hybrid", hybrid.Search), 10
	default:
		workers = everyThread("anneal", improve)
	}
	if toPlan > provable {
		return lead(bound, workers), improve
	}
	return lead(prove, workers), improve
}

// lead puts a task first on the first thread.
func lead(task search.Task, workers []search.Worker) []search.Worker {
	workers[0] = append(search.Worker{task}, workers[0]...)
	return workers
}

func improver(traits *build.Traits) search.Method {
	return func(run *search.Run) {
		traits.Start(run, startTime)
		anneal.Search(traits)(run)
	}
}
