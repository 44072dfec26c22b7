package anneal

// This file is a memetic algorithm: a genetic algorithm in which each child is improved,
// here by one cycle of annealing. It keeps the population diverse by a distance between
// orders, as in Sevaux and Sörensen, "Permutation distance measures for memetic algorithms
// with population management", MIC, 2005.
//
// A cycle settles early on an arrangement of the family runs, and which one is a matter of
// luck; crossover combines the good parts of several. All numbers are empirical.

import (
	"xlsched/internal/solver/memetic"
	"xlsched/internal/solver/search"
)

const (
	generations       = 12 // the population is small enough to leave time for so many generations
	largestPopulation = 30
	exactCyclePercent = 30 // the chance that a cycle cools by exactCycle and not by standardCycle

	// A child starts at a temperature in this range, low enough to keep much of its parents.
	lowestChildTemperature, highestChildTemperature = 0.2, 0.6
)

func populationSize(cycles float64) int { return int(min(cycles/generations+2, largestPopulation)) }

// evolve runs cycles until the search ends: from the incumbent until the
// population is full, and then from children of two random members.
func evolve(run *search.Run, annealers *phases, size int, cycleWork float64) {
	rng, pool := annealers.exact.rng, memetic.Population[scoredPlan]{
		Size: size, Compare: func(a, b scoredPlan) int { return a.score.Compare(b.score) },
		Distance: func(a, b scoredPlan) float64 {
			run.Spend(2 * len(a.plan.Order))
			return distance(a.plan.Order, b.plan.Order)
		},
	}
	add := func(member scoredPlan) { pool.Add(member, leastDistance(run.Progress())) }
	for run.Spend(1) && run.Progress() < 1 {
		plan, score := run.Best()
		cooling := standardCycle
		if rng.Percent(exactCyclePercent) {
			cooling = exactCycle
		}
		if pool.IsFull() {
			// Other threads' plans come in only in the second half, so that the threads find different things.
			if run.Progress() > 0.5 && score.Better(pool.Members[0].score) {
				add(scoredPlan{plan, score})
			}
			first, second := pool.Members[rng.Below(size)], pool.Members[rng.Below(size)]
			from, to := drawCut(rng, len(plan.Order))
			plan = run.Line.Problem.StartedFirst(crossover(first.plan, second.plan, from, to))
			cooling.wholeTemperature = geometric(lowestChildTemperature, highestChildTemperature, float64(rng.Below(100))/100)
		}
		add(annealers.cycle(run, plan, cooling, newProgress(run, cycleWork)))
	}
}

// leastDistance is the distance below which two members are too close. It falls with the
// fraction of the budget that is used, so that the population converges no sooner than it
// must.
func leastDistance(used float64) float64 { return 0.06 * max(0.05, 1-used/0.9) }

// distance is the deviation distance, scaled: how far a job stands, on average,
// from its place in the other order, as a part of the order's length.
func distance(a, b []int) float64 {
	places, sum := make([]int, len(a)), 0
	for place, job := range a {
		places[job] = place
	}
	for place, job := range b {
		sum += max(place-places[job], places[job]-place)
	}
	return float64(sum) / float64(len(a)*len(a))
}
