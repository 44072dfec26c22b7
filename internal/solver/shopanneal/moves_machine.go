package shopanneal

// This file holds the moves that give operations other machines. They are our own, and their odds are empirical; see moves.go.

// otherMode fails the move if there is none.
func (m *mover) otherMode(id int32) int32 {
	op := &m.shop.Operations[id]
	others := int(op.EndMode - op.FirstMode - 1)
	if others == 0 {
		m.failed = true
		return op.FirstMode
	}
	mode := op.FirstMode + int32(m.rng.Below(others))
	if mode >= m.operations[id].mode {
		mode++
	}
	return mode
}

func (m *mover) reassign(id int32) {
	if mode := m.otherMode(id); !m.failed {
		m.put(id, mode, m.near(id))
	}
}

// trade lets two operations take each other's machines.
func (m *mover) trade(id int32) {
	mode := m.otherMode(id)
	if m.failed {
		return
	}
	direction := m.direction()
	other := m.nextOn(m.shop.Modes[mode].Machine, m.operations[id].position, direction)
	if other == none {
		return
	}
	other = m.along(other, direction, m.distance()-1)
	if m.rng.OneIn(2) {
		m.exchange(id, other)
		return
	}
	m.put(id, mode, m.operations[id].position)
	m.putOn(other, m.operations[id].machine, m.operations[other].position)
}

// reassignRun takes a family run to another machine, and perhaps one from there in return.
func (m *mover) reassignRun(id int32) {
	machine := m.shop.Modes[m.otherMode(id)].Machine
	if m.failed {
		return
	}
	direction := m.direction()
	other := m.nextOn(machine, m.operations[id].position, direction)
	if other == none {
		return
	}
	first, last := m.endOfRun(id, earlier), m.endOfRun(id, later)
	if m.rng.OneIn(2) {
		m.putRun(first, last, machine, m.beside(m.endOfRun(other, direction), direction))
		return
	}
	otherFirst, otherLast := m.endOfRun(other, earlier), m.endOfRun(other, later)
	m.putRun(first, last, machine, m.operations[otherFirst].position)
	m.putRun(otherFirst, otherLast, m.operations[id].machine, m.operations[first].position)
}

// tradeStretch lets two machines do each other's work for a while.
func (m *mover) tradeStretch(id int32) {
	own, machine := m.operations[id].machine, m.shop.Modes[m.otherMode(id)].Machine
	if m.failed {
		return
	}
	first := m.endOfRun(id, earlier)
	last := m.endOfRun(m.along(id, later, m.distance()), later)
	otherFirst := m.nextOn(machine, m.operations[first].position, m.direction())
	otherLast := m.nextOn(machine, m.operations[last].position, m.direction())
	if otherFirst == none || otherLast == none || m.operations[otherFirst].position > m.operations[otherLast].position {
		return
	}
	m.changeMachine(first, last, machine)
	m.changeMachine(m.endOfRun(otherFirst, earlier), m.endOfRun(otherLast, later), own)
}

// changeMachine keeps the operations' positions, so the rest of their jobs can stay.
func (m *mover) changeMachine(first, last, machine int32) {
	for id := first; ; id = m.operations[id].neighbours[later] {
		if mode := m.shop.ModeOn(id, machine); mode != none {
			m.add(id, mode, m.operations[id].position)
		}
		if id == last {
			return
		}
	}
}
