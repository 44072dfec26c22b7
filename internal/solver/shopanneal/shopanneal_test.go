package shopanneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/flat/flattest"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
)

func searchFrom(t *testing.T, s *flat.Shop, start []int32, work int64, method search.Method) search.Result {
	t.Helper()
	portfolio := search.Portfolio{Line: s.Line, Start: s.Plan(start), Work: work, Workers: []search.Worker{{{Method: method}}}}
	return portfolio.Search(t.Context())
}

// within gives a function an annealer that has started from a random list of a random shop.
func within(t *testing.T, seed uint64, pools bool, use func(*annealer)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 1))
	s := flattest.Shop(rng, flattest.Mix{Jobs: 4 + rng.IntN(20), Setups: true, Breaks: true, Pools: pools})
	list := flattest.List(rng, s)
	searchFrom(t, s, list, 1e12, func(run *search.Run) {
		a := newAnnealer(run, masked.NewShop(s))
		a.start(list)
		use(a)
	})
	if t.Failed() {
		t.Fatalf("seed %d", seed)
	}
}

// checkList makes sure that the list keeps every route, and that all else agrees with it.
func checkList(t *testing.T, a *annealer) {
	t.Helper()
	fresh := newSolution(a.shop)
	fresh.set(appendModes(nil, a.rows))
	if !slices.Equal(a.operations, fresh.operations) || !slices.Equal(a.first, fresh.first) || !slices.Equal(a.rows, fresh.rows) {
		t.Errorf("the operations are %v, but their list gives %v", a.operations, fresh.operations)
	}
	for id, op := range a.shop.Operations {
		if own := fresh.operations[id].position; fresh.listed[own] != int32(id) || op.Previous != none && fresh.operations[op.Previous].position > own {
			t.Errorf("operation %d is missing from %v, or comes too soon", id, fresh.listed)
		}
	}
}

// What a lane says of its move must be what timing the whole new list gives.
func TestEveryKindOfMoveKeepsTheListWholeAndIsTimedRightly(t *testing.T) {
	changed := 0
	for seed := range uint64(90) {
		within(t, seed, seed%3 == 0, func(a *annealer) {
			check := masked.NewShop(a.shop).NewEvaluator(simd.Fastest())
			check.SetCost(&a.function.Sum)
			costOf := func() float64 {
				check.Restore(a.checkpoints[0])
				check.Walk(a.rows)
				return check.Cost(0)
			}
			for range 40 {
				lanes := a.drawBatch(a.listed)
				if lanes == 1 {
					continue
				}
				a.evaluate()
				lane, before := 1+a.rng.Below(int(lanes-1)), costOf()
				delta := a.evaluator.Cost(lane) - a.evaluator.Cost(0)
				a.accept(int32(lane))
				checkList(t, a)
				if after := costOf(); math.Abs(after-before-delta) > 1e-4*(1+math.Mod(before, 1e6)+math.Mod(after, 1e6)) {
					t.Errorf("a move costs %v, but the cost goes from %v to %v", delta, before, after)
				}
				if delta != 0 {
					changed++
				}
			}
		})
	}
	if changed < 1500 {
		t.Errorf("only %d moves changed the cost", changed)
	}
}

func TestReinsertingKeepsTheListWholeAndScoresAsTheEngine(t *testing.T) {
	improved := 0
	for seed := range uint64(60) {
		within(t, seed, false, func(a *annealer) {
			first := a.bestScore
			a.reinsert(10, 1)
			checkList(t, a)
			if want := a.shop.Line.Score(a.shop.Plan(a.best)); want.Broken == 0 && a.shop.Tick%shop.Second == 0 && a.bestScore != want {
				t.Errorf("the best list has %+v, but the engine gives %+v", a.bestScore, want)
			}
			if a.bestScore.Better(first) {
				improved++
			}
		})
	}
	if improved < 40 {
		t.Errorf("only %d random lists were improved", improved)
	}
}

