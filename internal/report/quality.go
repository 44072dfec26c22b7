package report

import (
	"fmt"
	"math"

	"xlsched/internal/diag"
	"xlsched/internal/report/words"
	"xlsched/internal/shop"
)

// This file says what a plan aims at, and how good it is proven to be: best, or
// within the optimality gap (value - bound) / bound.

func aimOf(p *shop.Problem, o shop.Objective) string { return metrics[keyOf(p, o)].aim }

func hasSecondObjective(p *shop.Problem) bool { return keyOf(p, p.Then) != keyOf(p, p.Objective) }

func describeGoal(p *shop.Problem) string {
	text := "Aims at " + aimOf(p, p.Objective)
	if hasSecondObjective(p) {
		text += ", then " + aimOf(p, p.Then)
	}
	return text + "."
}

// describeQuality says how good the plan is known to be, and no more.
func describeQuality(plan timedPlan, proven proof, run Run) string {
	stopped := run.Trend.describe()
	if run.Interrupted {
		stopped = " The search was stopped early." + stopped
	}
	switch {
	case run.Order == AsListed && plan.problem.Overtaking:
		return "The listed order was taken as the jobs' priority; no better plan was looked for."
	case run.Order == AsSequence && plan.problem.Overtaking:
		return "The operations were timed in the order of the Operations sheet; no better plan was looked for."
	case run.Order == AsListed:
		return "The jobs were timed as listed; no better order was looked for."
	case run.Order == AsSequence:
		return "The jobs were timed in the order of the Sequence sheet; no better order was looked for."
	case proven.status == Optimal:
		return describeOptimum(plan, proven.complete)
	case proven.status == Feasible && (run.WorthAMove > 0 || run.IsFrozen):
		return describeSteadiness(plan, run) + stopped
	case proven.status == Feasible:
		return describeGap(plan, proven.bound) + stopped
	case proven.complete:
		return "Proven closest" + scopeOfProof(plan.problem) + ": no plan has less time past deadlines."
	}
	return "This is the closest plan that was found; a closer one may exist." + stopped
}

// describeSteadiness stands in for the gap, which such a plan does not try to close.
func describeSteadiness(plan timedPlan, run Run) string {
	var how, settings []string
	if run.IsFrozen {
		how, settings = append(how, "the frozen operations keep their turns"), append(settings, "clear Freeze")
	}
	if run.WorthAMove > 0 {
		gain := "more than " + plan.times.Duration(run.WorthAMove)
		if plan.problem.Objective.Measure == shop.LateJobs {
			gain = "something"
		}
		how, settings = append(how, "a job is moved only where that gains "+gain), append(settings, "set Worth a move to 0")
	}
	return "Kept near the earlier plan: " + diag.And(how) + ". To plan freely, " + diag.And(settings) + "."
}

// scopeOfProof is a clause that says which plans a proof covers, or empty.
func scopeOfProof(p *shop.Problem) string {
	if p.Overtaking {
		return " among all plans that keep the rules"
	}
	return limitOfProof(p)
}

// limitOfProof is a clause that limits a proof or a bound to plans without overtaking, where a planner could expect more.
func limitOfProof(p *shop.Problem) string {
	if !p.Overtaking && (len(p.Stages) < len(p.Machines) || len(p.Machines) > 1 && p.NeedsLegs()) {
		return " among plans in which all machines take the jobs in one order"
	}
	return ""
}

// describeOptimum speaks of the second objective as proven only if the proof is complete.
func describeOptimum(plan timedPlan, complete bool) string {
	p := plan.problem
	text := "Proven best" + scopeOfProof(p) + ": this plan has " + aimOf(p, p.Objective)
	if p.Objective.NeedsDueDates() && p.Objective.Measure != shop.MaxLateness && plan.schedule.Score.First == 0 {
		text = "Proven best" + scopeOfProof(p) + ": no job is past its due date"
	}
	switch {
	case !hasSecondObjective(p):
		return text + "."
	case complete:
		return text + ", and among such plans it has " + aimOf(p, p.Then) + "."
	}
	return text + ". It is not proven to have " + aimOf(p, p.Then) + " as well."
}

// These are empirical.
const (
	widestGap    = 0.25 // beyond it a bound is more likely weak than the plan poor, so no percentage is given
	weakestBound = 0.25 // of the plan's value; a lower bound than that tells nothing
)

// describeGap gives the bound only where it tells something: it is not far below the plan, or it counts jobs that must be late.
func describeGap(plan timedPlan, bound shop.Option[shop.Value]) string {
	const unproven = "This is the best plan that was found. It is not proven best, and a longer Time limit may improve it."
	if !bound.Set || bound.Value <= 0 {
		return unproven
	}
	p := plan.problem
	m := metrics[keyOf(p, p.Objective)]
	limit := describeBound(m, totalOf(p, p.Objective, bound.Value), plan.times)
	switch gap := float64(plan.schedule.Score.First-bound.Value) / float64(bound.Value); {
	case gap <= widestGap:
		return fmt.Sprintf("At most %s from the best possible%s: %s.", percentUp(gap), limitOfProof(p), limit)
	case m.kind == Count || float64(bound.Value) >= weakestBound*float64(plan.schedule.Score.First):
		return "This is the best plan that was found, and a longer Time limit may improve it. All that is proven" + limitOfProof(p) + " is that " + limit + "."
	}
	return unproven
}

func describeBound(m metric, bound float64, times words.Times) string {
	switch {
	case m.kind == Moment:
		return "no plan can be done before " + times.Moment(shop.Time(bound))
	case m.kind == Count && m.weighted:
		return "no plan can have fewer than " + words.Number(bound) + " late by weight"
	case m.kind == Count:
		return "no plan can have fewer than " + words.Number(bound) + " late"
	}
	least := amountOf(bound, Duration, times)
	if least.Time > 0 && float64(least.Time) >= bound {
		least.Text = times.AtMost(least.Time) // rounded up, it would claim more than is proven
	}
	return fmt.Sprintf("no plan can have a %s below %s", m.noun, least.Text)
}

// percentUp never understates a share.
func percentUp(share float64) string {
	const noise = 1e-9
	if share < 0.1 {
		return words.Number(max(math.Ceil(share*1000-noise), 1)/10) + "%"
	}
	return words.Number(math.Ceil(share*100-noise)) + "%"
}
