// Package jobshop searches problems whose plans are lists of legs: flexible job
// shops with setups, calendars, crews, tools and ovens.
//
// dispatch.go builds plans by a priority rule, and anneal.go improves them.
// bound.go gives lower bounds, and branch.go proves small plans best. All of them
// time their plans with the plain engine. Where packages tabu and shopanneal take a
// shop, they replace anneal.go, which is far slower.
package jobshop

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const rulesOfOrder = shop.FeaturePositions | shop.FeatureAfter | shop.FeatureKeepFamilies

// Instance is a problem with what all methods need to know of it. It is safe for concurrent use.
type Instance struct {
	line    *engine.Line
	problem *shop.Problem
	steps   []engine.Step

	legs    []leg
	legOf   []int   // by step; engine.None for one that is not to be planned
	ofJob   [][]int // the legs of each job, each after those that it waits for
	planned int     // steps
	family  []int   // by job

	modes [][]*engine.Mode // by step, those that its leg allows
	least []shop.Time      // by step, its least processing time
	tail  []shop.Time      // by step, the least time from its end to its job's completion

	terms    []legTerms // by leg
	meanTime float64    // of a step; never 0
}

// leg is the steps of a job that the heuristics always keep together.
type leg struct {
	job           int
	steps         []int
	before, after []int // the legs that it waits for, by route or by Needs, and those that wait for it
}

// NewInstance is for a problem that NeedsLegs.
func NewInstance(line *engine.Line) *Instance {
	p, routes := line.Problem, line.Routes()
	in := &Instance{
		line: line, problem: p, steps: routes.Steps, family: p.FamilyNumbers(),
		legOf: slices.Repeat([]int{engine.None}, len(routes.Steps)), ofJob: make([][]int, len(p.Jobs)),
		modes: make([][]*engine.Mode, len(routes.Steps)), least: make([]shop.Time, len(routes.Steps)), tail: make([]shop.Time, len(routes.Steps)),
	}
	for job, legs := range routes.Legs {
		for _, steps := range legs {
			in.addLeg(job, steps)
		}
	}
	for i := range in.legs {
		in.link(i)
	}
	in.findTails()
	var total shop.Time
	for _, time := range in.least {
		total += time
	}
	in.meanTime = max(float64(total)/float64(max(in.planned, 1)), float64(shop.Second))
	for i := range in.legs {
		in.terms = append(in.terms, in.termsOf(&in.legs[i]))
	}
	return in
}

func (in *Instance) addLeg(job int, steps []int) {
	for _, id := range steps {
		step := &in.steps[id]
		in.legOf[id], in.least[id] = len(in.legs), engine.Forever
		for i := range step.Modes {
			mode := &step.Modes[i]
			in.least[id] = min(in.least[id], mode.Time)
			if in.line.Routes().Allows(steps, id, mode) {
				in.modes[id] = append(in.modes[id], mode)
			}
		}
	}
	in.planned += len(steps)
	in.ofJob[job] = append(in.ofJob[job], len(in.legs))
	in.legs = append(in.legs, leg{job: job, steps: steps})
}

func (in *Instance) link(i int) {
	own := &in.legs[i]
	waitFor := func(other int) {
		if other != engine.None && other != i && !slices.Contains(own.before, other) {
			own.before, in.legs[other].after = append(own.before, other), append(in.legs[other].after, i)
		}
	}
	for _, id := range own.steps {
		for _, previous := range in.steps[id].Previous {
			waitFor(in.legOf[previous])
		}
		for _, job := range in.steps[id].Needs {
			for _, other := range in.ofJob[job] {
				waitFor(other)
			}
		}
	}
}

// findTails leaves out setups, which may be done ahead, and work In lots, which may overlap the step before.
func (in *Instance) findTails() {
	for id, step := range slices.Backward(in.steps) {
		if step.Status != engine.Planned {
			continue
		}
		time := in.least[id]
		if in.problem.Jobs[step.Job].Lots > 1 && slices.ContainsFunc(step.Modes, in.worksInLots) {
			time = 0
		}
		for _, previous := range step.Previous {
			transfer := engine.Forever
			for i := range in.steps[previous].Modes {
				transfer = min(transfer, in.steps[previous].Modes[i].Transfer())
			}
			in.tail[previous] = max(in.tail[previous], transfer+time+in.tail[id])
		}
	}
}

func (in *Instance) worksInLots(mode engine.Mode) bool {
	return in.problem.Machines[mode.Machine].InLots
}

func (in *Instance) has(features shop.Features) bool { return in.line.Features&features != 0 }

func (in *Instance) allows(id, machine int) bool {
	return slices.ContainsFunc(in.modes[id], func(mode *engine.Mode) bool { return mode.Machine == machine })
}

func (in *Instance) isOven(machine int) bool { return in.problem.Machines[machine].Oven != nil }

func (in *Instance) assignment(id, machine int) shop.Assignment {
	return shop.Assignment{Job: in.steps[id].Job, Step: in.steps[id].Index, Machine: machine}
}

func (in *Instance) idOf(a shop.Assignment) int { return in.line.Routes().ID(a.Job, a.Step) }

// IsContradictory reports whether After and Needs leave the jobs no order, where they must have one.
func (in *Instance) IsContradictory() bool {
	p, started := in.problem, in.problem.IsStarted()
	return !p.Overtaking && shop.Circle(len(p.Jobs), func(job int) []int {
		if started[job] {
			return nil
		}
		return slices.Concat(p.Jobs[job].After, p.Jobs[job].Needs)
	}) != nil
}
