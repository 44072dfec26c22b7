package masked

import (
	"math/rand/v2"
	"testing"

	"xlsched/internal/solver/flat/flattest"
	"xlsched/internal/solver/simd"
)

// BenchmarkSixteenLists times one list of a shop in all lanes, and sixteen times with the engine.
func BenchmarkSixteenLists(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 1))
	s := flattest.Shop(rng, flattest.Mix{Jobs: 100, Setups: true, Breaks: true})
	list, tables := flattest.List(rng, s), NewShop(s)
	var rows []Row
	for _, mode := range list {
		rows = append(rows, Row{mode, All})
	}
	b.Run("engine", func(b *testing.B) {
		plan := s.Plan(list)
		for b.Loop() {
			for range Width {
				s.Line.Score(plan)
			}
		}
	})
	for _, set := range simd.Available() {
		b.Run(set.String(), func(b *testing.B) {
			e, start := tables.NewEvaluator(set), tables.NewCheckpoint()
			e.SetCost(costOf(s.Line.Problem))
			for b.Loop() {
				e.Restore(start)
				e.Walk(rows)
			}
		})
	}
}
