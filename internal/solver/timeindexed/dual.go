package timeindexed

// This file evaluates the Lagrangian dual function (Hoitomt et al. 1993; see
// timeindexed.go). Each job finds its cheapest timing by dynamic programming backwards
// along its route, as in Chen, Chu and Proth, "An improvement of the Lagrangean relaxation
// approach for job shop scheduling: a dynamic programming method", 1998:
//
//	value[step][tick] = min(value[step][tick+1],
//	                        min over modes (price of the block + value[step+1][next tick]))
//
// With a stride, which is our own, it looks only at every 2^stride-th tick. That is as much
// faster, and good enough to find prices by, but the result is then no lower bound.

import (
	"slices"
	"sort"
)

// The work of each part, in about nanoseconds.
const (
	workToPrepareMode, workToPrepareStep, workToPrepareTick = 1000, 500, 40

	workPerStep, workPerPoint, workPerMode, workPerBucket = 200, 3, 5, 3
	workPerCharge, workPerShare                           = 1, 5
)

// dual is the dual function, with its scratch space.
type dual struct {
	*relaxation

	spend        func(work int) bool
	prices       []priceList    // by machine
	periodPrices []periodPrices // by machine
	timings      []timing       // by job: its cheapest at the last prices
	windows      []window       // of the job in hand: by step, and one for its completion
}

// timing is a job's way through the shop.
type timing struct {
	blocks []block
	cost   int64 // of its completion
}

type block struct {
	*mode

	start, end int
}

// window is the ticks at which a job may be ready for a step. From the last one on, the job
// pays no more prices, and costs what it would if it were ready just then. That is never
// too much, so a window of any width gives a lower bound.
type window struct {
	first, last int
	values      []int64 // by point: first, first + 2^stride and so on, and then last
}

// point is the one nearest to a tick.
func (w *window) point(tick, stride int) int {
	stride &= 63 // spares the test for a shift beyond the word
	return min(max(tick-w.first+1<<stride>>1, 0)>>stride, len(w.values)-1)
}

func newDual(r *relaxation, spend func(int) bool) *dual {
	d := &dual{relaxation: r, spend: spend, prices: make([]priceList, len(r.machines)), timings: make([]timing, len(r.jobs))}
	for _, m := range r.machines {
		d.periodPrices = append(d.periodPrices, newPeriodPrices(m.periods))
	}
	for i := range r.jobs {
		if missing := len(r.jobs[i].steps) + 1 - len(d.windows); missing > 0 {
			d.windows = append(d.windows, make([]window, missing)...)
		}
	}
	return d
}

// evaluate is the jobs' cheapest costs and prices, less the price of all slots and the refunds.
// With a stride of 0 no plan's costs are lower. It reports false if the search has ended.
func (d *dual) evaluate(prices []float64, b buckets, stride int) (value int64, ok bool) {
	for k, m := range d.machines {
		row := prices[k*b.perMachine:][:b.perMachine]
		if !m.hasPrices() {
			clear(row)
		}
		d.prices[k].set(row, b.shift)
		value -= d.prices[k].of(m.from, m.to)
	}
	value -= d.priceChangeovers(prices, b)
	for i := range d.jobs {
		least, ok := d.solve(i, d.jobs[i].release, stride)
		if !ok {
			return 0, false
		}
		value += least
	}
	return value, d.spend(workPerBucket * len(prices))
}

// solve finds the cheapest timing of a job that is released at a tick, and returns its cost and
// prices. It reports false if the search has ended.
func (d *dual) solve(i, release, stride int) (least int64, ok bool) {
	j, windows := &d.jobs[i], d.windows[:len(d.jobs[i].steps)+1]
	d.setWindows(j, windows, release, d.priceOf(&d.timings[i]), stride)
	if !d.fillWindows(j, windows, stride) {
		return 0, false
	}
	d.trace(j, windows, stride, &d.timings[i])
	return windows[0].values[0], true
}

// priceOf is a timing's cost and prices, which the job's cheapest will hardly exceed.
func (d *dual) priceOf(t *timing) int64 {
	sum := t.cost
	for _, taken := range t.blocks {
		sum = min(sum+d.priceOfBlock(taken), mostCost)
	}
	return sum
}

