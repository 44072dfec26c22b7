package search

import (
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

// Portfolio is a search that is ready to run.
type Portfolio struct {
	Line    *engine.Line
	Start   shop.Plan // the first incumbent
	Workers []Worker  // one for each thread
	Spare   Method    // for a thread whose tasks have all ended; may be nil
	Seed    uint64

	Time time.Duration
	Work int64 // for each thread; if positive, it replaces Time

	Progress func(engine.Score) // told of each new incumbent; may be nil
}

// Search runs until the budget is used, the incumbent is proved best, or ctx is done.
func (p *Portfolio) Search(ctx context.Context) Findings {
	board := &board{portfolio: p, Findings: Findings{Plan: p.Start, Score: p.Line.Score(p.Start)}}
	board.announce()
	threads := p.threads(board.Findings)
	if p.Work > 0 {
		board.inStep(ctx, threads)
	} else {
		board.freely(ctx, threads)
	}
	inParallel(threads, (*thread).stop)
	for _, t := range threads {
		board.post(t)
	}
	return board.Findings
}

func (p *Portfolio) threads(known Findings) []*thread {
	threads := make([]*thread, len(p.Workers))
	for i, worker := range p.Workers {
		t := &thread{
			Findings: known, line: p.Line, spare: p.Spare, budget: p.Work,
			seeds: rand.New(rand.NewPCG(p.Seed, uint64(i))),
		}
		if p.Work <= 0 {
			t.timed, t.start, t.budget = true, time.Now(), max(int64(p.Time), 1)
		}
		for _, task := range worker {
			t.add(task)
		}
		threads[i] = t
	}
	return threads
}

// board is where the threads exchange their findings.
type board struct {
	Findings

	portfolio *Portfolio
}

// freely lets each thread exchange findings whenever its turn ends.
func (b *board) freely(ctx context.Context, threads []*thread) {
	var lock sync.Mutex
	inParallel(threads, func(t *thread) {
		for !t.idle() && !t.Complete && ctx.Err() == nil {
			t.turn()
			func() {
				lock.Lock()
				defer lock.Unlock()
				b.post(t)
				t.learn(&b.Findings)
			}()
		}
	})
}

// inStep exchanges findings only when all threads have ended a turn, so that
// what each sees does not depend on the others' speed.
func (b *board) inStep(ctx context.Context, threads []*thread) {
	busy := func(t *thread) bool { return !t.idle() }
	for slices.ContainsFunc(threads, busy) && !b.Complete && ctx.Err() == nil {
		inParallel(threads, (*thread).turn)
		for _, t := range threads {
			b.post(t)
		}
		for _, t := range threads {
			t.learn(&b.Findings)
		}
	}
}

func (b *board) post(t *thread) {
	before := b.Score
	b.learn(&t.Findings)
	if b.Score != before {
		b.announce()
	}
	if problem := b.portfolio.Line.Problem; problem.Then == problem.Objective && b.FirstIsProved() {
		b.Complete = true
	}
}

func (b *board) announce() {
	if b.portfolio.Progress != nil {
		b.portfolio.Progress(b.Score)
	}
}

// inParallel passes a thread's panic on to the caller, who can then refuse one
// workbook and go on with the next.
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
