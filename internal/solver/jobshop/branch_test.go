package jobshop

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/engine"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/search"
)

// branchAlone has no other method to find the optimum for the tree. Its turns are so short
// that the threads share even a small tree.
func branchAlone(t *testing.T, line *engine.Line, threads int) (result search.Result, helped bool) {
	t.Helper()
	workers := make([]search.Worker, threads)
	workers[0] = search.Worker{{Method: func(run *search.Run) {
		NewInstance(line).Branch(run)
		helped = run.SpentOnAllThreads() > run.Spent()
	}}}
	portfolio := search.Portfolio{Line: line, Start: line.WithAllLegs(line.Problem.Listed()), Workers: workers, Work: 20_000_000, Turn: 10_000}
	result = portfolio.Search(t.Context())
	return result, helped
}

// The tests of package solver hold one thread against enumeration. That reaches only trees too small to be shared.
func TestThreadsProveWhatOneDoesAndRepeat(t *testing.T) {
	shared := 0
	for seed := range uint64(90) {
		p := shoptest.Random(rand.New(rand.NewPCG(seed, 16)), shoptest.Mix{
			Jobs: 4, Stages: 2, Core: seed%4 > 0, Rules: seed%3 == 0, Real: seed%5 == 0, Replan: seed%7 == 0, Shop: true,
		})
		line, threads := engine.NewLine(p), 2+int(seed%2)
		want, _ := branchAlone(t, line, 1)
		got, helped := branchAlone(t, line, threads)
		for _, pair := range [][2]search.Result{{got, want}, {want, got}} {
			claim, other := pair[0], pair[1].Score
			if claim.Complete && other.Broken == 0 && other.Better(claim.Score) || other.Feasible() && (claim.Infeasible || claim.Bound.Set && claim.Bound.Value > other.First) {
				t.Fatalf("seed %d: %+v is claimed, but %+v can be had", seed, claim, other)
			}
		}
		if got.Bound.Set && want.Bound.Set && got.Complete == want.Complete && got.Bound != want.Bound {
			t.Fatalf("seed %d: %d threads prove %v, and one %v", seed, threads, got.Bound, want.Bound)
		}
		if !helped {
			continue
		}
		shared++
		again, _ := branchAlone(t, line, threads)
		if diff := cmp.Diff(got, again); diff != "" {
			t.Fatalf("seed %d: a second run differs:\n%s", seed, diff)
		}
	}
	if shared < 10 {
		t.Errorf("the threads shared only %d trees", shared)
	}
}
