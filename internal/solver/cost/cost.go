// Package cost turns the engine's score, which ranks plans field by field, into the single
// number that simulated annealing needs (Kirkpatrick et al. 1983; see ../anneal/anneal.go). The
// formula is our own, and its weights are empirical:
//
//	cost = first objective + tieBreak * second objective
//	     + penalty weight * time past deadlines + brokenCost * broken rules
//
// It is scaled so that delaying one job of mean weight by Inputs.Unit costs
// about 1. The same temperatures then suit every problem.
package cost

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const (
	brokenCost     = 1e6  // the cost of a broken rule: far more than a move can gain
	tieBreak       = 0.02 // the weight of the second objective, where the first has 1
	lateJobCost    = 5    // the cost of a late job of mean weight, where the objective counts late jobs
	lateTime       = 0.02 // with OnlyTerms, the cost of each Unit by which such a job is late
	makespanTarget = 0.2  // in Units below the best makespan
	hardMargin     = 10   // see Inputs.DeadlineFactor
)

// Mode is how freely a phase searches.
type Mode int

// The modes.
const (
	Exploring Mode = iota // deadlines may be traded for the objective
	Refining              // once a plan has met the deadlines, they are all but hard
)

// Inputs is what a cost function depends on beside the problem.
type Inputs struct {
	Line *engine.Line
	Unit float64 // in milliseconds: about the time by which a move shifts a job

	// OnlyTerms is for a search with no gradient. The makespan then counts as the time by which jobs end after a target.
	OnlyTerms bool

	Mode          Mode
	Incumbent     engine.Score
	Bound         shop.Option[shop.Value] // on the first objective
	PenaltyWeight float64                 // the weight of time past deadlines; see penalty.go
	DelayCost     float64                 // what it costs to delay the whole plan by a Unit
}

// Function is a Sum, and what the gradient and the
// temperature need to know beyond it.
type Function struct {
	Sum
	Inputs

	// Makespan is the cost of a millisecond of working time at the plan's end. It
	// is no job's cost, so it is not in the Sum.
	Makespan            float64
	DeadlineTerm        int  // the index in Terms of the term for deadlines; past the end if no job has one
	UsesEveryCompletion bool // the objective that is being minimised depends on when each job ends
}

// UsesEveryCompletion reports whether an objective depends on when each job
// ends, and not only on the last or on none.
func UsesEveryCompletion(o shop.Objective) bool {
	return o.Measure != shop.Makespan && o.Measure != shop.SetupTime
}

// New minimises the first objective. Once that has reached its bound
// it is held there by the penalty, like a deadline, and the second is minimised.
func New(inputs Inputs) *Function {
	p, best := inputs.Line.Problem, inputs.Incumbent
	c := &Function{Sum: Sum{Broken: brokenCost}, Inputs: inputs}
	switch {
	case p.Then == p.Objective:
		c.addObjective(p.Objective, 1, c.targetBelow(p.Objective, best.First))
	case best.Feasible() && c.Bound.Set && c.Bound.Value >= best.First:
		c.addObjective(p.Objective, c.PenaltyWeight, best.First)
		c.addObjective(p.Then, 1, c.targetBelow(p.Then, best.Then))
	default:
		c.addObjective(p.Objective, 1, c.targetBelow(p.Objective, best.First))
		c.addObjective(p.Then, tieBreak, best.Then)
	}
	c.DeadlineTerm = len(c.Terms)
	deadlineWeight := c.DeadlineFactor() * c.PenaltyWeight / c.Unit
	c.addTerm(Tardiness, func(job int) (shop.Option[shop.Time], float64) { return p.Jobs[job].Deadline, deadlineWeight })
	return c
}

// DeadlineFactor multiplies the penalty weight. While refining, it makes that
//
//	PenaltyWeight + hardMargin*(1 + DelayCost)
//
// where 1 + DelayCost is about the most that a move can gain from making one job
// end a Unit later. So no gain pays for a missed deadline.
func (c *Inputs) DeadlineFactor() float64 {
	if c.Mode == Refining && c.Incumbent.Overrun == 0 {
		return 1 + hardMargin*(1+c.DelayCost)/c.PenaltyWeight
	}
	return 1
}

