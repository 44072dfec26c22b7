package shopanneal

// This file is the inner loop of simulated annealing (Kirkpatrick et al. 1983; see anneal.go).
// It departs from the textbook in two ways, both our own: it goes along the list, so that
// the rows before a batch of moves are timed once; and it makes the best move of a batch. Its
// numbers are empirical.

import "xlsched/internal/solver/masked"

const (
	sweepStep   = 4  // positions from one batch to the next
	spread      = 30 // a batch moves operations from so many positions
	changeBonus = 1  // a move that changes nothing always passes, so one that does counts as better by so many temperatures

	mostDraws = 64  // for one batch, since a draw can fail
	drawWork  = 70  // that of one
	delayPart = 0.1 // of annealer.delayCost, by which the temperature at a position is higher
)

// sweepWork is about that of a sweep.
func (a *annealer) sweepWork() int {
	return len(a.rows) * (3000 + a.evaluator.Work(len(a.rows)/2)) / sweepStep
}

func (a *annealer) sweep(c *cooling) {
	n := len(a.rows)
	for first := a.rng.Below(sweepStep) - spread/2; first < n-spread/2 && a.goesOn(); first += sweepStep {
		from, place := max(first, 0), float64(max(first, 0))/float64(n)
		if !c.isActive(place) {
			continue
		}
		lanes := a.drawBatch(a.listed[from:min(first+spread, n)])
		if lanes == 1 {
			continue
		}
		a.evaluate()
		if lane := a.metropolis(lanes, c.temperature(place)*(1+float64(delayPart*float64(a.delayCost[from])))); lane != 0 {
			a.accept(lane)
		}
	}
}

// drawBatch fills the lanes with moves on some operations, and returns how many lanes are in
// use. All are of one kind, which spares the processor many a wrong guess at a branch.
func (a *annealer) drawBatch(operations []int32) (lanes int32) {
	a.edits, lanes = a.edits[:0], 1
	kind := a.kinds[a.rng.Below(len(a.kinds))]
	for draws := 0; lanes < masked.Width && draws < mostDraws; draws++ {
		drawn := a.draw(kind, lanes, operations[a.rng.Below(len(operations))])
		if drawn {
			lanes++
		}
		a.work += drawWork
	}
	a.work += 250
	return lanes
}

// metropolis lets each move pass with probability exp(-delta/temperature). Of those that pass
// it returns the one that does so most clearly, or 0 if there is none.
func (a *annealer) metropolis(lanes int32, temperature float64) (best int32) {
	var least float64
	current := a.evaluator.Cost(0)
	for lane := int32(1); lane < lanes; lane++ {
		delta := a.evaluator.Cost(int(lane)) - current
		excess := delta - float64(temperature*a.rng.Exponential())
		if excess < 0 && delta != 0 {
			excess -= float64(changeBonus * temperature)
		}
		if excess < least {
			best, least = lane, excess
		}
	}
	return best
}
