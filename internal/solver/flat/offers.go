package flat

// This file hands a search's lists to the engine. It is bookkeeping.

import (
	"xlsched/internal/engine"
	"xlsched/internal/solver/search"
)

// offerEvery is the work between two offers that can wait, as a multiple of the work of one. It is empirical.
const offerEvery = 50

// Offers spaces out a method's offers, which take far longer than its own timing.
type Offers struct {
	Shop *Shop
	Run  *search.Run

	next int64 // the value of Run.Spent from which one is due
}

// Now offers a list of modes, and returns the engine's score.
func (o *Offers) Now(list []int32) engine.Score {
	before := o.Run.Spent()
	score := o.Run.Offer(o.Shop.Plan(list))
	o.next = o.Run.Spent() + offerEvery*(o.Run.Spent()-before)
	return score
}

// AreDue reports whether enough work has passed since the last offer.
func (o *Offers) AreDue() bool { return o.Run.Spent() >= o.next }
