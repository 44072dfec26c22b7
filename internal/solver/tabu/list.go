package tabu

// This file is the tabu list. A move makes it tabu, for some iterations, to put any two
// operations back in their old order (Dell'Amico and Trubian 1993), or an operation back in its old mode.

import "slices"

// pairBits sets the size of the table of pairs. Pairs that share an entry are both tabu, which is rare and does no harm.
const pairBits = 13

type tabuList struct {
	now   int32                // the iteration
	pairs [1 << pairBits]int32 // by a hash of two operations, until when the first may not go before the second
	modes []int32              // by mode, until when it is tabu
}

func (t *tabuList) clear() {
	t.now = 0
	clear(t.pairs[:])
	clear(t.modes)
}

func (t *tabuList) pair(first, second int32) *int32 {
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	return &t.pairs[(uint64(first)<<20+uint64(second))*golden>>(64-pairBits)]
}

func (t *tabuList) forbidsAfter(id int32, others []int32) bool {
	return slices.ContainsFunc(others, func(other int32) bool { return *t.pair(other, id) > t.now })
}

func (t *tabuList) forbidsBefore(id int32, others []int32) bool {
	return slices.ContainsFunc(others, func(other int32) bool { return *t.pair(id, other) > t.now })
}

func (t *tabuList) forbidsMode(mode int32) bool { return t.modes[mode] > t.now }

// note is told of a move before it is made.
func (t *tabuList) note(g *graph, m move, tenure, modeTenure int32) {
	t.now++
	v := &g.nodes[m.operation]
	switch order := g.orders[v.machine]; {
	case m.mode != v.mode:
		t.modes[v.mode] = t.now + modeTenure
	case m.place > v.place:
		for _, other := range order[v.place+1 : m.place+1] {
			*t.pair(m.operation, other) = t.now + tenure
		}
	default:
		for _, other := range order[m.place:v.place] {
			*t.pair(other, m.operation) = t.now + tenure
		}
	}
}
