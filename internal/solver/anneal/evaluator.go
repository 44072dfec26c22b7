package anneal

// This file says what times the moves of a window, and does so with the engine where the
// vector lanes decline the problem. It is bookkeeping for the simulated
// annealing (Kirkpatrick et al. 1983; see anneal.go).

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/wide"
)

// evaluator gives the costs of the candidates, which go on from a shared prefix.
// wide.Evaluator describes the methods. Begin and Walk return their work.
type evaluator interface {
	SetCost(sum *cost.Sum)
	Reset()
	Mark()
	Rewind()
	Advance(job int)
	Begin() int
	Walk(from, to int) int // times the places [from, to), which follow those timed so far
	Costs(gradient []float32, costs *[wide.Width]float64)

	AdvanceWork() int
	PlaceWork() int // that of Walk for one place, with all lanes
}

// horizonOf is the moment up to which the lanes are to know the breaks.
func horizonOf(line *engine.Line, run *search.Run) shop.Time {
	incumbent, _ := run.Best()
	makespan, walker, state := shop.Time(0), line.NewWalker(), line.Start()
	for _, job := range incumbent.Order {
		makespan = max(makespan, walker.Step(state, job, nil))
		if !run.Spend(line.StepCost()) {
			break
		}
	}
	return flat.Horizon(makespan)
}

// engineEvaluator times one lane after another.
type engineEvaluator struct {
	line   *engine.Line
	walker *engine.Walker
	cost   *cost.Sum

	plan       *shop.Plan
	candidates *candidates
	choice     []int

	mark, prefix *engine.State // the state that Rewind returns to, and the one that all lanes start from
	lanes        [wide.Width]*engine.State
	costs        [wide.Width]float64 // by lane: the cost of its jobs since Begin
}

func newEngineEvaluator(line *engine.Line, plan *shop.Plan, candidates *candidates) *engineEvaluator {
	e := &engineEvaluator{line: line, walker: line.NewWalker(), plan: plan, candidates: candidates, choice: make([]int, len(line.Problem.Stages)), mark: line.Start(), prefix: line.Start()}
	for lane := range e.lanes {
		e.lanes[lane] = line.Start()
	}
	return e
}

func (e *engineEvaluator) SetCost(sum *cost.Sum) { e.cost = sum }

func (e *engineEvaluator) Reset()           { e.mark, e.prefix = e.line.Start(), e.line.Start() }
func (e *engineEvaluator) Mark()            { e.mark.Set(e.prefix) }
func (e *engineEvaluator) Rewind()          { e.prefix.Set(e.mark) }
func (e *engineEvaluator) AdvanceWork() int { return e.line.StepCost() }
func (e *engineEvaluator) PlaceWork() int   { return engineLanes * e.line.StepCost() }

func (e *engineEvaluator) Advance(job int) { e.walker.Step(e.prefix, job, e.plan.Choice[job]) }

func (e *engineEvaluator) Begin() int {
	for lane := range e.candidates.count {
		e.lanes[lane].Set(e.prefix)
		e.costs[lane] = 0
	}
	return 3 * engineLanes * (e.candidates.to - e.candidates.from)
}

func (e *engineEvaluator) Walk(from, to int) int {
	for lane, state := range e.lanes[:e.candidates.count] {
		if e.candidates.rejected[lane] {
			continue
		}
		m := &e.candidates.moves[lane]
		for place := from; place < to; place++ {
			job := m.jobAt(e.plan.Order, place)
			e.costs[lane] += e.step(state, job, m.choiceOf(job, e.plan, e.choice))
		}
	}
	return (to - from) * e.candidates.remaining() * e.line.StepCost()
}

// step times one more job, and returns its cost.
func (e *engineEvaluator) step(state *engine.State, job int, choice []int) float64 {
	broken := state.Score.Broken
	cost := e.cost.OfJob(job, e.walker.Step(state, job, choice))
	if e.cost.Setup > 0 {
		cost += e.cost.Setup * float64(e.walker.Setups())
	}
	return cost + e.cost.Broken*float64(state.Score.Broken-broken)
}

func (e *engineEvaluator) Costs(gradient []float32, costs *[wide.Width]float64) {
	for lane, state := range e.lanes[:e.candidates.count] {
		if e.candidates.rejected[lane] {
			costs[lane] = math.Inf(1)
			continue
		}
		costs[lane] = e.costs[lane]
		for k, slope := range gradient {
			costs[lane] += float64(slope) * float64(e.line.Calendar(k).Open(e.prefix.Free(k), state.Free(k)))
		}
	}
}
