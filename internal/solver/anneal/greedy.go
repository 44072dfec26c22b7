package anneal

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/wide"
)

// Greedy is iterated greedy: take a few jobs out, put each back at its best
// place, and move jobs until none has a better one. It times every candidate to
// the end, so it suits plans of up to about a hundred jobs, where it often
// finds what annealing passes by.
func Greedy(traits *build.Traits) search.Method {
	return func(run *search.Run) {
		s := newState(traits, run)
		if s == nil || len(traits.Class)-s.started < 3 {
			return
		}
		seen := engine.Score{Broken: math.MaxInt}
		var current []int
		var currentCost float64
		for run.Spend(1) {
			if plan, best := run.Best(); best.Better(seen) {
				s.load(plan)
				current, currentCost, seen = slices.Clone(plan.Order), s.descend(), best
			}
			s.plan.Order = append(s.plan.Order[:0], current...)
			s.rebuild()
			cost := s.descend()
			if cost < currentCost+1.0*s.scale(len(current)/2)*s.dice.exponential() {
				current, currentCost = append(current[:0], s.plan.Order...), cost
				if score := s.refresh(); score.Better(seen) {
					seen = score
				}
			}
		}
	}
}

// rebuild takes out a few jobs, often neighbours, and puts them back one by one.
func (s *state) rebuild() {
	var removed []int
	free := len(s.plan.Order) - s.started
	place := s.started + s.dice.below(free)
	together := s.dice.below(100) < 50
	for range min(2+s.dice.below(5), free-1) {
		if !together || place == len(s.plan.Order) {
			place = s.started + s.dice.below(len(s.plan.Order)-s.started)
		}
		removed, s.plan.Order = append(removed, s.plan.Order[place]), slices.Delete(s.plan.Order, place, place+1)
	}
	for i := range removed {
		other := i + s.dice.below(len(removed)-i)
		removed[i], removed[other] = removed[other], removed[i]
		s.insert(removed[i:i+1], -1)
	}
}

// descend moves jobs and runs to their best places until that gains nothing,
// and returns the cost.
func (s *state) descend() float64 {
	cost, n := math.Inf(1), len(s.plan.Order)
	var block []int
	for fruitless := 0; fruitless < int(1.0*float64(n)) && s.run.Spend(1); fruitless++ {
		from := s.started + s.dice.below(n-s.started)
		to := from + 1
		if s.batches && s.dice.below(100) < 25 {
			from, to = max(s.runStart(from), s.started), s.runEnd(from)
		}
		block = append(block[:0], s.plan.Order[from:to]...)
		s.plan.Order = slices.Delete(s.plan.Order, from, to)
		after := s.insert(block, from)
		if after < cost-1e-4 {
			fruitless = 0
		}
		cost = after
	}
	return cost
}

// insert puts a block at its best place, and returns the cost of the order.
// Each lane tries one place.
func (s *state) insert(block []int, was int) float64 {
	order := s.plan.Order
	places := s.places[:0]
	for place := s.started; place <= len(order); place++ {
		places = append(places, place)
	}
	_ = was
	s.places = places
	best, bestCost, before := s.started, math.Inf(1), 0.0
	s.judge.Rewind()
	front := s.first
	var costs [wide.Width]float64
	for chunk := range slices.Chunk(places, s.width) {
		for ; front < chunk[0]; front++ {
			before += s.judge.Advance(order[front])
		}
		s.count = len(chunk)
		rows := s.rows[:len(order)+len(block)-front]
		for i := range rows {
			at := front + i
			rows[i] = wide.Same(order[min(max(at-len(block), 0), len(order)-1)])
			if at < chunk[len(chunk)-1]+len(block) {
				for lane := range wide.Width {
					switch place := chunk[min(lane, len(chunk)-1)]; {
					case at < place:
						rows[i][lane] = int32(order[at])
					case at < place+len(block):
						rows[i][lane] = int32(block[at-place])
					}
				}
			}
		}
		s.judge.Begin()
		s.judge.Walk(rows)
		s.run.Spend(len(rows)*s.rowCost() + 500)
		s.judge.Costs(s.pricesAt(len(s.ends)), &costs)
		for lane, place := range chunk {
			if cost := before + costs[lane]; cost < bestCost {
				best, bestCost = place, cost
			}
		}
	}
	s.plan.Order = slices.Insert(order, best, block...)
	return bestCost
}
