package shopanneal

// This file holds the moves that change a machine's order. They are our own, and their odds are empirical; see moves.go.

const meetPercent = 70 // the chance that an operation which cannot pass others without its job meets them halfway

// pass takes an operation past some of its neighbours on its machine.
func (m *mover) pass(id int32) {
	direction := m.direction()
	other := m.along(id, direction, m.distance())
	if other == id {
		return
	}
	before := m.beside(other, direction)
	from, to := m.room(id)
	if before >= from && before <= to || !m.rng.Percent(meetPercent) {
		m.put(id, m.operations[id].mode, before)
		return
	}
	// It goes as far as its job lets it, and the neighbours that are left come to meet it.
	before = min(max(before, from), to)
	if direction == earlier {
		m.put(id, m.operations[id].mode, before)
		for ; other != id && m.operations[other].position < before; other = m.operations[other].neighbours[later] {
			m.put(other, m.operations[other].mode, before)
		}
		return
	}
	first := other
	for m.operations[m.operations[first].neighbours[earlier]].position >= before {
		first = m.operations[first].neighbours[earlier]
	}
	m.putRun(first, other, m.operations[id].machine, before)
	m.put(id, m.operations[id].mode, before)
}

func (m *mover) swap(id int32) {
	m.exchange(id, m.along(id, m.direction(), 1+m.distance()))
}

// changeTurn lets an operation have its people and its tool sooner, or later.
func (m *mover) changeTurn(id int32) { m.put(id, m.operations[id].mode, m.near(id)) }

// moveRun takes a family run, or the rest of it, past the next run or further.
func (m *mover) moveRun(id int32) {
	direction := m.direction()
	ends := [2]int32{id, id}
	ends[direction] = m.endOfRun(id, direction)
	if !m.rng.OneIn(3) {
		ends[1-direction] = m.endOfRun(id, 1-direction)
	}
	other := ends[direction]
	for range m.distance() {
		other = m.endOfRun(m.along(other, direction, 1), direction)
	}
	if other != ends[direction] {
		m.putRun(ends[earlier], ends[later], m.operations[id].machine, m.beside(other, direction))
	}
}
