package disjunctive

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/search"
)

// randomShop has every feature that the package takes, and steps that take no time. One
// in four is a line with overtaking; the others have own routes, which may return to a machine.
func randomShop(rng *rand.Rand, jobs, machines int) *shop.Problem {
	minutes := func(most int) shop.Time { return shop.Time(rng.IntN(most+1)) * shop.Minute }
	sometimes := func(most int) shop.Time { return minutes(most) * shop.Time(rng.IntN(4)/3) }
	p := shoptest.Plain(slices.Repeat([][]int{make([]int, machines)}, jobs))
	p.Overtaking, p.Then = true, shop.Objective{Measure: shop.CompletionTime}
	onLine := rng.IntN(4) == 0
	for k := range p.Machines {
		m := &p.Machines[k]
		m.Transfer, m.AvailableFrom = sometimes(9), sometimes(20)
		if onLine && rng.IntN(4) == 0 {
			m.Type = shop.Release
		}
	}
	if onLine && machines > 2 && rng.IntN(2) == 0 {
		p.Stages[1].FedBy, p.Stages[2].FedBy = nil, []int{0, 1}
	}
	for j := range p.Jobs {
		job := &p.Jobs[j]
		job.Release, job.Times = sometimes(20), slices.Repeat([]shop.Time{shop.Skip}, machines)
		for i, k := range rng.Perm(machines) {
			if rng.IntN(8) == 0 {
				k = rng.IntN(machines)
			}
			step := shop.Step{Modes: []shop.Mode{{Machine: k, Time: minutes(12)}}, Previous: []int{i - 1}[:min(i, 1)]}
			if rng.IntN(8) == 0 {
				step.Modes[0].Terms = &shop.Terms{Transfer: shop.Some(minutes(9) + shop.Time(rng.IntN(2))*shop.Minute/2)}
			}
			job.Times[k] = step.Modes[0].Time
			if !onLine {
				job.Steps = append(job.Steps, step)
			}
		}
	}
	return p
}

// alone searches from the listed order, with no other method to find the optimum. Its turns
// are so short that the threads share even a small tree.
func alone(t *testing.T, line *engine.Line, threads int, method search.Method) search.Result {
	t.Helper()
	workers := make([]search.Worker, threads)
	workers[0] = search.Worker{{Method: method}}
	portfolio := search.Portfolio{Line: line, Start: line.WithAllLegs(line.Problem.Listed()), Workers: workers, Work: 1e10, Turn: 2000}
	return portfolio.Search(t.Context())
}

// leastMakespan enumerates the active schedules (Giffler and Thompson 1960) with the engine.
// It leaves out those that have passed the best makespan so far.
func leastMakespan(line *engine.Line) shop.Value {
	walker, steps, best := line.NewWalker(), line.Routes().Steps, shop.Value(engine.Forever)
	var extend func(state *engine.State, left int)
	extend = func(state *engine.State, left int) {
		if left == 0 {
			best = state.Score.First
			return
		}
		type next struct {
			state      *engine.State
			machine    int
			start, end shop.Time
		}
		var ready []next
		for id, step := range steps {
			if !state.IsTimed(id) && line.IsReady(state, id) {
				n := next{state: state.Clone(), machine: step.Modes[0].Machine}
				walker.StepLeg(n.state, shop.Leg{Operations: []shop.Assignment{{Job: step.Job, Step: step.Index, Machine: n.machine}}})
				_, n.start, n.end, _ = walker.LegTimes()
				ready = append(ready, n)
			}
		}
		first := slices.MinFunc(ready, func(a, b next) int { return int(a.end - b.end) })
		for _, n := range ready {
			if n.machine == first.machine && n.start <= first.end && shop.Value(n.end) < best && n.state.Score.First < best {
				extend(n.state, left-1)
			}
		}
	}
	extend(line.Start(), len(steps))
	return best
}

func TestProofsAgreeWithEnumerationOnAnyNumberOfThreads(t *testing.T) {
	for seed := range uint64(240) {
		p := randomShop(rand.New(rand.NewPCG(seed, 1)), 2+int(seed%3), 1+int(seed/3%4))
		line := engine.NewLine(p)
		want := leastMakespan(line)
		for threads := 1; threads <= 3; threads++ {
			got := alone(t, line, threads, Search(true))
			if !got.Score.Feasible() || got.Score.First != want || got.Bound != shop.Some(want) || got.Complete {
				t.Fatalf("seed %d, %d threads: %+v with bound %v, complete %t; want %d", seed, threads, got.Score, got.Bound, got.Complete, want)
			}
		}
	}
}

