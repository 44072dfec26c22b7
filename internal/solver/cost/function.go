package cost

// This file describes the cost that the vector lanes add up: a sum over the jobs. It is
// bookkeeping, and follows no published method.

import "xlsched/internal/shop"

// Sum is what a plan costs, in any one unit: the sum over its jobs of
//
//	the job's Terms + Setup * its setup time + Broken * its forbidden changeovers
type Sum struct {
	Terms  []Term
	Setup  float64 // the cost of a millisecond of setup
	Broken float64 // the cost of a forbidden changeover, or of another broken rule
}

// Term charges each job that has a date in it for ending after that date.
type Term struct {
	Kind   TermKind
	Due    []shop.Option[shop.Time] // by job
	Weight []float64                // by job
}

// TermKind is how a term grows with a job's lateness.
type TermKind int

// The kinds of term.
const (
	Tardiness   TermKind = iota // the weight for each millisecond late
	UnitPenalty                 // the weight once, however late
)

// OfJob is what all Terms charge a job that ends at the given time.
func (c *Sum) OfJob(job int, completion shop.Time) float64 {
	var cost float64
	for i := range c.Terms {
		term := &c.Terms[i]
		if late := completion - term.Due[job].Value; term.Due[job].Set && late > 0 {
			if term.Kind == UnitPenalty {
				late = 1
			}
			cost += term.Weight[job] * float64(late)
		}
	}
	return cost
}
