package worklist

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/report/timespan"
	"xlsched/internal/shop"
)

// machineList is a machine's list while its operations are gone through in order.
type machineList struct {
	line     *engine.Line
	schedule *engine.Schedule
	machine  int
	now      shop.Time
	key      string // that it is set up for
	loads    int
	tasks    []Task

	isPastTrace bool // the key that deleted jobs have left has had its turn
}

// machineTasks overwrites the room that it is given.
func machineTasks(line *engine.Line, s *engine.Schedule, machine int, room []Task) []Task {
	l := &machineList{line: line, schedule: s, machine: machine, now: max(line.Problem.Past.Now.Value, 0), tasks: room[:0]}
	if m := &line.Problem.Machines[machine]; m.Setups != nil && m.SetUpFor.Set {
		l.key = m.Setups.Keys[m.SetUpFor.Value]
	}
	ids := s.OnMachine(machine)
	planned := slices.IndexFunc(ids, func(id int) bool { return s.Operations[id].Status == engine.Planned })
	if planned < 0 {
		planned = len(ids)
	}
	for _, id := range ids[:planned] {
		l.addOperation(id)
	}
	if !slices.ContainsFunc(ids[planned:], func(id int) bool { return s.Operations[id].Prepared }) {
		l.addAbandoned()
	}
	for _, id := range ids[planned:] {
		l.addOperation(id)
	}
	slices.SortStableFunc(l.tasks, func(a, b Task) int { return cmp.Compare(l.sortsAt(a), l.sortsAt(b)) })
	return l.tasks
}

// sortsAt keeps what has begun in the machine's order, since a reported task has no start.
func (l *machineList) sortsAt(task Task) shop.Time { return max(task.Start, l.now) }

// addOperation adds what is not over of an operation, or of the whole load that it leads.
func (l *machineList) addOperation(id int) {
	op := &l.schedule.Operations[id]
	if l.schedule.LeaderOf(id) != id {
		return
	}
	if trace := l.line.Problem.TraceOn(l.machine); trace != nil && !l.isPastTrace && !l.schedule.FollowsTrace(trace, id) {
		l.key, l.isPastTrace = trace.KeyName(&l.line.Problem.Machines[l.machine]), true
	}
	from := l.changeTo(op.Job)
	if op.Cold {
		from = ""
	}
	if !op.Timed() {
		return
	}
	task := Task{Operation: id, Job: op.Job, Machine: l.machine, Tool: sharedBy(op).Tool, Reported: op.Reported}
	load := []int{id}
	if op.Load() != nil {
		l.loads++
		task.Load, load = l.loads, op.Load()
	}
	if op.Status == engine.Known && op.End <= l.now {
		return
	}
	if op.Setup > 0 && op.SetupEnd > l.now {
		l.addSetup(task, timespan.Span{Start: op.SetupStart, End: op.SetupEnd}, sharedBy(op).SetupStaff, from)
	}
	task.Span, task.Staff, task.Begun = timespan.Span{Start: op.WorkStart, End: op.End}, sharedBy(op).Staff, op.WorkStart < l.now
	if op.Reported {
		task.Start, task.Begun = l.now, true
	}
	for _, id := range load {
		own := &l.schedule.Operations[id]
		task.Operation, task.Job, task.Tool = id, own.Job, sharedBy(own).Tool
		l.tasks = append(l.tasks, task)
	}
}

var onALine = engine.InShop{Tool: engine.None}

// sharedBy has an operation's crews and tool.
func sharedBy(op *engine.Operation) *engine.InShop { return cmp.Or(op.Shop, &onALine) }

// addAbandoned adds a setup that had begun at Now, and that no operation has.
func (l *machineList) addAbandoned() {
	for _, setup := range l.line.Problem.Past.Prepared {
		if setup.Machine != l.machine {
			continue
		}
		from, mode := l.changeTo(setup.Job), &engine.Mode{Tool: engine.None}
		if l.line.Routes() != nil {
			mode = l.line.ModeOf(setup.Job, setup.Step, l.machine)
		}
		if end := l.line.PreparedEnd(setup); end > l.now {
			task := Task{Operation: engine.None, Job: setup.Job, Machine: l.machine, Tool: mode.Tool}
			l.addSetup(task, timespan.Span{Start: setup.Start, End: end}, mode.SetupStaff, from)
		}
	}
}

func (l *machineList) addSetup(task Task, span timespan.Span, staff shop.Staff, from string) {
	task.Span, task.IsSetup, task.Begun, task.Staff, task.From, task.To = span, true, span.Start < l.now, staff, from, l.key
	l.tasks = append(l.tasks, task)
}

// changeTo sets the machine up for a job, and gives the key that it had.
func (l *machineList) changeTo(job int) (from string) {
	from = l.key
	if setups := l.line.Problem.Machines[l.machine].Setups; setups != nil {
		l.key = setups.Keys[setups.KeyOf[job]]
	}
	return from
}
