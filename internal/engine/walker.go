package engine

import "xlsched/internal/shop"

// Walker takes one job after another down the line. It holds scratch space, so
// each goroutine needs its own.
type Walker struct {
	line   *Line
	state  *State
	job    int
	stops  []stop    // by stage
	setups shop.Time // of the last job

	trial    stop
	memory   []int64
	noBreaks bool
	tooLong  int // the machine whose Max wait cannot be kept, or None
}

// stop is the job at one stage.
type stop struct {
	visit

	status  Status
	machine int
	in, out passage

	free                 shop.Time // R(a-1,k)
	setupStart, setupEnd shop.Time // of a setup ahead; setupEnd is free where there is none
	start, end, leave    shop.Time // of the block of work
	unfit                bool      // it fits in no working stretch

	restraint
	lots lotTimes
}

// passage is when the job reaches a stage, or reaches what follows it.
type passage struct {
	at   shop.Time
	lots []shop.Time // by lot, where they come one by one
}

// NewWalker returns a walker for the line.
func (l *Line) NewWalker() *Walker {
	return &Walker{line: l, stops: make([]stop, len(l.Problem.Stages)), memory: make([]int64, len(machineFunctions))}
}

// Step times the next job, moves the state on, and returns the job's
// completion. The choice is the job's row of Plan.Choice.
func (w *Walker) Step(s *State, job int, choice []int) shop.Time {
	w.state, w.job, w.tooLong = s, job, None
	for stage := range w.stops {
		w.arrive(stage)
		w.take(stage, choice)
		w.pass(stage)
	}
	if w.line.links != nil {
		w.restrain()
	}
	return w.commit()
}

// arrive is R(a,k-1): the job has come from all feeders, and is released.
func (w *Walker) arrive(stage int) {
	at := &w.stops[stage]
	at.in = passage{}
	if w.line.holdRelease[stage] {
		at.in.at = w.line.Problem.Jobs[w.job].Release
	}
	for _, feeder := range w.line.Problem.Stages[stage].FedBy {
		if from := &w.stops[feeder].out; from.lots == nil && at.in.lots == nil {
			at.in.at = max(at.in.at, from.at)
		} else {
			at.joinLots(from)
		}
	}
}

// take settles the job's machine at a stage and applies that machine's functions.
func (w *Walker) take(stage int, choice []int) {
	at := &w.stops[stage]
	at.restraint = unrestrained
	if w.line.past.active && w.takeKnown(stage) {
		return
	}
	at.status, at.machine = Skipped, w.choose(stage, choice)
	if at.machine != None {
		at.status = Planned
		w.setUp(at, w.state.memory[w.line.machines[at.machine].memory:])
	}
}

// setUp shapes the visit, and places a setup ahead as soon as the machine is free.
func (w *Walker) setUp(at *stop, memory []int64) {
	m := &w.line.machines[at.machine]
	w.line.shape(&at.visit, w.job, at.machine, memory)
	if w.line.past.active && w.isPrepared(at.machine) {
		at.setup, at.never = 0, false
	}
	at.free, at.unfit = w.state.times[at.machine], false
	at.setupEnd = at.free
	if m.ahead {
		at.setupStart, at.setupEnd = w.adjust(at, at.free, at.setup)
	}
}

// pass takes the job through a stage.
func (w *Walker) pass(stage int) {
	switch at := &w.stops[stage]; at.status {
	case Planned:
		w.work(at)
	case Skipped:
		at.out = at.in
	case Known, Done:
		w.passKnown(at)
	}
}

// work is the recursion itself, for one operation.
func (w *Walker) work(at *stop) {
	m := &w.line.machines[at.machine]
	if m.InLots && w.line.Problem.Jobs[w.job].Lots > 1 {
		w.workLots(at)
		return
	}
	at.start, at.end = w.adjust(at, max(at.setupEnd, at.in.at), at.block(m))
	if at.end < at.notBefore {
		w.putOff(at)
	}
	at.leave = max(at.end, at.heldUntil)
	at.out = passage{at: at.leave + m.Transfer}
}

// block is the length of the block of work, which holds the setup unless that
// is done ahead.
func (v *visit) block(m *machine) shop.Time {
	if m.ahead {
		return v.work + v.adjustment
	}
	return v.setup + v.work + v.adjustment
}

// adjust is R_p. A block that fits nowhere is timed as if there were no
// breaks, so that the function stays total; commit counts it as a broken rule.
func (w *Walker) adjust(at *stop, ready, length shop.Time) (start, end shop.Time) {
	if calendar := w.line.machines[at.machine].calendar; !calendar.Empty() && !w.noBreaks {
		if start, end = calendar.place(ready, length, at.longestSpan); start != Forever {
			return start, end
		}
		at.unfit = true
	}
	return ready, ready + length
}

// commit stores R(a,k) for the next job, and scores this one.
func (w *Walker) commit() shop.Time {
	completion, setups := -Forever, shop.Time(0) // a known operation may have ended before the start
	s, planned := w.state, false
	for stage := range w.stops {
		switch at := &w.stops[stage]; at.status {
		case Planned:
			s.times[at.machine] = at.leave
			w.line.machines[at.machine].joinQueue(s, at.leave)
			w.line.past.use(s, at.machine)
			completion, setups, planned = max(completion, at.leave), setups+at.setup, true
			if at.never || at.unfit {
				s.Score.Broken++
			}
		case Known:
			w.leaveKnown(at)
			completion = max(completion, at.leave)
		case Skipped, Done:
		}
	}
	if w.tooLong != None {
		s.Score.Broken++
	}
	if planned {
		s.Score.Overrun += w.line.Overrun(w.job, completion)
	}
	w.setups = setups
	w.line.Tally(&s.Score, w.job, completion, setups)
	return completion
}

// Setups is the last job's setup time on all machines.
func (w *Walker) Setups() shop.Time { return w.setups }

// Waited tells, for the last job at a stage, its machine, when that was ready
// for it, and when it was there. The machine is None if nothing was planned.
func (w *Walker) Waited(stage int) (machine int, ready, arrival shop.Time) {
	at := &w.stops[stage]
	if at.status != Planned {
		return None, 0, 0
	}
	return at.machine, at.setupEnd, at.in.lot(0)
}

// Score times a plan and ranks it.
func (l *Line) Score(plan shop.Plan) Score {
	w, s := l.NewWalker(), l.Start()
	for _, job := range plan.Order {
		w.Step(s, job, plan.ChoiceOf(job))
	}
	s.Score.Broken += len(l.OrderFaults(plan.Order))
	return s.Score
}
