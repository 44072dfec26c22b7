package classic

// This file runs the branch and bound (Gmys et al. 2020; see branch_and_bound.go) in
// rounds with a rising cutoff, which is iterative deepening (Korf 1985, "Depth-first
// iterative-deepening: an optimal admissible tree search").
//
// So each round that ends gives a lower bound, and a poor incumbent costs little. The
// estimates of a proof's work, which decide how much of the threads it takes from the
// heuristics, are our own, and their numbers are empirical.

import (
	"math"

	"xlsched/internal/solver/search"
)

// The share of every thread that branch and bound claims.
const (
	proofShareAtFirst    = 10
	proofShareOutOfReach = 2
	proofShareInReach    = 200
)

const (
	// roundGrowth is how many times the last round's work the next should take.
	roundGrowth = 4
	// growthDamping discounts the growth rate when it is extrapolated: the rate
	// falls as the cutoff rises, and the incumbent may still improve.
	growthDamping = 0.6
	// earlyWorkSkew is how far work ÷ fraction done overstates a round: the
	// first children, with the lowest bounds, have by far the largest subtrees.
	earlyWorkSkew = 300
)

// branchAndBound raises the cutoff until it meets the incumbent. It takes a
// round's work to grow as exp(rate × cutoff), and measures the rate on the last
// two rounds.
func (p *problem) branchAndBound(run *search.Run) {
	best := newIncumbent(p, run)
	t := newTree(p, run, best)
	best.stateBound(p.oneMachineBound(run))
	for step, lastWork := 1.0, int64(1); best.improvable(); {
		proved := best.lowerBound()
		cutoff, before := min(proved+int64(step), best.value), run.SpentOnAllThreads()
		if !t.round(cutoff) {
			return
		}
		best.stateBound(int64(t.cutoff))
		if int64(t.cutoff) >= best.value {
			return
		}
		work := run.SpentOnAllThreads() - before
		rate := max(math.Log(float64(work)/float64(lastWork)), 0.01) / float64(cutoff-proved)
		step, lastWork = max(min(math.Log(roundGrowth)/rate, 2*step), 1), work
		gap := float64(best.value - cutoff)
		if gap < 2*step {
			step *= 2 // the next round may as well be the last
		}
		t.progress.proofWork = float64(work) * math.Exp(growthDamping*rate*gap)
		t.refresh()
	}
}

// proofProgress is what is known of the work that a proof still takes.
type proofProgress struct {
	roundStart int64   // the work that this thread spent before this round
	roundDone  float64 // the fraction of this round that this thread has done, if siblings' subtrees were of one size
	proofWork  float64 // the estimated work of the final round, whose cutoff is the incumbent's value
}

// claimShare takes most of the threads while a proof is in reach, and else a
// little. Early estimates are poor, so it does not give up before it has spent a
// fiftieth of what it could.
func (p *proofProgress) claimShare(run *search.Run, mustProve bool) {
	run.SetShare(proofShareInReach)
	available := float64(run.RemainingOnAllThreads()) // with that share
	roundWork := float64(run.Spent()-p.roundStart) / (p.roundDone * earlyWorkSkew)
	if !mustProve && max(p.proofWork, roundWork) > available && float64(run.Spent())*float64(run.Threads()) > available/50 {
		run.SetShare(proofShareOutOfReach / run.Threads())
	}
}
