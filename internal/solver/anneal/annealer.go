package anneal

// This file holds an annealer's parts, and keeps its cost function and gradient in step
// with the plan. It is bookkeeping for the simulated annealing (Kirkpatrick et al. 1983;
// see anneal.go). The moves are made in sweep.go.

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/random"
	"xlsched/internal/solver/search"
)

// A refresh times the whole plan and renews the gradient. Both constants are empirical.
const (
	refreshEvery    = 10  // the work between two refreshes, as a multiple of that of timing the whole plan
	oldGradientPart = 0.8 // the part of the old gradient that a refresh keeps
)

// annealer anneals one version of the problem, the real one or a simplified one.
type annealer struct {
	in         *build.Instance
	run        *search.Run
	rng        *random.Source
	firstPlace int // the first place that a move may touch

	current       *solution
	best          bestPlan
	neighbourhood neighbourhood
	window        *window

	cost        *cost.Function
	penalty     cost.Penalty
	gradient    *gradient
	nextRefresh int64 // the value of run.Spent at which a refresh is due
}

// newAnnealer returns nil if the search ends first.
func newAnnealer(in *build.Instance, run *search.Run) *annealer {
	rng := random.Source(run.Rand.Uint64())
	a := &annealer{
		in: in, run: run, rng: &rng, current: &solution{stages: len(in.Line.Problem.Stages), counter: in.Rules.NewCounter()},
		neighbourhood: newNeighbourhood(in, &rng), penalty: cost.NewPenalty(), gradient: newGradient(in),
	}
	a.window = newWindow(in.Line, &a.current.Plan, run)
	if a.window == nil {
		return nil
	}
	a.neighbourhood.namesMachines = a.window.kind == onMaskedLanes
	// A started job keeps its place, but a move may change its later machines.
	if a.window.kind == onWideLanes {
		a.firstPlace = len(in.Line.Problem.Past.Started)
	}
	return a
}

// start begins a phase from a plan.
func (a *annealer) start(plan shop.Plan, mode cost.Mode) {
	a.reset(plan)
	a.setCost(mode)
	a.refreshWith(0)
	a.setCost(mode) // again, since it depends on the gradient
	a.window.evaluator.Reset()
}

// reset makes a plan the current one, with every machine chosen if the evaluator needs that.
func (a *annealer) reset(plan shop.Plan) {
	if line := a.in.Line; a.neighbourhood.namesMachines {
		walker, state, chosen := line.NewWalker(), line.Start(), make([][]int, len(plan.Order))
		for _, job := range plan.Order {
			walker.Step(state, job, plan.ChoiceOf(job))
			chosen[job] = make([]int, a.current.stages)
			walker.Chosen(chosen[job])
		}
		plan.Choice = chosen
		a.run.Spend(timingWork(line))
	}
	a.current.reset(plan)
	a.best.reset(plan)
}

func (a *annealer) setCost(mode cost.Mode) {
	_, incumbent := a.run.Best()
	a.cost = cost.New(cost.Inputs{
		Line: a.in.Line, Unit: a.in.MeanProcessing, Mode: mode, Incumbent: incumbent, Bound: a.run.KnownBound(),
		PenaltyWeight: a.penalty.Weight, DelayCost: a.gradient.delayCost[a.firstPlace],
	})
	a.window.evaluator.SetCost(&a.cost.Sum)
}

func (a *annealer) refreshIfDue() {
	if a.run.Spent() > a.nextRefresh {
		a.refresh()
	}
}

func (a *annealer) refresh() { a.refreshWith(oldGradientPart) }

// refreshWith times the current plan with the engine, and updates all that
// depends on its times: the best plan, the gradient and the penalty weight. The
// new gradient keeps the fraction oldPart of the old one.
func (a *annealer) refreshWith(oldPart float32) {
	score, timed := a.gradient.forward(a.current.Plan, a.run.Spend)
	if !timed {
		return
	}
	faults := len(a.in.Line.OrderFaults(a.current.Order))
	score.Broken += faults
	a.current.keepsRules = faults == 0
	a.best.consider(a.run, scoredPlan{a.current.Plan, score}, a.in.Line)
	a.gradient.evenPart = evenPart
	if a.balancesUnits() {
		a.gradient.evenPart = evenPartForUnits
	}
	a.gradient.backward(a.current.Order, a.cost, oldPart, a.run.Spend)
	a.nextRefresh = a.run.Spent() + refreshEvery*int64(timingWork(a.in.Line))

	_, incumbent := a.run.Best()
	a.penalty.Adapt(score.Overrun > 0)
	if a.penalty.Outdated() || incumbent != a.cost.Incumbent {
		a.penalty.Apply()
		a.setCost(a.cost.Mode)
	}
}

// temperatureUnit is about what a move at a place can gain or lose: on the jobs
// that it moves, and through a delay to all those after them. The factors are
// empirical.
func (a *annealer) temperatureUnit(place int) float64 {
	own := 0.2
	if a.cost.UsesEveryCompletion {
		own = 1
	}
	unit := own + 0.1*a.gradient.delayCost[place]
	if a.balancesUnits() {
		return unit / 2
	}
	return unit
}

// balancesUnits reports whether all that counts is how the moves share the work among parallel machines. Any
// of those may then end last, and moves change the cost by little.
func (a *annealer) balancesUnits() bool {
	return a.neighbourhood.namesMachines && a.neighbourhood.alternatives != nil && !a.cost.UsesEveryCompletion
}
