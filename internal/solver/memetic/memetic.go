// Package memetic is the population of a memetic algorithm: a genetic algorithm in which a
// local search improves each child. It keeps the members apart by a distance that falls as
// the budget is used, as in Constantino and Segura, "A parallel memetic algorithm with explicit
// management of diversity for the job shop scheduling problem", Applied Intelligence, 2022.
package memetic

import "slices"

// Population holds the best members that differ enough.
type Population[M any] struct {
	Members []M // best first
	Size    int // the most that it keeps

	Compare  func(a, b M) int // negative if a is better
	Distance func(a, b M) float64
}

// IsFull reports whether the next member will push one out.
func (p *Population[M]) IsFull() bool { return len(p.Members) >= p.Size }

// Add takes in a member. If there are then too many, it drops the worst that is closer
// than leastDistance to a better one, or else the worst.
func (p *Population[M]) Add(child M, leastDistance float64) {
	p.Members = append(p.Members, child)
	slices.SortStableFunc(p.Members, p.Compare)
	if len(p.Members) > p.Size {
		dropped := p.leastUseful(leastDistance)
		p.Members = slices.Delete(p.Members, dropped, dropped+1)
	}
}

func (p *Population[M]) leastUseful(leastDistance float64) int {
	for i, member := range slices.Backward(p.Members) {
		if slices.ContainsFunc(p.Members[:i], func(better M) bool { return p.Distance(better, member) < leastDistance }) {
			return i
		}
	}
	return len(p.Members) - 1
}

// MeanDistance is that over all pairs of members.
func (p *Population[M]) MeanDistance() (mean float64) {
	for i, member := range p.Members {
		for _, other := range p.Members[:i] {
			mean += p.Distance(member, other) / float64(len(p.Members)*(len(p.Members)-1)/2)
		}
	}
	return mean
}
