package anneal

// This file times the moves of a window with the vector kernels of package wide. It is
// bookkeeping for the simulated annealing (Kirkpatrick et al. 1983; see anneal.go).

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
	"xlsched/internal/solver/wide"
)

type wideEvaluator struct {
	*wide.Evaluator

	plan       *shop.Plan
	candidates *candidates
	rows       []wide.Row // by place, from candidates.from: the job in each lane
}

// newWideEvaluator is of no use if the search ends first.
func newWideEvaluator(line *engine.Line, plan *shop.Plan, candidates *candidates, run *search.Run) *wideEvaluator {
	tables := wide.NewLine(line, horizonOf(line, run), run.Spend)
	if tables == nil {
		return nil
	}
	return &wideEvaluator{tables.NewEvaluator(simd.Fastest()), plan, candidates, make([]wide.Row, len(line.Problem.Jobs))}
}

func (e *wideEvaluator) AdvanceWork() int { return e.RowWork() }
func (e *wideEvaluator) PlaceWork() int   { return e.RowWork() }

// Begin fills the rows of the places that some move touches.
func (e *wideEvaluator) Begin() int {
	c, order := e.candidates, e.plan.Order
	e.layOutUnchanged(c.from, c.to)
	for lane := 1; lane < c.count; lane++ {
		m := &c.moves[lane]
		rows, i := e.rows[m.a-c.from:], 0
		for _, segment := range [...][]int{order[m.c:m.d], order[m.b:m.c], order[m.a:m.b]} {
			for _, job := range segment {
				rows[i][lane] = int32(job)
				i++
			}
		}
	}
	e.Evaluator.Begin()
	return 3 * wide.Width * (c.to - c.from)
}

func (e *wideEvaluator) Walk(from, to int) int {
	c := e.candidates
	if to > c.to {
		e.layOutUnchanged(max(from, c.to), to)
	}
	e.Evaluator.Walk(e.rows[from-c.from : to-c.from])
	return (to - from) * e.RowWork()
}

// layOutUnchanged gives every lane the order's own jobs at the places [from, to).
func (e *wideEvaluator) layOutUnchanged(from, to int) {
	rows := e.rows[from-e.candidates.from:]
	for i, job := range e.plan.Order[from:to] {
		rows[i] = wide.Same(job)
	}
}
