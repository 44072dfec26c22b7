package jobshop

import (
	"math/bits"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
)

// Every set of two or more of nine machines is some job's, which is more sets than the bound keeps.
func TestTheBoundCountsAllMachinesTogetherHoweverManySetsThereAre(t *testing.T) {
	const machines = 9
	var sets []uint
	for set := range uint(1 << machines) {
		if bits.OnesCount(set) > 1 {
			sets = append(sets, set)
		}
	}
	p := shoptest.Plain(slices.Repeat([][]int{slices.Repeat([]int{machines}, machines)}, len(sets)))
	p.Overtaking, p.Stages = true, []shop.Stage{{Machines: []int{0, 1, 2, 3, 4, 5, 6, 7, 8}}}
	for job, set := range sets {
		for k := range machines {
			if set>>k&1 == 0 {
				p.Jobs[job].Times[k] = shop.Skip
			}
		}
	}
	want := shop.Value(shop.Time(len(sets)) * shop.Minute)
	if got, _ := NewInstance(engine.NewLine(p)).Bound(); got != want {
		t.Errorf("the bound is %v, want %v", shop.Time(got), shop.Time(want))
	}
}
