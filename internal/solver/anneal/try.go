package anneal

import (
	"xlsched/internal/solver/wide"
)

const (
	shortSpan  = 10
	longerOdds = 45 // in 100, that a span is doubled once more
	lookAhead  = 6  // jobs timed beyond a move before prices take over
)

// tryMoves tries a move in each lane, all beginning near the front, and makes
// the one that passes the test of Metropolis best.
func (s *state) tryMoves(front int, temperature float64, h heat) {
	n := len(s.plan.Order)
	limit := min(front+s.drawSpan(h.span), n)
	reach := s.fillLanes(front, limit, temperature)
	if s.count == 1 {
		return
	}
	s.judge.Begin()
	var costs [wide.Width]float64
	for from, ahead := front, lookAhead; ; ahead *= 3 {
		to := min(reach+ahead, n)
		if n-to < ahead/2 {
			to = n
		}
		s.walk(front, from, to)
		s.judge.Costs(s.pricesAt(to), &costs)
		final := to == n || !h.exact
		winner := s.winner(&costs, final, temperature)
		if winner == 0 {
			return
		}
		if final {
			s.make(&s.moves[winner], costs[winner]+s.faults[winner]-costs[0])
			return
		}
		from, reach = to, to
	}
}

// drawSpan gives each doubling of the span about the same time.
func (s *state) drawSpan(longest int) int {
	span := shortSpan
	for span < longest && s.dice.below(100) < longerOdds {
		span *= 2
	}
	return span
}

// fillLanes draws the moves and lays out their rows. It returns the first
// place that none of them touches.
func (s *state) fillLanes(front, limit int, temperature float64) int {
	order, reach := s.plan.Order, front
	s.count = 1
	for tries := 0; s.count < s.width && tries < 3*s.width; tries++ {
		m := &s.moves[s.count]
		if !s.propose(m, front, limit) {
			continue
		}
		if s.faults[s.count] = s.faultsOf(m); s.faults[s.count] > 0 && s.feasibleOrder {
			continue
		}
		s.dropped[s.count], s.allowed[s.count] = false, temperature*s.dice.exponential()
		s.count, reach = s.count+1, max(reach, m.d)
	}
	for place := front; place < reach; place++ {
		s.rows[place-front] = wide.Same(order[place])
	}
	for lane := 1; lane < s.count; lane++ {
		m := &s.moves[lane]
		rows, i := s.rows[m.a-front:], 0
		for _, part := range [...][]int{order[m.c:m.d], order[m.b:m.c], order[m.a:m.b]} {
			for _, job := range part {
				rows[i][lane] = int32(job)
				i++
			}
		}
	}
	s.laidOut = reach
	s.run.Spend(s.width * (80 + 3*(reach-front)))
	return reach
}

func (s *state) faultsOf(m *move) float64 {
	if s.Rules.Loose() {
		return 0
	}
	order := s.plan.Order
	s.part = m.appendTo(s.part[:0], order)
	s.run.Spend(10 * len(s.part))
	return s.aim.Broken * float64(s.counter.Faults(order, m.a, s.part)-s.counter.Faults(order, m.a, order[m.a:m.d]))
}

// walk times the places [from, to) in every lane, in pieces short enough for
// the search to be paused in time.
func (s *state) walk(front, from, to int) {
	for place := max(from, s.laidOut); place < to; place++ {
		s.rows[place-front] = wide.Same(s.plan.Order[place])
	}
	cost := s.judge.RowCost()
	if s.width < wide.Width {
		cost *= s.alive()
	}
	for piece := max(500_000/cost, 1); from < to; from += piece {
		rows := s.rows[from-front : min(from+piece, to)-front]
		if s.judge.Walk(rows); !s.run.Spend(cost * len(rows)) {
			return
		}
	}
}

func (s *state) alive() int {
	alive := 0
	for _, dropped := range s.dropped[:s.count] {
		if !dropped {
			alive++
		}
	}
	return alive
}

// winner is the lane that beats what it is allowed by most, or 0. Before the
// final word the estimate gets some grace, and lanes beyond it are dropped.
func (s *state) winner(costs *[wide.Width]float64, final bool, temperature float64) int {
	grace := temperature
	if final {
		grace = 0
	}
	winner, margin := 0, grace
	for lane := 1; lane < s.count; lane++ {
		excess := costs[lane] + s.faults[lane] - costs[0] - s.allowed[lane]
		if s.dropped[lane] = s.dropped[lane] || excess > grace; !s.dropped[lane] && excess < margin {
			winner, margin = lane, excess
		}
	}
	return winner
}

func (s *state) make(m *move, change float64) {
	s.part = m.appendTo(s.part[:0], s.plan.Order)
	copy(s.plan.Order[m.a:], s.part)
	for _, r := range m.reroutes {
		s.plan.Choice[r.job] = r.choice
	}
	s.drift += change
	s.lowest = min(s.lowest, s.drift)
}
