package search

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// Findings is what a search knows: the incumbent, and what is proved about it.
type Findings struct {
	Plan     shop.Plan
	Score    engine.Score
	Bound    shop.Option[shop.Value] // on the first objective of feasible plans
	Refuted  bool                    // no plan is feasible
	Complete bool                    // nothing better can be found
}

// FirstIsProved reports whether no feasible plan has a better first objective.
func (f *Findings) FirstIsProved() bool {
	return f.Score.Feasible() && (f.Complete || f.Bound.Set && f.Bound.Value >= f.Score.First)
}

func (f *Findings) raise(bound shop.Option[shop.Value]) {
	if bound.Set && (!f.Bound.Set || bound.Value > f.Bound.Value) {
		f.Bound = bound
	}
}

// learn takes in whatever other knows better.
func (f *Findings) learn(other *Findings) {
	if other.Score.Better(f.Score) {
		f.Plan, f.Score = other.Plan, other.Score
	}
	f.raise(other.Bound)
	f.Refuted = f.Refuted || other.Refuted
	f.Complete = f.Complete || other.Complete
}
