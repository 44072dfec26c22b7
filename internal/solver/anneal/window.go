package anneal

// This file evaluates the moves of the simulated annealing (Kirkpatrick et al. 1983; see
// anneal.go) in a window: the places that they touch, and a few more. The approximation is
// our own. A lane's cost is
//
//	the cost of the jobs in the window + gradient · (when each machine is free after it)
//
// Breaks and setups rule out the exact shortcut by heads and tails that plain makespan has.

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/wide"
)

// These are empirical.
const (
	lookAhead       = 6       // how many places the window reaches beyond the moves
	maskedLookAhead = 8       // the same where a unit may see few of those jobs
	engineLanes     = 6       // how many lanes are used where the engine times them one by one
	mostWork        = 500_000 // the most work between two calls of Spend, so that the search can be paused in time
)

// evaluatorKind is how moves are timed.
type evaluatorKind int

const (
	onWideLanes   evaluatorKind = iota // a chain of single machines
	onMaskedLanes                      // stages, lots and buffers too
	byEngine                           // all else
)

// window times candidate moves side by side, and chooses among them.
type window struct {
	kind       evaluatorKind
	evaluator  evaluator
	lookAhead  int
	lanes      int // how many lanes are used
	candidates candidates
}

// newWindow is for moves on a plan that the caller goes on changing. It returns
// nil if the search ends first.
func newWindow(line *engine.Line, plan *shop.Plan, run *search.Run) *window {
	w := &window{lookAhead: lookAhead, lanes: wide.Width}
	if wide.Takes(line.Problem) {
		w.kind, w.evaluator = onWideLanes, newWideEvaluator(line, plan, &w.candidates, run)
	} else if tables := maskedTables(line, run); tables != nil {
		w.kind, w.lookAhead, w.evaluator = onMaskedLanes, maskedLookAhead, newMaskedEvaluator(tables, plan, &w.candidates)
	} else {
		w.kind, w.evaluator, w.lanes = byEngine, newEngineEvaluator(line, plan, &w.candidates), engineLanes
	}
	if !run.Spend(1) {
		return nil
	}
	return w
}

// choose returns the candidate that is accepted, or nil, and its delta.
//
// With the flag exact, the window grows until it holds the last job or no candidate
// is left. Until then costs are estimates, so they may err by one temperature
// before a candidate is rejected.
func (w *window) choose(run *search.Run, order []int, g *gradient, temperature float64, exact bool) (*move, float64) {
	c, n := &w.candidates, len(order)
	run.Spend(w.lanes * 80)
	if c.count == 1 {
		return nil, 0
	}
	run.Spend(w.evaluator.Begin())
	var costs [wide.Width]float64
	for timed, ahead := c.from, w.lookAhead; ; ahead *= 3 {
		end := min(max(timed, c.to)+ahead, n)
		if n-end < ahead/2 { // so few jobs are left that they may as well be timed
			end = n
		}
		w.walk(run, timed, end)
		w.evaluator.Costs(g.at(end), &costs)
		final, tolerance := end == n || !exact, temperature
		if final {
			tolerance = 0
		}
		lane := c.metropolis(&costs, tolerance)
		if lane == 0 {
			return nil, 0
		}
		if final {
			return &c.moves[lane], c.delta(&costs, lane)
		}
		timed = end
	}
}

// walk times the places [from, to) in the lanes that are not rejected.
func (w *window) walk(run *search.Run, from, to int) {
	for piece := max(mostWork/w.evaluator.PlaceWork(), 1); from < to; from += piece {
		if !run.Spend(w.evaluator.Walk(from, min(from+piece, to))) {
			return
		}
	}
}
