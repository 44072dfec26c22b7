package anneal

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
)

// A stand-in is a problem that is close to the real one and easier to search.
// Plans found for it are timed on the real one before they count.

// smoothed lets all work run across breaks, and lengthens them by about what is
// lost in front of each. Which blocks happen to fit a shift changes with every
// move, and that noise would drown the differences between good and bad
// batches. It returns nil if there is nothing to smooth.
func smoothed(traits *build.Traits) *build.Traits {
	p := *traits.Line.Problem
	if !slices.ContainsFunc(p.Breaks, func(b shop.Break) bool { return !b.Resume }) {
		return nil
	}
	p.Breaks = slices.Clone(p.Breaks)
	lost := shop.Time(traits.MeanLoad*0.4) / shop.Minute * shop.Minute
	for i := range p.Breaks {
		if b := &p.Breaks[i]; !b.Resume {
			b.Start, b.Length, b.Resume = b.Start-lost, b.Length+lost, true
		}
	}
	return withProblem(traits, &p)
}

// coarsened moves jobs in a few large lots instead of many small ones, so that
// a move costs little to time. It returns nil if they are few already.
func coarsened(traits *build.Traits) *build.Traits {
	const fewLots = 12
	p := *traits.Line.Problem
	p.Jobs = slices.Clone(p.Jobs)
	longestLot := engine.Forever
	for k := range p.Machines {
		if p.Machines[k].InLots {
			longestLot = min(longestLot, traits.Line.Calendar(k).LongestStretch(0)/8+1)
		}
	}
	before, after := 0, 0
	for j := range p.Jobs {
		job := &p.Jobs[j]
		before += job.LotCount()
		job.Lots = min(job.LotCount(), max(fewLots, int(slices.Max(job.Times)/longestLot)))
		after += job.Lots
	}
	if before < 3*after || !slices.ContainsFunc(p.Machines, func(m shop.Machine) bool { return m.InLots }) {
		return nil
	}
	return withProblem(traits, &p)
}

func withProblem(traits *build.Traits, p *shop.Problem) *build.Traits {
	standIn := *traits
	standIn.Line = engine.NewLine(p)
	return &standIn
}
