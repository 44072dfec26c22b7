package search

// This file estimates the work of a proof that goes in rounds with a rising lower bound, as
// in iterative deepening (Korf 1985). It takes a round's work to grow as exp(rate × bound).
// The estimate is our own.

import (
	"math"

	"xlsched/internal/shop"
)

// Forecast extrapolates from the rounds so far. The zero value knows of none.
type Forecast struct{ rounds []round }

type round struct {
	bound shop.Value // that it proved
	work  float64    // that it took, or that an earlier one did if that is more
}

// Add notes a round.
func (f *Forecast) Add(bound shop.Value, work int64) {
	r := round{bound, float64(work)}
	if len(f.rounds) > 0 {
		r.work = max(r.work, f.rounds[len(f.rounds)-1].work)
	}
	f.rounds = append(f.rounds, r)
}

// Work estimates that of a round that proves the given bound. Rounds of like size differ
// much by chance, so the rate is measured from the latest that was far smaller than the
// last. Without one the estimate is infinite.
func (f *Forecast) Work(bound shop.Value) float64 {
	const leastGrowth = 5 // empirical
	for i := len(f.rounds) - 2; i >= 0; i-- {
		earlier, last := f.rounds[i], f.rounds[len(f.rounds)-1]
		if last.work >= leastGrowth*earlier.work && last.bound > earlier.bound {
			return last.work * math.Pow(last.work/earlier.work, float64(bound-last.bound)/float64(last.bound-earlier.bound))
		}
	}
	return math.Inf(1)
}
