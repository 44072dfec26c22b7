package anneal

// This file draws the machines of a move, for the simulated annealing (Kirkpatrick et al.
// 1983; see anneal.go). These ways are our own, and their odds are empirical.

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const (
	reassignPercent = 40 // the chance that a move changes only machines
	tradePercent    = 55 // that such a move goes both ways
	keepPercent     = 50 // that jobs which go elsewhere keep their machines
	copyPercent     = 80 // otherwise, that they take another job's at a stage
)

// reassign adds a job's new machine at a stage to a move, if the job can go there.
func (n *neighbourhood) reassign(m *move, plan *shop.Plan, job, stage, machine int) {
	switch choice := plan.Choice[job]; {
	case choice == nil && machine == shop.AnyMachine, choice != nil && choice[stage] == machine:
	case machine == shop.AnyMachine && n.namesMachines:
	case machine != shop.AnyMachine && n.line.Problem.Jobs[job].Times[machine] == shop.Skip:
	case n.line.StatusAt(job, stage) == engine.Planned:
		m.reassignments = append(m.reassignments, reassignment{job, stage, machine})
	}
}

// drawMachines gives the jobs that a move takes elsewhere machines that may suit their new places.
func (n *neighbourhood) drawMachines(m *move, plan *shop.Plan) {
	order := plan.Order
	switch {
	case !n.namesMachines:
		if n.rng.OneIn(2) {
			n.free(m, plan, order[m.a:m.b])
			n.free(m, plan, order[m.c:m.d])
		}
	case n.rng.Percent(keepPercent):
	case m.a < m.b && m.c < m.d:
		n.copyMachines(m, plan, order[m.a:m.b], order[m.c:m.d])
		n.copyMachines(m, plan, order[m.c:m.d], order[m.a:m.b])
	case m.a < m.b:
		n.copyMachines(m, plan, order[m.a:m.b], n.neighbourOf(order, order[m.a], m.d))
	default:
		n.copyMachines(m, plan, order[m.c:m.d], n.neighbourOf(order, order[m.c], m.a))
	}
}

// free lets a job that moves alone take the machines on which it ends first.
func (n *neighbourhood) free(m *move, plan *shop.Plan, jobs []int) {
	if len(jobs) == 1 {
		for _, stage := range n.alternatives {
			n.reassign(m, plan, jobs[0], stage, shop.AnyMachine)
		}
	}
}

// neighbourOf is one of the two jobs beside a gap of the order, if possible of a job's family.
func (n *neighbourhood) neighbourOf(order []int, job, gap int) []int {
	before, after := max(gap-1, 0), min(gap, len(order)-1)
	if n.rng.OneIn(2) {
		before, after = after, before
	}
	if n.setupFamily != nil && n.setupFamily[order[before]] != n.setupFamily[job] {
		before = after
	}
	return order[before : before+1]
}

// copyMachines gives jobs the machines of others, in turn, at most stages.
func (n *neighbourhood) copyMachines(m *move, plan *shop.Plan, jobs, others []int) {
	stages := n.rng.Bits(copyPercent)
	for i, job := range jobs {
		for s, stage := range n.alternatives {
			if stages>>(s%8)&1 != 0 {
				n.reassign(m, plan, job, stage, plan.Choice[others[min(i, len(others)-1)]][stage])
			}
		}
	}
}

// drawReassignment leaves the order as it is. At one stage it takes the jobs of a stretch of
// places from one machine to another, and perhaps that machine's jobs to the first.
func (n *neighbourhood) drawReassignment(m *move, plan *shop.Plan, place, limit int) bool {
	p := n.line.Problem
	m.a = min(place+n.rng.Below(firstPlaces), len(p.Jobs)-1)
	m.b, m.c, m.changesMiddle = m.a, m.a+1, true
	job, stage := plan.Order[m.a], n.alternatives[n.rng.Below(len(n.alternatives))]
	machines := p.Stages[stage].Machines
	to := machines[n.rng.Below(len(machines))]
	switch {
	case n.namesMachines:
		if n.rng.OneIn(2) && limit > m.c {
			m.c += n.rng.Below(1 + n.rng.Below(limit-m.c+1))
		}
		n.trade(m, plan, stage, plan.Choice[job][stage], n.rng.Percent(tradePercent))
	case plan.Choice[job] != nil && n.rng.OneIn(3):
		n.free(m, plan, plan.Order[m.a:m.c])
	default:
		n.reassign(m, plan, job, stage, to)
	}
	m.d = m.c
	return len(m.reassignments) > 0
}

// trade takes the jobs in [m.b, m.c) from a machine to another. Unless it goes both ways, it takes only the first job's family.
func (n *neighbourhood) trade(m *move, plan *shop.Plan, stage, from int, bothWays bool) {
	if from == engine.None {
		return
	}
	machines := n.line.Problem.Stages[stage].Machines
	to := machines[(from-machines[0]+1+n.rng.Below(len(machines)-1))%len(machines)]
	for _, job := range plan.Order[m.b:m.c] {
		switch own := plan.Choice[job][stage]; {
		case own == from && (bothWays || n.setupFamily == nil || n.setupFamily[job] == n.setupFamily[plan.Order[m.b]]):
			n.reassign(m, plan, job, stage, to)
		case own == to && bothWays:
			n.reassign(m, plan, job, stage, from)
		}
	}
}
