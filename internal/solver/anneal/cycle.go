package anneal

import (
	"math"

	"xlsched/internal/engine"
)

// cycles cools the plan again and again. A large plan gets one cycle for all
// the time there is.
func (s *state) cycles() {
	s.wanted = s.pressure
	n := float64(len(s.plan.Order))
	for s.run.Spend(1) && s.run.Progress() < 1 {
		plan, _ := s.run.Best()
		n = float64(len(plan.Order))
		s.bestScore = engine.Score{Broken: math.MaxInt}
		s.load(plan)
		length := 20.0 * n * n * n * float64(s.judge.RowCost())
		if s.width < 16 {
			length *= 16
		}
		s.cycle(s.newClock(length))
	}
}

// newClock tells how far a cycle of so much work has come. It runs faster if
// the search would end first.
func (s *state) newClock(length float64) func() float64 {
	spent, begun := s.run.Spent(), s.run.Progress()
	if spent > 0 && float64(s.run.Remaining()) < 1.5*length {
		length *= 2
	}
	return func() float64 {
		return max(float64(s.run.Spent()-spent)/length, (s.run.Progress()-begun)/(1-begun))
	}
}

func between(from, to, part float64) float64 { return from * math.Pow(to/from, min(max(part, 0), 1)) }

// scale is what a move at a place puts at stake.
func (s *state) scale(place int) float64 {
	return 1.0 + 0.1*s.stakes[place]
}

func (s *state) cycle(clock func() float64) {
	hot, warm, cold := 3.0, 0.1, 0.01
	meltFrom, polishFrom := 0.5, 0.9
	n := len(s.plan.Order)
	surveyed := s.run.Spent()
	sweep := func(from, to int, temperature func(place int) float64, h heat) bool {
		if s.run.Spent()-surveyed > 10*int64(n*s.Line.StepCost()) {
			s.refresh()
			surveyed = s.run.Spent()
		}
		return s.sweep(from, to, temperature, h)
	}
	for now := clock(); now < meltFrom; now = clock() {
		t := between(hot, warm, now/meltFrom)
		if !sweep(s.first, n, func(place int) float64 { return t * s.scale(place) }, heat{span: 1000, exact: 0.0 > 0}) {
			return
		}
	}
	zone, frozen := 40.0, s.first
	for now := clock(); now < polishFrom; now = clock() {
		edge := float64(s.first) - zone + (float64(n-s.first)+zone)*(now-meltFrom)/(polishFrom-meltFrom)
		for s.judge.Rewind(); frozen < min(int(edge), n-1); frozen++ {
			s.judge.Advance(s.plan.Order[frozen])
		}
		s.judge.Mark()
		if !sweep(frozen, min(max(int(edge+zone), frozen+1), n), func(place int) float64 {
			return between(cold, warm, (float64(place)-edge)/zone) * s.scale(place)
		}, heat{span: 40}) {
			return
		}
	}
	s.refresh()
	if best, score := s.run.Best(); 0.0 > 0 && score.Better(s.bestScore) {
		s.best = best
	}
	s.load(s.best)
	for now := clock(); now < 1; now = clock() {
		t := between(0.03, cold/3, (now-polishFrom)/(1-polishFrom))
		if !sweep(s.first, n, func(place int) float64 { return t * s.scale(place) }, heat{span: 1000, exact: true}) {
			break
		}
	}
}
