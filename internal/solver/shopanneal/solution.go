package shopanneal

// This file holds the plan that the moves change: an activity list, as in project scheduling
// (Hartmann 1998), with each machine's order beside it. It is bookkeeping.

import (
	"slices"

	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/masked"
)

const none = flat.None

// operation is where an operation stands.
type operation struct {
	position           int32
	mode, machine, key int32
	neighbours         [2]int32 // on its machine, by direction, or none
}

// The directions.
const earlier, later = 0, 1

type solution struct {
	shop *flat.Shop

	rows       []masked.Row // each operation's mode, after those that it waits for
	listed     []int32      // by position, the operation
	operations []operation
	first      []int32 // by machine, an operation or none
}

func newSolution(s *flat.Shop) *solution {
	n := len(s.Operations)
	return &solution{shop: s, rows: make([]masked.Row, n), listed: make([]int32, n), operations: make([]operation, n), first: make([]int32, len(s.Machines))}
}

// set takes a list of modes.
func (s *solution) set(list []int32) {
	for k := range s.first {
		s.first[k] = none
	}
	for position, mode := range slices.Backward(list) {
		s.put(int32(position), mode)
		s.link(s.listed[position], none)
	}
}

func appendModes(list []int32, rows []masked.Row) []int32 {
	for _, row := range rows {
		list = append(list, row.Block)
	}
	return list
}

// put leaves the machines' orders as they are.
func (s *solution) put(position, mode int32) {
	data := &s.shop.Modes[mode]
	op := &s.operations[data.Operation]
	s.rows[position], s.listed[position] = masked.Row{Block: mode, Lanes: masked.All}, data.Operation
	op.position, op.mode, op.machine, op.key = position, mode, data.Machine, data.Key
}

// link puts an operation into its machine's order, after another or, with none, in front.
func (s *solution) link(id, before int32) {
	op := &s.operations[id]
	toIt := &s.first[op.machine]
	if before != none {
		toIt = &s.operations[before].neighbours[later]
	}
	op.neighbours = [2]int32{before, *toIt}
	if *toIt != none {
		s.operations[*toIt].neighbours[earlier] = id
	}
	*toIt = id
}

func (s *solution) unlink(id int32) {
	op := &s.operations[id]
	before, after := op.neighbours[earlier], op.neighbours[later]
	if before == none {
		s.first[op.machine] = after
	} else {
		s.operations[before].neighbours[later] = after
	}
	if after != none {
		s.operations[after].neighbours[earlier] = before
	}
}

// nextOn is the first operation on a machine from a position on in a direction, or none.
func (s *solution) nextOn(machine, position int32, direction int) int32 {
	for step := int32(2*direction - 1); position >= 0 && int(position) < len(s.listed); position += step {
		if id := s.listed[position]; s.operations[id].machine == machine {
			return id
		}
	}
	return none
}

// along is the operation so many places from another on its machine, or the last that there is.
func (s *solution) along(id int32, direction, places int) int32 {
	for ; places > 0 && s.operations[id].neighbours[direction] != none; places-- {
		id = s.operations[id].neighbours[direction]
	}
	return id
}

// endOfRun is the last operation in a direction up to which a machine works only one key.
func (s *solution) endOfRun(id int32, direction int) int32 {
	for {
		next := s.operations[id].neighbours[direction]
		if next == none || s.operations[next].key != s.operations[id].key {
			return id
		}
		id = next
	}
}

// beside is the position before which a row goes to stand on one side of an operation.
func (s *solution) beside(id int32, direction int) int32 {
	return s.operations[id].position + int32(direction)
}
