package classic

import (
	"math"
	"math/rand/v2"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/classic/flow/flowtest"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
)

func TestTreeAloneProvesTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for round := range 500 {
		p := kinds[0].small(rng, 7)
		textbook, want := recognise(p), optimum(p)
		textbook.set = simd.Available()[round%len(simd.Available())]
		found := solve(p, 1e9, alone(textbook.branchAndBound))
		exact := found.Bound.Value == want && found.Score.First == want
		if found.Bound.Value > want || !textbook.rounded && !exact {
			t.Fatalf("round %d: value %d and bound %d, optimum %d", round, found.Score.First, found.Bound.Value, want)
		}
	}
}

// These shops fill more than one vector, and are beyond enumeration.
func TestTreeAgreesWithItsReverseAndNoSearchBeatsIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	proved := 0
	for round := range 30 {
		p := kinds[0].random(rng, 17+rng.IntN(25), 2+rng.IntN(4), 99, shop.Second)
		found := solve(p, 50e6, alone(recognise(p).branchAndBound))
		reversed := recognise(p)
		reversed.Shop = reversed.Reversed()
		reverse := solve(flowtest.Problem(reversed.Shop, reversed.tick), 50e6, alone(reversed.branchAndBound))
		searched := solve(p, 5e6, alone(recognise(p).iteratedGreedy))
		if max(found.Bound.Value, reverse.Bound.Value) > min(found.Score.First, reverse.Score.First, searched.Score.First) {
			t.Fatalf("round %d: tree %+v, reversed %+v, greedy %+v", round, found, reverse, searched)
		}
		if found.FirstIsOptimal() {
			proved++
		}
	}
	if proved < 27 {
		t.Errorf("only %d of 30 proved", proved)
	}
}

// The turns are so short that the threads share even a small tree.
func TestTreeProvesOnSeveralThreadsWhatItDoesOnOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(18, 18))
	shared := 0
	for round := range 60 {
		p := kinds[0].random(rng, 3+round%10, 8, 99, 1)
		want := solve(p, 1e10, alone(recognise(p).branchAndBound))
		workers := make([]search.Worker, 2+round%2)
		workers[0] = alone(func(run *search.Run) {
			recognise(p).branchAndBound(run)
			shared += int(min(run.SpentOnAllThreads()-run.Spent(), 1))
		})
		portfolio := search.Portfolio{Line: engine.NewLine(p), Start: p.Listed(), Workers: workers, Work: 1e10, Turn: 5000}
		if got := portfolio.Search(t.Context()); got.Score.First != want.Score.First || got.Bound != want.Bound {
			t.Fatalf("round %d: value %d and bound %v, optimum %d", round, got.Score.First, got.Bound, want.Score.First)
		}
	}
	if shared < 10 {
		t.Errorf("the threads shared only %d trees", shared)
	}
}

func TestTreeThatIsCutShortStatesOnlyTrueBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for round := range 20 {
		p := kinds[0].random(rng, 13, 12, 99, 1)
		whole := solve(p, 1e10, Exact(p, 2)...)
		if !whole.FirstIsOptimal() {
			t.Fatalf("round %d: no proof", round)
		}
		for work := int64(1e4); work < 1e7; work *= 3 {
			if bound := solve(p, work, alone(recognise(p).branchAndBound)).Bound.Value; bound > whole.Score.First {
				t.Fatalf("round %d: bound %d after work %d, optimum %d", round, bound, work, whole.Score.First)
			}
		}
	}
}

// Near the root these shops have more open children than a node keeps at once.
func TestRoundAccountsForEveryChild(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 17))
	for round := range 20 {
		p := kinds[0].random(rng, 12, 10, 99, 1)
		textbook, best := recognise(p), solve(p, 1e10, Exact(p, 1)...).Score.First
		solve(p, 1e10, alone(func(run *search.Run) {
			tree := newTree(textbook, run, newIncumbent(textbook, run))
			if !tree.round(int64(best)/int64(textbook.tick)) || math.Abs(tree.progress.roundDone-1) > 1e-9 {
				t.Errorf("round %d: searched %v of the tree", round, tree.progress.roundDone)
			}
		}))
	}
}
