package result

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"xlsched/internal/shop"
	"xlsched/internal/xlsx/opc/opctest"
)

// BenchmarkWrite also reports the most memory that the process has held so far, the report's included.
func BenchmarkWrite(b *testing.B) {
	for _, size := range [][2]int{{60, 10}, {400, 20}, {5000, 200}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			original, r := planners(b), listed(b, week(size[0], size[1]))
			b.ReportAllocs()
			var data []byte
			for b.Loop() {
				data = opctest.Must(Write(Source{Workbook: original}, r))(b)
			}
			b.ReportMetric(float64(len(data))/1e6, "file-MB")
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}

// wholeShop is a week in which ten steps a job go through forty machines, with crews, tools, an oven and outside work.
func wholeShop(jobs int) *shop.Problem {
	const machines, steps, crews, tools = 40, 10, 4, 300
	p, rng := week(jobs, machines), rand.New(rand.NewPCG(3, 4))
	p.Overtaking = true
	for c := range crews {
		p.Crews = append(p.Crews, shop.Crew{Name: fmt.Sprint("Crew ", c), Size: 8 * shop.OnePerson})
	}
	for t := range tools {
		p.Tools = append(p.Tools, shop.Tool{Name: fmt.Sprint("Die ", t), Count: 1 + t%2})
	}
	p.Machines[0].Unlimited = true
	p.Machines[1].Oven = &shop.Oven{Holds: 4, Size: slices.Repeat([]shop.Volume{1}, jobs), Key: make([]int, jobs)}
	for k := 2; k < machines; k++ {
		p.Machines[k].Crew, p.Machines[k].SetupCrew = &shop.Staff{{Crew: k % crews, People: shop.OnePerson}}, &shop.Staff{{People: shop.OnePerson}}
	}
	for j := range p.Jobs {
		job := &p.Jobs[j]
		for i, k := range rng.Perm(machines)[:steps] {
			step := shop.Step{Modes: []shop.Mode{{Machine: k, Time: job.Times[k], Terms: &shop.Terms{Tool: shop.Some(j % tools)}}}}
			if k > 1 {
				step.Modes[0].Setup, step.Modes[0].SetupKey = 5*shop.Minute, j
			}
			if i > 0 {
				step.Previous = []int{i - 1}
			}
			job.Steps = append(job.Steps, step)
		}
	}
	return p
}

func BenchmarkWriteShop(b *testing.B) {
	for _, jobs := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(jobs, "0-operations"), func(b *testing.B) {
			original, r := planners(b), listed(b, wholeShop(jobs))
			b.ReportAllocs()
			var data []byte
			for b.Loop() {
				data = opctest.Must(Write(Source{Workbook: original}, r))(b)
			}
			b.ReportMetric(float64(len(data))/1e6, "file-MB")
		})
	}
}

// BenchmarkGrowth reports what 2,000 jobs cost as a multiple of what 200 do.
func BenchmarkGrowth(b *testing.B) {
	original := planners(b)
	var seconds, memory [2]float64
	for b.Loop() {
		for i, jobs := range []int{200, 2000} {
			r := listed(b, week(jobs, 20))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			start := time.Now()
			opctest.Must(Write(Source{Workbook: original}, r))(b)
			seconds[i] += time.Since(start).Seconds()
			runtime.ReadMemStats(&after)
			memory[i] += float64(after.TotalAlloc - before.TotalAlloc)
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "times-the-time")
	b.ReportMetric(memory[1]/memory[0], "times-the-memory")
}
