package solver

import (
	"context"
	"slices"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/disjunctive"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/jobshop"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/shopanneal"
	"xlsched/internal/solver/tabu"
	"xlsched/internal/solver/timeindexed"
)

// This file is Solve for a problem whose plans are lists of legs.

// How far the tree gets, by the number of steps to plan.
const shopProofLikely = 30

// tieBreakingPart is that of the budget which the tabu search leaves for the second objective. It is empirical.
const tieBreakingPart = 0.05

func solveShop(ctx context.Context, line *engine.Line, options Options, began time.Time) Result {
	p, instance := line.Problem, jobshop.NewInstance(line)
	if instance.IsContradictory() || len(line.Obstacles()) > 0 {
		return Result{Status: Infeasible, Complete: true, Elapsed: time.Since(began)}
	}
	scoringBegan := time.Now()
	listed := scored(line, Listed(line))
	limit := searchTime(options.timeLimit(), time.Since(scoringBegan))

	var candidates []scoredPlan
	for _, start := range options.Starts {
		candidates = append(candidates, scored(line, withAllJobs(line, start)))
	}
	candidates = append(candidates, listed)
	if line.Features.Within(jobshop.Features) {
		if plan, found := solveSimpler(ctx, p, &options); found {
			candidates = append(candidates, scored(line, line.WithAllLegs(plan)))
		}
		candidates = append(candidates, scored(line, instance.Dispatch()))
	}
	portfolio := search.Portfolio{
		Line: line, Start: bestOf(candidates), Seed: options.Seed, Work: options.work(), Progress: options.Progress,
	}
	tables := flatTables(line, instance, portfolio.Start)
	portfolio.Workers = chooseShopMethods(line, instance, shopSearch(p, instance, tables), options.Method, options.threads(p))
	portfolio.Time = limit - time.Since(began)
	if instance.Planned() > shopProofLikely && timeindexed.Takes(line) {
		portfolio.Workers[0] = append(portfolio.Workers[0], search.Task{Method: timeindexed.Bound, Share: sumBoundShare})
	}
	found := portfolio.Search(ctx)
	if tables != nil && len(found.History.Incumbents) > 1 { // a start that stays the best is kept as it is
		found.Plan = bestOf([]scoredPlan{scored(line, shopanneal.Compact(tables, found.Plan)), {found.Plan, found.Score}})
	}
	found.Plan = instance.WithoutNeedlessWaits(found.Plan)
	found.Score = line.Score(found.Plan)
	if !found.Bound.Set {
		bound, _ := instance.Bound()
		found.Bound = shop.Some(bound)
	}
	result := newResult(line, found)
	result.Elapsed = time.Since(began)
	return result
}

// flatTables is nil unless the fast searches take the problem. A small one is left to jobshop,
// since only that can reach every plan that the tree can.
func flatTables(line *engine.Line, instance *jobshop.Instance, start shop.Plan) *masked.Tables {
	if instance.Planned() <= shopProofLikely || !shopanneal.Takes(line) {
		return nil
	}
	return masked.NewShop(flat.New(line, flat.Horizon(slices.Max(line.Schedule(start).Completion))))
}

// shopSearch is the fastest search that models the problem.
func shopSearch(p *shop.Problem, instance *jobshop.Instance, tables *masked.Tables) search.Method {
	switch {
	case tables == nil:
		return instance.Search
	case !tabu.Takes(tables.Shop):
		return func(run *search.Run) { shopanneal.Search(run, tables) }
	case p.Then == p.Objective:
		return func(run *search.Run) { tabu.Search(run, tables.Shop, 1) }
	}
	return func(run *search.Run) {
		tabu.Search(run, tables.Shop, 1-tieBreakingPart)
		shopanneal.BreakTies(run, tables)
	}
}

