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

// This file puts in, all at once, the jobs that there was no time for one by one.

// timeForRest lets a search mend what the end of the plan breaks, such as a family that is kept together. It is empirical.
const timeForRest = 50 * time.Millisecond

// insertRest puts jobs at the end of the plan, as listed, unless that breaks a rule. It reports
// false if no places were found that keep the rules and spare the others. The jobs are then tied.
func (s *planner) insertRest(ctx context.Context, jobs []int, options solver.Options) bool {
	if len(s.plan.Order) < len(s.whole.Jobs) {
		finishes, _ := s.timeSoFar()
		sparing := forOneJob(s.whole, jobs[0])
		sparing.Jobs[jobs[0]].Due, sparing.Then = shop.Some(shop.MaxTime), sparing.Objective // all plans tie, so the first stays
		for _, other := range s.plan.Order {
			sparing.Jobs[other].Deadline = s.latestFinish(other, finishes[other])
		}
		options.Time, options.Effort = timeForRest, 0
		best := solver.Insert(context.WithoutCancel(ctx), sparing, &steady.Kept{Plan: s.plan, Frozen: s.frozen}, options)
		if !best.Score.Feasible() {
			for _, job := range slices.DeleteFunc(slices.Clone(jobs), func(job int) bool { return s.isTied[job] }) {
				s.isTied[job], s.unserved[job] = true, true
			}
			return false
		}
		s.plan = best.Plan
	}
	for _, job := range jobs {
		s.promises = append(s.promises, Promise{Job: job, Unserved: s.unserved[job], OutOfTime: true, Soonest: engine.Forever})
	}
	return true
}
