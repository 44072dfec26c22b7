package flat

// This file fills the tables from the engine's routes and from the state that the past has
// left. It is bookkeeping, and follows no published method.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const mostPauses = 1 << 16 // of one calendar

// layout is a Shop under construction.
type layout struct {
	*Shop

	start   *engine.State
	walker  *engine.Walker
	horizon shop.Time
	leftOut *engine.Calendar // the breaks that the ticks leave out

	keyer        keyer
	keys         []map[key]keyed // by machine
	longestSetup []shop.Time     // by machine
	calendars    map[*engine.Calendar]int32

	divisor   shop.Time // the greatest common divisor of all times so far
	totalWork float64   // no plan ends more than this after the horizon
}

// newLayout with a tick of 0 only gathers the times.
func newLayout(line *engine.Line, horizon, tick shop.Time) *layout {
	l := &layout{
		Shop: &Shop{Line: line, Clock: Clock{Tick: tick}}, start: line.Start(), walker: line.NewWalker(), horizon: (horizon/shop.Day + 1) * shop.Day,
		keyer: newKeyer(line), keys: keysOf(line), longestSetup: make([]shop.Time, len(line.Problem.Machines)), calendars: map[*engine.Calendar]int32{},
	}
	l.Pools, _ = poolsOf(line)
	l.Past = l.start.Score
	l.leftOut = l.sharedCalendar()
	return l
}

// sharedCalendar is the breaks that working time can leave out: none, unless every block has
// the same, may run across them all, and takes time. A transfer goes on during a break.
func (l *layout) sharedCalendar() *engine.Calendar {
	shared, none := l.Line.Calendar(0), &engine.Calendar{}
	if l.Line.Features&(shop.FeatureLots|shop.FeatureBuffers) != 0 {
		return none
	}
	for _, step := range l.Line.Routes().Steps {
		for i := range step.Modes {
			mode := &step.Modes[i]
			setup, work := l.Line.CalendarsOf(step.Job, step.Index, mode.Machine)
			if setup != shared || work != shared || mode.Time == 0 || mode.Transfer() > 0 {
				return none
			}
		}
	}
	count := 0
	for pause := range shared.Pauses(0, l.horizon) {
		count++
		if !pause.Resume || pause.End == engine.Forever || count > mostPauses {
			return none
		}
	}
	return shared
}

// ticks rounds a length up.
func (l *layout) ticks(t shop.Time) int32 {
	if l.Tick == 0 {
		l.divisor = shop.GCD(l.divisor, t)
		return 0
	}
	return int32(min((t+l.Tick-1)/l.Tick, Latest))
}

// tickAt is the first tick from a moment on.
func (l *layout) tickAt(t shop.Time) int32 { return l.ticks(l.leftOut.Open(0, max(t, 0))) }

// chooseTick takes the times' common divisor, or a longer tick if a plan could
// otherwise overflow. Half the range is left for rounding up.
func (l *layout) chooseTick() shop.Time {
	return max(l.divisor, shop.Time((float64(l.horizon)+l.totalWork)/(Latest/2))+1)
}

func (l *layout) addAll() {
	p := l.Line.Problem
	var closed int32
	for pause := range l.leftOut.Pauses(0, l.horizon) {
		closed += l.ticks(min(pause.End, l.horizon) - max(pause.Start, 0))
		l.Stops = append(l.Stops, Stop{l.tickAt(pause.Start), closed})
	}
	for k := range p.Machines {
		m, setups := &p.Machines[k], l.setupsOf(k)
		l.Machines = append(l.Machines, Machine{
			Free: l.tickAt(l.start.Free(k)), Ahead: m.SetsUpAhead(), Apart: m.SetsUpApart(), Unlimited: m.Unlimited,
			Keys: int32(len(l.keys[k])), setups: setups, HasSetups: slices.ContainsFunc(setups, func(setup int32) bool { return setup != 0 }),
		})
	}
	l.operationOf = slices.Repeat([]int32{None}, len(l.Line.Routes().Steps))
	for job := range p.Jobs {
		l.addJob(job)
	}
	l.MeanTime = max(l.MeanTime/float64(len(l.Operations)), 1)
}

func (l *layout) addJob(job int) {
	routes, data := l.Line.Routes(), &l.Line.Problem.Jobs[job]
	l.ticks(data.Due.Value)
	l.ticks(data.Deadline.Value)
	own := Job{First: int32(len(l.Operations))}
	for index := range routes.Of(job) {
		id, next := routes.ID(job, index), int32(len(l.Operations))
		step := &routes.Steps[id]
		if step.Status != engine.Planned {
			continue
		}
		op := Operation{Job: int32(job), Step: int32(index), Previous: None, Next: None, FirstMode: int32(len(l.Modes))}
		if next == own.First {
			own.Release = l.tickAt(l.Line.Arrival(l.start, id))
		} else {
			op.Previous, l.Operations[next-1].Next = next-1, next
		}
		l.addModes(step, next)
		op.EndMode = int32(len(l.Modes))
		l.Operations, l.operationOf[id] = append(l.Operations, op), next
	}
	own.End = int32(len(l.Operations))
	for i := len(l.Modes) - 1; i >= 0 && own.First < own.End && l.Modes[i].Operation == own.End-1; i-- {
		l.Modes[i].Transfer = 0
	}
	l.Jobs = append(l.Jobs, own)
}

func (l *layout) addModes(step *engine.Step, operation int32) {
	p := l.Line.Problem
	least, longest := int32(Latest), shop.Time(0)
	for i := range step.Modes {
		data := &step.Modes[i]
		setupCalendar, calendar := l.Line.CalendarsOf(step.Job, step.Index, data.Machine)
		mode := Mode{
			Operation: operation, Machine: int32(data.Machine), Time: l.ticks(data.Time), Transfer: l.ticks(data.Transfer()),
			Key:       l.keys[data.Machine][l.keyer.keyOf(step, data)].number,
			SetupCrew: crewOf(data.SetupStaff), Crew: crewOf(data.Staff), Tool: None,
			SetupCalendar: l.calendarOf(setupCalendar), Calendar: l.calendarOf(calendar),
		}
		if data.Tool != engine.None {
			mode.Tool = int32(len(p.Crews) + data.Tool)
		}
		if lots := p.Jobs[step.Job].LotCount(); p.Machines[data.Machine].InLots && l.Tick == 0 {
			l.divisor = shop.GCD(shop.GCD(l.divisor, data.Time/shop.Time(lots)), min(data.Time%shop.Time(lots), 1))
		}
		l.Modes = append(l.Modes, mode)
		least, longest = min(least, mode.Time), max(longest, data.Time+data.Transfer()+l.longestSetup[data.Machine])
	}
	l.MeanTime += float64(least)
	l.totalWork += float64(longest)
}

func crewOf(staff shop.Staff) int32 {
	if len(staff) == 0 {
		return None
	}
	return int32(staff[0].Crew)
}

func (l *layout) calendarOf(calendar *engine.Calendar) int32 {
	if calendar == l.leftOut || calendar.Empty() {
		return None
	}
	if index, seen := l.calendars[calendar]; seen {
		return index
	}
	var pauses []Pause
	for pause := range calendar.Pauses(0, l.horizon) {
		pauses = append(pauses, Pause{l.ticks(max(pause.Start, 0)), l.ticks(min(pause.End, l.horizon)), pause.Resume})
		if len(pauses) == mostPauses {
			break
		}
	}
	l.calendars[calendar], l.Calendars = int32(len(l.Calendars)), append(l.Calendars, pauses)
	return l.calendars[calendar]
}
