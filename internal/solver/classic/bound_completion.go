package classic

import (
	"cmp"
	"math"
	"slices"
)

// boundCompletions bounds the total completion time. On any machine, a job is
// complete no sooner than the first job's way there, the work up to its own,
// and its own way on. That also holds for a weighted mean of the machines, on
// which shortest first is the best order. The weights are found by ascent.
func (b *incumbent) boundCompletions() {
	const rounds, grain = 200, 1 << 14
	shares, weights := slices.Repeat([]float64{1}, b.Machines), make([]int64, b.Machines)
	for round, stop := 0, b.run.Remaining()/10; round < rounds && (round == 0 || b.run.Spent() < stop); round++ {
		normalise(shares, grain)
		var whole int64
		for k, share := range shares {
			weights[k] = int64(math.Round(share))
			whole += weights[k]
		}
		order, total := b.bestOnMeanMachine(weights)
		b.bound((total + whole - 1) / whole)

		totals := b.totalsByMachine(order)
		most, least := slices.Max(totals), slices.Min(totals)
		if most == least || !b.run.Spend(3*len(b.Times)) {
			return
		}
		for k, total := range totals {
			shares[k] *= math.Exp(float64(total-most) / float64(most-least) / math.Sqrt(float64(1+round)))
		}
	}
}

// bestOnMeanMachine is the order with the least weighted sum of totalsByMachine, and that sum.
func (b *incumbent) bestOnMeanMachine(weights []int64) ([]int32, int64) {
	heads, times, total := make([]int64, b.Jobs), make([]int64, b.Jobs), int64(0)
	for job := range times {
		var way, weightBefore int64
		for k, time := range b.Job(int32(job)) {
			heads[job] += weights[k] * way
			times[job] += weights[k] * int64(time)
			total += weightBefore * int64(time)
			way, weightBefore = way+int64(time), weightBefore+weights[k]
		}
		b.run.Spend(3 * b.Machines)
	}
	order := b.Listed()
	slices.SortFunc(order, func(x, y int32) int { return cmp.Or(cmp.Compare(times[x], times[y]), cmp.Compare(x, y)) })
	b.run.Spend(sortWork(b.Jobs))

	first, least, before := 0, int64(math.MaxInt64), int64(0)
	for place, job := range order {
		if extra := int64(b.Jobs)*heads[job] + int64(place)*times[job] - before; extra < least {
			first, least = place, extra
		}
		before += times[job]
		total += before
	}
	shift(order, first, 0)
	return order, total + least
}

// totalsByMachine is what each machine alone makes of an order's total completion time.
func (b *incumbent) totalsByMachine(order []int32) []int64 {
	totals, way, loads := make([]int64, b.Machines), int64(0), make([]int64, b.Machines)
	for _, job := range order {
		for k, time := range b.Job(job) {
			loads[k] += int64(time)
			totals[k] += loads[k]
		}
	}
	var later int64
	for k, load := range slices.Backward(loads) {
		totals[k] += later
		later += load
	}
	for k, time := range b.Job(order[0]) {
		totals[k] += int64(b.Jobs) * way
		way += int64(time)
	}
	return totals
}
