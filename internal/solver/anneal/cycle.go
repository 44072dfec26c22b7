package anneal

import (
	"math"

	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/search"
)

// furnace takes a plan through the three phases of a cycle, each on the problem
// that suits it.
type furnace struct{ rough, fine, exact *state }

// newFurnace returns nil if the search ends first.
func newFurnace(traits *build.Traits, run *search.Run) *furnace {
	states := map[*build.Traits]*state{}
	stateFor := func(traits *build.Traits) *state {
		if states[traits] == nil && run.Spend(40*len(traits.Class)*len(traits.Line.Problem.Machines)) {
			states[traits] = newState(traits, run)
		}
		return states[traits]
	}
	f := &furnace{exact: stateFor(traits)}
	if f.fine = stateFor(coarsened(traits)); run.Spend(1) {
		f.rough = stateFor(smoothed(flattened(f.fine.Traits)))
	}
	if !run.Spend(1) {
		return nil
	}
	return f
}

// cycle cools a plan, on the rough stand-in or not, melts and polishes it.
func (f *furnace) cycle(plan shop.Plan, hot float64, rough bool, clock clock) member {
	first, cooled, melted := f.fine, 0.5, 0.9
	if rough {
		first = f.rough
	}
	if first.width > f.fine.width { // the lanes do in a moment what the engine needs long for
		cooled, plan.Choice = 0.25, nil
	}
	plan = first.cool(plan, hot, clock.part(0, cooled))
	plan = f.fine.melt(plan, clock.part(cooled, melted))
	f.exact.polish(plan, clock.part(melted, 1))
	return member{f.exact.best, f.exact.bestScore}
}

// clock tells how far a piece of work has come, from 0 to 1.
type clock func() float64

// newClock is for so much work. It runs faster if the search would end first.
func newClock(run *search.Run, work float64) clock {
	spent, begun := run.Spent(), run.Progress()
	if float64(run.Remaining()) < 1.5*work {
		work *= 2
	}
	return func() float64 {
		if !run.Spend(1) {
			return 1
		}
		return max(float64(run.Spent()-spent)/work, (run.Progress()-begun)/(1-begun))
	}
}

func (c clock) part(from, to float64) clock {
	return func() float64 { return (c() - from) / (to - from) }
}

func between(from, to, part float64) float64 { return from * math.Pow(to/from, min(max(part, 0), 1)) }

// scale is what a move at a place puts at stake.
func (s *state) scale(place int) float64 {
	own := 0.2
	if s.aim.sum {
		own = 1.0
	}
	return own + 0.1*s.stakes[place]
}

// cool anneals the whole plan at once, which settles its batches.
func (s *state) cool(plan shop.Plan, hot float64, clock clock) shop.Plan {
	s.load(plan, false)
	for now := clock(); now < 1; now = clock() {
		t := between(hot, 0.1, now)
		s.sweep(s.first, len(plan.Order), func(int) float64 { return t }, heat{span: 1000, exact: 0.0 > 0})
	}
	return s.plan
}

// melt draws a warm zone slowly along the plan. What lies behind it is frozen,
// so the jobs that it fits into a shift stay fitted.
func (s *state) melt(plan shop.Plan, clock clock) shop.Plan {
	s.load(plan, true)
	n, zone, frozen := len(plan.Order), 40.0, s.first
	for now := clock(); now < 1; now = clock() {
		edge := float64(s.first) - zone + (float64(n-s.first)+zone)*now
		for s.judge.Rewind(); frozen < min(int(edge), n-1); frozen++ {
			s.judge.Advance(s.plan.Order[frozen])
		}
		s.judge.Mark()
		s.sweep(frozen, min(max(int(edge+zone), frozen+1), n), func(place int) float64 {
			return between(0.02, 0.35, (float64(place)-edge)/zone)
		}, heat{span: 40})
	}
	return s.best
}

// polish makes only moves that hold up when timed to the end.
func (s *state) polish(plan shop.Plan, clock clock) {
	s.load(plan, true)
	for now := clock(); now < 1; now = clock() {
		t := between(0.1, 0.005, now)
		s.sweep(s.first, len(plan.Order), func(int) float64 { return t }, heat{span: 1000, exact: true})
	}
}
