package hybrid

import (
	"math"
	"slices"

	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// unit is a machine in a cut. Each stage's units stand in the order of their times.
type unit struct {
	time    shop.Time
	machine int
}

type sweeper struct {
	run      *search.Run
	line     *shop.Problem
	times    [][]shop.Time // by job and stage
	mean     float64
	backward bool
	stages   []int // in the direction of the sweep

	order       []int         // in the direction of the sweep
	heads       [][]unit      // by the number of jobs before the cut
	tails       [][]unit      // by the number of jobs after it
	ends, spans [][]shop.Time // by job and stage: its head's time after it, and its tail's time with it
	choice      [][]int
	best        shop.Time

	trial         []shop.Time
	window, other []int
}

func newSweeper(run *search.Run) *sweeper {
	p := run.Line.Problem
	plan, score := run.Best()
	s := &sweeper{run: run, line: p, order: slices.Clone(plan.Order), best: shop.Time(score.First), trial: make([]shop.Time, len(p.Machines))}
	for stage := range p.Stages {
		s.stages = append(s.stages, stage)
	}
	for _, job := range p.Jobs {
		var times []shop.Time
		for _, stage := range p.Stages {
			times = append(times, job.Times[stage.Machines[0]])
			s.mean += float64(times[len(times)-1]) / float64(len(p.Jobs)*len(p.Stages))
		}
		s.times, s.choice = append(s.times, times), append(s.choice, make([]int, len(times)))
		s.ends, s.spans = append(s.ends, make([]shop.Time, len(times))), append(s.spans, make([]shop.Time, len(times)))
	}
	idle := make([]unit, len(p.Machines))
	for k := range idle {
		idle[k].machine = k
	}
	for range len(p.Jobs) + 1 {
		s.heads, s.tails = append(s.heads, slices.Clone(idle)), append(s.tails, slices.Clone(idle))
	}
	for place := range s.order {
		s.advance(place, true)
		run.Spend(s.jobCost())
	}
	s.turn()
	return s
}

func (s *sweeper) jobCost() int { return 8*len(s.stages) + 3*len(s.trial) }

// turn mirrors the plan, for a sweep in the other direction.
func (s *sweeper) turn() {
	slices.Reverse(s.order)
	slices.Reverse(s.stages)
	s.backward, s.heads, s.tails, s.ends, s.spans = !s.backward, s.tails, s.heads, s.spans, s.ends
}

func (s *sweeper) unitsOf(cut []unit, stage int) []unit {
	machines := s.line.Stages[stage].Machines
	return cut[machines[0]:][:len(machines)]
}

// advance times the job in a place. It takes the unit that wastes least time if
// afresh, and else the one that goes with its tail, which delays nothing.
func (s *sweeper) advance(place int, afresh bool) {
	job, arrival := s.order[place], shop.Time(0)
	copy(s.heads[place+1], s.heads[place])
	for _, stage := range s.stages {
		units, i := s.unitsOf(s.heads[place+1], stage), 0
		if afresh {
			for i+1 < len(units) && units[i+1].time <= arrival {
				i++
			}
		} else {
			tails := s.unitsOf(s.tails[len(s.order)-place], stage)
			for tails[len(tails)-1-i].time != s.spans[job][stage] {
				i++
			}
		}
		taken := unit{max(units[i].time, arrival) + s.times[job][stage], units[i].machine}
		for ; i+1 < len(units) && units[i+1].time < taken.time; i++ {
			units[i] = units[i+1]
		}
		units[i], arrival, s.ends[job][stage], s.choice[job][stage] = taken, taken.time, taken.time, taken.machine
	}
}

// try is advance afresh for a whole window, with only the times kept, in trial.
func (s *sweeper) try(from int, window []int) {
	s.loadTrial(from)
	for _, job := range window {
		times, arrival := s.times[job], shop.Time(0)
		for _, stage := range s.stages {
			machines := s.line.Stages[stage].Machines
			units := s.trial[machines[0]:][:len(machines)]
			// Without a branch: drop the last unit that is free by the arrival, and sort in the end.
			start := arrival
			arrival = max(units[0], arrival) + times[stage]
			for i := range len(units) - 1 {
				kept := min(max(units[i], arrival), units[i+1])
				if units[i+1] <= start {
					kept = units[i]
				}
				units[i] = kept
			}
			units[len(units)-1] = max(units[len(units)-1], arrival)
		}
	}
}

func (s *sweeper) loadTrial(place int) {
	for k, u := range s.heads[place] {
		s.trial[k] = u.time
	}
}

// judge joins the trial's heads with the tails after a place. The strain counts
// every path that is near the best makespan, so it shows progress on a plateau.
func (s *sweeper) judge(place int) (makespan shop.Time, strain float64) {
	target := s.best - shop.Time(s.mean)
	for _, stage := range s.line.Stages {
		first, last := stage.Machines[0], stage.Machines[len(stage.Machines)-1]
		for k := first; k <= last; k++ {
			length := s.trial[k] + s.tails[len(s.order)-place][first+last-k].time
			over := float64(max(length-target, 0))
			makespan, strain = max(makespan, length), strain+over*over
		}
	}
	return makespan, math.Sqrt(strain)
}

// sweep anneals one window after another. Once it holds a new best plan it
// only times the rest, so as not to lose it.
func (s *sweeper) sweep(temperature float64) bool {
	record := false
	for from := 0; from < len(s.order); {
		to := min(from+s.drawLength(from), len(s.order))
		for place := from; place < to; place++ {
			s.advance(place, false)
		}
		if !record {
			record = s.rearrange(from, to, temperature) < s.best
		}
		if !s.run.Spend((to - from) * s.jobCost()) {
			return false
		}
		from = to
	}
	if record {
		s.offer()
	}
	s.turn()
	return true
}

// drawLength favours long windows at the line's start, where the choice of jobs matters most.
func (s *sweeper) drawLength(from int) int {
	length, odds := 2+s.run.Rand.IntN(6), 0.25
	if from == 0 {
		odds = 0.6
	}
	for length < len(s.order) && s.run.Rand.Float64() < odds {
		length *= 2
	}
	return length
}

// rearrange anneals the jobs in a window, and returns the makespan.
func (s *sweeper) rearrange(from, to int, temperature float64) shop.Time {
	const tries = 8
	s.loadTrial(to)
	makespan, strain := s.judge(to)
	s.window = append(s.window[:0], s.order[from:to]...)
	changed := false
	for range tries {
		s.other = append(s.other[:0], s.window...)
		s.shuffle(s.other)
		s.try(from, s.other)
		length, tried := s.judge(to)
		if tried <= strain+temperature*s.run.Rand.ExpFloat64() && makespan >= s.best || length < min(makespan, s.best) {
			makespan, strain, changed, s.window, s.other = length, tried, true, s.other, s.window
		}
		s.run.Spend((to-from)*s.jobCost() + 100)
	}
	if changed {
		copy(s.order[from:], s.window)
		for place := from; place < to; place++ {
			s.advance(place, true)
		}
	}
	return makespan
}

// shuffle swaps two jobs or moves one. In a long window one is near each end.
func (s *sweeper) shuffle(window []int) {
	const near = 8
	a, b := s.run.Rand.IntN(min(len(window), near)), len(window)-1-s.run.Rand.IntN(min(len(window), max(near, len(window)/2)))
	part := window[min(a, b) : max(a, b)+1]
	first, last := part[0], part[len(part)-1]
	switch s.run.Rand.IntN(3) {
	case 0:
		part[0], part[len(part)-1] = last, first
	case 1:
		copy(part, part[1:])
		part[len(part)-1] = first
	default:
		copy(part[1:], part)
		part[0] = last
	}
}

func (s *sweeper) offer() {
	plan := shop.Plan{Order: slices.Clone(s.order), Choice: make([][]int, len(s.order))}
	if s.backward {
		slices.Reverse(plan.Order)
	}
	for job, choice := range s.choice {
		plan.Choice[job] = slices.Clone(choice)
	}
	s.best = shop.Time(s.run.Offer(plan).First)
}
