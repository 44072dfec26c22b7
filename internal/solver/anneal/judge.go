package anneal

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/wide"
)

// judge prices candidate orders that go on from a shared prefix, one in each
// lane. Its methods are those of wide.Evaluator.
type judge interface {
	Aim(goal *wide.Goal)
	Reset()
	Mark()
	Rewind()
	Advance(job int)
	Begin()
	Walk(rows []wide.Row)
	Costs(prices []float32, costs *[wide.Width]float64)
	RowCost() int
}

// plainJudge does with the engine, lane by lane, what the vector lanes decline.
type plainJudge struct {
	*candidates

	line   *engine.Line
	plan   *shop.Plan
	walker *engine.Walker
	goal   *wide.Goal

	mark, prefix *engine.State
	lanes        [wide.Width]*engine.State
	costs        [wide.Width]float64
}

func newPlainJudge(line *engine.Line, plan *shop.Plan, candidates *candidates) *plainJudge {
	j := &plainJudge{candidates: candidates, line: line, plan: plan, walker: line.NewWalker(), mark: line.Start(), prefix: line.Start()}
	for lane := range j.lanes {
		j.lanes[lane] = line.Start()
	}
	return j
}

func (j *plainJudge) Aim(goal *wide.Goal) { j.goal = goal }
func (j *plainJudge) Reset()              { j.mark, j.prefix = j.line.Start(), j.line.Start() }
func (j *plainJudge) Mark()               { j.mark.Set(j.prefix) }
func (j *plainJudge) Rewind()             { j.prefix.Set(j.mark) }
func (j *plainJudge) RowCost() int        { return j.line.StepCost() }

func (j *plainJudge) Advance(job int) { j.walker.Step(j.prefix, job, j.plan.Choice[job]) }

func (j *plainJudge) step(state *engine.State, job int, choice []int) float64 {
	broken := state.Score.Broken
	cost := j.goal.Cost(job, j.walker.Step(state, job, choice))
	if j.goal.Setup > 0 {
		cost += j.goal.Setup * float64(j.walker.Setups())
	}
	return cost + j.goal.Broken*float64(state.Score.Broken-broken)
}

func (j *plainJudge) Begin() {
	for lane := range j.count {
		j.lanes[lane].Set(j.prefix)
		j.costs[lane] = 0
	}
}

func (j *plainJudge) Walk(rows []wide.Row) {
	for lane, state := range j.lanes[:j.count] {
		if j.dropped[lane] {
			continue
		}
		for r := range rows {
			job := int(rows[r][lane])
			j.costs[lane] += j.step(state, job, j.moves[lane].choiceOf(job, j.plan))
		}
	}
}

func (j *plainJudge) Costs(prices []float32, costs *[wide.Width]float64) {
	for lane, state := range j.lanes[:j.count] {
		if costs[lane] = math.Inf(1); j.dropped[lane] {
			continue
		}
		costs[lane] = j.costs[lane]
		for k, price := range prices {
			costs[lane] += float64(price) * float64(j.line.Calendar(k).Open(j.prefix.Free(k), state.Free(k)))
		}
	}
}
