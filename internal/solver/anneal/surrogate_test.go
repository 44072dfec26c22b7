package anneal

import (
	"slices"
	"testing"

	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/wide"
)

func TestEveryLineHasASurrogateForTheVectorKernels(t *testing.T) {
	for seed := range uint64(300) {
		in := instanceOf(randomProblem(seed))
		p := withResumableBreaks(asChain(withFewLots(in))).Line.Problem
		if !wide.Takes(p) || len(p.Jobs) != in.Jobs() || slices.ContainsFunc(p.Breaks, func(b shop.Break) bool { return !b.Resume }) {
			t.Errorf("seed %d: the surrogate is no chain of the same jobs with resumable breaks", seed)
		}
	}
}

func TestManyLotsAreSearchedAsFewThatStillFitAShift(t *testing.T) {
	p := shoptest.Plain([][]int{{60, 60}, {6000, 6000}})
	p.Machines[0].InLots, p.Jobs[0].Lots, p.Jobs[1].Lots = true, 1000, 1000
	p.Breaks = []shop.Break{{Start: 8 * shop.Hour, Length: 16 * shop.Hour, Period: shop.Day}}
	jobs := withFewLots(instanceOf(p)).Line.Problem.Jobs
	if jobs[0].Lots != 12 || jobs[1].Lots != 99 {
		t.Errorf("%d and %d lots, want 12, and 99 of about an hour", jobs[0].Lots, jobs[1].Lots)
	}
}
