package solver_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver"
	"xlsched/internal/solver/flat/flattest"
)

func randomShop(seed uint64, jobs, stages int) *shop.Problem {
	return shoptest.Random(rand.New(rand.NewPCG(seed, 14)), shoptest.Mix{
		Jobs: jobs, Stages: stages, Core: seed%8 > 0, Rules: seed%3 > 0, Real: seed%2 == 0, Replan: seed%5 == 0, Shop: true,
	})
}

// The search may beat the enumeration, which waits for only two washes and never splits the engine's legs.
func TestShopProofsAndBoundsHoldAgainstEnumeration(t *testing.T) {
	t.Parallel()
	tried, proved := 0, 0
	for seed := range uint64(400) {
		p := randomShop(seed, 2+int(seed/7%3), 1+int(seed/11%3))
		best, finished := shoptest.BestOfAllLegs(engine.NewLine(p), 30_000)
		if !finished {
			continue
		}
		tried++
		result := solver.Solve(t.Context(), p, solver.Options{Effort: 20, Threads: 1})
		wantPublishable(t, fmt.Sprint("seed ", seed), p, result)
		switch {
		case best.Feasible() && (result.Status == solver.Infeasible || result.Bound.Value > best.First):
			t.Errorf("seed %d: %s with bound %v, but %+v can be had", seed, result.Status, result.Bound, best)
		case best.Broken == 0 && result.Schedule == nil:
			t.Errorf("seed %d: %s with no plan, but %+v can be had", seed, result.Status, best)
		case best.Broken == 0 && (withoutThen(best).Better(withoutThen(result.Schedule.Score)) || result.Complete && best.Better(result.Schedule.Score)):
			t.Errorf("seed %d: score %+v, complete %t, but %+v can be had", seed, result.Schedule.Score, result.Complete, best)
		case result.Complete:
			proved++
		}
	}
	if tried < 200 || proved < tried*2/3 {
		t.Errorf("%d shops were enumerated, and %d proved", tried, proved)
	}
}

func TestAnnealingFindsTheOptimaOfSmallShops(t *testing.T) {
	t.Parallel()
	tried, found := 0, 0
	for seed := range uint64(100) {
		p := randomShop(seed, 4, 2+int(seed%2))
		proof := solver.Solve(t.Context(), p, solver.Options{Effort: 30, Threads: 1})
		if proof.Status != solver.Optimal {
			continue
		}
		tried++
		result := solver.Solve(t.Context(), p, solver.Options{Effort: 20, Threads: 1, Method: solver.Anneal})
		if result.Schedule != nil && result.Schedule.Score.Feasible() && result.Schedule.Score.First <= proof.Bound.Value {
			found++
			if result.Schedule.Score.First < proof.Bound.Value {
				t.Errorf("seed %d: annealing reaches %+v, below the proved %v", seed, result.Schedule.Score, proof.Bound)
			}
		}
	}
	if tried < 50 || found < tried*9/10 {
		t.Errorf("annealing finds %d of %d optima", found, tried)
	}
}

func TestLargerShopsGetAPlanThatRepeatsAndIsNoWorseThanItsStart(t *testing.T) {
	t.Parallel()
	for seed := range uint64(60) {
		p := randomShop(seed, 8+int(seed*7%25), 1+int(seed%5))
		line := engine.NewLine(p)
		start := shoptest.RandomLegs(rand.New(rand.NewPCG(seed, 2)), line)
		options := solver.Options{Effort: 10, Threads: 1 + int(seed/4%2), Method: solver.Methods()[seed/3%4], Starts: []shop.Plan{start}}
		result, given := solver.Solve(t.Context(), p, options), line.Score(start)
		if result.Schedule == nil {
			if given.Broken == 0 {
				t.Errorf("seed %d: no plan, though the start keeps the rules", seed)
			}
			continue
		}
		wantPublishable(t, fmt.Sprint("seed ", seed), p, result)
		if given.Better(result.Schedule.Score) || result.Bound.Set && result.Bound.Value > result.Schedule.Score.First {
			t.Errorf("seed %d: %+v with bound %v, from a start of %+v", seed, result.Schedule.Score, result.Bound, given)
		}
		if diff := cmp.Diff(result.Schedule.Plan, solver.Solve(t.Context(), p, options).Schedule.Plan); diff != "" {
			t.Errorf("seed %d: a second run differs:\n%s", seed, diff)
		}
	}
}

// These shops are too large for the tree, and have only what the fast searches model.
func TestTheFastSearchesGivePlansThatKeepTheRulesAndRepeat(t *testing.T) {
	t.Parallel()
	improved := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 16))
		line := flattest.Shop(rng, flattest.Mix{Jobs: 25 + rng.IntN(15), Setups: seed%4 > 0, Breaks: seed%3 > 0, Pools: seed%2 == 1}).Line
		p := line.Problem
		if seed%8 == 0 {
			p.Objective = shop.Objective{Measure: shop.Makespan}
		}
		options := solver.Options{Effort: 15, Threads: 1 + int(seed/4%2)}
		result := solver.Solve(t.Context(), p, options)
		if result.Schedule == nil {
			continue
		}
		wantPublishable(t, fmt.Sprint("seed ", seed), p, result)
		if diff := cmp.Diff(result.Schedule.Plan, solver.Solve(t.Context(), p, options).Schedule.Plan); diff != "" {
			t.Errorf("seed %d: a second run differs:\n%s", seed, diff)
		}
		if len(result.History.Incumbents) > 1 {
			improved++
		}
	}
	if improved < 20 {
		t.Errorf("only %d searches improved on their start", improved)
	}
}

func TestOvertakingIsNoWorseThanTheLineInHalfTheEffort(t *testing.T) {
	t.Parallel()
	for seed := range uint64(120) {
		p := random(seed, 4+int(seed*7%20), 1+int(seed%5))
		for j := range p.Jobs {
			if p.Jobs[j].Position != 1 {
				p.Jobs[j].Position = 0
			}
		}
		line := solver.Solve(t.Context(), p, solver.Options{Effort: 5, Threads: 1})
		p.Overtaking = true
		shop := solver.Solve(t.Context(), p, solver.Options{Effort: 10, Threads: 1})
		if line.Schedule != nil && (shop.Schedule == nil || line.Schedule.Score.Better(shop.Schedule.Score)) {
			t.Errorf("seed %d: the line reaches %+v, and overtaking is %s and worse", seed, line.Schedule.Score, shop.Status)
		}
	}
}
