package anneal

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/wide"
)

const (
	nearFront = 3  // places at which a move may begin
	batchOdds = 60 // in 100, that a move heeds batches where there are any
)

// move exchanges the places [a, b) with the later places [c, d). Where one of
// the two is empty, it moves the other as a block. It may also give up to two
// jobs other machines.
type move struct {
	a, b, c, d int
	reroutes   []reroute
}

type reroute struct {
	job    int
	choice []int
}

// candidates are the moves in the lanes. Lane 0 holds the plan as it is.
type candidates struct {
	moves   [wide.Width]move
	dropped [wide.Width]bool
	count   int
}

// appendTo adds what the move makes of the places [a, d).
func (m *move) appendTo(part, order []int) []int {
	return append(append(append(part, order[m.c:m.d]...), order[m.b:m.c]...), order[m.a:m.b]...)
}

func (m *move) choiceOf(job int, plan *shop.Plan) []int {
	for i := range m.reroutes {
		if m.reroutes[i].job == job {
			return m.reroutes[i].choice
		}
	}
	return plan.Choice[job]
}

// propose draws a move that begins near the front and ends by the limit.
func (s *state) propose(m *move, front, limit int) bool {
	m.reroutes = m.reroutes[:0]
	if s.hasChoices && (front < s.started || s.dice.below(3) == 0) {
		return s.proposeReroute(m, front)
	}
	m.a = front + s.dice.below(min(nearFront, limit-front))
	if front < s.started || limit-m.a < 2 {
		return false
	}
	if s.batches && s.dice.below(100) < batchOdds {
		s.proposeByBatch(m, limit)
	} else {
		s.proposeAny(m, limit)
	}
	if m.b > m.c || m.d > limit || m.a == m.c || m.b == m.d {
		return false
	}
	s.freeChoices(m)
	return true
}

// far draws a place after a and before the limit, the later half more often.
func (s *state) far(a, limit int) int {
	room := limit - a - 1
	if room > shortSpan {
		return limit - 1 - s.dice.below(room*2/3)
	}
	return a + 1 + s.dice.below(room)
}

func (s *state) blockLength() int {
	if s.dice.below(4) > 0 {
		return 1
	}
	return 2 + s.dice.below(1+s.dice.below(5))
}

func (s *state) proposeAny(m *move, limit int) {
	m.d = s.far(m.a, limit) + 1
	m.b, m.c = m.a+s.blockLength(), m.d-s.blockLength()
	switch s.dice.below(3) {
	case 0:
		m.b = m.a
	case 1:
		m.c = m.d
	}
}

// proposeByBatch draws a move that keeps jobs of one class together.
func (s *state) proposeByBatch(m *move, limit int) {
	order, place := s.plan.Order, s.far(m.a, limit)
	class := s.Class[order[m.a]]
	switch s.dice.below(6) {
	case 0: // push jobs on to others of their class
		m.b = min(m.a+s.blockLength(), s.runEnd(m.a))
		m.c = s.seek(class, place, m.b, limit) + s.dice.below(2)
		m.d = m.c
	case 1: // fetch jobs to others of their class
		if m.a > 0 && s.dice.below(2) == 0 {
			class = s.Class[order[m.a-1]]
		}
		m.b, m.c = m.a, s.seek(class, place, m.a+1, limit)
		m.d = min(m.c+s.blockLength(), s.runEnd(m.c))
	case 2: // exchange jobs of one class
		m.b = min(m.a+s.blockLength(), s.runEnd(m.a))
		m.c = s.seek(class, place, m.b, limit)
		m.d = min(m.c+s.blockLength(), s.runEnd(m.c))
	case 3: // push the rest of a run to the end of another
		if m.b = s.runEnd(m.a); s.dice.below(2) == 0 {
			place = s.seek(class, place, m.b, limit)
		}
		m.c = s.runEnd(place)
		m.d = m.c
	case 4: // fetch a run, or its beginning
		m.a = s.runEndOrHere(m.a)
		if m.a > 0 && s.dice.below(2) == 0 {
			place = s.seek(s.Class[order[m.a-1]], place, m.a+1, limit)
		}
		if m.b, m.c, m.d = m.a, s.runStart(place), s.runEnd(place); s.dice.below(4) == 0 {
			m.d = place + 1
		}
	default: // exchange runs
		m.a = s.runEndOrHere(m.a)
		m.b, m.c, m.d = s.runEnd(min(m.a, place)), s.runStart(place), s.runEnd(place)
		m.b = max(m.a, m.b)
	}
}

// seek finds the job of a class nearest to a place within [from, to), else the place.
func (s *state) seek(class, place, from, to int) int {
	order := s.plan.Order
	for step := 0; step < 40 && (place+step < to || place-step >= from); step++ {
		if at := place + step; at >= from && at < to && s.Class[order[at]] == class {
			return at
		}
		if at := place - step; at >= from && s.Class[order[at]] == class {
			return at
		}
	}
	return place
}

func (s *state) runStart(place int) int {
	order := s.plan.Order
	for place > 0 && s.Class[order[place-1]] == s.Class[order[place]] {
		place--
	}
	return place
}

func (s *state) runEnd(place int) int {
	order := s.plan.Order
	for place+1 < len(order) && s.Class[order[place+1]] == s.Class[order[place]] {
		place++
	}
	return place + 1
}

// runEndOrHere is the first place from this one on at which a run begins.
func (s *state) runEndOrHere(place int) int {
	if place == 0 {
		return 0
	}
	return s.runEnd(place - 1)
}

// freeChoices lets a job that moves alone choose its machines anew, or not.
func (s *state) freeChoices(m *move) {
	if !s.hasChoices || s.dice.below(2) == 0 {
		return
	}
	if m.b == m.a+1 {
		m.reroutes = append(m.reroutes, reroute{job: s.plan.Order[m.a]})
	}
	if m.d == m.c+1 {
		m.reroutes = append(m.reroutes, reroute{job: s.plan.Order[m.c]})
	}
}

// proposeReroute fixes the machine of a job at one stage, or frees all its choices.
func (s *state) proposeReroute(m *move, front int) bool {
	p := s.Line.Problem
	m.a = min(front+s.dice.below(nearFront), len(p.Jobs)-1)
	m.b, m.c, m.d = m.a, m.a+1, m.a+1
	job, stage := s.plan.Order[m.a], s.dice.below(len(p.Stages))
	if s.plan.Choice[job] != nil && s.dice.below(3) == 0 {
		m.reroutes = append(m.reroutes, reroute{job: job})
		return true
	}
	machines := p.Stages[stage].Machines
	k := machines[s.dice.below(len(machines))]
	if len(machines) == 1 || p.Jobs[job].Times[k] == shop.Skip || s.Line.StatusAt(job, stage) != engine.Planned {
		return false
	}
	choice := slices.Clone(s.plan.Choice[job])
	if choice == nil {
		choice = slices.Repeat([]int{shop.AnyMachine}, len(p.Stages))
	}
	choice[stage] = k
	m.reroutes = append(m.reroutes, reroute{job, choice})
	return true
}
