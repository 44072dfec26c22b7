// Package wide times sixteen orders at once, one in each lane of a vector, on
// the full model: setups, adjustments, breaks, releases, skips and transfers.
//
// It only guides a search. Its times are the engine's wherever they fit 31
// bits, and are rounded where they do not; its costs are floats.
package wide

import (
	"math"
	"slices"

	"xlsched/internal/shop"
	"xlsched/internal/solver/simd"
)

//go:generate go run -C ../asmgen . -kernel walk -pkg wide -out ../wide/walk_amd64.s -stubs ../wide/walk_amd64.go

// Width is the number of lanes.
const Width = 16

// Row is the job that each lane takes next.
type Row [Width]int32

// Same is a row with one job in every lane.
func Same(job int) Row {
	j := int32(job)
	return Row{j, j, j, j, j, j, j, j, j, j, j, j, j, j, j, j}
}

// Goal is what a plan costs. Costs are in any one unit.
type Goal struct {
	Terms  []Term
	Setup  float64 // for a millisecond of setup
	Broken float64 // for a forbidden changeover
}

// Term charges each job for ending after a moment.
type Term struct {
	Due    []shop.Option[shop.Time]
	Weight []float64 // for a millisecond, or for being late at all if Once
	Once   bool
}

// Cost is what a job's completion costs.
func (g *Goal) Cost(job int, completion shop.Time) float64 {
	var cost float64
	for i := range g.Terms {
		term := &g.Terms[i]
		if late := completion - term.Due[job].Value; term.Due[job].Set && late > 0 {
			if term.Once {
				late = 1
			}
			cost += term.Weight[job] * float64(late)
		}
	}
	return cost
}

// The kernels read the types below by offset: see asmgen/walk.go.

type machineState struct {
	free, row, count Row // row: of the setup table; count: jobs to go before an adjustment
	cursor           Row // byte offset of the first pause not left behind, in lane 0, and in lane 8 on AVX2
}

type term struct {
	due    *int32
	weight *float32
	limit  int32
}

type totals struct {
	cost           [Width]float32
	setups, nevers Row
}

// Evaluator holds a prefix that all lanes share, and the lanes that go on from
// it. Each goroutine needs its own.
type Evaluator struct {
	*Line

	set   simd.Set
	goal  *Goal
	terms []term

	mark, prefix, lanes []machineState
	machines            []machine // for the prefix as it stands
	totals              totals
}

// NewEvaluator returns an evaluator whose prefix is the started jobs.
func (l *Line) NewEvaluator(set simd.Set) *Evaluator {
	e := &Evaluator{
		Line: l, set: set, goal: &Goal{},
		mark: slices.Clone(l.start), prefix: slices.Clone(l.start), lanes: slices.Clone(l.start),
	}
	e.Rewind()
	return e
}

// Aim sets the goal.
func (e *Evaluator) Aim(goal *Goal) {
	e.goal, e.terms = goal, e.terms[:0]
	for _, t := range goal.Terms {
		due, weight := make([]int32, len(t.Due)), make([]float32, len(t.Due))
		limit, scale := int32(math.MaxInt32), float64(e.unit)
		if t.Once {
			limit, scale = 1, 1
		}
		for job := range due {
			if due[job] = latest; t.Due[job].Set {
				due[job], weight[job] = e.moment(t.Due[job].Value), float32(t.Weight[job]*scale)
			}
		}
		e.terms = append(e.terms, term{&due[0], &weight[0], limit})
	}
}

// Reset makes the started jobs the mark, and the prefix.
func (e *Evaluator) Reset() {
	copy(e.mark, e.start)
	e.Rewind()
}

// Mark remembers the prefix for Rewind.
func (e *Evaluator) Mark() { copy(e.mark, e.prefix) }

// Rewind goes back to the marked prefix.
func (e *Evaluator) Rewind() {
	copy(e.prefix, e.mark)
	e.machines = e.cold
	e.warmUp()
}

// Advance lengthens the prefix by a job.
func (e *Evaluator) Advance(job int) {
	rows := [...]Row{Same(job)}
	e.walk(e.prefix, nil, rows[:])
	e.warmUp()
}

// warmUp leaves out the setups of machines that have had their only one.
func (e *Evaluator) warmUp() {
	if &e.machines[0] == &e.warm[0] {
		return
	}
	for k := range e.cold {
		if e.cold[k].flags&^e.warm[k].flags&hasSetups != 0 && e.prefix[k].row == e.start[k].row {
			return
		}
	}
	e.machines = e.warm
}

// Begin starts every lane from the prefix, at no cost.
func (e *Evaluator) Begin() {
	copy(e.lanes, e.prefix)
	e.totals = totals{}
}

// Walk takes the lanes through more jobs.
func (e *Evaluator) Walk(rows []Row) {
	if len(rows) > 0 {
		e.walk(e.lanes, e.terms, rows)
	}
}

// Costs is each lane's cost since Begin, plus, for each machine, its price for
// every millisecond of working time up to when it is free.
func (e *Evaluator) Costs(prices []float32, costs *[Width]float64) {
	var worth [Width]float32
	e.worth(prices, &worth)
	for lane := range costs {
		costs[lane] = e.cost(lane) + float64(e.unit)*float64(worth[lane])
	}
}

func (e *Evaluator) cost(lane int) float64 {
	return float64(e.totals.cost[lane]) + e.goal.Setup*float64(e.unit)*float64(e.totals.setups[lane]) + e.goal.Broken*float64(e.totals.nevers[lane])
}

// RowCost is about how many nanoseconds a row takes with vectors.
func (l *Line) RowCost() int { return 40 + 12*len(l.start) }
