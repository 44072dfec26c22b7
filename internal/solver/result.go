package solver

// This file turns the outcome of a search into what Solve returns: a status, a schedule
// and a lower bound. It is bookkeeping, and follows no published method.

import (
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// Status says what is known about a result.
type Status string

// The statuses, as the JSON spells them.
const (
	Optimal    Status = "optimal"    // no plan has a better first objective
	Feasible   Status = "feasible"   // the plan keeps every rule
	Infeasible Status = "infeasible" // proved: no plan keeps every rule
	Unknown    Status = "unknown"    // no such plan was found
)

// Result is the outcome of a search.
type Result struct {
	Status Status
	// Schedule is the best plan or, if all miss deadlines, the one with the least
	// overrun. It is nil if every order found breaks a rule other than a deadline.
	Schedule *engine.Schedule
	Bound    shop.Option[shop.Value] // on the first objective; only for a feasible plan
	Complete bool                    // proved: no plan has a better score, overrun and second objective included
	Elapsed  time.Duration
	History  search.History // of the search that found the plan

	FreezeDropped         bool // no plan kept both the frozen operations and the rules, so this one keeps the rules
	FreezeMissesDeadlines bool // a plan without the freeze meets the deadlines
}

// newResult gives the incumbent its status, its bound and its times.
func newResult(line *engine.Line, found search.Result) Result {
	result := Result{Status: Unknown, Complete: found.Complete, History: found.History}
	switch {
	case found.FirstIsOptimal():
		result.Status, result.Bound = Optimal, shop.Some(found.Score.First)
	case found.Score.Feasible():
		result.Status, result.Bound = Feasible, found.Bound
		if !found.Bound.Set {
			result.Bound = shop.Some(jobBound(line))
		}
	case found.Complete || found.Infeasible:
		result.Status = Infeasible
	}
	if found.Score.Broken == 0 {
		result.Schedule = line.Schedule(found.Plan)
	}
	return result
}

// jobBound is the first objective if every job had the line to itself. It is
// the bound where no method has stated one. It holds with any feature, because
// Outlook gives a trivial completion time for those that it does not model.
func jobBound(line *engine.Line) shop.Value {
	start, outlook := line.Start(), line.NewOutlook()
	score := start.Score
	for job := range line.Problem.Jobs {
		line.Tally(&score, job, outlook.Completion(start, job), 0)
	}
	return score.First
}