func TestSortingDelaysNoOperation(t *testing.T) {
	resorted := 0
	for seed := range uint64(200) {
		within(t, seed, seed%2 == 0, func(a *annealer) {
			list := flattest.List(rand.New(rand.NewPCG(seed, 2)), a.shop)
			a.restart(list)
			var before []int32
			for id := range a.operations {
				before = append(before, a.evaluator.Passed(int32(id))[0])
			}
			a.restart(a.sorter.byStart(a.batch))
			checkList(t, a)
			for id, was := range before {
				if is := a.evaluator.Passed(int32(id))[0]; is > was {
					t.Errorf("operation %d ended at %d, and now at %d", id, was, is)
				}
			}
			if !slices.Equal(list, appendModes(nil, a.rows)) {
				resorted++
			}
		})
	}
	if resorted < 120 {
		t.Errorf("only %d lists changed", resorted)
	}
}

func TestSmallShopsReachTheOptimumOfEveryObjective(t *testing.T) {
	compared, missed := 0, 0
	for seed := range uint64(70) {
		rng := rand.New(rand.NewPCG(seed, 3))
		s := flattest.Shop(rng, flattest.Mix{Jobs: 3, Setups: true, Breaks: true})
		best, finished := shoptest.BestOfAllLegs(s.Line, 4000)
		if !finished || best.Broken > 0 {
			continue
		}
		compared++
		got := searchFrom(t, s, flattest.List(rng, s), 5e6, func(run *search.Run) { Search(run, masked.NewShop(s)) }).Score
		got.Then, best.Then = 0, 0
		if got != best {
			missed++
			t.Logf("seed %d, %v: %+v, but %+v can be had", seed, s.Line.Problem.Objective, got, best)
		}
	}
	if compared < 25 || missed > 0 {
		t.Errorf("%d of %d optima were missed", missed, compared)
	}
}

// No job can be late, so the first plan is already the best for tardiness.
func TestTheSecondObjectiveIsImprovedOnceTheFirstIsAtItsBound(t *testing.T) {
	p := shoptest.Plain([][]int{{9, 1}, {8, 2}, {1, 9}, {2, 8}})
	p.Overtaking, p.Objective, p.Then = true, shop.Objective{Measure: shop.Tardiness}, shop.Objective{Measure: shop.Makespan}
	for j := range p.Jobs {
		p.Jobs[j].Due = shop.Some(shop.Day)
	}
	p.Jobs[0].Due = shop.Some(10 * shop.Minute) // it must come first, though Johnson's rule has it last
	s := flat.New(engine.NewLine(p), shop.Week)
	got := searchFrom(t, s, s.List(p.Listed()), 5e6, func(run *search.Run) {
		run.Bound(0)
		Search(run, masked.NewShop(s))
	}).Score
	if want := (engine.Score{Then: shop.Value(29 * shop.Minute)}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCompactingEndsNoJobLaterAndAddsNoSetups(t *testing.T) {
	sooner, setupTime := 0, shop.Objective{Measure: shop.SetupTime}
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 4))
		s := flattest.Shop(rng, flattest.Mix{Jobs: 4 + rng.IntN(12), Setups: seed%2 == 0, Breaks: true})
		plan := s.Plan(flattest.List(rng, s))
		was, is := s.Line.Schedule(plan), s.Line.Schedule(Compact(masked.NewShop(s), plan))
		if was.Score.Broken > 0 || s.Tick%shop.Second != 0 {
			continue
		}
		for job, end := range is.Completion {
			if end > was.Completion[job] || is.Score.Broken > 0 || s.Line.Value(is, setupTime) > s.Line.Value(was, setupTime) {
				t.Fatalf("seed %d: jobs ended at %v with %+v, and now at %v with %+v", seed, was.Completion, was.Score, is.Completion, is.Score)
			}
		}
		if !slices.Equal(is.Completion, was.Completion) {
			sooner++
		}
	}
	if sooner < 30 {
		t.Errorf("only in %d plans does a job end sooner", sooner)
	}
}
