package report

import (
	"fmt"
	"math"
	"strings"

	"xlsched/internal/report/words"
	"xlsched/internal/shop"
)

// aim is what an objective asks for: "the earliest finish".
func (b *builder) aim(o shop.Objective) string {
	switch key := b.goalKey(o); key {
	case makespanKey:
		return "the earliest finish"
	case lateKey, "late-jobs":
		return "the fewest late jobs"
	case "weighted-late-jobs":
		return "the fewest late jobs by weight"
	case "max-lateness":
		return "the most time to spare for the tightest job"
	case "weighted-max-lateness":
		return "the most weighted time to spare for the tightest job"
	case setupKey, "tardiness", "weighted-tardiness":
		return "the least " + b.measure(o)
	}
	return "the smallest " + b.measure(o)
}

// measure is an objective's figure within a sentence.
func (b *builder) measure(o shop.Objective) string {
	name, _, _ := strings.Cut(figureKinds[b.goalKey(o)].name, " (")
	return strings.ToLower(name)
}

func (b *builder) goal() string {
	p := b.Problem
	text := "Aims at " + b.aim(p.Objective)
	if b.plain(p.Then) != b.plain(p.Objective) {
		text += ", then " + b.aim(p.Then)
	}
	return text + "."
}

// quality says how good the plan is known to be, and no more.
func (b *builder) quality() string {
	switch {
	case b.Run.Order == AsListed:
		return "The jobs were timed as listed; no better order was looked for."
	case b.Run.Order == AsSequence:
		return "The jobs were timed in the order of the Sequence sheet; no better order was looked for."
	case b.Status == Optimal:
		return b.provenBest()
	case b.Status == Feasible:
		return b.gap() + b.stopped()
	case b.complete:
		return "Proven closest" + b.scope() + ": no plan has less time past deadlines."
	}
	return "This is the closest plan that was found; a closer one may exist." + b.stopped()
}

// scope limits a proof to what it covers.
func (b *builder) scope() string {
	if len(b.Problem.Stages) < len(b.Problem.Machines) {
		return " among plans in which all machines take the jobs in one order"
	}
	return ""
}

func (b *builder) stopped() string {
	if b.Run.Interrupted {
		return " The search was stopped early."
	}
	return ""
}

func (b *builder) provenBest() string {
	p := b.Problem
	text := "Proven best" + b.scope() + ": this plan has " + b.aim(p.Objective)
	if p.Objective.NeedsDueDates() && p.Objective.Measure != shop.MaxLateness && b.Value == 0 {
		text = "Proven best" + b.scope() + ": no job is past its due date"
	}
	switch {
	case b.plain(p.Then) == b.plain(p.Objective):
		return text + "."
	case b.complete:
		return text + ", and among such plans it has " + b.aim(p.Then) + "."
	}
	return text + ". It is not proven to have " + b.aim(p.Then) + " as well."
}

// gap gives the proven bound. A percentage is given where it says something.
func (b *builder) gap() string {
	if !b.bound.Set || b.Bound.Value <= 0 && b.Problem.Objective.Measure != shop.MaxLateness {
		return "This is the best plan that was found. It is not proven best, and a longer Time limit may improve it."
	}
	o := b.Problem.Objective
	total := b.total(o, b.bound.Value)
	var limit string
	switch kind := figureKinds[b.goalKey(o)].kind; kind {
	case Moment:
		limit = "no plan can be done before " + b.times.Moment(shop.Time(total))
	case Count:
		limit = "no plan can have fewer than " + words.Number(total) + " late"
		if b.plain(o).Weighted {
			limit += " by weight"
		}
	case Duration:
		least := b.amount(kind, total)
		if least.Time > 0 && float64(least.Time) >= total {
			least.Text = b.times.AtMost(least.Time)
		}
		limit = fmt.Sprintf("no plan can have a %s below %s", b.measure(o), least.Text)
	}
	if !b.Gap.Set || b.Gap.Value > 1 {
		return "This is the best plan that was found, and a longer Time limit may improve it. All that is proven" + b.scope() + " is that " + limit + "."
	}
	return fmt.Sprintf("At most %s from the best possible%s: %s.", percentUp(b.Gap.Value), b.scope(), limit)
}

// percentUp never understates a share.
func percentUp(share float64) string {
	const noise = 1e-9
	if share < 0.1 {
		return words.Number(max(math.Ceil(share*1000-noise), 1)/10) + "%"
	}
	return words.Number(math.Ceil(share*100-noise)) + "%"
}
