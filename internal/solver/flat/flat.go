// Package flat lays a problem out as plain tables of 32-bit times, for the searches that
// time millions of plans. It is bookkeeping, and follows no published method.
//
// The tables only guide a search. Their times are the engine's wherever they fit 30 bits,
// and are rounded up where they do not.
package flat

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// None stands where an index would.
const None = -1

// Shop is the operations that are still to be planned. It is safe for concurrent use.
type Shop struct {
	Line *engine.Line // of legs
	Clock

	Operations []Operation // job by job, each in the order of its route
	Modes      []Mode      // operation by operation
	Machines   []Machine
	Jobs       []Job
	Pools      []int     // the members of each crew, then the copies of each tool
	Calendars  [][]Pause // empty where the Clock counts working time

	Past     engine.Score // of the jobs that are complete
	MeanTime float64      // of an operation's quickest mode, in ticks; at least 1

	operationOf []int32 // by the id of a step
}

// Operation is a step of a job.
type Operation struct {
	Job, Step          int32
	Previous, Next     int32 // in its job, or None
	FirstMode, EndMode int32 // its modes are those from the first to before the second
}

// Mode is one way to do an operation.
type Mode struct {
	Operation, Machine int32
	Time, Transfer     int32 // the second is 0 for a job's last operation
	Key                int32 // in its machine's setups

	SetupCrew, Crew, Tool   int32 // the pools of which it takes one member, or None
	SetupCalendar, Calendar int32 // or None
}

// Job holds the operations from First to before End. It has none if it is complete.
type Job struct {
	First, End int32
	Release    int32 // when it reaches the first
}

// Machine is a machine as the past has left it.
type Machine struct {
	Free      int32
	Ahead     bool // its setup need not wait for the job
	Apart     bool // its setup is a block of its own
	Unlimited bool
	HasSetups bool

	Keys   int32   // their number, which is also the key of the machine before its first operation
	setups []int32 // see Into
}

// Never is the setup of a forbidden changeover.
const Never = -1

// Into lists the setups into a key, by the key before.
func (m *Machine) Into(key int32) []int32 { return m.setups[key*(m.Keys+1):][:m.Keys+1] }

// Horizon lies well past the end of any plan worth trying, given the makespan of one.
func Horizon(makespan shop.Time) shop.Time { return 3*max(makespan, 0) + shop.Week }

// New lays out a problem that Takes accepts. It knows no break after the horizon.
func New(line *engine.Line, horizon shop.Time) *Shop {
	// The first round only gathers the times, to find the tick.
	trial := newLayout(line, horizon, 0)
	trial.addAll()
	l := newLayout(line, horizon, trial.chooseTick())
	l.addAll()
	return l.Shop
}

// ModeOn is an operation's mode on a machine, or None.
func (s *Shop) ModeOn(operation, machine int32) int32 {
	op := &s.Operations[operation]
	for mode := op.FirstMode; mode < op.EndMode; mode++ {
		if s.Modes[mode].Machine == machine {
			return mode
		}
	}
	return None
}

// HasSetups reports whether any operation can have a setup.
func (s *Shop) HasSetups() bool {
	return slices.ContainsFunc(s.Machines, func(m Machine) bool { return m.HasSetups })
}

// HasAlternatives reports whether any operation has several modes.
func (s *Shop) HasAlternatives() bool { return len(s.Modes) > len(s.Operations) }

// List is a plan's modes, in the order of its legs.
func (s *Shop) List(plan shop.Plan) []int32 {
	list, routes := make([]int32, 0, len(s.Operations)), s.Line.Routes()
	for _, leg := range s.Line.WithAllLegs(plan).Legs {
		for _, a := range leg.Operations {
			if operation := s.operationOf[routes.ID(a.Job, a.Step)]; operation != None && !leg.SetupOnly {
				list = append(list, s.ModeOn(operation, int32(a.Machine)))
			}
		}
	}
	return list
}

// Plan makes a leg of each mode of a list. It is for a problem with overtaking.
func (s *Shop) Plan(list []int32) shop.Plan {
	plan := s.Line.Problem.Listed()
	plan.Legs = make([]shop.Leg, len(list))
	assignments := make([]shop.Assignment, len(list))
	for i, mode := range list {
		op := &s.Operations[s.Modes[mode].Operation]
		assignments[i] = shop.Assignment{Job: int(op.Job), Step: int(op.Step), Machine: int(s.Modes[mode].Machine)}
		plan.Legs[i].Operations = assignments[i : i+1 : i+1]
	}
	return plan
}
