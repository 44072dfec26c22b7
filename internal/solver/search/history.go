package search

// This file records when a search made its gains, and judges from that whether it was
// still improving when it stopped. The rule is our own.

import (
	"math"
	"slices"

	"xlsched/internal/engine"
)

// Annealing makes small gains up to its end by design, so those say nothing of what more
// time would bring. Both figures are empirical.
const (
	WorthwhileGain = 0.005   // of the objective, or of the time past deadlines
	LastPart       = 1.0 / 3 // of the budget that was used
)

// History is the incumbent's score over the course of a search. The zero value is that of no search.
type History struct {
	Incumbents []Incumbent // each better than the one before
	Used       int64       // of one thread's budget, in the budget's unit
}

// Incumbent is a best score so far, and how much of the budget was used when it came.
type Incumbent struct {
	Score engine.Score
	Used  int64
}

func (h *History) note(score engine.Score, used int64) {
	h.Used = max(h.Used, used)
	if len(h.Incumbents) == 0 || score.Better(h.Incumbents[len(h.Incumbents)-1].Score) {
		h.Incumbents = append(h.Incumbents, Incumbent{score, h.Used})
	}
}

// Then is the history of this search followed by another of the same problem.
func (h History) Then(later History) History {
	both := History{slices.Clone(h.Incumbents), h.Used}
	for _, incumbent := range later.Incumbents {
		both.note(incumbent.Score, h.Used+incumbent.Used)
	}
	both.Used = h.Used + later.Used
	return both
}

// Trend is how a search was going when it stopped. Gains are from 0 to 1.
type Trend struct {
	LastGainAt float64 // the part of the search after which all gains together were not worthwhile
	LateGain   float64 // over its LastPart
}

// IsImproving reports whether the last part of the search made a worthwhile gain.
func (t Trend) IsImproving() bool { return t.LateGain >= WorthwhileGain }

// Trend reports false if nothing was searched.
func (h History) Trend() (trend Trend, searched bool) {
	if len(h.Incumbents) == 0 || h.Used == 0 {
		return trend, false
	}
	final := h.Incumbents[len(h.Incumbents)-1].Score
	for i, incumbent := range h.Incumbents {
		left := gain(incumbent.Score, final)
		if left >= WorthwhileGain {
			trend.LastGainAt = float64(h.Incumbents[i+1].Used) / float64(h.Used)
		}
		if float64(incumbent.Used) <= (1-LastPart)*float64(h.Used) {
			trend.LateGain = left
		}
	}
	return trend, true
}

// gain is by what share the first part of a score that differs has fallen. The second objective does not count.
func gain(from, to engine.Score) float64 {
	switch {
	case from.Broken != to.Broken:
		return 1
	case from.Overrun != to.Overrun:
		return 1 - float64(to.Overrun)/float64(from.Overrun)
	case from.First == to.First:
		return 0
	}
	was, is := float64(from.First), float64(to.First)
	return min(1, (was-is)/max(math.Abs(was), math.Abs(is))) // lateness may be negative
}
