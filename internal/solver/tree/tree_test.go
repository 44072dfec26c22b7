package tree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/replan"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/rules"
	"xlsched/internal/solver/search"
)

func smallProblem(seed uint64) *shop.Problem {
	rng := rand.New(rand.NewPCG(seed, 2))
	for {
		p := shoptest.Random(rng, shoptest.Mix{
			Jobs: 2 + rng.IntN(5), Stages: 1 + rng.IntN(4), Core: seed%16 > 0, Rules: seed%3 > 0, Real: seed%2 == 0, Replan: seed%5 == 0, Cleaning: seed%7 < 2,
		})
		if shoptest.CountPlans(p) <= 800 {
			return p
		}
	}
}

// alone runs one method from the listed order, with no other to find the optimum for it.
// Its turns are so short that the threads share even a small tree.
func alone(t *testing.T, line *engine.Line, threads int, method func(*brancher)) search.Result {
	t.Helper()
	portfolio := search.Portfolio{Line: line, Start: line.Problem.Listed(), Work: 1e12, Turn: 3000, Workers: []search.Worker{{{
		Method: func(run *search.Run) {
			b, _ := newBrancher(run, rules.New(line.Problem))
			method(b)
		},
	}}}}
	portfolio.Workers = append(portfolio.Workers, make([]search.Worker, threads-1)...)
	return portfolio.Search(t.Context())
}

// inSmallShards is a beam that cuts even a narrow layer into shards, and shares them out.
func inSmallShards(b *brancher) *beam {
	beam := newBeam(b)
	beam.leastShardWidth, beam.mostShards, beam.childrenPerPart = 1, 8, 1
	return beam
}

// Every part of the bound, at every prefix, must hold for every plan that begins so.
func TestBoundsHoldForEveryPlan(t *testing.T) {
	for seed := range uint64(1200) {
		p := smallProblem(seed)
		line := engine.NewLine(p)
		relaxation, _ := newRelaxation(line, func(int) bool { return true })
		b, walker := newBounder(relaxation), line.NewWalker()
		rng := rand.New(rand.NewPCG(seed, 3))
		for plan := range shoptest.Plans(p) {
			if rng.Float64()*shoptest.CountPlans(p) > 60 {
				continue
			}
			schedule := line.Schedule(plan)
			if !timeable(schedule) {
				continue
			}
			state, placed := line.Start(), rules.NewSet(len(p.Jobs))
			for place, job := range plan.Order {
				bound, possible := b.jobBound(state, placed, noPlan)
				bound.Overrun = max(bound.Overrun, shop.Time(b.machineBound(&b.overrun, shop.Value(state.Score.Overrun))))
				bound.First = max(bound.First, b.machineBound(&b.first, state.Score.First))
				bound.Then = max(bound.Then, b.machineBound(&b.then, state.Score.Then))
				if got := schedule.Score; !possible || bound.Overrun > got.Overrun || bound.First > got.First || bound.Then > got.Then {
					t.Fatalf("seed %d, %v then %v, order %v, place %d: bound %+v (possible %t) exceeds %+v", seed, p.Objective, p.Then, plan.Order, place, bound, possible, got)
				}
				justWorse := engine.Score{Overrun: schedule.Score.Overrun, First: schedule.Score.First, Then: schedule.Score.Then + 1}
				if cut := b.bound(state, placed, justWorse); !cut.Better(justWorse) {
					t.Fatalf("seed %d, order %v, place %d: a bound that stops early, %+v, exceeds %+v", seed, plan.Order, place, cut, schedule.Score)
				}
				walker.Step(state, job, plan.ChoiceOf(job))
				placed.Flip(job)
			}
		}
	}
}

func timeable(s *engine.Schedule) bool {
	for _, v := range s.Violations {
		if v.Rule == engine.NeverChangeover || v.Rule == engine.FitsNoShift || v.Rule == engine.WaitsTooLong {
			return false
		}
	}
	return true
}

func TestBeamAndDepthFirstAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(1200) {
		p := smallProblem(seed)
		line, best := engine.NewLine(p), engine.Score{Broken: math.MaxInt}
		for plan := range shoptest.Plans(p) {
			if score := line.Score(plan); score.Better(best) {
				best = score
			}
		}
		if (rules.New(p).Contradictory || len(line.Obstacles()) > 0) && best.Broken == 0 {
			t.Fatalf("seed %d: refused without a search, but %+v can be had", seed, best)
		}
		threads := 1 + int(seed/16%3)
		methods := map[string]func(*brancher){
			"beam":        func(b *brancher) { inSmallShards(b).pass(10_000) },
			"depth first": func(b *brancher) { b.depthFirst() },
		}
		for name, method := range methods {
			if got := alone(t, line, threads, method).Score; got != best && (best.Broken == 0 || got.Broken == 0) {
				t.Fatalf("seed %d: %s ends at %+v, want %+v", seed, name, got, best)
			}
		}
		lagrangian := alone(t, line, 1, func(b *brancher) {
			if best.Broken == 0 && seed%4 == 0 {
				b.lagrangianBound()
			}
		})
		if best.Feasible() && lagrangian.Bound.Set && lagrangian.Bound.Value > best.First {
			t.Fatalf("seed %d: the Lagrangian bound is %d, but %+v can be had", seed, lagrangian.Bound.Value, best)
		}
		narrow := alone(t, line, threads, func(b *brancher) {
			leastDropped, _ := inSmallShards(b).pass(1 + int(seed%5))
			b.publish(leastDropped)
		})
		if best.Feasible() && (narrow.Infeasible || narrow.Bound.Value > best.First || narrow.Complete && narrow.Score != best) {
			t.Fatalf("seed %d: a narrow beam claims %+v, but %+v can be had", seed, narrow, best)
		}
	}
}

func TestSetupsOfRoutesTellJobsAndUnitsApart(t *testing.T) {
	setups := func(first, second shop.Time) *shop.StepSetups {
		return &shop.StepSetups{Time: []shop.Time{first, second}, Step: []int{0, 0}}
	}
	cases := []struct {
		left, right         *shop.StepSetups
		sameJobs, sameUnits bool
	}{
		{setups(5, 5), setups(5, 5), true, true},
		{setups(9, 5), setups(9, 5), false, true},
		{setups(5, 5), setups(9, 9), true, false},
		{nil, setups(5, 5), true, false},
	}
	for i, c := range cases {
		p := shoptest.Plain([][]int{{10, 10}, {10, 10}})
		p.Stages = []shop.Stage{{Machines: []int{0, 1}}}
		p.Machines[0].StepSetups, p.Machines[1].StepSetups = c.left, c.right
		var sameJobs, sameUnits bool
		alone(t, engine.NewLine(p), 1, func(b *brancher) { sameJobs, sameUnits = b.identicalJob[1] == 0, len(b.identicalMachines[1]) > 0 })
		if sameJobs != c.sameJobs || sameUnits != c.sameUnits {
			t.Errorf("case %d: identical jobs %t and identical units %t, want %t and %t", i, sameJobs, sameUnits, c.sameJobs, c.sameUnits)
		}
	}
}

func TestAnAdaptiveSearchLeavesTheThreadsWhereAProofIsHopeless(t *testing.T) {
	p := shoptest.Random(rand.New(rand.NewPCG(1, 4)), shoptest.Mix{Jobs: 24, Stages: 12})
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	const budget = 100_000_000
	spent := make([]int64, 2)
	heuristic := search.Task{Share: 10, Method: func(run *search.Run) {
		for run.Spend(10_000) {
			spent[run.Thread()] = run.Spent()
		}
	}}
	workers := []search.Worker{{{Method: Search(rules.New(p), Adaptive), Share: 60}, heuristic}, {heuristic}}
	portfolio := search.Portfolio{Line: engine.NewLine(p), Start: p.Listed(), Work: budget, Turn: budget / 1000, Workers: workers}
	if result := portfolio.Search(t.Context()); !result.Bound.Set || result.Complete || slices.Min(spent) < budget/2 {
		t.Errorf("bound %v, complete %t; the heuristics spent %v", result.Bound, result.Complete, spent)
	}
}

// From key 0, the way through 2 and 3 is shortest by way of 1, which is not in the set.
func TestKeyPathsGoByWayOfOtherKeys(t *testing.T) {
	paths := newKeyPaths([][]shop.Time{{0, 1, 9, 9}, {9, 0, 2, 9}, {9, 9, 0, 4}, {9, 9, 8, 0}})
	if got := []shop.Time{paths.through(0b1100, 0), paths.through(0b1100, 3), paths.through(0b1100, engine.None)}; !slices.Equal(got, []shop.Time{7, 8, 4}) {
		t.Errorf("got %d, want 7, 8 and 4", got)
	}
}

// After the first job the sum is above the cutoff, and the second brings it below.
func TestTheBoundCountsEveryJobThatEndedBeforeTheStart(t *testing.T) {
	p := shoptest.Plain([][]int{{1}, {1}})
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	p.Past, _ = replan.Past(p, 0, []shop.Progress{{Job: 0, Finish: shop.Some(-shop.Hour)}, {Job: 1, Finish: shop.Some(-shop.Minute)}}, nil)
	line := engine.NewLine(p)
	relaxation, _ := newRelaxation(line, func(int) bool { return true })
	want := line.Score(p.Listed()).First
	if got := newBounder(relaxation).bound(line.Start(), rules.NewSet(2), engine.Score{First: want + 1}); got.First > want {
		t.Errorf("bound %d for a plan of %d", got.First, want)
	}
}
