package engine

import (
	"slices"

	"xlsched/internal/shop"
)

// recorder writes down what a walker works out.
type recorder struct {
	*Walker

	schedule *Schedule
	visitors [][]int // by machine, the places of the jobs that it has worked
	lots     [][]Lot // by stage
	previous map[string][][]int
}

// Schedule times a plan and keeps every time. The plan may be partial; its
// started jobs must stand in front.
func (l *Line) Schedule(plan shop.Plan) *Schedule {
	p := l.Problem
	r := recorder{
		Walker:   l.NewWalker(),
		schedule: &Schedule{Plan: shop.Plan{Order: slices.Clone(plan.Order), Choice: make([][]int, len(p.Jobs))}},
		visitors: make([][]int, len(p.Machines)), lots: make([][]Lot, len(p.Stages)), previous: map[string][][]int{},
	}
	for stage := range r.stops {
		r.stops[stage].lots.record = &r.lots[stage]
	}
	for k, jobs := range l.past.behind {
		for _, job := range jobs {
			r.visitors[k] = append(r.visitors[k], slices.Index(plan.Order, job))
		}
	}
	state := l.Start()
	for place, job := range plan.Order {
		overrun := state.Score.Overrun
		r.schedule.Completion = append(r.schedule.Completion, r.Step(state, job, plan.ChoiceOf(job)))
		r.recordJob(place)
		if state.Score.Overrun > overrun {
			r.violate(MissedDeadline, None, None)
		}
	}
	faults := l.OrderFaults(plan.Order)
	r.schedule.Violations = append(r.schedule.Violations, faults...)
	r.schedule.Score = state.Score
	r.schedule.Score.Broken += len(faults)
	return r.schedule
}

func (r *recorder) violate(rule Rule, machine, other int) {
	r.schedule.Violations = append(r.schedule.Violations, Violation{rule, r.job, machine, other})
}

func (r *recorder) recordJob(place int) {
	p := r.line.Problem
	choice, row := make([]int, len(p.Stages)), make([]Operation, len(p.Machines))
	r.Chosen(choice)
	for k := range row {
		row[k] = Operation{Before: None, From: None, HeldBy: None, HeldAt: None, PutOffFor: None}
	}
	previous := r.previousStages()
	for stage := range r.stops {
		switch at := &r.stops[stage]; at.status {
		case Planned:
			r.recordPlanned(&row[at.machine], stage, previous[stage])
		case Known:
			r.recordKnown(&row[at.machine], stage, place)
		case Done:
			for _, k := range p.Able(r.job, stage) {
				row[k].Status = Done
			}
		case Skipped:
		}
	}
	for stage := range r.stops {
		if at := &r.stops[stage]; at.status == Planned {
			r.visitors[at.machine] = append(r.visitors[at.machine], place)
		}
	}
	if r.tooLong != None {
		r.violate(WaitsTooLong, r.tooLong, None)
	}
	r.schedule.Plan.Choice[r.job], r.schedule.Operations = choice, append(r.schedule.Operations, row)
}

func (r *recorder) previousStages() [][]int {
	p := r.line.Problem
	route := p.Route(r.job)
	if r.previous[route] == nil {
		for stage := range p.Stages {
			r.previous[route] = append(r.previous[route], p.PreviousStages(r.job, stage))
		}
	}
	return r.previous[route]
}

func (r *recorder) recordPlanned(op *Operation, stage int, previous []int) {
	at := &r.stops[stage]
	m := &r.line.machines[at.machine]
	op.Status, op.Free, op.Arrival, op.End, op.Leave = Planned, at.free, at.in.at, at.end, at.leave
	op.Setup, op.Work, op.Adjustment = at.setup, at.work, at.adjustment
	op.From = r.cameLast(previous, r.line.Problem.Jobs[r.job].LotCount()-1, at.in.at)
	op.Before = r.visitor(at.machine, 1)
	r.recordBlocks(op, at)
	if at.out.lots != nil {
		r.recordLots(op, stage, previous)
	}
	r.recordHold(op, at)
	if at.putOffFor != None {
		_, unmoved := r.adjust(at, max(at.setupEnd, at.in.at), at.block(m))
		if unmoved < at.end {
			op.PutOffFor, op.PutOff = at.putOffFor, at.end-unmoved
		}
	}
	r.recordPrepared(op, at.machine)
	if at.never {
		r.violate(NeverChangeover, at.machine, r.jobBefore(op))
	}
	if at.unfit {
		r.violate(FitsNoShift, at.machine, None)
	}
}

