package search

// This file holds what the methods share, the best plan and the proofs, and merges two
// threads' copies of it. It is bookkeeping for the algorithm portfolio (Huberman et al.
// 1997; see portfolio.go).

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Result is the incumbent, which is the best plan so far, and what is proved.
type Result struct {
	Plan       shop.Plan
	Score      engine.Score
	Bound      shop.Option[shop.Value] // a lower bound on the first objective of feasible plans
	Infeasible bool                    // proved: no plan is feasible
	Complete   bool                    // proved: no plan has a better score
	History    History                 // only of the whole search, not of a thread
}

// FirstIsOptimal reports whether the incumbent is feasible, and no feasible plan
// has a better first objective.
func (r *Result) FirstIsOptimal() bool {
	return r.Score.Feasible() && (r.Complete || r.Bound.Set && r.Bound.Value >= r.Score.First)
}

func (r *Result) raiseBound(bound shop.Option[shop.Value]) {
	if bound.Set && (!r.Bound.Set || bound.Value > r.Bound.Value) {
		r.Bound = bound
	}
}

// merge keeps the better plan, the higher bound and the proofs of both. On a
// tie r keeps its plan.
func (r *Result) merge(other *Result) {
	if other.Score.Better(r.Score) {
		r.Plan, r.Score = other.Plan, other.Score
	}
	r.raiseBound(other.Bound)
	r.Infeasible = r.Infeasible || other.Infeasible
	r.Complete = r.Complete || other.Complete
}
