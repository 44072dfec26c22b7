package search

import (
	"iter"
	"math/rand/v2"
	"slices"
	"time"

	"xlsched/internal/engine"
)

const (
	turnLength = 4_000_000 // work or nanoseconds between two exchanges of findings
	lookEvery  = 50_000    // work between two looks at the clock
)

// thread gives a worker's tasks their turns, and holds their findings between
// exchanges with the other threads.
type thread struct {
	Findings

	line   *engine.Line
	seeds  *rand.Rand
	tasks  []coroutine
	spare  Method
	timed  bool
	start  time.Time
	budget int64 // work or nanoseconds, as are used and turnEnd

	used, turnEnd  int64
	work, nextLook int64
}

type coroutine struct {
	run    *Run
	resume func() (struct{}, bool)
	stop   func()
}

func (t *thread) add(task Task) {
	run := &Run{Line: t.line, Rand: rand.New(rand.NewPCG(t.seeds.Uint64(), t.seeds.Uint64())), thread: t}
	run.SetShare(task.Share)
	resume, stop := iter.Pull(func(pause func(struct{}) bool) {
		run.pause = pause
		task.Method(run)
	})
	t.tasks = append(t.tasks, coroutine{run, resume, stop})
}

func (t *thread) shares() int {
	sum := 0
	for _, task := range t.tasks {
		sum += task.run.share
	}
	return sum
}

func (t *thread) look() {
	t.nextLook = t.work + lookEvery
	t.used = t.work
	if t.timed {
		t.used = int64(time.Since(t.start))
	}
}

func (t *thread) turnIsOver() bool {
	t.look()
	return t.used >= t.turnEnd || t.Complete
}

// idle reports whether the thread has no more to do.
func (t *thread) idle() bool {
	return t.used >= t.budget || len(t.tasks) == 0 && t.spare == nil
}

// turn runs the task that has had least of its share.
func (t *thread) turn() {
	if t.look(); t.idle() {
		return
	}
	if len(t.tasks) == 0 {
		t.add(Task{Method: t.spare})
		t.spare = nil
	}
	next := 0
	for i, task := range t.tasks {
		if task.run.debt < t.tasks[next].run.debt {
			next = i
		}
	}
	task, before := t.tasks[next], t.used
	t.turnEnd = min(before+turnLength, t.budget)
	_, running := task.resume()
	t.look()
	task.run.used += t.used - before
	task.run.debt += float64(t.used-before) / float64(task.run.share)
	if !running {
		t.tasks = slices.Delete(t.tasks, next, next+1)
	}
}

// stop lets every task return, and offer what it has on its way out.
func (t *thread) stop() {
	for _, task := range t.tasks {
		task.stop()
	}
}