// recordBlocks finds where, within its blocks, the setup ends and the work starts and ends.
func (r *recorder) recordBlocks(op *Operation, at *stop) {
	m := &r.line.machines[at.machine]
	calendar := m.calendar
	if at.unfit {
		calendar = &Calendar{}
	}
	op.SetupStart, op.SetupEnd, op.WorkStart = at.start, at.start, at.start
	switch {
	case at.setup > 0 && m.ahead:
		op.SetupStart, op.SetupEnd = at.setupStart, at.setupEnd
	case at.setup > 0:
		op.SetupEnd = calendar.Reach(at.start, at.setup)
		op.WorkStart = min(calendar.Reach(op.SetupEnd, 1)-1, at.end)
	}
	op.WorkEnd = at.end
	if at.adjustment > 0 {
		op.WorkEnd, _ = calendar.startFor(at.end, at.adjustment, Forever)
		if pause, _ := calendar.next(op.WorkEnd - 1); pause.Start < op.WorkEnd {
			op.WorkEnd = max(pause.Start, op.WorkStart)
		}
	}
}

func (r *recorder) recordLots(op *Operation, stage int, previous []int) {
	op.Lots = slices.Clone(r.lots[stage])
	for i := range op.Lots {
		op.Lots[i].From = r.cameLast(previous, i, op.Lots[i].Arrival)
	}
	op.WorkStart = min(op.WorkStart, op.Lots[0].End)
	op.Lots[0].Start = op.WorkStart
	op.Arrival, op.From = op.Lots[0].Arrival, op.Lots[0].From
}

func (r *recorder) recordHold(op *Operation, at *stop) {
	if at.heldAt != None && (op.Leave > op.End || op.Lots != nil && op.Lots[0].Leave > op.Lots[0].End) {
		op.HeldAt, op.HeldBy = at.heldAt, r.visitor(at.heldAt, r.line.machines[at.heldAt].places)
	}
}

func (r *recorder) recordPrepared(op *Operation, k int) {
	if r.line.past.preparedFor(k) == r.job && len(r.visitors[k]) == len(r.line.past.behind[k]) {
		setup := *r.line.past.prepared[k]
		op.Prepared, op.Setup, op.SetupStart, op.SetupEnd = true, setup.Setup, setup.Start, r.line.PreparedEnd(setup)
	}
}

// jobBefore is the job whose key the machine had, or None.
func (r *recorder) jobBefore(op *Operation) int {
	if op.Before == None {
		return None
	}
	return r.schedule.Plan.Order[op.Before]
}

func (r *recorder) recordKnown(op *Operation, stage, place int) {
	at := &r.stops[stage]
	op.Status, op.End, op.Leave, op.WorkEnd = Known, at.end, at.leave, at.end
	op.Work = r.line.Problem.Jobs[r.job].Times[at.machine]
	if turn := slices.Index(r.visitors[at.machine], place); turn > 0 {
		op.Before = r.visitors[at.machine][turn-1]
	}
	r.recordHold(op, at)
	if timing := r.line.past.stages[r.job][stage].known.AsPlanned; timing.Set {
		op.SetupStart, op.WorkStart = timing.Value.SetupStart, timing.Value.WorkStart
		op.Setup, op.Adjustment = timing.Value.Setup, timing.Value.Adjustment
		calendar := r.line.Calendar(at.machine)
		op.SetupEnd = min(calendar.Reach(op.SetupStart, op.Setup), op.WorkStart)
		if start, barrier := calendar.startFor(op.End, op.Adjustment, Forever); barrier == None {
			op.WorkEnd = max(start, op.WorkStart)
		}
		op.Free, op.Arrival = op.SetupStart, op.WorkStart
	}
}

// visitor is the place of the job that machine k worked back turns ago, or None.
func (r *recorder) visitor(k, back int) int {
	if turn := len(r.visitors[k]) - back; turn >= 0 {
		return r.visitors[k][turn]
	}
	return None
}

// cameLast is the previous machine from which a lot came at its arrival, or None.
func (r *recorder) cameLast(previous []int, lot int, arrival shop.Time) int {
	for _, stage := range previous {
		if from := &r.stops[stage]; from.status != Done && from.out.lot(lot) == arrival {
			return from.machine
		}
	}
	return None
}
