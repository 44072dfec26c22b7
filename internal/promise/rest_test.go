package promise

import (
	"context"
	"math/rand/v2"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver"
)

func TestWithNoTimeLeftEveryJobStillGetsADateThatSparesTheOthers(t *testing.T) {
	const jobs, asking = 6, 3
	served := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 8))
		p := shoptest.Random(rng, shoptest.Mix{Jobs: jobs, Stages: 2, Core: true, Rules: seed%2 == 0, Shop: seed%3 == 0})
		for j := jobs - asking; j < jobs; j++ {
			p.Jobs[j].AsksDate, p.Jobs[j].Due, p.Jobs[j].Deadline = true, shop.Option[shop.Time]{}, shop.Option[shop.Time]{}
		}
		p.Objective, p.Then = shop.Objective{}, shop.Objective{}
		a := answered{problem: p}
		ctx, cancel := context.WithCancel(t.Context())
		a.result, a.promises = Solve(ctx, p, solver.Options{Effort: 3, Threads: 1}, func(ctx context.Context, others *shop.Problem, o solver.Options) solver.Result {
			defer cancel()
			result := solver.Solve(ctx, others, o)
			a.others = result.Schedule
			return result
		})
		if a.others == nil || len(a.others.Completion) > jobs-asking {
			continue // some job is tied
		}
		served++
		s := a.result.Schedule
		if s == nil || len(s.Plan.Order) != jobs || len(a.promises) != asking || a.delayed(s) != nil || engine.NewLine(p).Score(s.Plan).Broken > 0 {
			t.Fatalf("seed %d: %+v in %+v", seed, a.promises, s)
		}
		for _, promise := range a.promises {
			if !promise.OutOfTime || promise.Unserved || promise.Soonest != s.Completion[promise.Job] {
				t.Fatalf("seed %d: %+v", seed, promise)
			}
		}
	}
	if served < 20 {
		t.Errorf("only %d problems were tried", served)
	}
}
