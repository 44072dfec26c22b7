package shopanneal

// This file holds the moves that take several operations of a job along. They are our own, and their odds are empirical; see moves.go.

import "math"

const (
	mostMatesDrawn = 12  // of which the nearest is taken
	followPercent  = 70  // the chance that more of a job follows an operation to its family
	fitPercent     = 80  // the chance that a job that shifts looks for cheap places
	perTickAway    = 0.3 // what such a place counts for more, in ticks of work, for each tick from where it was meant to be
)

// mateOf is an operation nearby that has the same key, on a machine that can do both; or none.
func (m *mover) mateOf(id int32) int32 {
	own := &m.operations[id]
	mates := m.mates[own.machine][own.key]
	best, bestDistance := int32(none), int32(len(m.rows))
	for range min(1+m.rng.Below(mostMatesDrawn), len(mates)) {
		mate := mates[m.rng.Below(len(mates))]
		distance := m.operations[mate].position - own.position
		distance = max(distance, -distance)
		if distance < bestDistance && m.shop.Operations[mate].Job != m.shop.Operations[id].Job {
			best, bestDistance = mate, distance
		}
	}
	return best
}

// alike is how many operations before, or after, two others are such that the first job's can use the machines of the second's.
func (m *mover) alike(a, b int32, direction int) (count int32) {
	for {
		if direction == earlier {
			a, b = m.shop.Operations[a].Previous, m.shop.Operations[b].Previous
		} else {
			a, b = m.shop.Operations[a].Next, m.shop.Operations[b].Next
		}
		if a == none || b == none || m.shop.ModeOn(a, m.operations[b].machine) == none {
			return count
		}
		count++
	}
}

// stretchOf draws how far along their routes a move of two operations reaches.
func (m *mover) stretchOf(a, b int32) (back, forth int32) {
	back, forth = m.alike(a, b, earlier), m.alike(a, b, later)
	if m.rng.OneIn(2) {
		back = int32(m.rng.Below(int(back + 1)))
	}
	if m.rng.OneIn(2) {
		forth = int32(m.rng.Below(int(forth + 1)))
	}
	return back, forth
}

// follow puts each of some operations of a job beside its counterpart in another job.
func (m *mover) follow(id, other, back, forth int32, side int) {
	m.claim(id)
	m.carryEarlier(id-back, m.beside(other-back, side))
	for i := -back; i <= forth; i++ {
		mode := m.shop.ModeOn(id+i, m.operations[other+i].machine)
		m.failed = m.failed || mode == none
		m.add(id+i, mode, m.beside(other+i, side))
	}
	m.carryLater(id+forth, m.beside(other+forth, side))
}

// joinFamily puts an operation, its run or a stretch of its job beside one of the same key.
func (m *mover) joinFamily(id int32) {
	mate, side := m.mateOf(id), m.direction()
	if mate == none {
		return
	}
	switch {
	case m.rng.Percent(followPercent):
		back, forth := m.stretchOf(id, mate)
		m.follow(id, mate, back, forth, side)
	case m.operations[mate].neighbours[side] == id:
	case m.rng.OneIn(3):
		first, last := m.endOfRun(id, earlier), m.endOfRun(id, later)
		mate = m.endOfRun(mate, side)
		if mate != first && mate != last {
			m.putRun(first, last, m.operations[mate].machine, m.beside(mate, side))
		}
	default:
		m.putOn(id, m.operations[mate].machine, m.beside(mate, side))
	}
}

// swapJobs lets two jobs take each other's turns, along a stretch of their routes.
func (m *mover) swapJobs(id int32) {
	other := m.along(id, m.direction(), m.distance())
	if m.rng.OneIn(2) {
		other = m.mateOf(id)
	}
	if other == none {
		return
	}
	back, forth := m.stretchOf(id, other)
	m.follow(id, other, back, forth, earlier)
	m.follow(other, id, back, forth, earlier)
}

// shiftJob moves all of a job's operations by about the same number of positions, or all on one side of one.
func (m *mover) shiftJob(id int32) {
	job, direction := &m.shop.Jobs[m.shop.Operations[id].Job], m.direction()
	by := int32(2*direction-1) * int32(1+m.rng.Below(int(m.positionsIn(4*m.distance()))))
	first, end := job.First, job.End
	switch {
	case m.rng.OneIn(2):
	case direction == later:
		first = id
	default:
		end = id + 1
	}
	from, _ := m.room(first)
	_, to := m.room(end - 1)
	fits := m.rng.Percent(fitPercent)
	for id := first; id < end; id++ {
		best := fit{mode: m.operations[id].mode, before: min(max(m.operations[id].position+by, from), to), cost: math.MaxFloat32}
		for mode, near := m.shop.Operations[id].FirstMode, best.before; fits && mode < m.shop.Operations[id].EndMode; mode++ {
			m.fitNear(&best, mode, near, from, to)
		}
		m.add(id, best.mode, best.before)
		from = best.before
	}
}

// fit is a place for an operation, and the work and setups that it adds there.
type fit struct {
	mode, before int32
	cost         float32
}

// fitNear tries a mode at the few places of its machine around a position, within [from, to].
func (m *mover) fitNear(best *fit, mode, near, from, to int32) {
	const places = 5
	data := &m.shop.Modes[mode]
	machine := &m.shop.Machines[data.Machine]
	without := func(id int32, direction int) int32 { // the operation itself is on its way
		if id == data.Operation {
			return m.operations[id].neighbours[direction]
		}
		return id
	}
	before := m.nextOn(data.Machine, near-1, earlier)
	for i := 0; i < places/2 && before != none && m.operations[before].position >= from; i++ {
		before = m.operations[before].neighbours[earlier]
	}
	before = without(before, earlier)
	m.work += 40
	for range places {
		after, low, high, key := m.first[data.Machine], from, to, machine.Keys
		if before != none {
			after, low, key = m.operations[before].neighbours[later], max(from, m.operations[before].position+1), m.operations[before].key
		}
		after = without(after, later)
		added := data.Time + machine.Into(data.Key)[key]
		if after != none {
			next := machine.Into(m.operations[after].key)
			added, high = added+next[data.Key]-next[key], min(to, m.operations[after].position)
		}
		at := min(max(near, low), high)
		if cost := float32(added) + float32(perTickAway/m.density*float32(max(at-near, near-at))); cost < best.cost && low <= high {
			*best = fit{mode, at, cost}
		}
		if high == to {
			return
		}
		before = after
	}
}
