// Package tabu minimises the makespan of job shops, flexible ones too, by tabu search on the
// disjunctive graph: Nowicki and Smutnicki, "A fast taboo search algorithm for the job shop
// problem", Management Science, 1996. Where there is time for many searches, they are the local
// search of a memetic algorithm whose children lie between their parents, as in Peng, Lü and Cheng, "A
// tabu search/path relinking algorithm to solve the job shop scheduling problem", 2015.
//
// This file is those two loops. neighbourhood.go finds the moves, and graph.go makes them.
package tabu

import (
	"cmp"
	"math"

	"xlsched/internal/shop"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/memetic"
	"xlsched/internal/solver/random"
	"xlsched/internal/solver/search"
)

// These are empirical.
const (
	leastTenure, tenureSpread = 3, 12 // iterations for which an order stays tabu
	modeTenure                = 10    // the same for a mode, and up to as many again

	patience = 8000 // iterations without a gain after which a search ends

	generations       = 25 // the population is small enough to leave time for so many
	fewestSearches    = 12 // with time for fewer, one search takes it all
	largestPopulation = 30
	keptApart         = 0.4 // at first, as a part of the first members' mean distance
	shareJitter       = 0.2 // by how much a job's share of each parent differs from the child's
)

// features are those that the graph models. It takes breaks only where working time leaves them out.
const features = shop.FeatureReleases | shop.FeatureSkips | shop.FeatureParallelMachines |
	shop.FeatureSetups | shop.FeatureStepSetups | shop.FeatureSetupsAhead | // as long as all are 0
	shop.FeatureAvailableFrom | shop.FeatureTransfers | shop.FeatureBreaks | shop.FeatureReplanning |
	shop.FeatureOvertaking | shop.FeatureOwnRoutes | shop.FeatureStepTerms

// Takes reports whether the makespan of a shop is the longest path of its graph.
func Takes(s *flat.Shop) bool {
	p := s.Line.Problem
	return p.Overtaking && p.Objective.Measure == shop.Makespan && s.Line.Features.Within(features) && len(s.Calendars) == 0 && !s.HasSetups()
}

type member struct {
	flat.Timing

	makespan int32
}

type searcher struct {
	neighbourhood

	run     *search.Run
	offers  flat.Offers
	offered int32 // the least makespan that it has offered
	until   float64
}

// Search improves the incumbent until it reaches the bound, or a part of the budget is used.
func Search(run *search.Run, s *flat.Shop, until float64) {
	t := newSearcher(run, s, until)
	plan, _ := run.Best()
	start, begun := s.List(plan), run.Progress()
	first := t.improve(start, patience)
	searches := (until - begun) / max(run.Progress()-begun, 1e-6)
	if searches >= fewestSearches {
		t.evolve(start, first, int(min(searches/generations+2, largestPopulation)))
	}
	for t.goesOn() {
		first = t.improve(first.List, math.MaxInt)
	}
}

func newSearcher(run *search.Run, s *flat.Shop, until float64) *searcher {
	rng := random.Source(run.Rand.Uint64())
	t := &searcher{neighbourhood: neighbourhood{graph: newGraph(s), rng: &rng}, run: run, offers: flat.Offers{Shop: s, Run: run}, offered: flat.Latest, until: until}
	t.tabu.modes = make([]int32, len(s.Modes))
	return t
}

func (t *searcher) goesOn() bool {
	work := t.work
	t.work = 0
	return t.run.Spend(work) && t.run.Progress() < t.until && !t.run.FirstIsOptimal()
}

// evolve searches from the start until the population is full, and then from children of two random members.
func (t *searcher) evolve(start []int32, first *member, size int) {
	pool := memetic.Population[*member]{
		Members: []*member{first}, Size: size, Compare: func(a, b *member) int { return cmp.Compare(a.makespan, b.makespan) },
		Distance: func(a, b *member) float64 {
			t.work += len(start)
			return a.Distance(&b.Timing)
		},
	}
	for !pool.IsFull() && t.goesOn() {
		pool.Add(t.improve(start, patience), 0)
	}
	spread := pool.MeanDistance()
	for t.goesOn() {
		left := 1 - t.run.Progress()/t.until
		leastDistance := keptApart * spread * max(left, 0.02)
		// Other threads' plans come in only in the second half, so that the threads find different things.
		if plan, best := t.run.Best(); left < 0.5 && best.First < t.value(pool.Members[0].makespan) {
			pool.Add(t.improve(t.shop.List(plan), patience), leastDistance)
		}
		a := t.rng.Below(size)
		b := (a + 1 + t.rng.Below(size-1)) % size
		pool.Add(t.improve(t.childOf(pool.Members[a], pool.Members[b]), patience), leastDistance)
	}
}

func (t *searcher) childOf(a, b *member) []int32 {
	t.work += 100 * len(a.List)
	share := t.rng.Between(0.3, 0.7)
	return t.shop.Between(&a.Timing, &b.Timing,
		func(int32) float64 { return t.rng.Between(share-shareJitter, share+shareJitter) },
		func(int32) bool { return t.rng.OneIn(2) })
}

func (t *searcher) value(makespan int32) shop.Value { return shop.Value(t.shop.Moment(makespan)) }

// improve is one tabu search. It returns the best plan on its way.
func (t *searcher) improve(list []int32, mostStalled int) *member {
	t.set(list)
	t.tabu.clear()
	best := t.appendList(nil)
	t.aspiration = t.makespan
	for stalled := 0; stalled < mostStalled && t.goesOn(); stalled++ {
		m, found := t.choose()
		if !found {
			break
		}
		t.tabu.note(t.graph, m, int32(leastTenure+t.rng.Below(tenureSpread)), int32(modeTenure+t.rng.Below(modeTenure)))
		t.apply(m)
		if t.makespan < t.aspiration {
			best, t.aspiration, stalled = t.appendList(best[:0]), t.makespan, 0
		}
		if t.offers.AreDue() {
			t.offer(best)
		}
	}
	t.offer(best)
	t.set(best)
	return &member{t.shop.NewTiming(best, func(id int32) int32 { return t.nodes[id].end - t.nodes[id].time }), t.makespan}
}

// offer is given the list whose makespan is t.aspiration.
func (t *searcher) offer(best []int32) {
	if t.aspiration < t.offered {
		t.offered = t.aspiration
		t.offers.Now(best)
	}
}
