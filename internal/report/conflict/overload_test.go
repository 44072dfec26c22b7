package conflict

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
)

// A plan's own finishes are deadlines that can be met, and are as tight as that plan allows.
func TestDeadlinesThatAPlanMeetsAreNoOverload(t *testing.T) {
	tried, shown := 0, 0
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 9))
		p := shoptest.Random(rng, shoptest.Mix{Jobs: 2 + rng.IntN(6), Stages: 1 + rng.IntN(3), Core: true, Real: seed%2 == 0, Replan: seed%3 == 0, Shop: seed%5 < 3})
		line := engine.NewLine(p)
		var plan shop.Plan
		if p.NeedsLegs() {
			plan = shoptest.RandomLegs(rng, line)
		} else {
			plan = shoptest.RandomPlan(rng, p)
		}
		s := line.Schedule(plan)
		if s.Score.Broken > 0 {
			continue
		}
		worstBy := func(early shop.Time) *window {
			for j := range p.Jobs {
				p.Jobs[j].Deadline = shop.Some(s.Completion[j] - early)
			}
			return newOverloads(engine.NewLine(p), s).first(isWorse)
		}
		if w := worstBy(0); w != nil {
			t.Fatalf("seed %d: jobs %v overload %+v", seed, w.jobs(), w.overload())
		}
		tried++
		if worstBy(1) != nil {
			shown++
		}
	}
	if tried < 2000 || shown < 200 {
		t.Errorf("%d plans were tried, and %d were overloads with a millisecond less", tried, shown)
	}
}

func TestAnOverloadOfHundredsIsNamedWithItsLoad(t *testing.T) {
	p := shoptest.Plain(slices.Repeat([][]int{{2, 10, 3}}, 400))
	for j := range 300 {
		p.Jobs[j].Deadline = shop.Some(2905 * shop.Minute)
	}
	p.Jobs[399].Deadline = shop.Some(14 * shop.Minute)
	line := engine.NewLine(p)
	want := []DeadlineSet{
		{Jobs: []int{399}, Job: 399, Later: shop.Minute},
		{Jobs: p.Listed().Order[:300], Job: 290, Overload: &Overload{
			Resource: Resource{Machines: []int{1}}, From: 2 * shop.Minute, To: 2902 * shop.Minute, Work: 3000 * shop.Minute, Open: 2900 * shop.Minute,
		}},
	}
	if diff := cmp.Diff(want, Deadlines(t.Context(), line, line.Schedule(p.Listed()))); diff != "" {
		t.Error(diff)
	}
}
