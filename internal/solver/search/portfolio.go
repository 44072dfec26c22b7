// Package search runs several methods side by side around one incumbent: an
// algorithm portfolio (Huberman, Lukose and Hogg, "An economics approach to hard
// computational problems", 1997) whose members share their best plan and bound.
//
// A method is a plain function that runs as a coroutine. It counts its work
// with Run.Spend, where it may be paused to give another its turn. Work is
// counted and never timed, so a search with a fixed effort repeats exactly.
package search

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Method searches until Run.Spend returns false or it has nothing left to try.
type Method func(*Run)

// Task is a method with its share of a thread.
type Task struct {
	Method Method
	Share  int // relative to those of the thread's other running tasks; at least 1
}

// Worker is the tasks that take turns on one thread.
type Worker []Task

// Portfolio is a search that is ready to run.
type Portfolio struct {
	Line     *engine.Line
	Start    shop.Plan // the first incumbent
	Workers  []Worker  // one for each thread
	Fallback Method    // runs once on each thread whose tasks have all ended; may be nil
	Seed     uint64

	// The budget of each thread is Work if that is positive, and otherwise Time.
	Time time.Duration
	Work int64
	Turn int64 // in the budget's unit; 0 means defaultTurn. Tests shorten it, so that small searches use every thread.

	Score    func(shop.Plan) engine.Score // ranks the plans in place of Line.Score; may be nil
	Progress func(engine.Score)           // told of each new incumbent; may be nil
}

func (p *Portfolio) score(plan shop.Plan) engine.Score {
	if p.Score != nil {
		return p.Score(plan)
	}
	return p.Line.Score(plan)
}

// Search runs until the budget is used, the incumbent is proved best, or the context
// is cancelled.
func (p *Portfolio) Search(ctx context.Context) Result {
	result := Result{Plan: p.Start, Score: p.score(p.Start)}
	p.announce(result.Score)
	threads := p.newThreads(result)
	result.History.note(result.Score, 0)
	if p.Work > 0 {
		p.runInLockstep(ctx, threads, &result)
	} else {
		p.runAsynchronously(ctx, threads, &result)
	}
	inParallel(threads, (*thread).stop)
	for _, t := range threads {
		p.collect(t, &result)
	}
	return result
}

func (p *Portfolio) newThreads(start Result) []*thread {
	threads := make([]*thread, len(p.Workers))
	for i, worker := range p.Workers {
		t := &thread{
			result: start, line: p.Line, score: p.score, fallback: p.Fallback, budget: p.Work,
			seeds: rand.New(rand.NewPCG(p.Seed, uint64(i))), index: i, count: len(threads), turn: cmp.Or(p.Turn, defaultTurn),
		}
		if p.Work <= 0 {
			t.timed, t.began, t.budget = true, time.Now(), max(int64(p.Time), 1)
		}
		for _, task := range worker {
			t.add(task)
		}
		threads[i] = t
	}
	return threads
}

// runAsynchronously lets each thread merge its result with the shared one
// whenever its own turn ends.
func (p *Portfolio) runAsynchronously(ctx context.Context, threads []*thread, shared *Result) {
	var lock sync.Mutex
	var loops []*loop
	exchange := func(t *thread) {
		lock.Lock()
		defer lock.Unlock()
		p.collect(t, shared)
		t.result.merge(shared)
		t.exchangeParts(&loops)
	}
	inParallel(threads, func(t *thread) {
		for !t.finished() && !t.result.Complete && ctx.Err() == nil {
			t.takeTurn()
			exchange(t)
		}
	})
}

// runInLockstep merges the results only when all threads have ended a turn, and
// in a fixed order, so that what each sees does not depend on the others' speed.
func (p *Portfolio) runInLockstep(ctx context.Context, threads []*thread, shared *Result) {
	var loops []*loop
	running := func(t *thread) bool { return !t.finished() }
	for slices.ContainsFunc(threads, running) && !shared.Complete && ctx.Err() == nil {
		inParallel(threads, (*thread).takeTurn)
		for _, t := range threads {
			p.collect(t, shared)
		}
		for _, t := range threads {
			t.result.merge(shared)
			t.exchangeParts(&loops)
		}
	}
}

// collect merges a thread's result into the shared one. With no second
// objective, an incumbent that meets the bound completes the search.
func (p *Portfolio) collect(t *thread, shared *Result) {
	before := shared.Score
	shared.merge(&t.result)
	shared.History.note(shared.Score, t.used)
	if shared.Score != before {
		p.announce(shared.Score)
	}
	if problem := p.Line.Problem; problem.Then == problem.Objective && shared.FirstIsOptimal() {
		shared.Complete = true
	}
}

func (p *Portfolio) announce(score engine.Score) {
	if p.Progress != nil {
		p.Progress(score)
	}
}

// inParallel calls a function for each thread in a goroutine, and waits for all. It passes
// a panic on to the caller, who can then refuse one workbook and go on with the next.
func inParallel(threads []*thread, do func(*thread)) {
	var group sync.WaitGroup
	failures := make(chan string, len(threads))
	for _, t := range threads {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failures <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}()
			do(t)
		})
	}
	group.Wait()
	if len(failures) > 0 {
		panic(<-failures)
	}
}
