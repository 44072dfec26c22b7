package disjunctive

// This file recognises a plain job shop, and lays out its disjunctive graph (Roy and
// Sussmann 1964): an operation is a vertex, a route gives fixed arcs, and two operations on
// one machine are a pair whose order is open.

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// features are those under which the longest path of a graph with every pair ordered is the
// makespan. Of a step's own terms only the transfer is left, since crews and tools are not here.
const features = shop.FeatureOvertaking | shop.FeatureOwnRoutes | shop.FeatureSkips | shop.FeatureAssembly | shop.FeatureParallelMachines |
	shop.FeatureReleases | shop.FeatureReleaseMachines | shop.FeatureAvailableFrom | shop.FeatureTransfers | shop.FeatureStepTerms

// mostOnMachine is how many operations a machine may have: a set of them is one word.
const mostOnMachine = 64

// The two directions of time. What holds for heads forwards holds for tails backwards.
const (
	forwards = iota
	backwards
)

// graph numbers the operations machine by machine.
type graph struct {
	line *engine.Line
	unit shop.Time // divides every time, and so the least makespan

	first []int // by machine: its first operation; and one past the last

	// By operation.
	step     []int // its id in engine.Routes
	machine  []int
	duration []shop.Time
	release  []shop.Time
	arcs     [2][][]arc // by direction first: to the next operations of its job
}

// arc says that the head of another operation is at least lag more than this one's.
type arc struct {
	to  int
	lag shop.Time
}

// Takes reports whether the problem is the makespan of a plain job shop.
func Takes(line *engine.Line) bool {
	p := line.Problem
	if !p.Overtaking || p.Objective.Measure != shop.Makespan || !line.Features.Within(features) {
		return false
	}
	onMachine := make([]int, len(p.Machines))
	for _, step := range line.Routes().Steps {
		// The setup of a step on an own route is no feature of its own.
		if len(step.Modes) != 1 || step.Modes[0].Setup != 0 {
			return false
		}
		onMachine[step.Modes[0].Machine]++
	}
	return slices.Max(onMachine) <= mostOnMachine
}

func newGraph(line *engine.Line) *graph {
	steps, start := line.Routes().Steps, line.Start()
	g := &graph{line: line, first: make([]int, len(line.Problem.Machines)+1)}
	for id := range steps {
		g.step = append(g.step, id)
		g.first[steps[id].Modes[0].Machine+1]++
	}
	for k := range line.Problem.Machines {
		g.first[k+1] += g.first[k]
	}
	slices.SortStableFunc(g.step, func(a, b int) int { return cmp.Compare(steps[a].Modes[0].Machine, steps[b].Modes[0].Machine) })
	operationOf := make([]int, len(steps))
	for op, id := range g.step {
		mode := &steps[id].Modes[0]
		release := max(steps[id].Release, start.Free(mode.Machine))
		g.machine, g.duration, g.release = append(g.machine, mode.Machine), append(g.duration, mode.Time), append(g.release, release)
		g.unit = shop.GCD(shop.GCD(g.unit, mode.Time), shop.GCD(release, mode.Transfer()))
		operationOf[id] = op
	}
	g.unit = max(g.unit, 1)
	g.arcs = [2][][]arc{make([][]arc, len(steps)), make([][]arc, len(steps))}
	for op, id := range g.step {
		for _, previous := range steps[id].Previous {
			from, transfer := operationOf[previous], steps[previous].Modes[0].Transfer()
			g.arcs[forwards][from] = append(g.arcs[forwards][from], arc{op, g.duration[from] + transfer})
			g.arcs[backwards][op] = append(g.arcs[backwards][op], arc{from, g.duration[op] + transfer})
		}
	}
	return g
}

// planOf lists the operations by their starts. Among equal starts, those that take no time
// come first, in the order of their routes.
func (g *graph) planOf(starts []shop.Time) shop.Plan {
	order := make([]int, len(starts))
	for op := range order {
		order[op] = op
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(starts[a], starts[b]), cmp.Compare(g.duration[a], g.duration[b]), cmp.Compare(g.step[a], g.step[b]))
	})
	plan := g.line.Problem.Listed()
	for _, op := range order {
		step := &g.line.Routes().Steps[g.step[op]]
		plan.Legs = append(plan.Legs, shop.Leg{Operations: []shop.Assignment{{Job: step.Job, Step: step.Index, Machine: g.machine[op]}}})
	}
	return plan
}
