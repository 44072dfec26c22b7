package solver_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver"
)

// BenchmarkTimeLimit shows by how much the largest plans overrun their time,
// and how much memory the process has taken so far.
func BenchmarkTimeLimit(b *testing.B) {
	const limit = 3 * time.Second
	mixes := map[string]shoptest.Mix{"plain": {}, "full": {Core: true}, "real": {Core: true, Real: true}}
	for name, mix := range mixes {
		for _, stages := range []int{20, 140} {
			for _, method := range solver.Methods() {
				b.Run(fmt.Sprintf("%s/5000x%d/%s", name, stages, method), func(b *testing.B) {
					mix.Jobs, mix.Stages = 5000, stages
					p := shoptest.Random(rand.New(rand.NewPCG(4, 6)), mix)
					p.Breaks = []shop.Break{{Start: 16 * shop.Hour, Length: 8 * shop.Hour, Period: shop.Day}}[:min(len(p.Breaks), 1)]
					var longest time.Duration
					for b.Loop() {
						began := time.Now()
						solver.Solve(b.Context(), p, solver.Options{Time: limit, Method: method})
						longest = max(longest, time.Since(began))
					}
					var memory runtime.MemStats
					runtime.ReadMemStats(&memory)
					b.ReportMetric(float64(longest)/float64(limit), "of-limit")
					b.ReportMetric(float64(memory.Sys>>20), "MB")
				})
			}
		}
	}
}
