package memetic_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"xlsched/internal/solver/memetic"
)

func TestAMemberCloseToABetterOneLeavesBeforeTheWorst(t *testing.T) {
	for leastDistance, want := range map[float64][]float64{2: {0, 9}, 1: {0, 1}} {
		pool := memetic.Population[float64]{Size: 2, Compare: cmp.Compare[float64], Distance: func(a, b float64) float64 { return math.Abs(a - b) }}
		for _, member := range []float64{9, 0, 1} {
			pool.Add(member, leastDistance)
		}
		if !slices.Equal(pool.Members, want) || pool.MeanDistance() != want[1] {
			t.Errorf("at least %v apart: %v are left, %v apart; want %v", leastDistance, pool.Members, pool.MeanDistance(), want)
		}
	}
}
