package solver

import (
	"context"
	"slices"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/jobshop"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/steady"
)

// This file is Solve with an earlier plan to keep to; the steps are our own. New jobs
// are put in where they do best. A free search then gives the bound, and a plan that
// is taken if all its moves pay. The rest of the budget anneals the objective plus the
// worth of the moves. A line is searched as legs too, so that there is one such search.

// The parts of the budget.
const insertingPart, freePart, unfrozenPart = 0.15, 0.3, 0.2

func solveSteady(ctx context.Context, p *shop.Problem, options Options) Result {
	began, kept := time.Now(), options.Kept
	k := newKeeper(p, kept)
	start := k.insert(ctx, options.Part(insertingPart))

	free := options.Part(freePart)
	free.Kept, free.Progress, free.Starts = nil, nil, slices.Concat([]shop.Plan{k.published(start).Plan}, options.Starts)
	result := Solve(ctx, p, free)
	if result.Schedule == nil {
		result.Elapsed = time.Since(began)
		return result
	}

	rest := options.Part(1 - insertingPart - freePart)
	rest.Time = options.timeLimit() - time.Since(began) - result.Elapsed/50
	if len(kept.Frozen) > 0 && k.line.Score(start).Broken > 0 { // the freeze may have to be dropped
		rest.Time -= options.Part(unfrozenPart).Time
	}
	plan, history := k.improve(ctx, start, result, rest)
	if k.line.Score(plan).Broken > 0 && len(kept.Frozen) > 0 {
		rest.Kept, rest.Time = &steady.Kept{Plan: kept.Plan, Worth: kept.Worth}, max(options.timeLimit()-time.Since(began), time.Millisecond)
		result = Solve(ctx, p, rest)
		result.FreezeDropped = true
	} else {
		bound := result.Bound.Value
		if !result.Bound.Set {
			bound, _ = k.search.Bound()
		}
		result = withSchedule(result, k.published(plan), bound)
		result.History = history
	}
	result.Elapsed = time.Since(began)
	return result
}

// withSchedule is the result of a free search with a plan that may be worse.
func withSchedule(free Result, schedule *engine.Schedule, bound shop.Value) Result {
	result, was, is := free, free.Schedule.Score, schedule.Score
	result.Schedule, result.Complete = schedule, free.Complete && is == was
	switch {
	case !is.Feasible() && was.Feasible():
		result.Status, result.Bound, result.FreezeMissesDeadlines = Unknown, shop.Option[shop.Value]{}, true
	case !is.Feasible():
	case is.First <= bound:
		result.Status, result.Bound = Optimal, shop.Some(bound)
	default:
		result.Status, result.Bound = Feasible, shop.Some(bound)
	}
	return result
}

// Insert puts the jobs that an earlier plan lacks where they do best. The others keep
// their machines and their orders, and nothing is put before a frozen operation. The
// schedule may break rules. Worth is not read.
func Insert(ctx context.Context, p *shop.Problem, kept *steady.Kept, options Options) *engine.Schedule {
	k := newKeeper(p, kept)
	return k.published(k.insert(ctx, options))
}

// keeper searches near an earlier plan.
type keeper struct {
	problem *shop.Problem
	line    *engine.Line // of legs
	search  *jobshop.Steady
}

func newKeeper(p *shop.Problem, kept *steady.Kept) *keeper {
	line := engine.NewLineOfLegs(p)
	return &keeper{p, line, jobshop.NewInstance(line).Keeping(kept, withAllJobs(line, kept.Plan))}
}

func (k *keeper) insert(ctx context.Context, options Options) shop.Plan {
	// About so many tries for each new leg at each position are enough.
	const tries = 12
	if k.search.NewLegs() == 0 {
		return k.search.Start()
	}
	plan, _ := k.anneal(ctx, k.search.OnlyInserting(), k.search.Start(), options, tries*k.search.NewLegs())
	return plan
}

func (k *keeper) improve(ctx context.Context, start shop.Plan, free Result, options Options) (shop.Plan, search.History) {
	const tries = 6
	freePlan := k.search.Frozen(k.line.WithAllLegs(free.Schedule.Plan))
	if k.search.Score(freePlan).Better(k.search.Score(start)) {
		start = freePlan
	} else if score := k.line.Score(start); score.Feasible() && free.Bound.Set && score.First <= free.Bound.Value {
		return start, search.History{}
	}
	return k.anneal(ctx, k.search, start, options, tries*k.search.Planned())
}

// anneal uses no more of its budget than so many moves for each step take.
func (k *keeper) anneal(ctx context.Context, s *jobshop.Steady, start shop.Plan, options Options, movesEach int) (shop.Plan, search.History) {
	const leastWork = 20_000_000
	steps := float64(s.Planned())
	enough := leastWork + min(float64(movesEach)*steps*(2000+steps*float64(k.line.OperationCost())), 1e15)
	portfolio := search.Portfolio{
		Line: k.line, Start: start, Score: s.Score, Seed: options.Seed,
		Work: min(options.work(), int64(enough)), Time: min(options.Time, time.Duration(enough)),
		Workers: slices.Repeat([]search.Worker{{{Method: s.Search, Share: defaultShare}}}, options.threads(k.problem)),
	}
	found := portfolio.Search(ctx)
	if sooner := s.WithoutNeedlessWaits(found.Plan); !s.Score(found.Plan).Better(s.Score(sooner)) {
		return sooner, found.History
	}
	return found.Plan, found.History
}

// published times a plan of legs as its problem is always timed.
func (k *keeper) published(plan shop.Plan) *engine.Schedule {
	schedule := k.line.Schedule(plan)
	if k.problem.NeedsLegs() {
		return schedule
	}
	return engine.NewLine(k.problem).Schedule(shop.Plan{Order: schedule.Plan.Order, Choice: schedule.Plan.Choice})
}
