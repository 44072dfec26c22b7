package gantt

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file rounds a row's bars to whole slots, for a sheet whose cells are the slots.

// Cells fits a row's bars to the slots: for each slot, the index of the bar
// that it shows, or engine.None. A slot shows what fills most of it, except that
// an operation which would not be seen at all takes a slot that another can
// spare.
func (a Axis) Cells(bars []Bar) []int {
	cells := a.fullest(bars)
	shown := map[Part]int{} // how many slots each has
	for s, i := range cells {
		if i != engine.None && !a.Slots[s].Shrunk {
			shown[bars[i].Part()]++
		}
	}
	for i, bar := range bars {
		if bar.Kind == Work && shown[bar.Part()] == 0 {
			a.makeRoom(cells, bars, i, shown)
		}
	}
	return cells
}

// Part is the work, the setup or another kind of time of one operation. It may have several bars.
type Part struct {
	kind      Kind
	operation int
}

// Part is the one that the bar draws.
func (b Bar) Part() Part { return Part{b.Kind, b.Operation} }

// ShowsInBand reports whether a bar is drawn where a standstill is shrunk: a wash,
// and the work of an unlimited machine.
func (c *Chart) ShowsInBand(bar Bar) bool {
	return bar.Look == WashLook || bar.Look == FurtherLook || bar.Kind == Work && c.Problem.Machines[bar.Machine].Unlimited
}

// fullest gives each slot the bar that fills most of it, or none if the row is idle for most of it.
func (a Axis) fullest(bars []Bar) []int {
	cells := make([]int, len(a.Slots))
	first := 0
	for s, slot := range a.Slots {
		for first < len(bars) && bars[first].End <= slot.Start {
			first++
		}
		var most, filled shop.Time
		for i := first; i < len(bars) && bars[i].Start < slot.End; i++ {
			share := bars[i].Within(slot.Span)
			filled += share
			if share > most {
				cells[s], most = i, share
			}
		}
		if 2*filled < slot.Length() {
			cells[s] = engine.None
		}
		for i := first; slot.Shrunk && i < len(bars) && bars[i].Start < slot.End; i++ {
			if a.chart.ShowsInBand(bars[i]) {
				cells[s] = i
			}
		}
	}
	return cells
}

// makeRoom gives a bar one of the slots that it touches, unless that would hide
// other work. It changes cells and shown.
func (a Axis) makeRoom(cells []int, bars []Bar, index int, shown map[Part]int) {
	bar, best := bars[index], engine.None
	first, _ := a.SlotAt(bar.Start)
	last, _ := a.SlotAt(bar.End - 1)
	for s := first; s <= last; s++ {
		if i := cells[s]; a.Slots[s].Shrunk || i != engine.None && bars[i].Kind == Work && shown[bars[i].Part()] < 2 {
			continue
		}
		if best == engine.None || bar.Within(a.Slots[s].Span) > bar.Within(a.Slots[best].Span) {
			best = s
		}
	}
	if best == engine.None {
		return
	}
	if i := cells[best]; i != engine.None {
		shown[bars[i].Part()]--
	}
	cells[best] = index
	shown[bar.Part()]++
}
