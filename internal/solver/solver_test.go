package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver"
)

func enumerate(p *shop.Problem) engine.Score {
	line, best := engine.NewLine(p), engine.Score{Broken: math.MaxInt}
	for plan := range shoptest.Plans(p) {
		if score := line.Score(plan); score.Better(best) {
			best = score
		}
	}
	return best
}

// smallProblem mixes all features, and has few enough plans to try them all.
func smallProblem(seed uint64) *shop.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	for {
		p := shoptest.Random(rng, shoptest.Mix{
			Jobs: 1 + rng.IntN(6), Stages: 1 + rng.IntN(4), Core: seed%8 > 0, Rules: seed%3 > 0, Real: seed%2 == 0, Replan: seed%5 == 0,
		})
		if shoptest.CountPlans(p) <= 2000 {
			return p
		}
	}
}

func checkAgainst(t *testing.T, seed uint64, result solver.Result, best engine.Score) {
	t.Helper()
	want := solver.Infeasible
	if best.Feasible() {
		want = solver.Optimal
	}
	switch {
	case result.Status != want || !result.Complete:
		t.Errorf("seed %d: %s, complete %t; want a complete %s", seed, result.Status, result.Complete, want)
	case (result.Schedule == nil) != (best.Broken > 0):
		t.Errorf("seed %d: has a schedule: %t, but the best score is %+v", seed, result.Schedule != nil, best)
	case result.Schedule != nil && result.Schedule.Score != best:
		t.Errorf("seed %d: score %+v, want %+v", seed, result.Schedule.Score, best)
	}
}

func TestProofsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(1500) {
		p := smallProblem(seed)
		method := []solver.Method{solver.Auto, solver.Exact}[seed/30%2]
		checkAgainst(t, seed, solver.Solve(t.Context(), p, solver.Options{Effort: 2000, Threads: 1, Method: method}), enumerate(p))
	}
}
