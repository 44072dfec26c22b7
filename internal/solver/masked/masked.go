// Package masked times sixteen variants of one list of operations at once, one in each
// lane of a SIMD vector. It is the engine's recursion (Kupriyanov et al. 2026; see
// docs/model.md) and no search method. The layout is our own.
//
// All lanes walk the same rows, and each row has a mask of the lanes that take it. A variant
// that moves an operation is masked out of the operation's row, and has a row of its own
// at the new place. So the rows that the variants share are timed once for all of them.
//
// This file is the evaluator, tables.go lays out what it reads, and scalar.go shows in plain
// Go what the kernels do. A crew's people and a tool's copies are kept as the times at which
// each is free, so a block never fills a gap before an earlier row's, as it may in the engine.
package masked

import (
	"slices"
	"unsafe"

	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/simd"
)

//go:generate go run -C ../asmgen . -kernel masked -pkg masked -out ../masked/walk_amd64.s -stubs ../masked/walk_amd64.go

// Width is the number of lanes.
const Width = 16

// All is the mask of every lane.
const All = 1<<Width - 1

// Vector is a value for each lane.
type Vector [Width]int32

func same(v int32) Vector { return Vector{v, v, v, v, v, v, v, v, v, v, v, v, v, v, v, v} }

// The kernels read the types below by offset: see asmgen/masked.go.

// Row is a block of work, and the lanes that do it. In a shop, block number i is mode number i.
type Row struct {
	Block int32
	Lanes uint32
}

// term charges weight * min(max(t - due, 0), limit) to a job that ends at tick t.
type term struct {
	due, limit int32
	weight     float32
}

// termsPerJob is how many terms the kernels add up.
const termsPerJob = 3

// slope is a machine's part in AddSlopes. The cursor may be None.
type slope struct {
	free, cursor int32
	weight       float32
}

// Totals are sums over the rows since Restore, in each lane.
type Totals struct {
	Cost           [Width]float32 // of the terms
	Setups, Nevers Vector         // setup time, and forbidden changeovers
	Latest         Vector         // the last end of a job
}

// Evaluator holds the lanes' state. Each goroutine needs its own.
type Evaluator struct {
	*Tables

	Totals Totals

	terms     [][termsPerJob]term  // by job
	workedDue [][termsPerJob]int32 // their dates in ticks of the shop's clock
	sum       *cost.Sum
	slopes    []slope // by machine

	set   simd.Set
	state []Vector // the resources, then the slots
}

// NewEvaluator has no row timed, and no cost.
func (t *Tables) NewEvaluator(set simd.Set) *Evaluator {
	e := &Evaluator{
		Tables: t, terms: make([][termsPerJob]term, len(t.Shop.Jobs)), workedDue: make([][termsPerJob]int32, len(t.Shop.Jobs)),
		sum: &cost.Sum{}, slopes: slices.Clone(t.machines), set: set, state: aligned(len(t.initial)),
	}
	for i, value := range t.initial {
		e.state[i] = same(value)
	}
	return e
}

// aligned starts on a cache line, so that no vector lies across two.
func aligned(count int) []Vector {
	space := make([]int32, (count+1)*Width)
	skipped := -uintptr(unsafe.Pointer(&space[0])) % unsafe.Sizeof(Vector{}) / 4
	return unsafe.Slice((*Vector)(unsafe.Pointer(&space[skipped])), count)
}

// Checkpoint is the state of the machines, crews and tools between two rows. It leaves out
// when jobs arrive, which stays as the last row of each job's previous operation wrote it.
type Checkpoint []Vector

// NewCheckpoint is the state before the first row.
func (t *Tables) NewCheckpoint() Checkpoint {
	c := aligned(t.resources)
	for i := range c {
		c[i] = same(t.initial[i])
	}
	return c
}

// Save writes the state into a checkpoint.
func (e *Evaluator) Save(c Checkpoint) { copy(c, e.state) }

// Restore goes back to a checkpoint, and clears the totals.
func (e *Evaluator) Restore(c Checkpoint) {
	copy(e.state, c)
	e.Totals = Totals{}
}

// Walk takes the lanes through more rows.
func (e *Evaluator) Walk(rows []Row) {
	if len(rows) > 0 {
		e.walk(rows)
	}
}

// Passed is when an operation's job has reached what follows it. It is for a shop.
func (e *Evaluator) Passed(operation int32) *Vector { return &e.state[e.firstSlot+int(operation)] }

// Work is about how many nanoseconds so many rows take with vectors.
func (t *Tables) Work(rows int) int { return rows * t.rowWork / 4 }

// CopyWork is the same for Save or Restore.
func (t *Tables) CopyWork() int { return 10 + t.resources/2 }

// stops is the cursor among the shop's Stops, or None if it has none.
func (t *Tables) stops() int32 {
	if len(t.Shop.Stops) == 0 {
		return flat.None
	}
	return t.stopCursor
}
