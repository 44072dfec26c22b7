package solver

import (
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/tree"
)

// team gives each thread its methods, and names the method for a thread that
// has finished with them.
func team(traits *build.Traits, method Method, threads int) ([]search.Worker, search.Method) {
	workers := make([]search.Worker, threads)
	for i := range workers {
		workers[i] = search.Worker{{Name: "ants", Method: traits.Ants, Share: 1}}
	}
	workers[0] = append(search.Worker{{Name: "tree", Method: tree.Search(traits.Rules, method != Exact), Share: 3}}, workers[0]...)
	return workers, nil
}
