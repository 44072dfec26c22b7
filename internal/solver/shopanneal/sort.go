package shopanneal

// This file sorts the list by the operations' starts, so that neighbours in the list are
// neighbours in time. No operation ends later for it. It is bookkeeping.

import (
	"slices"

	"xlsched/internal/solver/flat"
)

type sorter struct {
	// keepsTurns tells, by pool, whether its users must stay in their order: a pool that serves
	// setups, or is held beyond one block, is not taken in the order of the starts.
	keepsTurns []bool
	lastTurn   []int32 // by pool, the key of its last user

	keys   []int32  // by operation
	sorted []uint64 // a key and a position
	list   []int32
}

func newSorter(s *flat.Shop) sorter {
	o := sorter{keepsTurns: make([]bool, len(s.Pools)), lastTurn: make([]int32, len(s.Pools)), keys: make([]int32, len(s.Operations))}
	for _, mode := range s.Modes {
		if mode.SetupCrew != none && s.Machines[mode.Machine].HasSetups {
			o.keepsTurns[mode.SetupCrew] = true
		}
		if mode.Crew != none && mode.Calendar != none {
			o.keepsTurns[mode.Crew] = true
		}
		if mode.Tool != none {
			o.keepsTurns[mode.Tool] = true
		}
	}
	return o
}

// byStart is given a batch that has just timed all its rows. The list holds until the next call.
func (o *sorter) byStart(b *batch) []int32 {
	clear(o.lastTurn)
	o.sorted, o.list = o.sorted[:0], o.list[:0]
	for position, id := range b.listed {
		o.keys[id] = o.keyOf(b, id)
		o.sorted = append(o.sorted, uint64(o.keys[id])<<32|uint64(position))
	}
	slices.Sort(o.sorted)
	for _, entry := range o.sorted {
		o.list = append(o.list, b.rows[uint32(entry)].Block)
	}
	b.work += 40 * len(o.list)
	return o.list
}

// keyOf is an operation's start, or that of its setup if that needs people, but no less than the key of any that it must follow.
func (o *sorter) keyOf(b *batch, id int32) int32 {
	op := &b.operations[id]
	mode, machine := &b.shop.Modes[op.mode], &b.shop.Machines[op.machine]
	var key int32
	keyBefore := machine.Keys
	if before := op.neighbours[earlier]; before != none && !machine.Unlimited {
		key, keyBefore = o.keys[before], b.operations[before].key
	}
	if previous := b.shop.Operations[id].Previous; previous != none {
		key = max(key, o.keys[previous])
	}
	start, pools := b.evaluator.Passed(id)[0]-mode.Transfer-mode.Time, [...]int32{none, mode.Crew, mode.Tool}
	if setup := machine.Into(op.key)[keyBefore]; setup > 0 && mode.SetupCrew != none {
		start, pools[0] = start-setup, mode.SetupCrew
	}
	key = max(key, start)
	for _, pool := range pools {
		if pool != none && o.keepsTurns[pool] {
			key = max(key, o.lastTurn[pool])
		}
	}
	for _, pool := range pools {
		if pool != none {
			o.lastTurn[pool] = key
		}
	}
	return key
}
