package anneal

// This file draws the moves that keep family runs together, for the simulated annealing
// (Kirkpatrick et al. 1983; see anneal.go). These six kinds are our own, and their odds
// are empirical.
//
// A family run is a longest stretch of consecutive jobs of one setup family. A move that
// ignores the runs usually adds changeovers, and is rejected.

import "xlsched/internal/solver/random"

// searchRadius is how many places to either side familyRuns.nearest looks at.
const searchRadius = 40

// drawFamilyMove completes a move that begins at m.a, or at the next family run.
// It draws only places below the limit. See move for the meaning of a, b, c and d.
func drawFamilyMove(m *move, rng *random.Source, runs *familyRuns, limit int) {
	target, family := drawTarget(rng, m.a, limit), runs.familyAt(m.a)
	switch rng.Below(6) {
	case 0: // insert jobs later, beside another of their family
		m.b = min(m.a+drawLength(rng), runs.end(m.a))
		m.c = runs.nearest(family, target, m.b, limit) + rng.Below(2)
		m.d = m.c
	case 1: // insert jobs earlier, beside another of their family
		if m.a > 0 && rng.OneIn(2) {
			family = runs.familyAt(m.a - 1)
		}
		m.b, m.c = m.a, runs.nearest(family, target, m.a+1, limit)
		m.d = min(m.c+drawLength(rng), runs.end(m.c))
	case 2: // swap jobs of one family
		m.b = min(m.a+drawLength(rng), runs.end(m.a))
		m.c = runs.nearest(family, target, m.b, limit)
		m.d = min(m.c+drawLength(rng), runs.end(m.c))
	case 3: // insert the rest of a family run after a later one
		m.b = runs.end(m.a)
		if rng.OneIn(2) {
			target = runs.nearest(family, target, m.b, limit)
		}
		m.c = runs.end(target)
		m.d = m.c
	case 4: // insert a family run, or its first jobs, between two earlier ones
		m.a = runs.nextStart(m.a)
		if m.a > 0 && rng.OneIn(2) {
			target = runs.nearest(runs.familyAt(m.a-1), target, m.a+1, limit)
		}
		m.b, m.c, m.d = m.a, runs.start(target), runs.end(target)
		if rng.OneIn(4) {
			m.d = target + 1
		}
	default: // swap two family runs
		m.a = runs.nextStart(m.a)
		m.b = max(m.a, runs.end(min(m.a, target)))
		m.c, m.d = runs.start(target), runs.end(target)
	}
}

// familyRuns finds the family runs of an order.
type familyRuns struct {
	order  []int
	family []int // by job
}

func (r *familyRuns) familyAt(place int) int { return r.family[r.order[place]] }

// start is the first place of the family run that holds a place.
func (r *familyRuns) start(place int) int {
	for place > 0 && r.familyAt(place-1) == r.familyAt(place) {
		place--
	}
	return place
}

// end is the first place after the family run that holds a place.
func (r *familyRuns) end(place int) int {
	for place+1 < len(r.order) && r.familyAt(place+1) == r.familyAt(place) {
		place++
	}
	return place + 1
}

// nextStart is the first place from this one on at which a family run begins.
func (r *familyRuns) nextStart(place int) int {
	if place == 0 {
		return 0
	}
	return r.end(place - 1)
}

// nearest is the place in [from, to) that is nearest to the target and holds a
// job of the family. If there is none nearby, it is the target.
func (r *familyRuns) nearest(family, target, from, to int) int {
	for step := 0; step < searchRadius && (target+step < to || target-step >= from); step++ {
		if at := target + step; at >= from && at < to && r.familyAt(at) == family {
			return at
		}
		if at := target - step; at >= from && r.familyAt(at) == family {
			return at
		}
	}
	return target
}