// These shops are beyond enumeration, and large enough for their rounds to be split.
func TestThreadsProveWhatOneDoesAndRepeat(t *testing.T) {
	helped := 0
	for seed := range uint64(12) {
		line := engine.NewLine(randomShop(rand.New(rand.NewPCG(seed, 2)), 8, 7))
		want := alone(t, line, 1, Search(true))
		for threads := 2; threads <= 3; threads++ {
			got := alone(t, line, threads, func(run *search.Run) {
				Search(true)(run)
				helped += int(min(run.SpentOnAllThreads()-run.Spent(), 1))
			})
			if got.Score.First != want.Score.First || got.Bound != shop.Some(want.Score.First) {
				t.Fatalf("seed %d, %d threads: %+v with bound %v, want %d", seed, threads, got.Score, got.Bound, want.Score.First)
			}
			if diff := cmp.Diff(got, alone(t, line, threads, Search(true))); diff != "" {
				t.Fatalf("seed %d, %d threads: a second run differs:\n%s", seed, threads, diff)
			}
		}
	}
	if helped < 6 {
		t.Errorf("other threads helped in only %d runs", helped)
	}
}

// With a plan's own makespan as the target and some of its pairs ordered, the rules must leave room for that plan.
func TestPropagationKeepsEveryPlanThatMeetsTheTarget(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 3))
		line := engine.NewLine(randomShop(rng, 5+int(seed%4), 2+int(seed%3)))
		schedule := line.Schedule(alone(t, line, 1, Search(true)).Plan) // a best plan leaves the least room
		p, makespan := newPropagator(newGraph(line)), shop.Time(schedule.Score.First)
		p.root(makespan)
		for range 30 {
			for p.applyRule() {
			}
			for op, id := range p.step {
				if timed := &schedule.Operations[id]; p.contradicted || p.head[forwards][op] > timed.WorkStart || timed.End+p.head[backwards][op] > makespan {
					t.Fatalf("seed %d: contradicted %t, head %d, tail %d for %+v", seed, p.contradicted, p.head[forwards][op], p.head[backwards][op], timed)
				}
			}
			k := rng.IntN(len(line.Problem.Machines))
			if ids := schedule.OnMachine(k); len(ids) > 1 {
				i := rng.IntN(len(ids) - 1)
				p.order(slices.Index(p.step, ids[i]), slices.Index(p.step, ids[i+1]))
				p.changed(k)
			}
		}
	}
}

// No two of these operations need an order, but the first cannot end before both others.
func TestEdgeFindingPutsAnOperationAfterASet(t *testing.T) {
	windows := []window{{head: 0, duration: 4, tail: 0}, {head: 1, duration: 3, tail: 10}, {head: 1, duration: 3, tail: 10}}
	if fits := raiseAfterSets(windows, 10, 19); !fits || windows[0].raised != 7 {
		t.Errorf("fits %t with a head of %d, want 7", fits, windows[0].raised)
	}
	if raiseAfterSets(windows, 10, 16) {
		t.Error("a set that ends at 7 fits before 6")
	}
}

func TestAHopelessProofGivesABoundAndLeavesTheBudget(t *testing.T) {
	line := engine.NewLine(randomShop(rand.New(rand.NewPCG(1, 4)), 20, 20))
	const budget = 500_000_000
	var spent int64
	method := func(run *search.Run) {
		Search(false)(run)
		spent = run.SpentOnAllThreads()
	}
	portfolio := search.Portfolio{Line: line, Start: line.WithAllLegs(line.Problem.Listed()), Workers: []search.Worker{{{Method: method}}, nil}, Work: budget}
	if result := portfolio.Search(t.Context()); result.Bound.Value <= 0 || result.FirstIsOptimal() || spent > 2*budget/20 {
		t.Errorf("bound %v for %+v after a work of %d", result.Bound, result.Score, spent)
	}
}

func TestItTakesOnlyWhatItModels(t *testing.T) {
	changes := map[string]func(*shop.Problem){
		"unknown feature": shoptest.AddUnknownFeature,
		"other objective": func(p *shop.Problem) { p.Objective = p.Then },
		"deadline":        func(p *shop.Problem) { p.Jobs[0].Deadline = shop.Some(shop.Hour) },
		"step's setup":    func(p *shop.Problem) { p.Jobs[0].Steps[0].Modes[0].Setup = shop.Minute },
		"alternatives": func(p *shop.Problem) {
			step := &p.Jobs[0].Steps[0]
			step.Modes = append(step.Modes, shop.Mode{Machine: 1 - step.Modes[0].Machine})
		},
		"too many on a machine": func(p *shop.Problem) { p.Jobs = slices.Repeat(p.Jobs, mostOnMachine) },
	}
	for name, change := range changes {
		p := randomShop(rand.New(rand.NewPCG(2, 5)), 3, 2)
		before := Takes(engine.NewLine(p))
		change(p)
		if line := engine.NewLine(p); !before || Takes(line) || alone(t, line, 1, Search(true)).Bound.Set {
			t.Errorf("%s: taken before %t, and after %t", name, before, Takes(line))
		}
	}
}
