package shopanneal

// This file times fifteen moves at once, on the lanes of package masked. It is bookkeeping.

import (
	"math"
	"slices"

	"xlsched/internal/solver/masked"
)

// edit takes an operation out of the list, and puts one of its modes before a position.
// Edits to one position keep their order.
type edit struct {
	operation, mode, before int32
	lane                    int32
}

// batch holds a move in each lane but 0, which has the current plan to measure them against.
type batch struct {
	*solution

	evaluator   *masked.Evaluator
	stride      int32               // rows between two checkpoints
	checkpoints []masked.Checkpoint // number c is the state before row c*stride
	timed       int32               // up to this checkpoint, all lanes hold the current plan's times

	edits    []edit
	inserted []int32      // by position, the number of edits to it; all 0 between batches
	from, to int32        // the window: the positions that the edits touch, from a checkpoint on
	window   []masked.Row // those rows, with the edits' own between them
	moved    []int32

	work int // since it was last read
}

func newBatch(tables *masked.Tables, evaluator *masked.Evaluator) *batch {
	n := len(tables.Shop.Operations)
	b := &batch{solution: newSolution(tables.Shop), evaluator: evaluator, inserted: make([]int32, n+1)}
	// With many machines a checkpoint is large, so there are fewer. The numbers are empirical.
	b.stride = int32(max(24, len(tables.NewCheckpoint())/4))
	for range n/int(b.stride) + 1 {
		b.checkpoints = append(b.checkpoints, tables.NewCheckpoint())
	}
	return b
}

// restart takes a list of modes, and times it.
func (b *batch) restart(list []int32) {
	b.set(list)
	b.timeAll()
}

func (b *batch) timeAll() {
	b.timed = 0
	b.evaluator.Restore(b.checkpoints[0])
	b.walk(b.rows)
}

func (b *batch) walk(rows []masked.Row) {
	b.evaluator.Walk(rows)
	b.work += b.evaluator.Work(len(rows))
}

// evaluate times the edits. The evaluator's totals then cover the rows from b.from on.
func (b *batch) evaluate() {
	b.from, b.to = math.MaxInt32, 0
	for i := range b.edits {
		e := &b.edits[i]
		position := b.operations[e.operation].position
		b.rows[position].Lanes &^= 1 << e.lane
		b.inserted[e.before]++
		b.from, b.to = min(b.from, position, e.before), max(b.to, position+1, e.before)
	}
	b.rewind(b.from / b.stride)
	b.from = b.timed * b.stride
	b.layOutWindow()
	b.walk(b.window)
	b.walk(b.rows[b.to:])
	b.work += len(b.window) + 20*len(b.edits)
}

// rewind brings the evaluator to a checkpoint.
func (b *batch) rewind(checkpoint int32) {
	e := b.evaluator
	e.Restore(b.checkpoints[min(checkpoint, b.timed)])
	b.work += e.CopyWork()
	for ; b.timed < checkpoint; b.timed++ {
		b.walk(b.rows[b.timed*b.stride:][:b.stride])
		e.Save(b.checkpoints[b.timed+1])
		e.Totals = masked.Totals{}
		b.work += e.CopyWork()
	}
	b.timed = checkpoint
}

// layOutWindow is a counting sort. It leaves the list's own rows as they were before the edits.
func (b *batch) layOutWindow() {
	rows, length := b.rows[b.from:b.to], int(b.to-b.from)+len(b.edits)
	b.window = slices.Grow(b.window[:0], length)[:length]
	window, inserted, next := b.window, b.inserted[b.from:][:len(rows)+1], int32(0)
	for i, row := range rows {
		inserted[i], next = next, next+inserted[i]
		window[next] = row
		next++
	}
	inserted[len(rows)] = next
	for i := range b.edits {
		e := &b.edits[i]
		window[b.inserted[e.before]] = masked.Row{Block: e.mode, Lanes: 1 << e.lane}
		b.inserted[e.before]++
		b.rows[b.operations[e.operation].position].Lanes = masked.All
	}
	clear(inserted)
}

// accept makes one lane's list the current one.
func (b *batch) accept(lane int32) {
	b.moved = b.moved[:0]
	from, to := b.to, b.from
	for i := range b.edits {
		if e := &b.edits[i]; e.lane == lane {
			position := b.operations[e.operation].position
			from, to = min(from, position, e.before), max(to, position+1, e.before)
			b.unlink(e.operation)
		}
	}
	position := b.from
	for _, row := range b.window {
		if row.Lanes>>lane&1 == 0 {
			continue
		}
		if position >= from {
			b.put(position, row.Block)
		}
		if row.Lanes&1 == 0 {
			b.moved = append(b.moved, b.listed[position])
		}
		position++
		if position == to {
			break
		}
	}
	for _, id := range b.moved {
		op := &b.operations[id]
		b.link(id, b.nextOn(op.machine, op.position-1, earlier))
	}
	b.work += 2*int(to-b.from) + 40*len(b.moved)
}
