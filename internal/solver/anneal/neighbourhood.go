package anneal

// This file draws the moves of the simulated annealing at random. Insertion and swap are
// those of Osman and Potts, "Simulated annealing for permutation flow-shop scheduling",
// Omega, 1989, here for segments as well as single jobs.
//
// The moves on family runs (family.go) and on machines (machines.go) are our own. All
// lengths and odds are empirical.

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/random"
)

const (
	firstPlaces     = 3  // a move begins at one of so many places, from the sweep's place on
	shortSpan       = 10 // the shortest span: the number of places within which moves are drawn
	doublingPercent = 45 // the chance that a span is doubled once more
	familyPercent   = 60 // the chance that a move goes by setup families, where there are any
)

// neighbourhood draws moves. It changes nothing but its generator.
type neighbourhood struct {
	rng  *random.Source
	line *engine.Line

	startedJobs   int   // how many jobs have started; they keep their places
	setupFamily   []int // by job; nil if families make no difference
	alternatives  []int // the stages that have several machines
	namesMachines bool  // the plan has every machine chosen, and a move must keep it so
}

func newNeighbourhood(in *build.Instance, rng *random.Source) neighbourhood {
	p := in.Line.Problem
	n := neighbourhood{rng: rng, line: in.Line, startedJobs: len(p.Past.Started)}
	for s, stage := range p.Stages {
		if len(stage.Machines) > 1 {
			n.alternatives = append(n.alternatives, s)
		}
	}
	if in.HasSetupFamilies() {
		n.setupFamily = in.SetupFamily
	}
	return n
}

// drawSpan draws how many places the next moves may cover. A span twice as long
// is about half as likely, so each length gets about the same work.
func (n *neighbourhood) drawSpan(longest int) int {
	span := shortSpan
	for span < longest && n.rng.Percent(doublingPercent) {
		span *= 2
	}
	return span
}

// draw fills in a move within the places [place, limit) that begins near the
// first of them. It reports false if the draw gave no such move.
func (n *neighbourhood) draw(m *move, plan *shop.Plan, place, limit int) bool {
	m.reassignments, m.changesMiddle = m.reassignments[:0], false
	if n.alternatives != nil && (place < n.startedJobs || n.rng.Percent(reassignPercent)) {
		return n.drawReassignment(m, plan, place, limit)
	}
	m.a = place + n.rng.Below(min(firstPlaces, limit-place))
	if place < n.startedJobs || limit-m.a < 2 {
		return false
	}
	if n.setupFamily != nil && n.rng.Percent(familyPercent) {
		drawFamilyMove(m, n.rng, &familyRuns{plan.Order, n.setupFamily}, limit)
	} else {
		drawSegmentMove(m, n.rng, limit)
	}
	if !m.wellFormed() || m.d > limit {
		return false
	}
	if n.alternatives != nil {
		n.drawMachines(m, plan)
	}
	return true
}

// drawTarget draws a move's far end, a place strictly between a and limit. In a long
// span it leaves out the first third, which shorter spans cover.
func drawTarget(rng *random.Source, a, limit int) int {
	room := limit - a - 1
	if room > shortSpan {
		return limit - 1 - rng.Below(room*2/3)
	}
	return a + 1 + rng.Below(room)
}

// drawLength draws a segment's length: 1 three times in four, else 2 to 6.
func drawLength(rng *random.Source) int {
	if !rng.OneIn(4) {
		return 1
	}
	return 2 + rng.Below(1+rng.Below(5))
}

// drawSegmentMove completes a move that begins at m.a, whatever the jobs' families.
func drawSegmentMove(m *move, rng *random.Source, limit int) {
	m.d = drawTarget(rng, m.a, limit) + 1
	m.b, m.c = m.a+drawLength(rng), m.d-drawLength(rng)
	switch rng.Below(3) {
	case 0: // insert the later segment earlier
		m.b = m.a
	case 1: // insert the earlier segment later
		m.c = m.d
	default: // swap them
	}
}
