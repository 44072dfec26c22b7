package anneal

// This file holds the geometric cooling of simulated annealing (Kirkpatrick et al. 1983;
// see anneal.go), for the three phases of cycle.go: whole, rolling and exact. It follows
// the work done and not the number of moves, so that it ends with its budget. The
// schedules are our own, and their numbers are empirical.

import (
	"math"

	"xlsched/internal/solver/search"
)

// Temperatures are multiples of annealer.temperatureUnit.
const (
	wholeEndTemperature = 0.13 // at the end of the whole phase

	// In the rolling phase: at the horizon's last place, and at its first.
	leadingTemperature, trailingTemperature = 0.35, 0.02
)

// coolingSchedule is the course of a cycle through its three phases.
type coolingSchedule struct {
	wholeTemperature, exactTemperature float64 // the temperatures at which those phases begin
	wholeEnd, rollingEnd               float64 // the progress at which those phases end

	heat float64 // multiplies the temperatures at which the order is still free

	onSurrogate   bool // the first phase runs on the surrogate problem
	joinIncumbent bool // the last phase starts from the incumbent, if that is better
}

var (
	standardCycle = coolingSchedule{wholeTemperature: 1.5, exactTemperature: 0.08, wholeEnd: 0.5, rollingEnd: 0.9, heat: 1, onSurrogate: true}
	// exactCycle spends half its work on the exact phase, which in a short plan finds
	// the orders that happen to fit the shifts.
	exactCycle = coolingSchedule{wholeTemperature: 1.5, exactTemperature: 0.3, wholeEnd: 0.3, rollingEnd: 0.5, heat: 1}
)

// onlyCycle is for a search that has time for no second cycle.
func onlyCycle() coolingSchedule {
	cooling := standardCycle
	cooling.joinIncumbent = true
	return cooling
}

// geometric is from*(to/from)^part, with the exponent held to [0, 1].
func geometric(from, to, part float64) float64 {
	return from * math.Pow(to/from, min(max(part, 0), 1))
}

// progress tells how far a cycle or a phase has come. It starts at 0, and is done at 1.
type progress func() float64

// newProgress is the part of the given work that is done, or the part of the
// search's remaining budget if that is more. The last cycle takes all that is
// left, rather than leave too little for another.
func newProgress(run *search.Run, work float64) progress {
	spent, begun := run.Spent(), run.Progress()
	if float64(run.Remaining()) < 1.5*work {
		work *= 2
	}
	return func() float64 {
		if !run.Spend(1) {
			return 1
		}
		return max(float64(run.Spent()-spent)/work, (run.Progress()-begun)/(1-begun))
	}
}

// between is the progress of a phase: 0 where p equals from, and 1 where p equals to.
func (p progress) between(from, to float64) progress {
	return func() float64 { return (p() - from) / (to - from) }
}
