package anneal

// This file is the inner loop of simulated annealing (Kirkpatrick et al. 1983; see
// anneal.go). It departs from the textbook in two ways, both our own: it visits the places
// in turn, so that the earlier jobs are timed once for all moves; and it tries several
// moves at each place.

// sweep is one visit to each of the places [from, to), in turn.
type sweep struct {
	from, to    int
	temperature func(place int) float64
	longestSpan int  // the most places that a move may cover
	exact       bool // a move is timed to the last job before it is made
}

// sweep makes at most one move at each place. The evaluator's mark must be at s.from.
func (a *annealer) sweep(s sweep) {
	evaluator := a.window.evaluator
	evaluator.Rewind()
	for place := s.from; place < s.to && a.run.Spend(evaluator.AdvanceWork()+100); place++ {
		temperature := s.temperature(place)
		a.drawCandidates(place, s.longestSpan, temperature)
		accepted, delta := a.window.choose(a.run, a.current.Order, a.gradient, temperature, s.exact)
		if accepted != nil {
			isLowest := a.current.apply(accepted, delta)
			if isLowest && s.exact {
				a.best.consider(a.run, scoredPlan{a.current.Plan, a.in.Line.Score(a.current.Plan)}, a.in.Line)
				a.run.Spend(timingWork(a.in.Line))
			}
		}
		evaluator.Advance(a.current.Order[place])
	}
}

// drawCandidates fills the window's lanes with moves that begin at or just
// after a place. A plan that keeps the rules of order gets no move that breaks one.
func (a *annealer) drawCandidates(place, longestSpan int, temperature float64) {
	limit := min(place+a.neighbourhood.drawSpan(longestSpan), len(a.current.Order))
	candidates, lanes := &a.window.candidates, a.window.lanes
	candidates.reset(place)
	// A draw can fail, so the tries are limited, and some lanes may stay empty.
	for tries := 0; candidates.count < lanes && tries < 3*lanes; tries++ {
		m := candidates.next()
		drawn := a.neighbourhood.draw(m, &a.current.Plan, place, limit)
		if !drawn {
			continue
		}
		faults := a.current.addedFaults(m, a.run)
		if faults > 0 && a.current.keepsRules {
			continue
		}
		candidates.add(a.cost.Broken*float64(faults), temperature*a.rng.Exponential())
	}
}