// chooseShopMethods runs the heuristic on every thread, whatever the method: a shop has no ant colony.
// The trees begin on the first thread, and take their share of every one.
func chooseShopMethods(line *engine.Line, instance *jobshop.Instance, heuristic search.Method, method Method, threads int) []search.Worker {
	workers := slices.Repeat([]search.Worker{{{Method: heuristic, Share: defaultShare}}}, threads)
	first := search.Worker{{Method: instance.StateBound, Share: defaultShare}}
	switch {
	case method == Anneal || method == Ants:
	case method == Exact || instance.Planned() <= shopProofLikely:
		first = append(first, search.Task{Method: instance.Branch, Share: proofShare})
	default:
		first = append(first, search.Task{Method: instance.Branch, Share: defaultShare / 2 / threads})
	}
	if method != Anneal && method != Ants && disjunctive.Takes(line) {
		first = append(first, search.Task{Method: disjunctive.Search(method == Exact)}) // it sets its own share
	}
	workers[0] = append(first, workers[0]...)
	return workers
}

// Listed is the plan of the jobs as listed. With overtaking, that order is their priority.
func Listed(line *engine.Line) shop.Plan { return ByOrder(line, line.Problem.Listed()) }

// ByOrder makes a plan of an order of all the jobs. With overtaking, each machine
// that is free takes the waiting job that stands first in it.
func ByOrder(line *engine.Line, plan shop.Plan) shop.Plan {
	switch {
	case line.Routes() == nil:
		return plan
	case line.Problem.Overtaking && plan.Legs == nil:
		plan = jobshop.NewInstance(line).ByPriority(plan.Order)
	}
	return line.WithAllLegs(plan)
}

// withAllJobs puts the jobs and operations that a plan lacks at its end.
func withAllJobs(line *engine.Line, plan shop.Plan) shop.Plan {
	p, order := line.Problem, slices.Clone(plan.Order)
	inOrder := make([]bool, len(p.Jobs))
	for _, job := range order {
		inOrder[job] = true
	}
	for job := range p.Jobs {
		if !inOrder[job] {
			order = append(order, job)
		}
	}
	return line.WithAllLegs(p.StartedFirst(shop.Plan{Order: order, Choice: plan.Choice, Legs: plan.Legs}))
}

// solveSimpler searches, with half the budget, a problem for which there are faster
// methods, and takes that half from the options. Its plan is one of this problem too.
func solveSimpler(ctx context.Context, p *shop.Problem, options *Options) (plan shop.Plan, found bool) {
	if p.Features()&(shop.FeatureOwnRoutes|shop.FeatureOvens) != 0 {
		return plan, false
	}
	simpler := *p
	simpler.Overtaking = false
	if !p.Overtaking {
		simpler = asLine(p)
	}
	half := options.Part(0.5)
	half.Progress, half.Starts = nil, nil
	for _, start := range options.Starts {
		half.Starts = append(half.Starts, shop.Plan{Order: start.Order, Choice: start.Choice})
	}
	options.Effort = half.Effort
	result := Solve(ctx, &simpler, half)
	if result.Schedule == nil {
		return plan, false
	}
	return result.Schedule.Plan, true
}

// asLine leaves out all that needs legs. Outside work becomes a transfer of its mean time.
func asLine(p *shop.Problem) shop.Problem {
	line := *p
	line.Crews, line.Tools, line.Past.Prepared = nil, nil, nil
	line.Jobs, line.Machines, line.Breaks = slices.Clone(p.Jobs), slices.Clone(p.Machines), nil
	for _, b := range p.Breaks {
		if len(b.Crews) == 0 || len(b.Machines) > 0 {
			b.Crews, b.Cleans = nil, false
			line.Breaks = append(line.Breaks, b)
		}
	}
	for j := range line.Jobs {
		job := &line.Jobs[j]
		after := slices.Concat(job.After, job.Needs)
		slices.Sort(after)
		job.Times, job.After, job.Needs, job.Terms = slices.Clone(job.Times), slices.Compact(after), nil, nil
	}
	for k := range line.Machines {
		m := &line.Machines[k]
		if m.Unlimited {
			m.Transfer += takeMeanTime(line.Jobs, k)
		}
		m.Crew, m.SetupCrew, m.Unlimited = nil, nil, false
	}
	return line
}

// takeMeanTime sets the jobs' times on a machine to 0, and returns their mean.
func takeMeanTime(jobs []shop.Job, k int) shop.Time {
	var sum, count shop.Time
	for j := range jobs {
		if times := jobs[j].Times; times[k] != shop.Skip {
			sum, count, times[k] = sum+times[k], count+1, 0
		}
	}
	return sum / max(count, 1)
}
