package watch

import (
	"fmt"
	"runtime"
	"testing"

	"xlsched/internal/watch/worker"
)

// BenchmarkThousandDrops has one watcher solve and mail 1,000 workbooks for
// real, and reports what it holds after the last against after the 100th.
func BenchmarkThousandDrops(b *testing.B) {
	const drops, warmUp = 1000, 100
	for b.Loop() {
		p := newPlant(b)
		p.solve = worker.Process{Path: p.self(), Args: []string{workerRole}}.Solve
		stop := p.run(p.watcher())
		var early holdings
		for i := 1; i <= drops; i++ {
			name := fmt.Sprint("week", i)
			p.drop(name+".csv", fmt.Sprintf("Job,Mixer,Filler\nA,%d,7\nB,5,2\nC,3,9\n", i))
			p.await("results/" + name + ".result.xlsx")
			p.awaitIdle(1)
			p.server.Forget()
			if i == warmUp {
				early = measure()
			}
		}
		late := measure()
		stop()
		b.ReportMetric(late.heap/1e6, "heap-MB")
		b.ReportMetric(late.heap/early.heap, "heap-ratio")
		b.ReportMetric(late.reserved/early.reserved, "reserved-ratio")
		b.ReportMetric(late.goroutines/early.goroutines, "goroutine-ratio")
	}
}

type holdings struct{ heap, reserved, goroutines float64 }

// measure takes the least of a few looks, since the watcher goes on polling.
func measure() holdings {
	least := holdings{1e18, 1e18, 1e18}
	for range 10 {
		runtime.GC()
		var m runtime.MemStats
		runtime.ReadMemStats(&m)
		least = holdings{
			min(least.heap, float64(m.HeapAlloc)), min(least.reserved, float64(m.Sys)),
			min(least.goroutines, float64(runtime.NumGoroutine())),
		}
	}
	return least
}
