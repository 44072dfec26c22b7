package anneal

// This file holds the one form that every move has: an exchange of two segments of the
// order. It is bookkeeping for the simulated annealing (Kirkpatrick et al. 1983; see
// anneal.go). neighbourhood.go draws the moves.

import (
	"slices"

	"xlsched/internal/shop"
)

// move exchanges two segments of the order, at the places [a, b) and [c, d):
//
//	before:  ... [a, b) [b, c) [c, d) ...
//	after:   ... [c, d) [b, c) [a, b) ...
//
// With one of the two empty, it is an insertion of the other. It may also give
// jobs at those places other machines.
type move struct {
	a, b, c, d    int
	reassignments []reassignment
	changesMiddle bool // some of those are of jobs in [b, c)
}

// reassignment changes one entry of Plan.Choice. With shop.AnyMachine, the job takes the machine on which it ends first.
type reassignment struct{ job, stage, machine int }

// wellFormed reports whether the segments do not overlap, and neither is inserted
// where it already stands.
func (m *move) wellFormed() bool { return m.b <= m.c && m.a != m.c && m.b != m.d }

// appendTo appends the jobs at the places [a, d), as they stand after the move.
func (m *move) appendTo(jobs, order []int) []int {
	return append(append(append(jobs, order[m.c:m.d]...), order[m.b:m.c]...), order[m.a:m.b]...)
}

// jobAt is the job at any place after the move.
func (m *move) jobAt(order []int, place int) int {
	switch offset := place - m.a; {
	case place < m.a || place >= m.d:
		return order[place]
	case offset < m.d-m.c:
		return order[m.c+offset]
	case offset < m.d-m.b:
		return order[m.b+offset-(m.d-m.c)]
	default:
		return order[m.a+offset-(m.d-m.b)]
	}
}

func (m *move) reassigns(job int) bool {
	return slices.ContainsFunc(m.reassignments, func(r reassignment) bool { return r.job == job })
}

// choiceOf writes a job's row of Plan.Choice after the move.
func (m *move) choiceOf(job int, plan *shop.Plan, choice []int) []int {
	for stage := copy(choice, plan.Choice[job]); stage < len(choice); stage++ {
		choice[stage] = shop.AnyMachine
	}
	for _, r := range m.reassignments {
		if r.job == job {
			choice[r.stage] = r.machine
		}
	}
	return choice
}
