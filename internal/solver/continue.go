package solver

// This file builds on the result of an earlier search. It is bookkeeping, and follows no published method.

import (
	"context"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// Continue searches on from a result of the same problem, and keeps what that had proved.
func Continue(ctx context.Context, p *shop.Problem, earlier Result, options Options) Result {
	if earlier.Schedule != nil {
		options.Starts = []shop.Plan{earlier.Schedule.Plan}
	}
	later := Solve(ctx, p, options)
	later.History = earlier.History.Then(later.History)
	earlier.History = later.History
	switch {
	case earlier.Schedule != nil && (later.Schedule == nil || earlier.Schedule.Score.Better(later.Schedule.Score)):
		return earlier
	case later.Bound.Set && earlier.Bound.Set:
		return withSchedule(later, later.Schedule, max(later.Bound.Value, earlier.Bound.Value))
	case earlier.Status == Infeasible:
		later.Status = Infeasible
	}
	return later
}

// Assess gives a plan that was made in another way its status and its bound, from a search that starts with it.
// That search has not found the plan, so the result has no History.
func Assess(ctx context.Context, p *shop.Problem, plan shop.Plan, options Options) Result {
	schedule := engine.NewLine(p).Schedule(plan)
	options.Starts = []shop.Plan{plan}
	free := Solve(ctx, p, options)
	if free.Schedule == nil {
		return free
	}
	result := withSchedule(free, schedule, free.Bound.Value)
	result.FreezeMissesDeadlines, result.History = false, search.History{}
	return result
}