// addObjective adds an objective, multiplied by the factor share. A worst lateness becomes
// a sum: the time by which each job's lateness exceeds the target. Unlike the maximum,
// that sum changes with every job near it. Other objectives ignore the target.
func (c *Function) addObjective(o shop.Objective, share float64, target shop.Value) {
	jobs, unit, scale := c.Line.Problem.Jobs, c.Unit, share/c.MeanWeight(o)
	weight := func(job int) float64 { return scale * float64(c.Line.Weight(o, job)) }
	c.UsesEveryCompletion = c.UsesEveryCompletion || share == 1 && UsesEveryCompletion(o)
	switch o.Measure {
	case shop.Makespan:
		c.addMakespan(share, target)
	case shop.SetupTime: // half a Unit at every stage costs 1
		c.Setup += share / unit / float64(len(c.Line.Problem.Stages)) * 2
	case shop.CompletionTime:
		c.addTerm(Tardiness, func(job int) (shop.Option[shop.Time], float64) {
			return shop.Some(shop.Time(0)), weight(job) / unit
		})
	case shop.MaxLateness, shop.MaxTardiness:
		c.addTerm(Tardiness, func(job int) (shop.Option[shop.Time], float64) {
			return reachesTarget(jobs[job].Due, c.Line.Weight(o, job), target), weight(job) / unit
		})
	case shop.Tardiness:
		c.addTerm(Tardiness, func(job int) (shop.Option[shop.Time], float64) { return jobs[job].Due, weight(job) / unit })
	case shop.LateJobs:
		c.addTerm(UnitPenalty, func(job int) (shop.Option[shop.Time], float64) { return jobs[job].Due, lateJobCost * weight(job) })
		// Most moves leave the count as it is.
		if c.OnlyTerms {
			c.addTerm(Tardiness, func(job int) (shop.Option[shop.Time], float64) { return jobs[job].Due, lateTime * weight(job) / unit })
		} else {
			c.Makespan += tieBreak / unit
		}
	}
}

func (c *Function) addMakespan(share float64, target shop.Value) {
	if !c.OnlyTerms {
		c.Makespan += share / c.Unit
		return
	}
	c.addTerm(Tardiness, func(int) (shop.Option[shop.Time], float64) { return shop.Some(shop.Time(target)), share / c.Unit })
	if share == 1 { // few moves touch the jobs that end last, but all can save setups
		c.Setup += 1 / c.Unit / float64(len(c.Line.Problem.Machines))
	}
}

// addTerm adds a term, unless no job has a date in it.
func (c *Function) addTerm(kind TermKind, dueAndWeight func(job int) (due shop.Option[shop.Time], weight float64)) {
	term, anyDate := Term{Kind: kind}, false
	for job := range c.Line.Problem.Jobs {
		due, weight := dueAndWeight(job)
		term.Due, term.Weight, anyDate = append(term.Due, due), append(term.Weight, weight), anyDate || due.Set
	}
	if anyDate {
		c.Terms = append(c.Terms, term)
	}
}

// reachesTarget is due + target/weight: the completion at which a job's weighted
// lateness equals the target.
func reachesTarget(due shop.Option[shop.Time], weight, target shop.Value) shop.Option[shop.Time] {
	if !due.Set || weight <= 0 {
		return shop.Option[shop.Time]{}
	}
	const furthest = shop.Value(engine.Forever / 2)
	return shop.Some(due.Value + shop.Time(max(min(target/weight, furthest), -furthest)))
}

// targetBelow is a target for a worst lateness: 10% below the best value, or 40% while
// exploring, so that many jobs exceed it. It is lower by at least half a Unit,
// weighted. That for a makespan lies just below the best.
func (c *Inputs) targetBelow(o shop.Objective, best shop.Value) shop.Value {
	if o.Measure == shop.Makespan {
		return best - shop.Value(makespanTarget*c.Unit) - 1
	}
	part := 0.1
	if c.Mode == Exploring {
		part = 0.4
	}
	target := best - shop.Value(max(c.Unit*c.MeanWeight(o)/2, part*float64(best)))
	if o.Measure == shop.MaxTardiness {
		return max(target, 0)
	}
	return target
}

// MeanWeight is what a job counts for in an objective, on average. It is above 0.
func (c *Inputs) MeanWeight(o shop.Objective) float64 {
	var sum float64
	for job := range c.Line.Problem.Jobs {
		sum += float64(c.Line.Weight(o, job))
	}
	return max(sum/float64(len(c.Line.Problem.Jobs)), 1e-9)
}
