package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/report/conflict"
	"xlsched/internal/report/gantt"
	"xlsched/internal/report/usage"
	"xlsched/internal/report/words"
	"xlsched/internal/report/worklist"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

// This file puts a Report together: for a new plan, for no plan, and again for a
// result that was saved.

// Input is what a report is made from.
type Input struct {
	Title    string // used if the problem has none
	Problem  *shop.Problem
	Problems diag.List // found in reading it
	Reading  diag.Reading
	Search   *solver.Result // nil: nothing was searched, and Given is timed
	Given    shop.Plan      // of all jobs, started ones in front
	Run      Run
	Answers  Answers
	Earlier  *shop.Plan // as that result had it, less what is known; nil without Now
	Lines    []string   // by job, what identifies it in a later export; may be nil
	Previous *Record    // of the result that was solved again, or nil
}

// Build works out what a plan means, or why there is none. Cancelling ctx only
// cuts short the proofs of why rules clash.
func Build(ctx context.Context, in Input) *Report {
	line := engine.NewLine(in.Problem)
	var schedule *engine.Schedule
	var proven proof
	if in.Search != nil {
		in.Run.Order, in.Run.Elapsed, in.Run.Trend = Best, in.Search.Elapsed, trendOf(in.Search)
		schedule, proven = in.Search.Schedule, proofOfSearch(in.Search)
	} else {
		if in.Run.Order != AsSequence {
			in.Run.Order = AsListed
		}
		schedule = line.Schedule(in.Given)
		proven = proofOfGiven(schedule)
	}
	if schedule == nil {
		return describeNoPlan(ctx, in, line, proven.status)
	}
	in.Run.Number = numberAfter(in.Previous, in.Problem)
	plan := newTimedPlan(line, schedule)
	previous := compareWithRecord(plan, in.Previous)
	previous.changes = changesSince(plan, in.Earlier, in.Previous)
	return describe(ctx, in, plan, proven, previous)
}

// ErrStale says that a result no longer holds the plan that it was written with.
var ErrStale = errors.New("the workbook has been changed since this plan was made")

// Reopen gives a result's report again. Previous is the result's own record,
// Given the plan on its Sequence sheet, and Run needs only the Fingerprint.
func Reopen(ctx context.Context, in Input) (*Report, error) {
	record := in.Previous
	if record == nil || record.Run.Fingerprint != in.Run.Fingerprint || len(in.Given.Order) != len(in.Problem.Jobs) {
		return nil, ErrStale
	}
	line := engine.NewLine(in.Problem)
	plan := newTimedPlan(line, line.Schedule(in.Given))
	if !record.describes(plan) {
		return nil, ErrStale
	}
	in.Run, in.Answers = record.Run, record.Answers
	return describe(ctx, in, plan, record.proof(), previousResult{record.Before, record.Later, record.Changes}), nil
}

// Refused is the report on a workbook that cannot be planned as it stands.
func Refused(title string, problems diag.List) *Report {
	faults := 0
	for _, problem := range problems {
		if problem.Severity == diag.Error {
			faults++
		}
	}
	count := words.Count(max(faults, 1), "problem")
	return &Report{
		Title:    title,
		Status:   Invalid,
		Tone:     Bad,
		Verdict:  fmt.Sprintf("No plan was made: the workbook has %s to mend first.", count),
		Headline: fmt.Sprintf("Not planned, %s to mend", count),
		Problems: problems.Sorted(),
	}
}

func newReport(in Input) *Report {
	return &Report{Title: cmp.Or(in.Problem.Title, in.Title), Problem: in.Problem, Reading: in.Reading, Run: in.Run, Answers: in.Answers}
}

func describeNoPlan(ctx context.Context, in Input, line *engine.Line, status Status) *Report {
	r := newReport(in)
	why := explainNoPlan(ctx, line, status)
	r.Status, r.Conflicts = why.status, why.conflicts
	r.setVerdict(verdictOnNoPlan(why, in.Run.Interrupted))
	r.Problems = allProblems(r, in.Problems)
	return r
}

// describe works out everything that is said of a plan.
func describe(ctx context.Context, in Input, plan timedPlan, proven proof, previous previousResult) *Report {
	r, p, score := newReport(in), plan.problem, plan.schedule.Score
	r.Schedule, r.Jobs, r.Usage = plan.schedule, listJobs(plan), usage.Of(plan.line, plan.schedule)
	traced := trace(plan, r.Usage, r.Jobs)
	for _, late := range lateJobs(plan, traced, r.Jobs) {
		if r.Jobs[plan.schedule.PlaceOf(late.Job)].IsOver {
			r.lateAndOver = append(r.lateAndOver, late)
		} else {
			r.Late = append(r.Late, late)
		}
	}
	r.Gantt = gantt.New(plan.line, plan.schedule, r.Usage, lateByPlace(r.Jobs))
	r.WorkLists = worklist.Of(plan.line, plan.schedule, r.Usage, mostTasks)

	r.critical, r.Utilisation = traced.onPath, utilisationOf(plan, r.Usage)
	r.Bottleneck = describeBottleneck(plan, r.Utilisation, traced)

	r.Broken = brokenRules(plan, plan.schedule.Violations, in.Run.Order)
	r.Assumed, r.Replan, r.Changes = blankChangeovers(plan), replanNotes(plan, previous), previous.changes
	switch {
	case score.Broken > 0:
		r.Conflicts = plan.line.Obstacles()
	case score.Overrun > 0 && in.Run.Order == Best:
		sets := conflict.Deadlines(ctx, plan.line, plan.schedule)
		if len(sets) > 0 {
			proven.status = Infeasible
		}
		r.Conflicts = explainDeadlines(plan, sets, proven.status)
		addConflictsToReasons(r.Late, p, sets)
	}

	proven.bound = proven.publishedBound(score.First)
	r.Status, r.Value = proven.status, p.Number(p.Objective, score.First)
	if proven.bound.Set {
		r.Bound = shop.Some(p.Number(p.Objective, proven.bound.Value))
	}
	r.Goal, r.Quality = describeGoal(p), describeQuality(plan, proven, in.Run)

	totals := compareTotals(plan, in.Run.Order, previous.totals)
	r.Figures, r.ListedRemark = keyFigures(plan, totals), totals.listedRemark()
	r.HasListed, r.HasPrevious = totals.listed != nil, totals.previous != nil

	r.setVerdict(verdictOnPlan(plan, proven, r.Late, totals))
	r.offerOvertaking()
	r.Problems = allProblems(r, slices.Concat(waitsExceeded(plan), in.Problems))
	r.Record = newRecord(plan, in.Run, proven, totals.plan, previous)
	r.Record.Answers = r.Answers
	r.Record.Lines = inOrder(in.Lines, plan.schedule.Plan.Order)
	return r
}

func (r *Report) setVerdict(v verdict) {
	r.Tone, r.Verdict, r.Headline = v.tone, v.sentence, v.headline
}

// allProblems sorts a report's own findings in among the others.
func allProblems(r *Report, others diag.List) diag.List {
	// One cell gets one message: why a deadline is missed says that it is.
	broken := slices.DeleteFunc(slices.Clone(r.Broken), func(d diag.Diagnostic) bool {
		return d.Place.Cell != "" && slices.ContainsFunc(r.Conflicts, func(c diag.Diagnostic) bool { return c.Place == d.Place })
	})
	all := slices.Concat(r.Conflicts, broken, r.Assumed, r.unservedPromises(), others)
	return all.Sorted()
}
