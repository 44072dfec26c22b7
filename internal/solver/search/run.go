package search

// This file is all that a method can ask of the search or tell it: work, plans, bounds and
// proofs. It is bookkeeping for the algorithm portfolio (Huberman et al. 1997; see
// portfolio.go).

import (
	"math/rand/v2"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Run is a method's view of the search: its budget, the incumbent and the bound.
type Run struct {
	Line *engine.Line
	Rand *rand.Rand

	thread  *thread
	yield   func(struct{}) bool // pauses the method; false means that the search has ended
	stopped bool                // the search has ended

	share       int     // see Task.Share
	spent       int64   // the work that this method has counted
	used        int64   // how much of the thread's budget it has used, in the budget's unit
	virtualTime float64 // the sum of used / share over its turns

	loop      *loop // the ForEach that it takes part in, or nil
	cancelled bool  // that is another thread's, and has failed
	helped    int64 // the work that other threads have done in its own ForEach calls
}

// Spend counts work, in about nanoseconds of one core, and reports whether the
// method may go on. Call it at least once a millisecond.
func (r *Run) Spend(work int) bool {
	t := r.thread
	r.spent += int64(work)
	t.work += int64(work)
	if t.work >= t.nextCheck && !r.stopped {
		r.yieldIfTurnIsOver()
	}
	return !r.stopped && !r.cancelled
}

func (r *Run) yieldIfTurnIsOver() {
	t := r.thread
	t.updateUsed()
	if t.used >= t.turnEnd || t.result.Complete {
		r.stopped = !r.yield(struct{}{})
	}
}

// Spent is the work that this method has counted.
func (r *Run) Spent() int64 { return r.spent }

// SpentOnAllThreads is Spent and the work of other threads in the ForEach calls that have returned.
func (r *Run) SpentOnAllThreads() int64 { return r.spent + r.helped }

// Threads is how many threads the search has.
func (r *Run) Threads() int { return r.thread.count }

// Thread is the number of this run's thread, from 0. The parts of a ForEach find their scratch space by it.
func (r *Run) Thread() int { return r.thread.index }

// Progress is the part of the whole search's budget that is used, from 0 to 1.
func (r *Run) Progress() float64 {
	return min(1, float64(r.thread.used)/float64(r.thread.budget))
}

// Remaining estimates how much work this method can still spend: its share of
// the thread's remaining budget. Time is turned into work at its rate so far.
func (r *Run) Remaining() int64 {
	t := r.thread
	left := float64(max(t.budget-t.used, 0)) * float64(r.share) / float64(t.totalShares())
	if t.timed && r.used > 0 {
		left *= float64(r.spent) / float64(r.used)
	}
	return int64(left)
}

// RemainingOnAllThreads estimates how much work this method can still have done by ForEach.
func (r *Run) RemainingOnAllThreads() int64 { return r.Remaining() * int64(r.Threads()) }

// Share is the method's share of its thread; see Task.Share.
func (r *Run) Share() int { return r.share }

// SetShare changes the method's share of its thread from now on.
func (r *Run) SetShare(share int) { r.share = max(share, 1) }

// Best is the incumbent. There always is one, though it may break rules. The
// plan is shared: clone it before changing it.
func (r *Run) Best() (shop.Plan, engine.Score) { return r.thread.result.Plan, r.thread.result.Score }

// Offer scores a whole plan with the plain engine and keeps a copy if it beats
// the incumbent. That costs far more than a fast evaluation, so offer only
// what looks better than Best.
func (r *Run) Offer(plan shop.Plan) engine.Score {
	score := r.thread.score(plan)
	work := int64(len(plan.Order)) * int64(r.Line.StepCost())
	r.spent += work
	r.thread.work += work
	if incumbent := &r.thread.result; score.Better(incumbent.Score) {
		incumbent.Plan, incumbent.Score = plan.Clone(), score
	}
	return score
}

// Bound states that no feasible plan has a first objective below the given value.
func (r *Run) Bound(value shop.Value) { r.thread.result.raiseBound(shop.Some(value)) }

// KnownBound is the highest bound that any method has stated.
func (r *Run) KnownBound() shop.Option[shop.Value] { return r.thread.result.Bound }

// ProveInfeasible states that no plan is feasible. The search goes on, for the plan
// with the least overrun.
func (r *Run) ProveInfeasible() { r.thread.result.Infeasible = true }

// ProveBest states that no plan has a better score than the incumbent, the second
// objective included; or, if the incumbent breaks a rule other than a deadline, that all
// plans do. It ends the search.
func (r *Run) ProveBest() { r.thread.result.Complete = true }

// FirstIsOptimal reports whether the incumbent is feasible, and its first objective has reached the bound.
func (r *Run) FirstIsOptimal() bool { return r.thread.result.FirstIsOptimal() }
