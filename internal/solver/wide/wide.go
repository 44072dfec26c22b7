// Package wide times sixteen orders at once, one in each lane of a SIMD vector. It is the
// engine's recursion (Kupriyanov et al. 2026; see docs/model.md) and no search method.
// Running the vectors across orders, since the recursion is serial within one, is our own.
//
// It takes a chain of machines with setups, adjustments, breaks, releases, skips and
// transfers. This file is the evaluator that the annealer calls, line.go lays out the
// tables, and scalar.go shows in plain Go what the kernels do with them.
//
// It only guides a search. Its times are the engine's wherever they fit 31 bits, and are
// rounded where they do not; its costs are floats.
package wide

import (
	"math"
	"slices"

	"xlsched/internal/solver/cost"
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

// The kernels read the types below by offset: see asmgen/walk.go.

// machineState is a machine's state after the jobs so far, in each lane.
type machineState struct {
	free   Row // when it is free
	row    Row // where the last job's row begins in the setup table
	count  Row // jobs to go before an adjustment
	cursor Row // byte offset of the first pause not yet over; the kernels keep one for a whole vector
}

// term is a Term in the lanes' unit: weight * min(max(completion - due, 0), limit).
type term struct {
	due    *int32   // by job
	weight *float32 // by job
	limit  int32
}

// totals are sums over the jobs since Begin, in each lane.
type totals struct {
	cost           [Width]float32 // what the cost.Sum's Terms charge
	setups, nevers Row            // setup time, and forbidden changeovers
}

// Evaluator holds a prefix that all lanes share, and the lanes that go on from
// it. Each goroutine needs its own.
type Evaluator struct {
	*Line

	set      simd.Set
	function *cost.Sum
	terms    []term

	mark, prefix, lanes []machineState // by machine: the state that Rewind returns to, the shared one, and each lane's own
	machines            []machine      // Line.initial or Line.steady, as the prefix needs
	totals              totals
}

// NewEvaluator returns an evaluator whose prefix is the started jobs.
func (l *Line) NewEvaluator(set simd.Set) *Evaluator {
	e := &Evaluator{
		Line: l, set: set, function: &cost.Sum{},
		mark: slices.Clone(l.start), prefix: slices.Clone(l.start), lanes: slices.Clone(l.start),
	}
	e.Rewind()
	return e
}

// SetCost sets the cost function. Call it again if that changes.
func (e *Evaluator) SetCost(function *cost.Sum) {
	e.function, e.terms = function, e.terms[:0]
	for _, t := range function.Terms {
		due, weight := make([]int32, len(t.Due)), make([]float32, len(t.Due))
		limit, unit := int32(math.MaxInt32), float64(e.unit)
		if t.Kind == cost.UnitPenalty {
			limit, unit = 1, 1
		}
		for job := range due {
			due[job] = latest
			if t.Due[job].Set {
				due[job], weight[job] = e.scaleDown(t.Due[job].Value), float32(t.Weight[job]*unit)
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
	e.machines = e.initial
	e.dropInitialSetups()
}

// Advance lengthens the prefix by a job.
func (e *Evaluator) Advance(job int) {
	rows := [...]Row{Same(job)}
	e.walk(e.prefix, nil, rows[:])
	e.dropInitialSetups()
}

// dropInitialSetups changes to the steady machines once every machine that sets up
// only for its first job has had one.
func (e *Evaluator) dropInitialSetups() {
	if &e.machines[0] == &e.steady[0] {
		return
	}
	for k := range e.initial {
		if e.initial[k].flags&^e.steady[k].flags&hasSetups != 0 && e.prefix[k].row == e.start[k].row {
			return
		}
	}
	e.machines = e.steady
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

// Costs is each lane's cost since Begin, plus the sum over the machines k of
//
//	gradient[k] * (k's working time up to when it is free, in milliseconds)
func (e *Evaluator) Costs(gradient []float32, costs *[Width]float64) {
	var sums [Width]float32
	e.dot(gradient, &sums)
	for lane := range costs {
		costs[lane] = e.cost(lane) + float64(e.unit)*float64(sums[lane])
	}
}

func (e *Evaluator) cost(lane int) float64 {
	return float64(e.totals.cost[lane]) + e.function.Setup*float64(e.unit)*float64(e.totals.setups[lane]) + e.function.Broken*float64(e.totals.nevers[lane])
}

// RowWork is about how many nanoseconds a row takes with vectors.
func (l *Line) RowWork() int { return 40 + 12*len(l.start) }
