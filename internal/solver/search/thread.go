package search

// This file shares one thread among the methods of the algorithm portfolio (Huberman et
// al. 1997; see portfolio.go). It is textbook proportional-share scheduling: each turn
// goes to the task with the least virtual time, which is the budget that it has used
// divided by its share.

import (
	"cmp"
	"iter"
	"math/rand/v2"
	"slices"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// These are empirical: about 4 ms and 0.05 ms.
const (
	defaultTurn   = 4_000_000 // in the budget's unit; the threads exchange results between turns
	checkInterval = 50_000    // work between two checks of whether the turn is over
)

// thread gives a worker's tasks their turns.
type thread struct {
	result Result // its own copy, so that a turn needs no lock

	index, count int    // its number, and how many threads there are
	request      func() // what its last turn has left for exchangeParts to do, or nil

	line     *engine.Line
	score    func(shop.Plan) engine.Score
	seeds    *rand.Rand // seeds each task's own generator
	tasks    []coroutine
	fallback Method // see Portfolio.Fallback; nil once it has begun

	// Under a time limit the budget's unit is nanoseconds since t.began. Otherwise it is
	// work.
	timed                 bool // there is a time limit
	began                 time.Time
	turn                  int64 // the length of one, in that unit
	budget, used, turnEnd int64 // in that unit: the whole, the part used, and where this turn ends

	work, nextCheck int64 // the work of all tasks, and its value at which the turn is next checked
}

type coroutine struct {
	run    *Run
	resume func() (struct{}, bool)
	stop   func()
}

func (t *thread) add(task Task) *Run {
	run := &Run{Line: t.line, Rand: rand.New(rand.NewPCG(t.seeds.Uint64(), t.seeds.Uint64())), thread: t}
	run.SetShare(task.Share)
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		run.yield = yield
		task.Method(run)
	})
	t.tasks = append(t.tasks, coroutine{run, resume, stop})
	return run
}

// leastVirtualTime is that of the task whose turn is next, leaving one out. It is 0 if there is none.
func (t *thread) leastVirtualTime(except *Run) float64 {
	least, found := 0.0, false
	for _, task := range t.tasks {
		if task.run != except && (!found || task.run.virtualTime < least) {
			least, found = task.run.virtualTime, true
		}
	}
	return least
}

// letOthersRun gives the next turn to another task than one that waits. Waiting uses up
// the budget, so that the search ends even if what it waits for never comes.
func (t *thread) letOthersRun(waiting *Run) {
	t.work += checkInterval
	waiting.virtualTime = max(waiting.virtualTime, t.leastVirtualTime(waiting)+1)
	if t.timed && len(t.tasks) == 1 {
		time.Sleep(checkInterval)
	}
}

func (t *thread) totalShares() int {
	sum := 0
	for _, task := range t.tasks {
		sum += task.run.share
	}
	return sum
}

func (t *thread) updateUsed() {
	t.nextCheck = t.work + min(checkInterval, t.turn)
	t.used = t.work
	if t.timed {
		t.used = int64(time.Since(t.began))
	}
}

// finished reports whether the thread is out of budget or of tasks.
func (t *thread) finished() bool {
	return t.used >= t.budget || len(t.tasks) == 0 && t.fallback == nil
}

// takeTurn runs one task until its turn is over or it returns.
func (t *thread) takeTurn() {
	t.updateUsed()
	if t.finished() {
		return
	}
	if len(t.tasks) == 0 {
		t.add(Task{Method: t.fallback})
		t.fallback = nil
	}
	task := slices.MinFunc(t.tasks, func(a, b coroutine) int { return cmp.Compare(a.run.virtualTime, b.run.virtualTime) })
	before := t.used
	t.turnEnd = min(before+t.turn, t.budget)
	_, running := task.resume()
	t.updateUsed()
	task.run.used += t.used - before
	task.run.virtualTime += float64(t.used-before) / float64(task.run.share)
	if !running {
		t.tasks = slices.DeleteFunc(t.tasks, func(other coroutine) bool { return other.run == task.run })
	}
}

// stop makes Spend return false to every task that has begun, and waits until
// it returns. It may still offer a plan.
func (t *thread) stop() {
	for _, task := range t.tasks {
		task.stop()
	}
}
