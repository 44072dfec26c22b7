package shopanneal

// This file holds what all moves share: drawing one, and keeping each job in the order of its route. It serves the
// simulated annealing (Kirkpatrick et al. 1983; see anneal.go). The moves are our own, and their odds are empirical.
// They stand in moves_order.go, moves_machine.go and moves_job.go.

import (
	"math"
	"slices"

	"xlsched/internal/solver/random"
)

// kind adds the edits of one move on an operation.
type kind func(m *mover, id int32)

type mover struct {
	*batch

	rng     *random.Source
	kinds   []kind      // each as often as it is to be drawn
	mates   [][][]int32 // by machine and key, the operations that can have it there
	density float32     // positions of the list for each tick

	lane    int32
	move    int64   // counts the moves
	movedIn []int64 // by job, the last move that touched it
	failed  bool
}

func newMover(b *batch, rng *random.Source) *mover {
	s := b.shop
	m := &mover{batch: b, rng: rng, mates: make([][][]int32, len(s.Machines)), movedIn: make([]int64, len(s.Jobs))}
	for k := range s.Machines {
		m.mates[k] = make([][]int32, s.Machines[k].Keys)
	}
	for _, mode := range s.Modes {
		m.mates[mode.Machine][mode.Key] = append(m.mates[mode.Machine][mode.Key], mode.Operation)
	}
	add := func(applies bool, weight int, k kind) {
		if applies {
			m.kinds = append(m.kinds, slices.Repeat([]kind{k}, weight)...)
		}
	}
	setups, alternatives := s.HasSetups(), s.HasAlternatives()
	add(true, 20, (*mover).pass)
	add(true, 5, (*mover).swap)
	add(len(s.Pools) > 0, 20, (*mover).changeTurn)
	add(setups, 6, (*mover).moveRun)
	add(alternatives, 10, (*mover).reassign)
	add(alternatives, 5, (*mover).trade)
	add(alternatives, 3, (*mover).tradeStretch)
	add(alternatives && setups, 4, (*mover).reassignRun)
	add(setups, 22, (*mover).joinFamily)
	add(true, 12, (*mover).shiftJob)
	add(true, 10, (*mover).swapJobs)
	return m
}

// draw adds the edits of one move on an operation to the batch, and reports whether there are any.
func (m *mover) draw(k kind, lane, id int32) bool {
	m.lane, m.failed = lane, false
	m.move++
	first := len(m.edits)
	k(m, id)
	if m.failed {
		m.edits = m.edits[:first]
	}
	return len(m.edits) > first
}

func (m *mover) direction() int { return m.rng.Below(2) }

// distances are quantiles of a power law: about half are 1, and few are far.
var distances = func() (table [256]uint8) {
	for i := range table {
		table[i] = uint8(min(math.Pow((float64(i)+0.5)/float64(len(table)), -0.9), 100))
	}
	return table
}()

func (m *mover) distance() int { return int(distances[m.rng.Below(len(distances))]) }

// positionsIn is about how many positions pass in so many mean operations.
func (m *mover) positionsIn(operations int) int32 {
	return int32(float32(operations)*m.density*float32(m.shop.MeanTime)) + 1
}

// positionsFor is a random number of positions, on average those that pass while an operation is worked.
func (m *mover) positionsFor(mode int32) int32 {
	return int32(m.rng.Below(1 + int(2*m.density*float32(m.shop.Modes[mode].Time))))
}

// claim fails the move if it has touched the operation's job already.
func (m *mover) claim(id int32) {
	job := m.shop.Operations[id].Job
	m.failed, m.movedIn[job] = m.failed || m.movedIn[job] == m.move, m.move
}

func (m *mover) add(id, mode, before int32) {
	m.edits = append(m.edits, edit{operation: id, mode: mode, before: before, lane: m.lane})
}

// put moves an operation, and with it those of its job that would then stand on the wrong side.
func (m *mover) put(id, mode, before int32) {
	m.claim(id)
	m.carryEarlier(id, before)
	m.add(id, mode, before)
	m.carryLater(id, before)
}

func (m *mover) putOn(id, machine, before int32) {
	mode := m.shop.ModeOn(id, machine)
	if mode == none {
		m.failed = true
		return
	}
	m.put(id, mode, before)
}

// putRun moves the operations of a machine from one to another to a machine.
func (m *mover) putRun(first, last, machine, before int32) {
	for id := first; !m.failed; id = m.operations[id].neighbours[later] {
		m.putOn(id, machine, before)
		if id == last {
			return
		}
	}
}

// carryEarlier takes along the operations of a job that would stand after one that goes before a position.
func (m *mover) carryEarlier(id, before int32) {
	previous := m.shop.Operations[id].Previous
	if previous == none || m.operations[previous].position < before {
		return
	}
	mode := m.operations[previous].mode
	before = max(before-m.positionsFor(mode), 0)
	m.carryEarlier(previous, before)
	m.add(previous, mode, before)
}

// carryLater is the mirror of carryEarlier.
func (m *mover) carryLater(id, before int32) {
	for next := m.shop.Operations[id].Next; next != none && m.operations[next].position < before; next = m.shop.Operations[id].Next {
		before = min(before+m.positionsFor(m.operations[id].mode), int32(len(m.rows)))
		id = next
		m.add(id, m.operations[id].mode, before)
	}
}

// room is the first and the last position before which an operation can go without the rest of its job.
func (m *mover) room(id int32) (from, to int32) {
	op := &m.shop.Operations[id]
	to = int32(len(m.rows))
	if op.Previous != none {
		from = m.operations[op.Previous].position + 1
	}
	if op.Next != none {
		to = m.operations[op.Next].position
	}
	return from, to
}

// near is a position near an operation's own, within its room.
func (m *mover) near(id int32) int32 {
	from, to := m.room(id)
	own, reach := m.operations[id].position, m.positionsIn(m.distance())
	from, to = max(from, own-reach), min(to, own+reach)
	return from + int32(m.rng.Below(int(to-from+1)))
}

// exchange gives two operations each other's machines and positions.
func (m *mover) exchange(a, b int32) {
	m.putOn(a, m.operations[b].machine, m.operations[b].position)
	m.putOn(b, m.operations[a].machine, m.operations[a].position)
}
