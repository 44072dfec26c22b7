package cost

// This file sets what a missed deadline costs in the simulated annealing. It is an
// adaptive penalty, in the manner of Gendreau, Hertz and Laporte, "A tabu search heuristic
// for the vehicle routing problem", Management Science, 1994.
//
// The weight rises while the plan misses a deadline and falls while it does not, which
// keeps the search near the border of the feasible plans.

import "math"

// These are empirical.
const (
	firstPenalty, leastPenalty, mostPenalty = 3, 1, 1000 // the weight at the start, and its limits
	penaltyRise, penaltyFall                = 1.05, 1.02 // the factors by which one refresh changes it
)

// Penalty is the weight of time past a deadline, where the objective has weight 1.
type Penalty struct {
	Weight float64 // the weight that the cost function has now
	next   float64 // adapted at every refresh, and applied less often, since that rebuilds the cost function
}

// NewPenalty has the weight for a search's start.
func NewPenalty() Penalty { return Penalty{Weight: firstPenalty, next: firstPenalty} }

// Adapt is told whether the current plan misses a deadline.
func (p *Penalty) Adapt(missesDeadline bool) {
	if missesDeadline {
		p.next = math.Min(p.next*penaltyRise, mostPenalty)
	} else {
		p.next = math.Max(p.next/penaltyFall, leastPenalty)
	}
}

// Outdated reports whether p.next and p.Weight differ by more than about a fifth.
func (p *Penalty) Outdated() bool { return math.Abs(math.Log(p.next/p.Weight)) > 0.2 }

// Apply brings the weight up to date.
func (p *Penalty) Apply() { p.Weight = p.next }
