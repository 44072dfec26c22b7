package report

import (
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/promise"
	"xlsched/internal/shop"
)

// This file words the dates of the jobs whose Due is a question mark.

// PromisesHeading stands above them on Summary and in the mail.
const PromisesHeading = "What can be promised"

// Promise is what a search has found for one job, as it is stored. Its date is its finish in the plan.
type Promise struct {
	Job       string    `json:"job"`
	Unserved  bool      `json:"unserved,omitempty"`
	OutOfTime bool      `json:"out_of_time,omitempty"`
	Soonest   shop.Time `json:"soonest_ms"`
	Delayed   []string  `json:"delayed,omitempty"`
}

// PromiseItem is a promise in the JSON.
type PromiseItem struct {
	Job     string   `json:"job"`
	Finish  *float64 `json:"finish"`  // null if no date spares the others
	Soonest *float64 `json:"soonest"` // null for a given order too, and where there was no time
	Late    []string `json:"late"`    // with the soonest date
}

// NewPromises names the jobs.
func NewPromises(p *shop.Problem, found []promise.Promise) (all []Promise) {
	for _, one := range found {
		named := Promise{Job: p.Jobs[one.Job].Name, Unserved: one.Unserved, OutOfTime: one.OutOfTime, Soonest: one.Soonest}
		for _, job := range one.Delayed {
			named.Delayed = append(named.Delayed, p.Jobs[job].Name)
		}
		all = append(all, named)
	}
	return all
}

// promiseOf reports false where the order was given, and nothing was searched.
func (r *Report) promiseOf(job int) (Promise, bool) {
	i := slices.IndexFunc(r.Promises, func(p Promise) bool { return p.Job == r.Problem.Jobs[job].Name })
	if i < 0 {
		return Promise{}, false
	}
	return r.Promises[i], true
}

// PromiseTexts has a sentence or two for each job that asks for a date. The report must have a plan.
func (r *Report) PromiseTexts() (texts []string) {
	times := r.Times()
	for _, job := range promise.Asked(r.Problem) {
		name, finish := r.Problem.Jobs[job].Name, r.Schedule.Completion[job]
		text := fmt.Sprintf("%s can be done %s without making another job late.", name, times.DoneBy(finish))
		if len(r.Late) > 0 {
			text = fmt.Sprintf("%s can be done %s without making another job late, or a late one later.", name, times.DoneBy(finish))
		}
		switch found, wasSearched := r.promiseOf(job); {
		case !wasSearched:
			text = fmt.Sprintf("%s is done %s in this order. Set Order to best for its earliest date.", name, times.DoneBy(finish))
		case found.Unserved:
			text = fmt.Sprintf("%s has no date that leaves the other jobs as they were. In this plan it is done %s.", name, times.DoneBy(finish))
		case found.OutOfTime:
			text += " There was no time to look for an earlier date; a longer Time limit may give one."
		case found.Soonest < finish:
			text += fmt.Sprintf(" At any cost, it is done %s at the soonest; %s would then be late, or later.", times.DoneBy(found.Soonest), diag.Some(found.Delayed, mostListed))
		default:
			text += " That is also its soonest date at any cost."
		}
		texts = append(texts, text)
	}
	return texts
}

func (r *Report) promiseItems() []PromiseItem {
	items := []PromiseItem{}
	if r.Problem == nil {
		return items
	}
	for _, job := range promise.Asked(r.Problem) {
		found, wasSearched := r.promiseOf(job)
		item := PromiseItem{Job: r.Problem.Jobs[job].Name, Late: []string{}}
		if r.HasPlan() && !found.Unserved {
			item.Finish = new(r.Problem.Clock.Number(r.Schedule.Completion[job]))
		}
		if wasSearched && item.Finish != nil && !found.OutOfTime {
			item.Soonest, item.Late = new(r.Problem.Clock.Number(found.Soonest)), append(item.Late, found.Delayed...)
		}
		items = append(items, item)
	}
	return items
}

// unservedPromises points at each question mark that has got no date.
func (r *Report) unservedPromises() (found diag.List) {
	for _, job := range promise.Asked(r.Problem) {
		at, name := r.Problem.Where(shop.JobDue, job), r.Problem.Jobs[job].Name
		switch own, _ := r.promiseOf(job); {
		case !r.HasPlan():
			found.Warn(at, "No date can be promised for "+name+", as there is no plan.", "Mend the errors first.")
		case own.Unserved:
			found.Warn(at, "No date can be promised for "+name+": every place that was tried for it breaks a rule, or makes another job late.",
				"Type a date here, so that it is weighed against the others. Or relax what binds it, such as After, Keep families together or a changeover marked never.")
		}
	}
	return found
}
