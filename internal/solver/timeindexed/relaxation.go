package timeindexed

// This file is the model of the time-indexed relaxation (Hoitomt et al. 1993; see
// timeindexed.go): jobs as chains of blocks on a grid, and what their completions cost.

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Costs and prices are whole numbers of at most costBits bits. A sum over mostTicks ticks
// of shop.MaxMachines machines then stays below 2^62, so the bound has no rounding error.
const (
	costBits  = 36
	mostCost  = 1<<costBits - 1
	mostTicks = 1 << 15
)

// relaxation is the problem on a grid.
type relaxation struct {
	line *engine.Line // of legs
	grid *grid

	jobs     []job
	machines []machine

	base  shop.Value // the objective if every job were complete at its earliest
	scale int        // a cost is a job's value beyond its part of base, times 2^scale
}

// machine is the slots [from, to) in which a machine can work one operation at a time.
// An oven and an unlimited machine have none, and so no price.
type machine struct {
	from, to int
	periods  periods
}

func (m machine) hasPrices() bool { return m.to > 0 }

// job is a chain of steps.
type job struct {
	index    int
	release  int       // the tick before which its first step does not begin
	earliest shop.Time // of its completion
	steps    [][]mode
}

// mode is a step on one machine. It takes the machine for a block of slots that ends
// when its work does.
type mode struct {
	*timetable

	machine  int
	length   int // of the block: the least setup and the work
	overlap  int // the part of it that need not wait for the job: a setup ahead, and all lots but the last
	unbroken int // the length if it may span no barrier, else 0
	earliest int // the first slot in which it can start

	family *family // nil if its changeovers are left out
	shares []int32 // by period, of its family's changeover; see changeovers.go
}

// place is the slots [start, end) of the block if the job is ready at a tick, and the
// tick at which it is ready for its next step. None of them falls as the tick grows.
func (m *mode) place(ready int) (start, end, next int) {
	start = max(int(m.slotAt[ready])-m.overlap, m.earliest)
	if barrier := int(m.barrier[start]); start+m.unbroken > barrier {
		start = barrier
	}
	end = min(start+m.length, m.slots)
	return start, end, max(int(m.passOn[end]), ready)
}

// cost is that of a job's completion at a tick or later, rounded down.
func (r *relaxation) cost(j *job, tick int) int64 {
	extra := int64(max(r.extraValue(j, tick), 0))
	return min(extra<<max(r.scale, 0)>>max(-r.scale, 0), mostCost)
}

func (r *relaxation) extraValue(j *job, tick int) shop.Value {
	objective := r.line.Problem.Objective
	return r.line.Add(objective, 0, j.index, r.grid.moments[tick], 0) - r.line.Add(objective, 0, j.index, j.earliest, 0)
}

// bound turns a lower bound on the sum of the costs into one on the objective, which is
// a whole number.
func (r *relaxation) bound(costs int64) shop.Value {
	if r.scale < 0 {
		return r.base + shop.Value(costs<<-r.scale)
	}
	return r.base + shop.Value((costs+1<<r.scale-1)>>r.scale)
}

// estimate is bound without the rounding.
func (r *relaxation) estimate(costs int64) float64 {
	return float64(r.base) + math.Ldexp(float64(costs), -r.scale)
}
