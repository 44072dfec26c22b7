package timeindexed

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
)

// blocksOf is the blocks that end where a plan's work does, up to the end of the grid. It
// reports false if the job cannot be timed so.
func blocksOf(r *relaxation, j *job, schedule *engine.Schedule) (blocks []block, ok bool) {
	routes, ready := r.line.Routes(), j.release
	for i, id := range longestPath(routes, j.index) {
		ids := schedule.OfJob(j.index)
		op := &schedule.Operations[ids[slices.IndexFunc(ids, func(op int) bool { return schedule.Operations[op].Step == routes.Steps[id].Index })]]
		if r.grid.tickAt(op.WorkEnd) == r.grid.lastTick() {
			break
		}
		m := &j.steps[i][slices.IndexFunc(j.steps[i], func(m mode) bool { return m.machine == op.Machine })]
		want := int(m.slotAt[r.grid.tickAt(op.WorkEnd)]) - m.length
		start, end, next := m.place(ready)
		for start < want && ready < r.grid.lastTick() {
			ready++
			start, end, next = m.place(ready)
		}
		if start != want {
			return nil, false
		}
		blocks, ready = append(blocks, block{m, start, end}), next
	}
	return blocks, true
}

// checkChangeovers takes the blocks of one machine, and returns how many changeovers lie between them.
func checkChangeovers(t *testing.T, seed uint64, blocks []block) (changeovers int) {
	t.Helper()
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	for i := 1; i < len(blocks); i++ {
		before, after := blocks[i-1], blocks[i]
		if after.family == nil || after.family == before.family || after.end == before.start {
			continue // two empty blocks in one place may have come in either order
		}
		if free := after.start - before.end; free < after.family.slots {
			t.Fatalf("seed %d, machine %d: a changeover of %d slots is charged, but %d are free", seed, after.machine, after.family.slots, free)
		}
		changeovers++
	}
	return changeovers
}

// The claim of changeovers.go: before a block that follows one of another family, a plan leaves the changeover's slots free.
func TestEveryPlanLeavesRoomForItsChangeovers(t *testing.T) {
	t.Parallel()
	checked := 0
	for seed := range 2 * *seeds {
		rng := rand.New(rand.NewPCG(seed, 5))
		r, schedule := relaxationAndPlan(t, rng, randomProblem(rng, seed, 3+rng.IntN(6), 1+rng.IntN(3)))
		if r == nil {
			continue
		}
		byMachine := make([][]block, len(r.machines))
		for i := range r.jobs {
			blocks, ok := blocksOf(r, &r.jobs[i], schedule)
			if !ok {
				t.Fatalf("seed %d: job %d cannot end its blocks where the plan does", seed, r.jobs[i].index)
			}
			for _, b := range blocks {
				byMachine[b.machine] = append(byMachine[b.machine], b)
			}
		}
		for _, blocks := range byMachine {
			checked += checkChangeovers(t, seed, blocks)
		}
	}
	if checked < int(*seeds)/8 {
		t.Errorf("only %d changeovers were checked", checked)
	}
}

func TestSharesNeverExceedTheChangeover(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 6)), &family{slots: mostTicks}
	for range 7 {
		f.modes = append(f.modes, &mode{family: f, shares: []int32{f.whole() / 7}})
	}
	it := &iterate{changeovers: [][]float64{{0}}}
	for range 1000 {
		it.shareStep = firstShareStep * rng.Float64()
		it.payShare(block{mode: f.modes[rng.IntN(1+rng.IntN(7))]}, 0)
		left := f.whole()
		for _, m := range f.modes {
			left -= m.shares[0]
			if m.shares[0] < 0 || left < 0 {
				t.Fatalf("a share is %d, and leaves %d", m.shares[0], left)
			}
		}
	}
}

// oneMachine has jobs of 10 minutes, listed family by family. A family has so many jobs, and the
// changeover into it takes so many minutes.
func oneMachine(sizes []int, changeovers []shop.Time) *shop.Problem {
	var familyOf []int
	for family, size := range sizes {
		familyOf = append(familyOf, slices.Repeat([]int{family}, size)...)
	}
	p := shoptest.Plain(slices.Repeat([][]int{{10}}, len(familyOf)))
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	setups := &shop.Setups{KeyOf: familyOf}
	for from := range changeovers {
		row := make([]shop.Time, len(changeovers))
		for to, minutes := range changeovers {
			if to != from {
				row[to] = minutes * shop.Minute
			}
		}
		setups.Keys, setups.Matrix = append(setups.Keys, string(rune('A'+from))), append(setups.Matrix, row)
	}
	p.Machines[0].Type, p.Machines[0].Setups = shop.Changeover, setups
	return p
}

// The listed order is best in each case, and the bound without changeovers is just below 100%.
func TestBoundCountsTheChangeoversThatMustBePaid(t *testing.T) {
	t.Parallel()
	const withoutChangeovers = shop.Value(10 * shop.Minute * 40 * 41 / 2)
	pairs := func() *shop.Problem {
		return oneMachine(slices.Repeat([]int{2}, 20), slices.Repeat([]shop.Time{10}, 20))
	}
	washed, bySteps := pairs(), pairs()
	washed.Breaks = []shop.Break{{Start: 20 * shop.Minute, Length: shop.Minute, Period: 21 * shop.Minute, Cleans: true}}
	bySteps.Machines[0] = shop.Machine{
		StepSetups: &shop.StepSetups{Time: slices.Repeat([]shop.Time{10 * shop.Minute}, 40), Step: bySteps.Machines[0].Setups.KeyOf},
	}
	tests := []struct {
		name    string
		problem *shop.Problem
		percent shop.Value
	}{
		{"pairs", pairs(), 120},
		{"pairs with the routes' setups", bySteps, 120},
		{"a wash after each pair", washed, 98},
		{"rare changeovers", oneMachine([]int{38, 1, 1}, []shop.Time{0, 30, 30}), 98},
	}
	for _, test := range tests {
		line := engine.NewLine(test.problem)
		least, best := withoutChangeovers*test.percent/100, line.Score(test.problem.Listed()).First
		if bound, _ := alone(t, line, 50_000_000); bound.Value < least || bound.Value > best {
			t.Errorf("%s: the bound is %d, want from %d to %d", test.name, bound.Value, least, best)
		}
	}
}
