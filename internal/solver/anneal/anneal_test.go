package anneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat/flattest"
	"xlsched/internal/solver/search"
)

func randomProblem(seed uint64) *shop.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	return shoptest.Random(rng, shoptest.Mix{
		Jobs: 3 + rng.IntN(25), Stages: 1 + rng.IntN(4), Core: true, Rules: seed%3 > 0, Real: seed%2 == 0, Replan: seed%5 == 0,
	})
}

func instanceOf(p *shop.Problem) *build.Instance { return build.NewInstance(engine.NewLine(p)) }

func always(int) bool { return true }

// within calls a function inside a search whose budget does not run out.
func within(t *testing.T, p *shop.Problem, method func(*build.Instance, *search.Run)) {
	t.Helper()
	in := instanceOf(p)
	portfolio := search.Portfolio{Line: in.Line, Start: p.Listed(), Work: 1e12, Workers: []search.Worker{{{
		Method: func(run *search.Run) { method(in, run) },
	}}}}
	portfolio.Search(t.Context())
}

// With exact moves, the deltas that the evaluators report must add up to what the
// engine finds between the first plan and the last.
func TestExactMovesAddUpToTheEnginesChange(t *testing.T) {
	moved := map[evaluatorKind]int{}
	for seed := range uint64(400) {
		p := randomProblem(seed)
		if seed%2 == 1 {
			p = flattest.Line(rand.New(rand.NewPCG(seed, 3)), 3+int(seed%20), seed%5 == 0)
		}
		p.Objective = shop.Objective{Measure: shop.Tardiness, Weighted: true}
		p.Then, p.Past.Prepared = p.Objective, nil
		for j := range p.Jobs {
			p.Jobs[j].Deadline.Set = false
		}
		within(t, p, func(in *build.Instance, run *search.Run) {
			a, before := newAnnealer(in, run), in.Line.Score(p.Listed())
			a.start(p.Listed(), cost.Exploring)
			a.sweep(sweep{from: a.firstPlace, to: len(p.Jobs), longestSpan: len(p.Jobs), exact: true, temperature: func(int) float64 { return 1 }})
			after := in.Line.Score(a.current.Plan)
			if before.Broken > 0 || after.Broken > 0 {
				return
			}
			want := float64(after.First-before.First) / in.MeanProcessing / a.cost.MeanWeight(p.Objective)
			if math.Abs(a.current.cost-want) > 0.01 {
				t.Errorf("seed %d: the moves add up to %v, the engine says %v", seed, a.current.cost, want)
			}
			if want != 0 {
				moved[a.window.kind]++
			}
		})
	}
	if min(moved[onWideLanes], moved[onMaskedLanes], moved[byEngine]) < 15 {
		t.Errorf("by kind of evaluator, only %v plans changed", moved)
	}
}

func TestCountedFaultsVanishJustWhenTheEngineFindsNone(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProblem(3*seed + 1)
		within(t, p, func(in *build.Instance, run *search.Run) {
			a := newAnnealer(in, run)
			a.start(in.Dispatch(func() bool { return true }), cost.Exploring)
			for m, plan := new(move), a.current.Plan; a.current.keepsRules && !a.rng.OneIn(100); {
				drawn := a.neighbourhood.draw(m, &plan, a.rng.Below(len(p.Jobs)), len(p.Jobs))
				if !drawn {
					continue
				}
				order := slices.Concat(plan.Order[:m.a], m.appendTo(nil, plan.Order), plan.Order[m.d:])
				if counted, found := a.current.addedFaults(m, run) > 0, in.Line.OrderFaults(order); counted != (len(found) > 0) {
					t.Errorf("seed %d: faults counted: %t, but the engine finds %v", seed, counted, found)
				}
			}
		})
	}
}
