package anneal

// This file is one cycle, from hot to cold, of simulated annealing (Kirkpatrick et al.
// 1983; see anneal.go). Its three phases are our own, not a published method:
//
//  1. Whole: anneal the whole order, usually on the surrogate problem. This
//     settles the family runs.
//  2. Rolling: anneal only within a horizon, a stretch of places that moves along the
//     order, with the real breaks. This packs the shifts, first to last.
//  3. Exact: anneal the whole order on the real problem at a low temperature, and
//     time each move to the last job before it is made.

import (
	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/search"
)

// These are empirical.
const (
	horizonLength = 40   // the number of places in the rolling horizon
	longestSpan   = 1000 // the most places that a move covers in the other two phases

	rowsPerPair = 25 // a cycle takes its lanes through rowsPerPair * jobs² jobs in all
	// Makespan and setup time gain more from slow cooling than from crossover, so
	// their cycles are this many times as long.
	slowCooling = 8

	// Where the moves choose machines, a cycle is once as long for each so many jobs, and its first phase has so much of its usual part.
	jobsPerCycleLength, wholeWithMachines = 8, 0.6
)

// phases holds an annealer for each version of the problem; see surrogate.go.
// Versions that do not differ share one.
type phases struct{ surrogate, fewLots, exact *annealer }

// newPhases returns nil if the search ends first.
func newPhases(in *build.Instance, run *search.Run) *phases {
	size := func(version *build.Instance) int { return version.Jobs() * len(version.Line.Problem.Machines) }
	annealers := map[*build.Instance]*annealer{}
	annealerFor := func(version *build.Instance) *annealer {
		if annealers[version] == nil && run.Spend(40*size(version)) {
			annealers[version] = newAnnealer(version, run)
		}
		return annealers[version]
	}
	simplified := func(version *build.Instance, simplify func(*build.Instance) *build.Instance) *build.Instance {
		if !run.Spend(100 * size(version)) {
			return version
		}
		return simplify(version)
	}
	p := &phases{exact: annealerFor(in)}
	fewLots := simplified(in, withFewLots)
	p.fewLots = annealerFor(fewLots)
	surrogate := fewLots
	if p.fewLots != nil && !p.choosesMachines() {
		surrogate = simplified(fewLots, asChain)
	}
	p.surrogate = annealerFor(simplified(surrogate, withResumableBreaks))
	if !run.Spend(1) {
		return nil
	}
	return p
}

// choosesMachines reports whether there are machines to choose, and the lanes can time that. A
// chain is then a poor surrogate: it cannot tell which families share a unit.
func (p *phases) choosesMachines() bool {
	return p.fewLots.window.kind == onMaskedLanes && p.fewLots.neighbourhood.alternatives != nil
}

// cycleWork is the work for one cycle among many.
func (p *phases) cycleWork() float64 {
	problem, window := p.exact.in.Line.Problem, p.fewLots.window
	jobs := float64(len(problem.Jobs) - len(problem.Past.Started))
	work := rowsPerPair * max(jobs*jobs, 1) * float64(window.evaluator.PlaceWork())
	if !cost.UsesEveryCompletion(problem.Objective) {
		work *= slowCooling
	}
	if p.choosesMachines() {
		work *= max(jobs/jobsPerCycleLength, 1)
	}
	return work
}

// cycle anneals a plan until done() reaches 1, and returns the best that its last phase has seen.
func (p *phases) cycle(run *search.Run, plan shop.Plan, cooling coolingSchedule, done progress) scoredPlan {
	first := p.fewLots
	if cooling.onSurrogate {
		first = p.surrogate
	}
	if first.window.kind == onWideLanes && p.fewLots.window.kind != onWideLanes {
		// The surrogate has other machines than the plan chose, and needs less time.
		plan.Choice = nil
		cooling.wholeEnd /= 2
	} else if p.choosesMachines() {
		cooling.wholeEnd *= wholeWithMachines
	}
	plan = annealWhole(first, plan, cooling, done.between(0, cooling.wholeEnd))
	plan = annealRolling(p.fewLots, plan, cooling.heat, done.between(cooling.wholeEnd, cooling.rollingEnd))
	incumbent, incumbentScore := run.Best()
	if cooling.joinIncumbent && run.Spend(1) {
		score := run.Offer(plan)
		if incumbentScore.Better(score) {
			plan = incumbent
		}
	}
	return annealExact(p.exact, plan, cooling.exactTemperature, done.between(cooling.rollingEnd, 1))
}

// annealWhole is the first phase. It returns the plan that it ends with.
func annealWhole(a *annealer, plan shop.Plan, cooling coolingSchedule, done progress) shop.Plan {
	a.start(plan, cost.Exploring)
	for part := done(); part < 1; part = done() {
		temperature := cooling.heat * geometric(cooling.wholeTemperature, wholeEndTemperature, part)
		a.refreshIfDue()
		a.sweep(sweep{
			from: a.firstPlace, to: len(plan.Order), longestSpan: longestSpan,
			temperature: func(place int) float64 { return temperature * a.temperatureUnit(place) },
		})
	}
	a.refresh()
	return a.current.Plan
}

// annealRolling moves the horizon once along the order, and returns the best
// plan on the way. A place cools from the horizon's leading end to its trailing
// end and is then fixed, so jobs that have been fitted into a shift stay fitted.
func annealRolling(a *annealer, plan shop.Plan, heat float64, done progress) shop.Plan {
	const length = float64(horizonLength)
	a.start(plan, cost.Refining)
	n, fixed := len(plan.Order), a.firstPlace
	for part := done(); part < 1; part = done() {
		trailing := float64(a.firstPlace) - length + (float64(n-a.firstPlace)+length)*part
		a.window.evaluator.Rewind()
		for ; fixed < min(int(trailing), n-1); fixed++ {
			a.window.evaluator.Advance(a.current.Order[fixed])
		}
		a.window.evaluator.Mark()
		a.refreshIfDue()
		a.sweep(sweep{
			from: fixed, to: min(max(int(trailing+length), fixed+1), n), longestSpan: horizonLength,
			temperature: func(place int) float64 {
				return geometric(trailingTemperature, heat*leadingTemperature, (float64(place)-trailing)/length) * a.temperatureUnit(place)
			},
		})
	}
	a.refresh()
	return a.best.plan
}

// annealExact is the last phase. It returns the best plan on the way.
func annealExact(a *annealer, plan shop.Plan, startTemperature float64, done progress) scoredPlan {
	a.start(plan, cost.Refining)
	for part := done(); part < 1; part = done() {
		temperature := geometric(startTemperature, startTemperature/10, part)
		a.refreshIfDue()
		a.sweep(sweep{
			from: a.firstPlace, to: len(plan.Order), longestSpan: longestSpan, exact: true,
			temperature: func(place int) float64 { return temperature * a.temperatureUnit(place) },
		})
	}
	return a.best.scoredPlan
}
