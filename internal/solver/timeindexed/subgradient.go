package timeindexed

// This file looks for prices by the incremental subgradient method (Nedić and Bertsekas,
// "Incremental subgradient methods for nondifferentiable optimization", 2001), with momentum
// and with averaging of the iterates. A pass takes the jobs in random order, and each sees
// prices that those before it have moved. Moved only once a pass, prices would send all jobs
// with slack to the same cheap bucket, and only tiny steps would be stable.
//
// Nothing here decides whether the bound holds. Products are converted before they are
// added, which keeps any processor from fusing the two, so all give the same prices.

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"
)

// These are empirical.
const (
	firstPoints  = 64  // the first round looks at no more ticks than this
	firstStep    = 1.0 // in units of typicalPrice, for a bucket that is taken twice over
	stepOfPrice  = 0.4 // the part of a bucket's own price that is added to that unit
	lastPassStep = 0.1 // a round's step falls to this part of its first
	momentum     = 0.8
	averagedPart = 0.4 // of a round's passes, the last ones
)

// subgradient is the search for prices.
type subgradient struct {
	dual *dual
	rng  *rand.Rand

	stride  int // see dual.go
	buckets buckets
	prices  []float64 // by bucket, for one slot

	unit            float64 // see typicalPrice
	step, shareStep float64 // of a round's first pass
}

func newSubgradient(d *dual, rng *rand.Rand) *subgradient {
	stride := bits.Len(uint(d.grid.lastTick() / firstPoints))
	b := d.buckets(stride + 1) // narrower ones could hide cheap slots between the ticks that the stride looks at
	return &subgradient{
		dual: d, rng: rng, stride: stride, buckets: b, prices: make([]float64, len(d.machines)*b.perMachine),
		unit: max(d.typicalPrice(), 1), step: firstStep, shareStep: firstShareStep,
	}
}

// typicalPrice is the median over the jobs of what a tick of delay costs, when the job is
// late by its own length.
func (r *relaxation) typicalPrice() float64 {
	slopes := make([]float64, len(r.jobs))
	for i := range r.jobs {
		j, length := &r.jobs[i], 1
		for _, modes := range j.steps {
			length += modes[0].length
		}
		late := sort.Search(r.grid.lastTick(), func(tick int) bool { return r.cost(j, tick) > 0 })
		slopes[i] = float64(r.cost(j, min(late+length, r.grid.lastTick()))) / float64(length)
	}
	slices.Sort(slopes)
	return slopes[len(slopes)/2]
}

// refine halves the step, the stride and the buckets, as far as it can.
func (s *subgradient) refine() {
	const mostBuckets = 1 << 18 // of all machines; keeps the vectors small
	s.step, s.shareStep, s.stride = s.step/2, s.shareStep*shareStepDecay, max(s.stride-1, 0)
	if narrower := s.dual.buckets(max(s.buckets.shift-1, 0)); len(s.dual.machines)*narrower.perMachine <= mostBuckets {
		s.prices, s.buckets = s.buckets.split(s.prices, narrower), narrower
	}
}

// workBeyondEvaluation is how much more work a pass takes than dual.evaluate.
func (s *subgradient) workBeyondEvaluation() int64 {
	buckets, shares := 2*len(s.prices), 0
	for i := range s.dual.jobs {
		for _, modes := range s.dual.jobs[i].steps {
			buckets += len(modes) * s.buckets.perMachine
			if modes[0].family != nil {
				shares += len(modes[0].family.modes)
			}
		}
	}
	return int64(workPerBucket*buckets + workPerShare*shares)
}

// iterate is the state of a round. Its plain vectors are by bucket.
type iterate struct {
	prices   []float64 // at the start of the pass
	steps    []float64 // by how much a price rises for each slot of overload
	load     []float64 // the slots that the jobs of this pass have taken so far
	capacity []float64 // the slots that there are
	moved    []float64 // by how much the last pass has changed the price
	row      []float64 // scratch space for one machine

	changeovers [][]float64 // by machine and period: the slots that the jobs of this pass have paid for
	shareStep   float64
}

// round runs so many passes, and replaces the prices by the mean of the last ones. It
// reports false if the search has ended.
func (s *subgradient) round(passes int) bool {
	byBucket := func() []float64 { return make([]float64, len(s.prices)) }
	it := &iterate{
		prices: slices.Clone(s.prices), steps: byBucket(), load: byBucket(), capacity: byBucket(), moved: byBucket(),
		row: make([]float64, s.buckets.perMachine),
	}
	for k, m := range s.dual.machines {
		it.changeovers = append(it.changeovers, make([]float64, m.periods.count))
		s.buckets.add(it.capacity, k, m.from, m.to)
	}
	next, averaged := byBucket(), 0.0
	for pass := range passes {
		done := float64(pass+1) / float64(passes)
		fall := 1 - float64((1-lastPassStep)*done)
		step := s.step * fall / float64(s.buckets.width())
		it.shareStep = s.shareStep * fall
		for i, price := range it.prices {
			it.steps[i], it.load[i] = step*(s.unit+float64(stepOfPrice*price)), 0
		}
		if !s.pass(it) {
			return false
		}
		for i, price := range it.prices {
			next[i] = price + float64(it.steps[i]*(it.load[i]-it.capacity[i])) + float64(momentum*it.moved[i])
		}
		s.addChangeovers(it, next)
		for i, price := range it.prices {
			it.prices[i] = min(max(next[i], 0), mostCost)
			it.moved[i] = it.prices[i] - price
		}
		if done > 1-averagedPart {
			averaged++
			for i, price := range it.prices {
				s.prices[i] += (price - s.prices[i]) / averaged
			}
		}
	}
	return true
}

// pass times each job, and adds its blocks to the load.
func (s *subgradient) pass(it *iterate) bool {
	d := s.dual
	d.priceChangeovers(it.prices, s.buckets)
	for turn, i := range s.rng.Perm(len(d.jobs)) {
		for _, modes := range d.jobs[i].steps {
			for m := range modes {
				s.reprice(it, modes[m].machine, float64(turn)/float64(len(d.jobs)))
			}
			if !d.spend(workPerBucket * len(modes) * len(it.row)) {
				return false
			}
		}
		// A random offset keeps the prices from suiting only the ticks that the stride looks at.
		release := min(d.jobs[i].release+s.rng.IntN(1<<s.stride), d.grid.lastTick())
		if _, ok := d.solve(i, release, s.stride); !ok {
			return false
		}
		if !d.spend(s.addLoad(it, d.timings[i].blocks)) {
			return false
		}
	}
	return d.spend(2 * workPerBucket * len(it.prices))
}

// addLoad adds a job's blocks and their changeovers to the load, and returns the work.
func (s *subgradient) addLoad(it *iterate, blocks []block) (work int) {
	for _, taken := range blocks {
		if m := &s.dual.machines[taken.machine]; m.hasPrices() {
			s.buckets.add(it.load, taken.machine, taken.start, taken.end)
			work += it.payShare(taken, m.periods.shift)
		}
	}
	return work
}

// reprice gives a machine the prices after a part of the jobs, which may take that part of its capacity.
func (s *subgradient) reprice(it *iterate, machine int, part float64) {
	first, count := machine*len(it.row), len(it.row)
	prices, steps, load, capacity := it.prices[first:][:count], it.steps[first:][:count], it.load[first:][:count], it.capacity[first:][:count]
	for i, price := range prices {
		it.row[i] = price + float64(steps[i]*(load[i]-float64(part*capacity[i])))
	}
	s.dual.prices[machine].set(it.row, s.buckets.shift)
}
