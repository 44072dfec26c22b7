package tree

// This file is the lower bound of a prefix in the branch and bound (Ignall and Schrage
// 1965; see tree.go). Bounding each part of a score is our own. The bound is the higher of
// two kinds:
//
//   - The job-based bound lets each unplaced job come next, as if it had the
//     line to itself.
//   - The machine-based bounds keep one stage at a time, and make the jobs queue
//     there: onemachine.go for maxima and setups, positional.go for sums.

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
)

// noPlan is the bound of a prefix that no plan can complete without breaking a
// rule other than a deadline. Every other bound is better.
var noPlan = engine.Score{Broken: 1}

// bounder finds a score that no plan with a given prefix can beat. It holds
// scratch space for one goroutine.
type bounder struct {
	*relaxation

	outlook              *engine.Outlook
	overrun, first, then criterion // the parts of a score: time past deadlines, and the two objectives
	byUrgency            []int     // the jobs: started ones, then by deadline and by due date
	work                 int       // the work done and not yet counted by Run.Spend

	// jobBound sets these for its prefix, and the other bounds read them.
	state        *engine.State
	unplaced     []int
	isUnplaced   []bool
	earliest     []shop.Time   // by job: its earliest completion
	arrival      [][]shop.Time // by job and stage: its earliest arrival
	firstArrival []shop.Time   // by stage: the earliest of any unplaced job

	// Scratch space of the current jobSet.
	jobsWithKey []int  // by setup key: how many of the set's jobs have it
	hasStep     []bool // by routeStep.firstJob: the set has paid that step's setup

	// Scratch space of positional.go.
	members         []int       // the jobs that queueingCost is bounding
	isMember        []bool      // by job
	ends, dueDates  []shop.Time // the members' positional completion times and due dates, rising
	keySizes        []int       // see sortKeys
	sortedKeySetups []shop.Time
}

func newBounder(r *relaxation) *bounder {
	p, n := r.line.Problem, len(r.line.Problem.Jobs)
	b := &bounder{
		relaxation: r, outlook: r.line.NewOutlook(),
		overrun: overrunCriterion(r.line), first: objectiveCriterion(r.line, p.Objective), then: objectiveCriterion(r.line, p.Then),
		isUnplaced: make([]bool, n), isMember: make([]bool, n), hasStep: make([]bool, n), earliest: make([]shop.Time, n),
		firstArrival: make([]shop.Time, len(p.Stages)), jobsWithKey: make([]int, shop.MaxKeys),
	}
	b.byUrgency = p.Listed().Order
	date := func(date shop.Option[shop.Time]) shop.Time {
		if date.Set {
			return date.Value
		}
		return engine.Forever
	}
	slices.SortStableFunc(b.byUrgency[len(p.Past.Started):], func(i, j int) int {
		x, y := &p.Jobs[i], &p.Jobs[j]
		return cmp.Or(cmp.Compare(date(x.Deadline), date(y.Deadline)), cmp.Compare(date(x.Due), date(y.Due)))
	})
	for range n {
		b.arrival = append(b.arrival, make([]shop.Time, len(p.Stages)))
	}
	return b
}

// bound is a score that no plan with the given prefix can beat. It skips the work that
// cannot change how that compares with the cutoff.
func (b *bounder) bound(state *engine.State, placed rules.Set, cutoff engine.Score) engine.Score {
	bound, possible := b.jobBound(state, placed, cutoff)
	if !possible {
		return noPlan
	}
	if len(b.unplaced) == 0 || !bound.Better(cutoff) {
		return bound
	}
	bound.First = max(bound.First, b.machineBound(&b.first, state.Score.First))
	if bound.Better(cutoff) {
		bound.Overrun = max(bound.Overrun, shop.Time(b.machineBound(&b.overrun, shop.Value(state.Score.Overrun))))
	}
	if p := b.line.Problem; p.Then == p.Objective {
		bound.Then = bound.First
	} else if bound.Overrun == cutoff.Overrun && bound.First == cutoff.First {
		bound.Then = max(bound.Then, b.machineBound(&b.then, state.Score.Then))
	}
	return bound
}

// jobBound is the score if each unplaced job ended at its earliest completion.
// It reports false if some job fits between no two breaks. It stops at the job with which
// the score is no better than the cutoff, and the other bounds may then not be used.
func (b *bounder) jobBound(state *engine.State, placed rules.Set, cutoff engine.Score) (_ engine.Score, possible bool) {
	bound := state.Score
	b.state, b.unplaced = state, b.unplaced[:0]
	for s := range b.firstArrival {
		b.firstArrival[s] = engine.Forever
	}
	for i, job := range b.byUrgency {
		b.isUnplaced[job] = !placed.Has(job)
		if !b.isUnplaced[job] {
			continue
		}
		b.work += 20 + 18*len(b.line.Problem.Machines)
		b.earliest[job] = b.outlook.Completion(state, job)
		if b.earliest[job] == engine.Forever {
			return bound, false
		}
		b.unplaced = append(b.unplaced, job)
		for s, arrival := range b.outlook.Arrival {
			b.arrival[job][s] = arrival
			if b.stages[s].planned[job] {
				b.firstArrival[s] = min(b.firstArrival[s], arrival)
			}
		}
		if b.overrun.included[job] {
			bound.Overrun += b.line.Overrun(job, b.earliest[job])
		}
		b.line.Tally(&bound, job, b.earliest[job], 0)
		// A started job may have ended before moment 0, and would lower a sum of completion times.
		if i >= len(b.line.Problem.Past.Started) && !bound.Better(cutoff) {
			break
		}
	}
	return bound, true
}

// machineBound bounds a criterion for the prefix last given to jobBound. The argument
// ofPrefix is the criterion's value for the prefix alone.
func (b *bounder) machineBound(c *criterion, ofPrefix shop.Value) shop.Value {
	switch {
	case len(c.byDue) == 0:
		return ofPrefix
	case c.measure == shop.Makespan:
		return max(ofPrefix, shop.Value(b.makespanBound()))
	case c.measure == shop.SetupTime:
		return ofPrefix + shop.Value(b.setupBound())
	case c.measure == shop.MaxLateness || c.measure == shop.MaxTardiness:
		return max(ofPrefix, b.latenessBound(c))
	case c.isOverrun: // a sum of overruns is no less than the largest
		return ofPrefix + max(b.sumBound(c), b.latenessBound(c))
	}
	return ofPrefix + b.sumBound(c)
}
