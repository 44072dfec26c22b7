// Package replan works out what has already happened at Now, from the rows of
// Progress and from the plan of a result that is solved again.
package replan

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/shop"
)

// step is a job at a stage.
type step struct{ job, stage int }

type history struct {
	problem *shop.Problem
	stageOf []int
	now     shop.Time
	held    []int
	found   diag.List

	known     map[step]shop.Known
	retracted map[step]bool // "not started after all"
	plan      map[step]*planned
}

// Past is what is known at now. The previous plan may be nil.
func Past(p *shop.Problem, now shop.Time, rows []shop.Progress, previous *shop.Previous) (shop.Past, diag.List) {
	past, found := reconstruct(p, now, rows, previous, nil)
	if previous == nil || found.HasErrors() {
		return past, found
	}
	return keepOvertaken(p, rows, previous, past, found)
}

// reconstruct takes the first operation of each held job as begun.
func reconstruct(p *shop.Problem, now shop.Time, rows []shop.Progress, previous *shop.Previous, held []int) (shop.Past, diag.List) {
	h := history{
		problem: p, stageOf: p.StageOf(), now: now, held: slices.Clone(held),
		known: map[step]shop.Known{}, retracted: map[step]bool{}, plan: map[step]*planned{},
	}
	h.readRows(rows)
	past := shop.Past{Now: shop.Some(now)}
	places := map[int]int{}
	if previous != nil {
		past.Prepared = h.takeOver(previous.Operations)
		for _, op := range previous.Operations {
			if op.Kind != shop.WasSetupOnly {
				places[op.Job] = op.Place
			}
		}
	}
	past.Known = slices.SortedFunc(maps.Values(h.known), func(a, b shop.Known) int {
		return cmp.Or(cmp.Compare(a.Job, b.Job), cmp.Compare(a.Machine, b.Machine))
	})
	past.Started = h.startedJobs(past.Known, places)
	h.warnOfDone(past.Started)
	return past, h.found
}

func (h *history) readRows(rows []shop.Progress) {
	p := h.problem
	first := map[step]int{}
	for i, row := range rows {
		at, job, machine := step{row.Job, h.stageOf[row.Machine]}, p.Jobs[row.Job].Name, p.Machines[row.Machine].Name
		twin, twice := first[at]
		switch {
		case p.Jobs[row.Job].Times[row.Machine] == shop.Skip:
			h.found.Error(p.Where(shop.ProgressMachine, i), fmt.Sprintf("%s does not use %s: it has no time there.", job, machine),
				"Name the machine that it really ran on, or fill in its processing time.")
		case twice && rows[twin] == row:
		case twice && rows[twin].Machine == row.Machine:
			h.found.Error(p.Where(shop.ProgressFinish, i), fmt.Sprintf("%s has two rows for %s with different finishes.", job, machine),
				"Keep the row that is right, and remove the other.")
		case twice && rows[twin].Finish.Set && row.Finish.Set:
			h.found.Error(p.Where(shop.ProgressMachine, i),
				fmt.Sprintf("%s has rows for both %s and %s, but it uses only one machine of that stage.", job, p.Machines[rows[twin].Machine].Name, machine),
				"Keep the row of the machine that it ran on, and remove the other.")
		case row.Finish.Set:
			first[at], h.known[at] = i, shop.Known{Job: row.Job, Machine: row.Machine, Finish: row.Finish.Value, Row: i}
		default:
			if h.retracted[at] = true; !twice {
				first[at] = i
			}
			h.found.Note(p.Where(shop.ProgressFinish, i),
				fmt.Sprintf("%s has no Finish, so it counts as not started on %s. Remove the row once it has started.", job, machine))
		}
	}
}

// startedJobs puts the started jobs in their order: as a previous plan had
// them; else the one furthest down the line first, then by its finish there.
func (h *history) startedJobs(known []shop.Known, places map[int]int) []int {
	furthest := map[int]shop.Known{}
	for _, op := range known { // sorted by machine within a job
		furthest[op.Job] = op
	}
	place := func(job int) int {
		if place, planned := places[job]; planned {
			return place
		}
		return math.MaxInt
	}
	return slices.SortedFunc(maps.Keys(furthest), func(a, b int) int {
		return cmp.Or(
			cmp.Compare(place(a), place(b)),
			cmp.Compare(h.stageOf[furthest[b].Machine], h.stageOf[furthest[a].Machine]),
			cmp.Compare(furthest[a].Finish, furthest[b].Finish),
			cmp.Compare(a, b))
	})
}

func (h *history) isKnown(at step) bool {
	_, known := h.known[at]
	return known
}

func (h *history) doneStages(job int) []int {
	return h.problem.DoneStages(job, func(stage int) bool { return h.isKnown(step{job, stage}) })
}

// warnOfDone points out done operations that would need a row of their own,
// once for each stage.
func (h *history) warnOfDone(started []int) {
	p := h.problem
	warned := map[int]bool{}
	for _, job := range started {
		for _, stage := range h.doneStages(job) {
			if warned[stage] {
				continue
			}
			able, name, where := p.Able(job, stage), p.Jobs[job].Name, p.Where(shop.JobName, job)
			if len(able) > 1 {
				warned[stage] = true
				h.found.Warn(where,
					fmt.Sprintf("%s has passed %s, but nothing says on which machine, so it counts for none of them.", name, p.Stages[stage].Name),
					"Add a row to Progress for each such job if that machine's setup or count of jobs matters.")
			} else if m := p.Machines[able[0]]; m.InLots && p.Jobs[job].Lots > 1 && h.feedsWorkUnderWay(step{job, stage}) {
				warned[stage] = true
				h.found.Warn(where,
					fmt.Sprintf("%s counts as done on %s, but that works In lots and the next machine is still at work on it.", name, m.Name),
					fmt.Sprintf("If %s is still busy with it, add a row to Progress.", m.Name))
			}
		}
	}
}

func (h *history) feedsWorkUnderWay(done step) bool {
	for stage := done.stage + 1; stage < len(h.problem.Stages); stage++ {
		next, known := h.known[step{done.job, stage}]
		if known && next.Finish > h.now && h.problem.Machines[next.Machine].InLots &&
			slices.Contains(h.problem.PreviousStages(done.job, stage), done.stage) {
			return true
		}
	}
	return false
}
