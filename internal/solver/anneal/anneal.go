// Package anneal is simulated annealing for any line: Kirkpatrick, Gelatt and Vecchi,
// "Optimization by simulated annealing", Science, 1983. This file starts it, and chooses
// between one long cycle and a population of many.
//
// A sweep (sweep.go) goes along the order. At each place it draws several moves
// (neighbourhood.go), times each in a window that ends a few jobs after it (window.go),
// and estimates the effect on all later jobs by a gradient (gradient.go). So a move costs
// the same in a plan of 4,000 jobs as in one of 40.
//
// A cycle (cycle.go) is one run from hot to cold, in three phases. Where there is time for
// many cycles, they are the local search of a memetic algorithm (population.go).
package anneal

import (
	"math"

	"xlsched/internal/solver/build"
	"xlsched/internal/solver/search"
)

// fewestCycles is how many cycles a population needs to do better than one long cycle. It
// is empirical.
const fewestCycles = 20

// Where the moves choose machines, a single cycle with time to spare is hotter, up to a limit. Both are empirical.
const cyclesPerHeat, mostHeat = 6, 2.5

// Search anneals from the incumbent until the search ends.
func Search(in *build.Instance) search.Method {
	return func(run *search.Run) {
		annealers := newPhases(in, run)
		if annealers == nil {
			return
		}
		repair(annealers.exact)
		work := annealers.cycleWork()
		cycles := float64(run.Remaining()) / work
		if cycles >= fewestCycles {
			evolve(run, annealers, populationSize(cycles), work)
			return
		}
		incumbent, _ := run.Best()
		cooling := onlyCycle()
		if annealers.choosesMachines() {
			cooling.heat = min(max(cycles/cyclesPerHeat, 1), mostHeat)
		}
		annealers.cycle(run, incumbent, cooling, newProgress(run, math.Inf(1)))
	}
}
