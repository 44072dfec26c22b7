package report

import (
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/report/conflict"
	"xlsched/internal/report/words"
	"xlsched/internal/shop"
)

// This file says why a search came back with only a closest plan. It words the sets
// of deadlines that package conflict proves cannot all be met.

// explainDeadlines has a message for each set. With none, it says what the status proves.
func explainDeadlines(plan timedPlan, sets []conflict.DeadlineSet, status Status) diag.List {
	var list diag.List
	isOverload := func(set conflict.DeadlineSet) bool { return set.Overload != nil }
	others := slices.DeleteFunc(slices.Clone(sets), isOverload)
	for _, set := range others[:min(len(others), mostListed)] {
		list.Error(plan.problem.Where(shop.JobDeadline, set.Job), describeDeadlines(plan, set), remedyFor(plan, set))
	}
	if more := len(others) - mostListed; more > 0 {
		list.Error(plan.problem.Where(shop.JobDeadline, others[mostListed].Job),
			fmt.Sprintf("%s cannot be met in any %s either.", words.Count(more, "more deadline"), planNoun(plan.problem)),
			"The list of late jobs says why. Move them"+addWorkingTime)
	}
	for _, set := range sets {
		if isOverload(set) {
			list.Error(plan.problem.Where(shop.JobDeadline, set.Job), describeOverload(plan, set), "Move some of them"+addWorkingTime)
		}
	}
	switch {
	case len(sets) > 0:
	case status == Infeasible:
		list.Error(diag.Place{}, "The deadlines cannot all be met.",
			"Move those that this plan misses"+addWorkingTime)
	default:
		list.Error(diag.Place{}, "No plan was found that meets every deadline. There may still be one.",
			"Raise Time limit on the Settings sheet, or move the deadlines that this plan misses.")
	}
	return list
}

// addConflictsToReasons changes the late jobs: it adds what only a search could prove.
func addConflictsToReasons(late []Late, p *shop.Problem, sets []conflict.DeadlineSet) {
	for _, set := range sets[:min(len(sets), mostListed)] {
		i := slices.IndexFunc(late, func(l Late) bool { return l.Job == set.Job })
		if i >= 0 { // a job that was complete before Start is not listed
			late[i].addConflict(p, set)
		}
	}
}

func (late *Late) addConflict(p *shop.Problem, set conflict.DeadlineSet) {
	var others []string
	for _, job := range set.Jobs {
		if job != set.Job {
			others = append(others, p.Jobs[job].Name)
		}
	}
	switch {
	case others != nil:
		late.Reason += fmt.Sprintf(" Its deadline clashes with %s of %s.", words.Plural(len(others), "that", "those"), diag.Some(others, mostNamed))
	case !late.Unavoidable:
		late.Unavoidable = true
		late.Reason += " No plan that keeps the other rules has it on time."
	}
}

// isExact reports whether the plan shows that the proven least delay of a deadline is also enough.
func isExact(s *engine.Schedule, set conflict.DeadlineSet) bool {
	return set.Later == s.Score.Overrun && missesOnly(s, set.Job)
}

func describeDeadlines(plan timedPlan, set conflict.DeadlineSet) string {
	name := plan.problem.Jobs[set.Job].Name
	later := "at least " + plan.times.AtMost(set.Later)
	if isExact(plan.schedule, set) {
		later = plan.times.AtLeast(set.Later)
	}
	if len(set.Jobs) == 1 {
		text := fmt.Sprintf("The deadline of %s cannot be met in any %s.", name, planNoun(plan.problem))
		if set.Later > 0 {
			text += fmt.Sprintf(" It would have to be %s later.", later)
		}
		return text
	}
	var names []string
	for _, job := range set.Jobs {
		names = append(names, plan.problem.Jobs[job].Name)
	}
	text := fmt.Sprintf("The deadlines of %s cannot %s be met.", diag.Some(names, 2*mostListed), words.Plural(len(names)-1, "both", "all"))
	if set.Later > 0 {
		text += fmt.Sprintf(" To meet the %s, that of %s would have to be %s later.", words.Plural(len(names)-1, "other", "others"), name, later)
	}
	return text
}

func describeOverload(plan timedPlan, set conflict.DeadlineSet) string {
	p, load := plan.problem, set.Overload
	var jobs, machines []string
	for _, job := range set.Jobs {
		jobs = append(jobs, p.Jobs[job].Name)
	}
	for _, k := range load.Machines {
		machines = append(machines, p.Machines[k].Name)
	}
	resource := "on " + diag.And(machines)
	switch {
	case load.Crew.Set:
		resource = "from the people of " + p.Crews[load.Crew.Value].Name
	case load.Tool.Set:
		resource = "with " + p.Tools[load.Tool.Value].Name
	}
	subject := fmt.Sprintf("The deadlines of %s cannot %s be met. They need", diag.Some(jobs, mostListed), words.Plural(len(jobs)-1, "both", "all"))
	if len(jobs) == 1 {
		subject = fmt.Sprintf("The deadline of %s cannot be met. It needs", jobs[0])
	}
	return fmt.Sprintf("%s at least %s of work %s between %s and %s, which is %s more than there is time for.", subject,
		workOf(load.Work, plan.times), resource, plan.times.Moment(load.From), plan.times.Moment(load.To), workOf(load.Work-load.Open, plan.times))
}

// workOf is an amount of work, never rounded up. It is not counted in days, which would be taken for working days.
func workOf(work shop.Time, times words.Times) string {
	if work < shop.Day {
		return times.AtMost(work)
	}
	return words.Number(float64(work/shop.Hour)) + " h"
}

// remedyFor names a new deadline where this very plan shows that it is enough.
func remedyFor(plan timedPlan, set conflict.DeadlineSet) string {
	if isExact(plan.schedule, set) {
		return "Move it that far, and this plan meets every deadline."
	}
	if missesOnly(plan.schedule, set.Job) {
		return fmt.Sprintf("Move the deadline of %s by %s, and this plan meets every deadline.",
			plan.problem.Jobs[set.Job].Name, plan.times.AtLeast(plan.schedule.Score.Overrun))
	}
	return words.Plural(len(set.Jobs), "Move it", "Move one of them") + addWorkingTime
}

func missesOnly(s *engine.Schedule, job int) bool {
	return len(s.Violations) == 1 && s.Violations[0].Job == job
}
