package classic

import (
	"math"
	"slices"

	"xlsched/internal/solver/search"
)

const (
	annealHeat   = 0.1 // in mean times of an operation, times the root of the number of jobs
	annealReach  = 12  // how many places a job may move
	annealSweeps = 20  // how often a move is tried, on average, before all is cold
)

// annealer improves total completion time by moving and swapping nearby jobs,
// at a temperature low enough to keep what a beam has found.
type annealer struct {
	*incumbent

	current, trial []int32
	fronts, spare  []int32 // by place and machine: before the job at that place
	totals         []int64 // by place: of the completion times before it
}

func (p *problem) anneal(run *search.Run) {
	n, m := p.Jobs, p.Machines
	if n < 2 {
		return
	}
	a := &annealer{incumbent: p.follow(run), totals: make([]int64, n+1)}
	defer a.publish()
	a.fronts, a.spare = make([]int32, (n+1)*m), make([]int32, m)
	heat, reach := annealHeat*p.MeanTime()*math.Sqrt(float64(n)), min(annealReach, n-1)
	for a.improvable() {
		a.current, a.trial = slices.Clone(a.order), slices.Clone(a.order)
		a.retime(0)
		known, moves := a.least, annealSweeps*n*reach
		for move := 0; move < moves && a.least == known; move++ {
			from := run.Rand.IntN(n - 1)
			to := from + 1 + run.Rand.IntN(min(reach, n-1-from))
			if !a.try(from, to, heat*(1-float64(move)/float64(moves))) {
				return
			}
			a.note(a.current, a.totals[n])
			if a.totals[n] == a.least {
				known = a.least
			}
		}
	}
}

// try rearranges the jobs between two places, and reports whether the search may go on.
func (a *annealer) try(from, to int, temperature float64) bool {
	switch a.run.Rand.IntN(3) {
	case 0:
		shift(a.trial, from, to)
	case 1:
		shift(a.trial, to, from)
	default:
		a.trial[from], a.trial[to] = a.trial[to], a.trial[from]
	}
	limit := a.totals[a.Jobs] + int64(temperature*a.run.Rand.ExpFloat64())
	accepted, timed := a.within(from, to, limit)
	if accepted {
		copy(a.current[from:to+1], a.trial[from:])
		a.retime(from)
	} else {
		copy(a.trial[from:to+1], a.current[from:])
	}
	return a.run.Spend(80 + 5*timed*a.Machines)
}

// within reports whether the trial's total is at most limit, and how many jobs
// it timed to know. Past the change, every later job is delayed by no less than
// the least delay of a machine, and by no more than the most.
func (a *annealer) within(from, to int, limit int64) (bool, int) {
	m, total := a.Machines, a.totals[from]
	copy(a.spare, a.fronts[from*m:])
	for place := from; ; place++ {
		a.Append(a.spare, 0, a.trial[place])
		if total += int64(a.spare[m-1]); place < to {
			continue
		}
		least, most := int32(math.MaxInt32), int32(math.MinInt32)
		for k, was := range a.fronts[(place+1)*m:][:m] {
			least, most = min(least, a.spare[k]-was), max(most, a.spare[k]-was)
		}
		room, later := limit-total-(a.totals[a.Jobs]-a.totals[place+1]), int64(a.Jobs-1-place)
		if later*int64(least) > room || later*int64(most) <= room {
			return later*int64(most) <= room, place + 1 - from
		}
	}
}

func (a *annealer) retime(from int) {
	m := a.Machines
	for place := from; place < a.Jobs; place++ {
		front := a.fronts[(place+1)*m:][:m]
		copy(front, a.fronts[place*m:])
		a.Append(front, 0, a.current[place])
		a.totals[place+1] = a.totals[place] + int64(front[m-1])
	}
	a.run.Spend(2 * m * (a.Jobs - from))
}
