// Package promise finds the dates of jobs whose Due is a question mark. The other jobs are
// planned first. Each such job is then put in as early as it can be without making one of
// them late, or later if it is late already. The method is our own.
package promise

import (
	"context"
	"slices"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
	"xlsched/internal/solver/steady"
)

// Promise is the answer for one job. Its date is its completion in the result's plan.
type Promise struct {
	Job int
	// Unserved means that no place was found that spares the other jobs.
	Unserved bool
	// OutOfTime means that no earlier place was looked for.
	OutOfTime bool
	Soonest   shop.Time // at any cost to the others' dates; they still keep their machines and orders
	Delayed   []int     // the jobs that would then be late, or later
}

// Search plans the other jobs. It is called again if a job cannot be put into their plan.
type Search func(context.Context, *shop.Problem, solver.Options) solver.Result

// The parts of the budget are empirical.
const othersPart, insertingPart, boundPart = 0.7, 0.2, 0.1

// Under a time limit, putting a job in also takes time that is no search. These are empirical too.
const (
	timePerOperation = 12 * time.Microsecond // for each job that asks and each operation of the problem
	leastOthersPart  = 0.2
	extraTime        = 500 * time.Millisecond // which the dates may take beyond their part
)

// Asked lists the jobs that ask for a date.
func Asked(p *shop.Problem) (jobs []int) {
	for job := range p.Jobs {
		if p.Jobs[job].AsksDate {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// Solve plans all jobs. Without any that asks for a date, it is just the search.
func Solve(ctx context.Context, p *shop.Problem, options solver.Options, search Search) (solver.Result, []Promise) {
	asked := Asked(p)
	if asked == nil {
		return search(ctx, p, options), nil
	}
	began := time.Now()
	s := &planner{whole: p, asked: asked, isTied: tiedJobs(p, options.Kept), unserved: make([]bool, len(p.Jobs))}
	if options.Kept != nil {
		s.frozen = options.Kept.Frozen
	}
	first, inserting := options.Part(othersPart), options.Part(insertingPart/float64(2*len(asked)))
	first.Time = max(first.Time-timeToPrepare(p, asked), options.Part(leastOthersPart).Time)
	datesEnd := began.Add(options.Part(1 - boundPart).Time)
	if options.Effort == 0 {
		s.end = datesEnd.Add(extraTime)
	}
	others := s.planOthers(ctx, first, search)
	for others.Schedule != nil && !s.insertAll(ctx, inserting) {
		// Each further round gets less, so that all together keep near the limit.
		first, inserting = options.Part(boundPart/float64(len(asked))), inserting.Part(0.5)
		first.Time, first.Starts = max(min(first.Time, time.Until(datesEnd)), time.Millisecond), []shop.Plan{s.plan}
		others = s.planOthers(ctx, first, search)
	}

	last := options.Part(boundPart)
	last.Time, last.Kept, last.Progress = max(min(last.Time, options.Part(1).Time-time.Since(began)), time.Millisecond), nil, nil
	var result solver.Result
	if others.Schedule == nil {
		// A job that was left out may be the only way round a forbidden changeover.
		last.Kept = options.Kept
		result, s.promises = solver.Solve(ctx, p, last), nil
		for _, job := range asked {
			s.promises = append(s.promises, Promise{Job: job, Unserved: true})
		}
	} else {
		result = solver.Assess(ctx, p, s.plan, last)
		result.FreezeDropped, result.FreezeMissesDeadlines = others.FreezeDropped, others.FreezeMissesDeadlines
		result.History = others.History
	}
	result.Elapsed = time.Since(began)
	return result, s.promises
}

// timeToPrepare is about what putting the jobs in takes beside its searches.
func timeToPrepare(p *shop.Problem, asked []int) time.Duration {
	operations := 0
	for job := range p.Jobs {
		operations += len(p.Route(job))
	}
	return time.Duration(len(asked)*operations) * timePerOperation
}

// tiedJobs marks those that the others cannot be planned without, because a rule or the
// past binds them. One that asks for a date is planned with them, and then drawn forward.
func tiedJobs(p *shop.Problem, kept *steady.Kept) []bool {
	isTied := p.IsStarted()
	countsPlaces := slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Position > 1 && job.Position < len(p.Jobs) })
	for j := range p.Jobs {
		job := &p.Jobs[j]
		isTied[j] = isTied[j] || !job.AsksDate || countsPlaces || job.Position != 0 || job.Deadline.Set
		for _, other := range slices.Concat(job.After, job.Needs) {
			isTied[other] = true
		}
	}
	for _, setup := range p.Past.Prepared {
		isTied[setup.Job] = true
	}
	if kept != nil {
		for _, op := range kept.Frozen {
			isTied[op.Job] = true
		}
	}
	if !slices.Contains(isTied, true) {
		isTied[0] = true
	}
	return isTied
}

// planner holds the plan so far. Its jobs are numbered as in the whole problem.
type planner struct {
	whole            *shop.Problem
	asked            []int
	isTied, unserved []bool // by job
	frozen           []shop.Assignment
	end              time.Time // of putting jobs in one by one; zero for a fixed effort

	plan     shop.Plan
	promises []Promise
}

func (s *planner) planOthers(ctx context.Context, options solver.Options, search Search) solver.Result {
	var jobs []int
	for job, isTied := range s.isTied {
		if isTied {
			jobs = append(jobs, job)
		}
	}
	p, numbers := s.whole.Only(jobs)
	options.Starts = slices.Clone(options.Starts)
	for i, start := range options.Starts {
		options.Starts[i] = numbers.Plan(start)
	}
	if kept := options.Kept; kept != nil {
		options.Kept = &steady.Kept{Plan: numbers.Plan(kept.Plan), Worth: kept.Worth, Frozen: numbers.Operations(kept.Frozen)}
	}
	result := search(ctx, p, options)
	if result.Schedule != nil {
		s.plan = numbers.Inverse().Plan(result.Schedule.Plan)
	}
	if result.FreezeDropped {
		s.frozen = nil
	}
	return result
}

// insertAll reports false if a job could not be put in without breaking a rule. It is then tied.
func (s *planner) insertAll(ctx context.Context, options solver.Options) bool {
	s.promises = nil
	for i, job := range s.asked {
		if ctx.Err() != nil || !s.end.IsZero() && time.Now().After(s.end) {
			if !s.insertRest(ctx, s.asked[i:], options) {
				return false
			}
			break
		}
		if !s.insert(ctx, job, options) {
			s.isTied[job], s.unserved[job] = true, true
			return false
		}
	}
	// A later job may have shortened the setup of an earlier one.
	final := engine.NewLine(s.whole).Schedule(s.plan)
	for i := range s.promises {
		if promise := &s.promises[i]; final.Completion[promise.Job] <= promise.Soonest {
			promise.Soonest, promise.Delayed = final.Completion[promise.Job], nil
		}
	}
	return true
}
