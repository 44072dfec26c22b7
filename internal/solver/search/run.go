// Package search runs a portfolio of methods around one incumbent.
//
// A method is a plain function that runs as a coroutine. It counts its work
// with Spend, where the driver may pause it to give another its turn. Work is
// counted and never timed, so a search with a fixed effort repeats exactly.
package search

import (
	"math/rand/v2"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Method searches until Spend tells it to stop or it has nothing left to try.
type Method func(*Run)

// Task is a method with its claim on a thread.
type Task struct {
	Name   string // for the reader and the debugger
	Method Method
	Share  int // of the thread's time, relative to the other tasks still running; at least 1
}

// Worker is the tasks that take turns on one thread.
type Worker []Task

// Run is a method's view of the search.
type Run struct {
	Line *engine.Line
	Rand *rand.Rand

	thread *thread
	pause  func(struct{}) bool
	share  int
	spent  int64 // work
	used   int64 // of the budget: work or nanoseconds
	debt   float64
	over   bool
}

// Spend counts work, in about nanoseconds of one core, and reports whether the
// method may go on. Call it at least once a millisecond.
func (r *Run) Spend(work int) bool {
	r.spent += int64(work)
	t := r.thread
	if t.work += int64(work); t.work >= t.nextLook && !r.over && t.turnIsOver() {
		r.over = !r.pause(struct{}{})
	}
	return !r.over
}

// Spent is the work that this method has counted.
func (r *Run) Spent() int64 { return r.spent }

// Progress is the part of the whole search's budget that is used, from 0 to 1.
func (r *Run) Progress() float64 {
	return min(1, float64(r.thread.used)/float64(r.thread.budget))
}

// Remaining estimates how much work this method can still spend.
func (r *Run) Remaining() int64 {
	t := r.thread
	left := float64(max(t.budget-t.used, 0)) * float64(r.share) / float64(t.shares())
	if t.timed && r.used > 0 {
		left *= float64(r.spent) / float64(r.used)
	}
	return int64(left)
}

// SetShare changes the method's claim on its thread from now on.
func (r *Run) SetShare(share int) { r.share = max(share, 1) }

// Best is the incumbent. There always is one, though it may break rules. The
// plan is shared: clone it before changing it.
func (r *Run) Best() (shop.Plan, engine.Score) { return r.thread.Plan, r.thread.Score }

// Offer scores a whole plan with the plain engine and keeps a copy if it beats
// the incumbent. That costs far more than a fast evaluation, so offer only
// what looks better than Best.
func (r *Run) Offer(plan shop.Plan) engine.Score {
	score := r.Line.Score(plan)
	work := int64(len(plan.Order)) * int64(r.Line.StepCost())
	r.spent += work
	r.thread.work += work
	if score.Better(r.thread.Score) {
		r.thread.Plan, r.thread.Score = plan.Clone(), score
	}
	return score
}

// Bound states that no feasible plan has a first objective below value.
func (r *Run) Bound(value shop.Value) { r.thread.raise(shop.Some(value)) }

// KnownBound is the highest bound that any method has stated.
func (r *Run) KnownBound() shop.Option[shop.Value] { return r.thread.Bound }

// Refute states that no plan is feasible. The search for the closest goes on.
func (r *Run) Refute() { r.thread.Refuted = true }

// Prove states that no plan has a better score than Best, ties broken by Then
// included; or, if Best breaks a rule other than a deadline, that all plans do.
func (r *Run) Prove() { r.thread.Complete = true }
