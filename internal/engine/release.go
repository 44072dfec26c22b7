package engine

import (
	"slices"

	"xlsched/internal/shop"
)

// releaseStages is the paper's C_r: no job reaches these stages before its
// release, whether it visits or skips them. Its rho is 0.
func releaseStages(p *shop.Problem) []bool {
	holds := make([]bool, len(p.Stages))
	for s, stage := range p.Stages {
		holds[s] = slices.ContainsFunc(stage.Machines, func(k int) bool { return p.Machines[k].Type.Has(shop.Release) })
	}
	if !slices.Contains(holds, true) {
		for s, stage := range p.Stages {
			holds[s] = len(stage.FedBy) == 0
		}
	}
	return holds
}
