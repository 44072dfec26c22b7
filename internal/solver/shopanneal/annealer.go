package shopanneal

// This file holds the annealer's parts, and keeps its cost function and its best plan in step
// with the list. It is bookkeeping for the simulated annealing (Kirkpatrick et al. 1983; see anneal.go).

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/masked"
	"xlsched/internal/solver/random"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
)

type annealer struct {
	*mover

	run        *search.Run
	offers     flat.Offers
	sorter     sorter
	reinserter reinserter

	holdsFirst bool
	held       engine.Score // the plan whose first objective is held
	function   *cost.Function
	penalty    cost.Penalty
	delayCost  []float32 // by position, about what it costs to delay all from there on by a mean operation

	best      []int32 // of this cycle
	bestScore engine.Score
	isOffered bool
}

func newAnnealer(run *search.Run, tables *masked.Tables) *annealer {
	s, rng := tables.Shop, random.Source(run.Rand.Uint64())
	return &annealer{
		mover: newMover(newBatch(tables, tables.NewEvaluator(simd.Fastest())), &rng), run: run, offers: flat.Offers{Shop: s, Run: run},
		sorter: newSorter(s), reinserter: newReinserter(tables), penalty: cost.NewPenalty(), delayCost: make([]float32, len(s.Operations)),
	}
}

// goesOn counts the work so far.
func (a *annealer) goesOn() bool {
	work := a.work
	a.work = 0
	return a.run.Spend(work) && a.run.Progress() < 1 && (a.holdsFirst || !a.run.FirstIsOptimal())
}

// start begins a cycle from a list of modes.
func (a *annealer) start(list []int32) {
	a.bestScore = engine.Score{Broken: math.MaxInt}
	a.restart(list)
	a.refresh()
}

// refresh sorts and times the list, and updates all that depends on its times.
func (a *annealer) refresh() {
	a.timeAll()
	a.restart(a.sorter.byStart(a.batch))
	a.density = float32(len(a.rows)) / float32(max(a.evaluator.Totals.Latest[0]-a.evaluator.Passed(a.listed[0])[0], int32(a.shop.MeanTime)))

	score := a.score()
	isBest := a.consider(a.rows, score)
	a.penalty.Adapt(score.Overrun > 0 || a.holdsFirst && score.First > a.held.First)
	if isBest || a.penalty.Outdated() {
		a.penalty.Apply()
		a.setCost()
	}
	if !a.isOffered && a.offers.AreDue() {
		a.offers.Now(a.best)
		a.isOffered = true
	}
	a.renewDelayCost()
}

func (a *annealer) renewDelayCost() {
	const (
		oldPart    = 0.9 // or the temperature would swing with each job that becomes late
		mostPerJob = 4   // or the penalty for a missed deadline would heat the plan, which would then miss more
	)
	var late float32
	for position := len(a.listed) - 1; position >= 0; position-- {
		if op := &a.shop.Operations[a.listed[position]]; op.Next == none {
			late += min(a.evaluator.Slope(op.Job, a.evaluator.Passed(a.listed[position])[0])*float32(a.shop.MeanTime), mostPerJob)
		}
		a.delayCost[position] = float32(oldPart*a.delayCost[position]) + float32((1-oldPart)*late)
	}
	a.work += 30 * len(a.rows)
}

// score is that of the rows that the evaluator has last timed, all of them, in lane 0.
func (a *annealer) score() engine.Score {
	e, line := a.evaluator, a.shop.Line
	score := a.shop.Past
	score.Broken += int(e.Totals.Nevers[0])
	line.TallySetup(&score, shop.Time(e.Totals.Setups[0])*a.shop.Tick)
	for j, job := range a.shop.Jobs {
		if job.First < job.End {
			end := a.shop.Moment(e.Passed(job.End - 1)[0])
			score.Overrun += line.Overrun(j, end)
			line.Tally(&score, j, end, 0)
		}
	}
	a.work += 30 * len(a.shop.Jobs)
	return score
}

// consider keeps the rows if they are the cycle's best, and reports whether they are.
func (a *annealer) consider(rows []masked.Row, score engine.Score) bool {
	if !score.Better(a.bestScore) {
		return false
	}
	a.best, a.bestScore, a.isOffered = appendModes(a.best[:0], rows), score, false
	return true
}

func (a *annealer) setCost() {
	inputs := cost.Inputs{
		Line: a.shop.Line, Unit: a.shop.MeanTime * float64(a.shop.Tick), OnlyTerms: true,
		Incumbent: a.bestScore, PenaltyWeight: a.penalty.Weight, Mode: cost.Exploring,
	}
	if a.holdsFirst && a.held.Feasible() {
		inputs.Incumbent = engine.Score{First: a.held.First, Then: a.bestScore.Then}
		inputs.Bound = shop.Some(a.held.First)
	}
	a.function = cost.New(inputs)
	a.evaluator.SetCost(&a.function.Sum)
	a.work += 100 * len(a.shop.Jobs)
}
