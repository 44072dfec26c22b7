package anneal

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/shop"
)

func TestCrossoverKeepsOneParentsPlacesAndTheOthersOrder(t *testing.T) {
	first := shop.Plan{Order: []int{0, 1, 2, 3, 4}, Choice: [][]int{{0}, {0}, {0}, {0}, {0}}}
	second := shop.Plan{Order: []int{2, 4, 3, 1, 0}}
	want := shop.Plan{Order: []int{4, 1, 2, 3, 0}, Choice: [][]int{nil, {0}, {0}, nil, nil}}
	if diff := cmp.Diff(want, crossover(first, second, 1, 3)); diff != "" {
		t.Error(diff)
	}
}
