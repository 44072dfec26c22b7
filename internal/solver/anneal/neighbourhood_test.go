package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/random"
)

func TestMovesKeepAPlanWhole(t *testing.T) {
	for seed := range uint64(200) {
		p, generator := randomProblem(seed), random.Source(seed)
		moves, current := newNeighbourhood(instanceOf(p), &generator), solution{stages: len(p.Stages)}
		current.reset(shoptest.RandomPlan(rand.New(rand.NewPCG(seed, 2)), p))
		for m, i := new(move), 0; i < 200; i++ {
			drawn := moves.draw(m, &current.Plan, generator.Below(len(p.Jobs)), len(p.Jobs))
			if drawn {
				current.apply(m, 0)
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(current.Order)), slices.Sorted(slices.Values(p.Listed().Order))) ||
			!slices.Equal(current.Order[:len(p.Past.Started)], p.Past.Started) {
			t.Errorf("seed %d: %v is no order with %v in front", seed, current.Order, p.Past.Started)
		}
		for job, choice := range current.Choice {
			for stage, k := range choice {
				if k != shop.AnyMachine && !slices.Contains(p.Able(job, stage), k) {
					t.Errorf("seed %d: job %d cannot use machine %d at stage %d", seed, job, k, stage)
				}
			}
		}
	}
}

// The kinds of move make up for one another, so the quality test does not notice
// the loss of every single one. Each example here can come from its own kind alone.
func TestEveryKindOfMoveIsDrawn(t *testing.T) {
	const jobs = "abcdefghij"
	runs := familyRuns{order: []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, family: []int{0, 0, 1, 1, 2, 2, 0, 0, 3, 3}}
	bySegment := func(m *move, rng *random.Source) { drawSegmentMove(m, rng, len(jobs)) }
	byFamily := func(m *move, rng *random.Source) { drawFamilyMove(m, rng, &runs, len(jobs)) }
	for _, c := range []struct {
		kind string
		draw func(*move, *random.Source)
		want string
	}{
		{"insert a job earlier", bySegment, "jabcdefghi"},
		{"insert a job later", bySegment, "bcdefghija"},
		{"swap two jobs", bySegment, "ebcdafghij"},
		{"insert a segment", bySegment, "defgabchij"},
		{"insert a job later, in its family", byFamily, "bcdefgahij"},
		{"insert a job earlier, in its family", byFamily, "habcdefgij"},
		{"swap two jobs of a family", byFamily, "gbcdefahij"},
		{"insert a family run later", byFamily, "cdefghijab"},
		{"insert the start of a family run earlier", byFamily, "iabcdefghj"},
		{"swap two family runs", byFamily, "efcdabghij"},
	} {
		generator, drawn := random.Source(1), false
		for i := 0; i < 10_000 && !drawn; i++ {
			var m move
			c.draw(&m, &generator)
			drawn = m.wellFormed() && jobs[:m.a]+jobs[m.c:m.d]+jobs[m.b:m.c]+jobs[m.a:m.b]+jobs[m.d:] == c.want
		}
		if !drawn {
			t.Errorf("%s: %s never becomes %s", c.kind, jobs, c.want)
		}
	}
}

func TestMachinesAreBothFixedAndFreed(t *testing.T) {
	p := shoptest.Plain([][]int{{1, 1}, {1, 1}, {1, 1}})
	p.Stages = []shop.Stage{{Machines: []int{0, 1}}}
	plan, generator := shop.Plan{Order: []int{0, 1, 2}, Choice: [][]int{{0}, {0}, {0}}}, random.Source(1)
	moves := newNeighbourhood(instanceOf(p), &generator)
	var fixed, freed, freedOnAMove bool
	for range 200 {
		var m move
		drawn := moves.draw(&m, &plan, 0, len(p.Jobs))
		if drawn {
			choice := m.choiceOf(0, &plan, make([]int, 1))
			fixed = fixed || slices.Equal(choice, []int{1})
			freed = freed || choice[0] == shop.AnyMachine && m.d == m.a+1
			freedOnAMove = freedOnAMove || choice[0] == shop.AnyMachine && m.d > m.a+1
		}
	}
	if !fixed || !freed || !freedOnAMove {
		t.Errorf("given another machine: %t, freed in its place: %t, freed as it moves: %t", fixed, freed, freedOnAMove)
	}
}