// priceOfBlock is that of its slots and of its share of a changeover.
func (d *dual) priceOfBlock(b block) int64 {
	return d.prices[b.machine].of(b.start, b.end) + d.periodPrices[b.machine].charge(b.mode, b.start)
}

// setWindows ends the windows where the job's completion alone would cost more than enough.
func (d *dual) setWindows(j *job, windows []window, release int, enough int64, stride int) {
	windows[0].first = release
	for i, modes := range j.steps {
		windows[i+1].first = soonestNext(modes, windows[i].first)
	}
	latest := sort.Search(d.grid.lastTick(), func(tick int) bool { return d.cost(j, tick) > enough })
	delay := max(latest-windows[len(j.steps)].first, 0)
	for margin := 1 << stride; ; margin *= 2 {
		windows[0].last = min(release+delay+margin, d.grid.lastTick())
		for i, modes := range j.steps {
			windows[i+1].last = soonestNext(modes, windows[i].last)
		}
		// Part of a delay is lost where the job would have waited for a machine or a shift anyway.
		if windows[len(j.steps)].last >= latest || windows[0].last == d.grid.lastTick() {
			break
		}
	}
	for i := range windows {
		w := &windows[i]
		points := (w.last-w.first+1<<stride-1)>>stride + 1
		w.values = slices.Grow(w.values[:0], points)[:points]
	}
}

// soonestNext is the earliest tick at which a job that is ready for a step can be ready for the next.
func soonestNext(modes []mode, ready int) int {
	soonest := mostTicks
	for i := range modes {
		_, _, next := modes[i].place(ready)
		soonest = min(soonest, next)
	}
	return soonest
}

// fillWindows works out the values. It reports false if the search has ended.
func (d *dual) fillWindows(j *job, windows []window, stride int) bool {
	completion := &windows[len(j.steps)]
	for point := range completion.values {
		completion.values[point] = d.cost(j, min(completion.first+point<<stride, completion.last))
	}
	beyond := completion.values[len(completion.values)-1]
	for i, modes := range slices.Backward(j.steps) {
		values := windows[i].values
		for point := range values {
			values[point] = beyond
		}
		for m := range modes {
			d.lower(&windows[i], &windows[i+1], &modes[m], stride)
			if !d.spend(modes[m].workPerPoint() * len(values)) {
				return false
			}
		}
		least := beyond
		for point, value := range slices.Backward(values) {
			least = min(least, value)
			values[point] = least
		}
		if !d.spend(workPerStep + workPerPoint*len(values)) {
			return false
		}
	}
	return true
}

func (m *mode) workPerPoint() int {
	if m.family == nil {
		return workPerMode
	}
	return workPerMode + workPerCharge
}

// lower lowers each value of a window to that of starting the step there in a mode.
func (d *dual) lower(w, after *window, m *mode, stride int) {
	prices, changeovers := &d.prices[m.machine], &d.periodPrices[m.machine]
	values, ready := w.values[:len(w.values)-1], w.first
	for point := range values {
		start, end, next := m.place(ready)
		values[point] = min(values[point], prices.of(start, end)+changeovers.charge(m, start)+after.values[after.point(next, stride)])
		ready += 1 << (stride & 63)
	}
}

// trace follows the values to a cheapest timing, the latest of several.
func (d *dual) trace(j *job, windows []window, stride int, t *timing) {
	t.blocks = t.blocks[:0]
	point := 0
	for i, modes := range j.steps {
		w, after := &windows[i], &windows[i+1]
		for point+1 < len(w.values) && w.values[point+1] == w.values[point] {
			point++
		}
		if point == len(w.values)-1 {
			t.cost = w.values[point]
			return
		}
		for m := range modes {
			start, end, next := modes[m].place(w.first + point<<stride)
			taken, reached := block{&modes[m], start, end}, after.point(next, stride)
			if d.priceOfBlock(taken)+after.values[reached] == w.values[point] {
				t.blocks, point = append(t.blocks, taken), reached
				break
			}
		}
	}
	t.cost = windows[len(j.steps)].values[point]
}
