// Package conflict finds out why no plan keeps every rule: a small set of
// deadlines, or of rules of order, that cannot all be met. Whatever it returns is
// proved. It searches with a small fixed effort, so its answers are repeatable
// and come quickly at any size.
package conflict

import (
	"context"
	"slices"

	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

// Efforts, as the solver counts them.
const (
	effortOfOneSearch = 25
	effortOfAll       = 400
	effortOfQuickOne  = 2 // is charged for a search that ends by itself
)

// prover runs searches on relaxed problems until its effort is spent.
type prover struct {
	ctx   context.Context
	spent int64
}

func (p *prover) tired() bool { return p.spent >= effortOfAll || p.ctx.Err() != nil }

func (p *prover) search(problem *shop.Problem) solver.Result {
	result := solver.Solve(p.ctx, problem, solver.Options{Effort: effortOfOneSearch, Seed: 1, Threads: 1, Method: solver.Exact})
	if result.Complete {
		p.spent += effortOfQuickOne
	} else {
		p.spent += effortOfOneSearch
	}
	return result
}

// impossible reports whether the problem is proved to have no feasible plan.
func (p *prover) impossible(problem *shop.Problem) bool {
	return !p.tired() && p.search(problem).Status == solver.Infeasible
}

// aimless is a copy of a problem in which every feasible plan is as good as any
// other, so that a search ends at the first. Its jobs may be changed.
func aimless(p *shop.Problem) *shop.Problem {
	copied := *p
	copied.Jobs = slices.Clone(p.Jobs)
	copied.Objective = shop.Objective{Measure: shop.MaxTardiness}
	copied.Then = copied.Objective
	for j := range copied.Jobs {
		copied.Jobs[j].Weight = shop.UnitWeight
		copied.Jobs[j].Due, copied.Jobs[j].Deadline = shop.Option[shop.Time]{}, shop.Option[shop.Time]{}
	}
	copied.Jobs[0].Due = shop.Some(shop.MaxTime)
	return &copied
}

// shrink drops from a clashing set whatever it still clashes without: halves
// first, single members last. It tries the members at the end first.
func shrink[T comparable](set []T, clashes func([]T) bool) []T {
	for size := (len(set) + 1) / 2; ; size = (size + 1) / 2 {
		for end := len(set); end > 0; end -= size {
			rest := slices.Concat(set[:max(end-size, 0)], set[end:])
			if len(rest) > 0 && clashes(rest) {
				set = rest
			}
		}
		if size <= 1 {
			return set
		}
	}
}
