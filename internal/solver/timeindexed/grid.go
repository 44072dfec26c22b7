package timeindexed

// This file cuts time into ticks for the time-indexed relaxation (Hoitomt et al. 1993;
// see timeindexed.go). The treatment of calendars is our own.
//
// Every moment and every length is rounded down. That maps any plan to one on the grid
// that costs no more: operations that did not overlap still do not, and each still covers
// at least its rounded length in ticks during which its machine works.

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// grid counts ticks of working time. It leaves out the breaks in which no machine works.
type grid struct {
	tick    shop.Time
	moments []shop.Time // by tick, its first moment; the last tick stands for all later time
}

func newGrid(common *engine.Calendar, from, until, tick shop.Time) *grid {
	g := &grid{tick: tick}
	for moment := from; moment <= until; moment = common.Reach(moment, tick) {
		g.moments = append(g.moments, moment)
	}
	return g
}

func (g *grid) lastTick() int { return len(g.moments) - 1 }

// tickAt is the tick in which a moment lies, and 0 for one before the grid.
func (g *grid) tickAt(moment shop.Time) int {
	begun, _ := slices.BinarySearch(g.moments, moment+1)
	return max(begun-1, 0)
}

// ticksIn is how many whole ticks a length holds.
func (g *grid) ticksIn(length shop.Time) int { return int(min(length/g.tick, math.MaxInt32/2)) }

// timetable converts between ticks and a machine's slots, which are the ticks in which
// it works at all, numbered from 0.
type timetable struct {
	slots   int
	slotAt  []int32 // by tick: how many slots lie before it
	barrier []int32 // by slot: the next later one that follows a break which no block may span
	passOn  []int32 // by slot: the tick at which a job whose work ends before it reaches its next step
}

// timetableKey is all that a timetable depends on, beside the grid.
type timetableKey struct {
	calendar *engine.Calendar
	transfer shop.Time
}

func (g *grid) newTimetable(key timetableKey) *timetable {
	t := &timetable{slotAt: make([]int32, len(g.moments)), passOn: make([]int32, 1, len(g.moments))}
	arrival := 0
	for tick := 1; tick < len(g.moments); tick++ {
		if key.calendar.Open(g.moments[tick-1], g.moments[tick]) > 0 {
			for arrival < g.lastTick() && g.moments[arrival+1] <= g.moments[tick]+key.transfer {
				arrival++
			}
			t.slots++
			t.passOn = append(t.passOn, int32(arrival))
		}
		t.slotAt[tick] = int32(t.slots)
	}

	t.barrier = slices.Repeat([]int32{math.MaxInt32}, t.slots+1)
	var slot int32
	for pause := range key.calendar.Pauses(g.moments[0], g.moments[g.lastTick()]) {
		for barrier := t.slotAt[g.tickAt(pause.Start)]; !pause.Resume && slot < barrier; slot++ {
			t.barrier[slot] = barrier
		}
	}
	return t
}
