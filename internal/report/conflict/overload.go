package conflict

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file finds deadlines that clash by overload checking (Horn 1974): the steps that
// can begin no sooner than one moment, and must end by another, hold more work than
// a resource can do between the two. It needs no search, so it works at any size.

// mostPairs keeps the check quick. Beyond it only some of the heads begin a window.
const mostPairs = 50_000_000

// Overload is a stretch of time in which a resource has more to do than it can.
type Overload struct {
	Resource
	From, To   shop.Time
	Work, Open shop.Time // summed over the resource's machines, people or copies
}

// task is the least work that a step gives a resource, between its head and its job's deadline less its tail.
type task struct {
	job       int
	head, due shop.Time
	work      float64
}

// window is an overload, as the tasks that lie in it.
type window struct {
	resource   *resource
	from, to   shop.Time
	work, open float64
	tasks      int
}

func (w *window) excess() float64 { return w.work - w.open }

// overloads is the resources of a problem, each with its tasks by their due times.
type overloads []resource

// newOverloads takes from a schedule only what is known at Now.
func newOverloads(line *engine.Line, known *engine.Schedule) overloads {
	if !line.Features.Within(engine.HeadsFeatures) || len(known.Operations) > shop.MaxSteps {
		return nil
	}
	if line.Routes() == nil {
		line = engine.NewLineOfLegs(line.Problem)
	}
	p, steps := line.Problem, line.Routes().Steps
	heads, tails := line.NewHeads().From(line.Start(), 0).Arrival, tailsOf(line)
	var bound []int // the steps that a deadline binds
	for id := range steps {
		if steps[id].Status == engine.Planned && p.Jobs[steps[id].Job].Deadline.Set && heads[id] < engine.Forever {
			bound = append(bound, id)
		}
	}
	resources := resourcesOf(line, known, bound)
	for i := range resources {
		r := &resources[i]
		for _, id := range r.steps {
			job := steps[id].Job
			if work := r.leastWork(p, &steps[id]); work > 0 {
				r.tasks = append(r.tasks, task{job, max(heads[id], p.Past.Now.Value, 0), p.Jobs[job].Deadline.Value - tails[id], work})
			}
		}
		slices.SortStableFunc(r.tasks, func(a, b task) int { return cmp.Compare(a.due, b.due) })
	}
	return resources
}

// tailsOf is, by step, the least time from its end to its job's completion. It leaves out
// setups, which may be done ahead, and work In lots, which may overlap the step before.
func tailsOf(line *engine.Line) []shop.Time {
	p, steps := line.Problem, line.Routes().Steps
	tails := make([]shop.Time, len(steps))
	for id, step := range slices.Backward(steps) {
		if step.Status != engine.Planned {
			continue
		}
		time := engine.Forever
		for _, mode := range step.Modes {
			time = min(time, mode.Time)
			if p.Machines[mode.Machine].InLots && p.Jobs[step.Job].Lots > 1 {
				time = 0
			}
		}
		for _, previous := range step.Previous {
			transfer := engine.Forever
			for _, mode := range steps[previous].Modes {
				transfer = min(transfer, mode.Transfer())
			}
			tails[previous] = max(tails[previous], transfer+time+tails[id])
		}
	}
	return tails
}

// drop takes away the deadline that each set would move.
func (o overloads) drop(sets []DeadlineSet) {
	moved := map[int]bool{}
	for _, set := range sets {
		moved[set.Job] = true
	}
	for i := range o {
		o[i].tasks = slices.DeleteFunc(o[i].tasks, func(t task) bool { return moved[t.job] })
	}
}

// first is the overloaded window that comes first in an order, or nil.
func (o overloads) first(isBefore func(a, b *window) bool) (first *window) {
	pairs := 0
	for i := range o {
		pairs += len(o[i].tasks) * len(o[i].tasks)
	}
	for i := range o {
		o[i].check(1+pairs/mostPairs, func(w *window) {
			if first == nil || isBefore(w, first) {
				first = new(*w)
			}
		})
	}
	return first
}

func hasFewerTasks(a, b *window) bool {
	return a.tasks < b.tasks || a.tasks == b.tasks && isWorse(a, b)
}

// isWorse goes by how long each resource would need for its excess.
func isWorse(a, b *window) bool { return a.excess()/a.resource.size > b.excess()/b.resource.size }

// check tries the windows from every so many heads to each due time.
func (r *resource) check(every int, overloaded func(*window)) {
	const rounding = 1e-9
	heads, openByDue := make([]shop.Time, len(r.tasks)), make([]float64, len(r.tasks))
	for i, t := range r.tasks {
		heads[i], openByDue[i] = t.head, r.openBy(t.due)
	}
	slices.Sort(heads)
	heads = slices.Compact(heads)
	var w window
	for h := 0; h < len(heads); h += every {
		w = window{resource: r, from: heads[h]}
		openBefore := r.openBy(w.from)
		for i, t := range r.tasks {
			if t.head < w.from {
				continue
			}
			w.to, w.work, w.open, w.tasks = t.due, w.work+t.work, max(openByDue[i]-openBefore, 0), w.tasks+1
			if w.excess() > rounding*(w.work+openByDue[i]) {
				overloaded(&w)
			}
		}
	}
}

// jobs lists those with a task in the window, as listed.
func (w *window) jobs() (jobs []int) {
	for tasks, i := 0, 0; tasks < w.tasks; i++ {
		if t := w.resource.tasks[i]; t.head >= w.from {
			jobs, tasks = append(jobs, t.job), tasks+1
		}
	}
	slices.Sort(jobs)
	return slices.Compact(jobs)
}

func (w *window) overload() *Overload {
	return &Overload{w.resource.Resource, w.from, w.to, shop.Time(w.work), shop.Time(w.open)}
}
