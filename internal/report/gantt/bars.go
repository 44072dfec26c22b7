package gantt

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// mostLots is the number of lots beyond which those that touch are one bar.
const mostLots = 24

func timed(op *engine.Operation) bool {
	return op.Status == engine.Planned || op.Status == engine.Known
}

// Untimed reports whether an operation is known only by its finish.
func (c *Chart) Untimed(place, machine int) bool {
	return c.Schedule.Operations[place][machine].Status == engine.Known &&
		c.untimed[[2]int{c.Schedule.Plan.Order[place], machine}]
}

// begin is where an operation's first bar starts. One that is known only by its
// finish is drawn as long as its processing time.
func (c *Chart) begin(place, machine int) shop.Time {
	op := &c.Schedule.Operations[place][machine]
	if c.Untimed(place, machine) {
		return max(op.End-c.Job(place).Times[machine], min(op.End, 0))
	}
	return min(op.SetupStart, op.WorkStart)
}

// appendOperation adds an operation's bars: those in which the machine works,
// and those in which it only holds the job.
func (c *Chart) appendOperation(active, held []Bar, place, machine int) (_, _ []Bar) {
	op := &c.Schedule.Operations[place][machine]
	if !timed(op) {
		return active, held
	}
	holes := c.breaks[machine]
	if len(c.unfit) > 0 && c.unfit[[2]int{c.Schedule.Plan.Order[place], machine}] {
		holes = nil
	}
	add := func(kind Kind, from, to shop.Time, lot int) {
		if to <= from {
			return
		}
		bar := Bar{Span: Span{from, to}, Kind: kind, Place: place, Machine: machine, Lot: lot}
		bar.Known = op.Status == engine.Known && kind != Blocked
		bar.Look = c.lookOf(bar)
		if kind > Adjustment {
			held = append(held, bar)
		} else {
			active = appendOutside(active, bar, holes)
		}
	}
	if c.Untimed(place, machine) {
		holes = nil // what was reported may have run in a break
		add(Work, c.begin(place, machine), op.End, 0)
	} else {
		add(Setup, op.SetupStart, op.SetupEnd, 0)
		addWork(op, add)
		add(Adjustment, op.WorkEnd, op.End, 0)
	}
	add(Blocked, op.End, op.Leave, 0)
	return active, held
}

func addWork(op *engine.Operation, add func(kind Kind, from, to shop.Time, lot int)) {
	if len(op.Lots) == 0 {
		add(Work, op.WorkStart, op.WorkEnd, 0)
		return
	}
	first := 0
	for i, lot := range op.Lots {
		last := i == len(op.Lots)-1
		if !last && len(op.Lots) > mostLots && op.Lots[i+1].Start == lot.End {
			continue
		}
		add(Work, op.Lots[first].Start, min(lot.End, op.WorkEnd), first+1)
		if !last {
			add(Blocked, lot.End, lot.Leave, 0)
			add(Waiting, lot.Leave, op.Lots[i+1].Start, 0)
		}
		first = i + 1
	}
}

func (c *Chart) lookOf(bar Bar) Look {
	switch {
	case bar.Kind == Work && bar.Known:
		return KnownLook + Look(bar.Place%2)
	case bar.Kind == Work:
		return c.looks[bar.Place]
	case bar.Kind == Setup:
		return SetupLook
	case bar.Kind == Adjustment:
		return AdjustmentLook
	case bar.Kind == Blocked:
		return BlockedLook
	}
	return WaitingLook
}

// appendPrepared adds a setup that had begun at Now. If its job no longer comes
// next, no operation holds it.
func (c *Chart) appendPrepared(active []Bar, machine int) []Bar {
	for _, prepared := range c.Problem.Past.Prepared {
		if prepared.Machine != machine {
			continue
		}
		place := slices.Index(c.Schedule.Plan.Order, prepared.Job)
		span := Span{prepared.Start, c.line.PreparedEnd(prepared)}
		bar := Bar{Span: span, Kind: Setup, Look: SetupLook, Known: true, Place: place, Machine: machine}
		active = appendOutside(active, bar, c.breaks[machine])
	}
	return active
}
