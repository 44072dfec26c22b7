package tabu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/flat/flattest"
	"xlsched/internal/solver/random"
	"xlsched/internal/solver/search"
)

// randomShop is one that the search takes.
func randomShop(rng *rand.Rand, jobs int) *flat.Shop {
	for {
		p := flattest.Shop(rng, flattest.Mix{Jobs: jobs, Breaks: true}).Line.Problem
		p.Objective, p.Then = shop.Objective{}, shop.Objective{}
		for j := range p.Jobs {
			p.Jobs[j].Deadline.Set = false
		}
		if s := flat.New(engine.NewLine(p), flattest.Horizon); Takes(s) {
			return s
		}
	}
}

// Each move must leave the paths as a fresh graph finds them, and the makespan as the engine does.
func TestMovesAreTimedAsTheEngineTimesThem(t *testing.T) {
	var moves, toOtherMachines, inWorkingTime int
	for seed := range uint64(150) {
		rng, source := rand.New(rand.NewPCG(seed, 1)), random.Source(seed)
		s := randomShop(rng, 3+rng.IntN(8))
		n, fresh := neighbourhood{graph: newGraph(s), rng: &source, tabu: tabuList{modes: make([]int32, len(s.Modes))}}, newGraph(s)
		n.set(flattest.List(rng, s))
		for range 20 {
			m, found := n.choose()
			if !found {
				break
			}
			moves, inWorkingTime = moves+1, inWorkingTime+min(len(s.Stops), 1)
			if m.mode != n.nodes[m.operation].mode {
				toOtherMachines++
			}
			n.tabu.note(n.graph, m, 5, 5)
			n.apply(m)
			list := n.appendList(nil)
			fresh.set(list)
			score := s.Line.Score(s.Plan(list))
			if got := max(shop.Value(s.Moment(n.makespan)), s.Past.First); got != score.First || score.Broken > 0 || !slices.Equal(n.nodes, fresh.nodes) {
				t.Fatalf("seed %d: after %+v the makespan is %d, but the engine gives %+v; the nodes are\n%v, want\n%v", seed, m, got, score, n.nodes, fresh.nodes)
			}
		}
	}
	if moves < 1500 || toOtherMachines < 200 || inWorkingTime < 100 {
		t.Errorf("only %d moves were made, %d to other machines and %d in working time", moves, toOtherMachines, inWorkingTime)
	}
}

func TestSmallShopsReachTheOptimum(t *testing.T) {
	compared, improved := 0, 0
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 2))
		s := randomShop(rng, 3)
		best, finished := shoptest.BestOfAllLegs(s.Line, 6000)
		if !finished {
			continue
		}
		start := s.Plan(flattest.List(rng, s))
		portfolio := search.Portfolio{Line: s.Line, Start: start, Work: 1e6, Workers: []search.Worker{{{Method: func(run *search.Run) { Search(run, s, 1) }}}}}
		if got := portfolio.Search(t.Context()).Score; got.First != best.First {
			t.Errorf("seed %d: %+v, but %+v can be had", seed, got, best)
		}
		compared++
		if best.Better(s.Line.Score(start)) {
			improved++
		}
	}
	if compared < 40 || improved < 25 {
		t.Errorf("only %d shops were compared, and %d had a start to improve", compared, improved)
	}
}

func TestItDeclinesWhatItsGraphLacks(t *testing.T) {
	for name, change := range map[string]func(*shop.Problem){
		"nothing":      func(*shop.Problem) {},
		"tardiness":    func(p *shop.Problem) { p.Objective.Measure = shop.Tardiness },
		"a deadline":   func(p *shop.Problem) { p.Jobs[0].Deadline = shop.Some(shop.Day) },
		"a setup":      func(p *shop.Problem) { p.Machines[0].Type, p.Machines[0].Initial = shop.InitialSetup, shop.Minute },
		"a hard break": func(p *shop.Problem) { p.Breaks = []shop.Break{{Start: shop.Minute, Length: shop.Hour}} },
		"outside work": func(p *shop.Problem) { p.Machines[0].Unlimited = true },
	} {
		p := shoptest.Plain([][]int{{1, 2}, {3, 4}})
		p.Overtaking = true
		change(p)
		if got := Takes(flat.New(engine.NewLine(p), shop.Day)); got != (name == "nothing") {
			t.Errorf("with %s, Takes is %t", name, got)
		}
	}
}
