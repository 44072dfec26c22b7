package classic

import (
	"math"
	"slices"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/lanes"
	"xlsched/internal/solver/search"
)

// delays is how much later than one job the next is complete, without waits.
// The last row and column are the depot's. It is nil if the search is over first.
func (b *incumbent) delays() [][]int32 {
	n, m := b.Jobs, b.Machines
	pool, line := lanes.NewPool(b.Shop, b.set), make([]lanes.Machine, m)
	children := [2]lanes.Children{pool.NewChildren(), pool.NewChildren()}
	lasts := make([]int32, n)
	for job := range lasts {
		lasts[job] = b.Job(int32(job))[m-1]
	}
	delays := make([][]int32, n+1)
	for from := range delays {
		clear(line)
		var way int32
		for k := 0; k < m && from < n; k++ {
			way += b.Job(int32(from))[k]
			line[k].Free = way
		}
		// The second of two jobs is complete at the same time whether it waits or not.
		pool.Bounds(line, line, 0, &children)
		delays[from] = make([]int32, n+1)
		for to, last := range lasts {
			delays[from][to] = children[front].Bounds[to] + last - way
		}
		if !b.run.Spend(5*pool.Cells() + 2*n) {
			return nil
		}
	}
	return delays
}

// assign gives each city a successor, nearly as cheaply as can be, by
// Bertsekas's auction. The prices give a bound on every tour, which it states.
// It then reduces the costs by them, so that every tour is base shorter.
func (b *incumbent) assign(costs [][]int32) (next []int32, base int64, ok bool) {
	a := newAuction(costs)
	if !a.solve(b.run, b.run.Remaining()/3) {
		return nil, 0, false
	}
	bound, ok := a.bound(b.run)
	if !ok {
		return nil, 0, false
	}
	b.bound(bound)
	prices, lowest := make([]int32, len(costs)), slices.Min(a.prices)
	for city, price := range a.prices {
		prices[city] = int32(min((price-lowest)/a.scale, flow.Limit))
		base -= int64(prices[city])
	}
	for city, row := range costs {
		least := int32(math.MaxInt32)
		for other, price := range prices {
			if row[other] += price; other != city {
				least = min(least, row[other])
			}
		}
		for other := range row {
			row[other] -= least
		}
		if base += int64(least); !b.run.Spend(2 * len(row)) {
			return nil, 0, false
		}
	}
	return a.choice, base, true
}

// auction finds a cheap assignment of another column than its own to each row.
// Whatever its prices are, they give a lower bound on the cheapest.
type auction struct {
	costs  [][]int32
	scale  int64 // prices are this much finer than costs
	prices []int64
	choice []int32 // by row
}

func newAuction(costs [][]int32) *auction {
	n := len(costs)
	return &auction{costs, int64(n + 1), make([]int64, n), make([]int32, n)}
}

// solve bids in ever finer steps, until the assignment is the cheapest or about
// the given work is spent. It fails if the search is over first.
func (a *auction) solve(run *search.Run, work int64) bool {
	end := run.Spent() + work
	var step int64
	for _, row := range a.costs {
		if step = max(step, a.scale*int64(slices.Max(row)-slices.Min(row))); !run.Spend(2 * len(row)) {
			return false
		}
	}
	for {
		if step = max(step/6, 1); !a.round(run, step) {
			return false
		}
		if step == 1 || run.Spent() > end {
			return true
		}
	}
}

func (a *auction) round(run *search.Run, step int64) bool {
	owners, bidders := make([]int32, len(a.costs)), make([]int32, 0, len(a.costs))
	for i := range owners {
		owners[i], bidders = -1, append(bidders, int32(i))
	}
	for len(bidders) > 0 {
		row := bidders[len(bidders)-1]
		bidders = bidders[:len(bidders)-1]
		column, least, second := a.cheapest(int(row))
		if second == math.MaxInt64 {
			second = least
		}
		a.prices[column] += second - least + step
		if owners[column] >= 0 {
			bidders = append(bidders, owners[column])
		}
		owners[column], a.choice[row] = row, int32(column)
		if !run.Spend(50 + 2*len(owners)) {
			return false
		}
	}
	return true
}

func (a *auction) cheapest(row int) (column int, least, second int64) {
	least, second = math.MaxInt64, math.MaxInt64
	prices, scale := a.prices[:len(a.costs[row])], a.scale
	for i, cost := range a.costs[row] {
		if total := int64(cost)*scale + prices[i]; total < second && i != row {
			if second = total; total < least {
				column, least, second = i, total, least
			}
		}
	}
	return column, least, second
}

// bound is a cost that no assignment is below.
func (a *auction) bound(run *search.Run) (int64, bool) {
	var sum int64
	for row, price := range a.prices {
		_, least, _ := a.cheapest(row)
		if sum += least - price; !run.Spend(len(a.prices)) {
			return 0, false
		}
	}
	return (sum + a.scale - 1) / a.scale, true
}

// patch joins the cycles of an assignment into one tour, each by the cheapest
// exchange of successors with a city outside it (Karp).
func patch(run *search.Run, costs [][]int32, next []int32) bool {
	joined := make([]bool, len(next))
	var tour []int32
	for start := range next {
		size := len(tour)
		for city := int32(start); !joined[city]; city = next[city] {
			joined[city], tour = true, append(tour, city)
		}
		bestA, bestB, least := int32(0), int32(0), int64(math.MaxInt64)
		for _, a := range tour[size:] {
			for _, b := range tour[:size] {
				if cost := int64(costs[a][next[b]]-costs[a][next[a]]) + int64(costs[b][next[a]]-costs[b][next[b]]); cost < least {
					bestA, bestB, least = a, b, cost
				}
			}
			if !run.Spend(10 * size) {
				return false
			}
		}
		next[bestA], next[bestB] = next[bestB], next[bestA]
	}
	return true
}
