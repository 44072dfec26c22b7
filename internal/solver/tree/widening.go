package tree

// This file chooses the widths of the iterative beam search (Libralesso et al. 2022; see
// beam.go), and its share of the threads. Both follow from whether a proof is in reach. The
// choice is our own, and its numbers are empirical.

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/solver/search"
)

const (
	widthGrowth     = 6   // the factor from one width to the next
	costlyDivisor   = 100 // a pass is costly above the remaining work divided by this
	shareOutOfReach = 4   // of an Adaptive search, beside heuristics that have 10
	hopelessChoices = 1e5 // with more choices of machines for a job, even the first pass would hardly end
)

type widening struct {
	*beam

	adaptive bool
	share    int // that the search was given
	forecast search.Forecast
}

func newWidening(b *brancher, mode Mode) *widening {
	return &widening{beam: newBeam(b), adaptive: mode == Adaptive, share: b.run.Share()}
}

// iterate runs ever wider passes. It reports whether the search has ended, and
// is false if only memory has run out.
func (w *widening) iterate() (ended bool) {
	if w.adaptive && w.choicesPerJob() > hopelessChoices {
		return true
	}
	w.claimShare(w.isSmall())
	for width := 1; width <= w.widest; {
		before := w.run.SpentOnAllThreads()
		leastDropped, finished := w.pass(width)
		if !finished || w.publish(leastDropped) {
			return true
		}
		if width == w.widest {
			break
		}
		next := w.nextWidth(leastDropped, w.run.SpentOnAllThreads()-before)
		if next <= width {
			return true
		}
		width = next
	}
	w.claimShare(false)
	return false
}

func (w *widening) claimShare(inReach bool) {
	if inReach || !w.adaptive {
		w.run.SetShare(w.share)
	} else {
		w.run.SetShare(min(w.share, shareOutOfReach))
	}
}

// nextWidth claims a share for the pass after one that took the given work, and returns its
// width. That is no wider if no further pass is worth its work.
//
// A pass that drops nothing costs no more for being too wide, so in reach of a proof the
// widest comes as soon as passes are costly. Otherwise it would not end, and the rising
// bounds of narrower passes are worth more.
func (w *widening) nextWidth(leastDropped engine.Score, work int64) int {
	w.forecast.Add(leastDropped.First, work)
	w.claimShare(true)
	available := w.run.RemainingOnAllThreads()
	inReach := w.isSmall() || w.proofWork(leastDropped) <= float64(available)
	w.claimShare(inReach)
	switch {
	case inReach && work > available/costlyDivisor:
		return w.widest
	case !inReach && w.adaptive:
		affordable := w.run.RemainingOnAllThreads() / max(work, 1)
		return min(w.width*int(min(widthGrowth, affordable)), w.widest)
	}
	return min(w.width*widthGrowth, w.widest)
}

// isSmall reports whether there are so few prefixes that a proof is likely, whatever the bounds.
func (w *widening) isSmall() bool {
	jobs, choices := w.jobs-len(w.line.Problem.Past.Started), w.choicesPerJob()
	return jobs <= 18 && choices == 1 || jobs <= 9 && choices <= 64
}

// choicesPerJob is in how many ways a job could choose its machines.
func (w *widening) choicesPerJob() float64 {
	choices := 1.0
	for _, stage := range w.stages {
		choices *= float64(len(stage.machines))
	}
	return choices
}

// proofWork estimates that of a pass that drops nothing. The growth slows as the layers fill
// up with all the sets of jobs there are, so only a part of the gap counts.
func (w *widening) proofWork(leastDropped engine.Score) float64 {
	const gapDivisor = 3
	cutoff := w.cutoff()
	if cutoff.Broken > 0 || cutoff.Overrun != leastDropped.Overrun {
		return math.Inf(1)
	}
	return w.forecast.Work(leastDropped.First + (cutoff.First-leastDropped.First)/gapDivisor)
}
