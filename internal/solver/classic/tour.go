package classic

import (
	"slices"

	"xlsched/internal/solver/search"
)

// neighbours is how many of a job's cheapest successors the moves try.
const neighbours = 12

// tourHeat is the temperature at the start, in mean reduced costs of a link.
const tourHeat = 0.7

// tour searches for the shortest no-wait order as a travelling salesman's tour
// through the jobs and a depot. Its one move swaps two stretches that follow
// each other, since a tour cannot be reversed here. Between descents a random
// move kicks it.
type tour struct {
	*incumbent

	costs  [][]int32 // reduced, so that their sum exceeds base by what a tour loses
	near   [][]int32 // by city, cheapest first
	base   int64
	cities []int32 // in the order of the tour
	places []int32 // by city
	length int64   // less base

	awake   []int32 // the cities whose way out may be improved on
	isAwake []bool
	swaps   [][3]int32 // made since the last tour that was accepted
	scratch []int32
}

func (p *problem) tour(run *search.Run) {
	t := &tour{incumbent: p.follow(run)}
	defer t.publish()
	if !t.prepare() || p.Jobs < 2 {
		return
	}
	temperature := tourHeat * float64(t.length) / float64(len(t.cities))
	for run.Spend(200) && t.improvable() {
		before := t.length
		t.swaps = t.swaps[:0]
		t.kick()
		t.descend()
		t.report()
		if float64(t.length-before) > temperature*(1-run.Progress())*run.Rand.ExpFloat64() {
			t.undo()
			t.length = before
		}
	}
}

// prepare starts from the cheapest assignment of successors, joined into one tour.
func (t *tour) prepare() bool {
	if t.costs = t.delays(); t.costs == nil {
		return false
	}
	next, base, ok := t.assign(t.costs)
	if !ok || !t.listNeighbours() || !patch(t.run, t.costs, next) {
		return false
	}
	t.base, t.places, t.isAwake = base, make([]int32, len(next)), make([]bool, len(next))
	for city := int32(0); len(t.cities) < len(next); city = next[city] {
		t.places[city], t.cities = int32(len(t.cities)), append(t.cities, city)
		t.length += int64(t.costs[city][next[city]])
		t.wake(city)
	}
	t.descend()
	t.report()
	return true
}

func (t *tour) listNeighbours() bool {
	for city, costs := range t.costs {
		near := make([]int32, 0, neighbours+1)
		for other, cost := range costs {
			place := len(near)
			for place > 0 && costs[near[place-1]] > cost {
				place--
			}
			if other != city && place < neighbours {
				near = slices.Insert(near, place, int32(other))
				near = near[:min(len(near), neighbours)]
			}
		}
		if t.near = append(t.near, near); !t.run.Spend(2 * len(costs)) {
			return false
		}
	}
	return true
}

func (t *tour) report() {
	if t.unpublished || t.base+t.length < t.least {
		depot := t.places[t.Jobs]
		t.note(slices.Concat(t.cities[depot+1:], t.cities[:depot]), t.base+t.length)
	}
}

func (t *tour) after(city int32) int32 {
	if place := int(t.places[city]) + 1; place < len(t.cities) {
		return t.cities[place]
	}
	return t.cities[0]
}

func (t *tour) before(city int32) int32 {
	if place := t.places[city]; place > 0 {
		return t.cities[place-1]
	}
	return t.cities[len(t.cities)-1]
}

// steps is how far the tour goes from one city to another.
func (t *tour) steps(from, to int32) int32 {
	steps := t.places[to] - t.places[from]
	return steps + steps>>31&int32(len(t.cities))
}

func (t *tour) wake(city int32) {
	if !t.isAwake[city] {
		t.isAwake[city], t.awake = true, append(t.awake, city)
	}
}

func (t *tour) descend() {
	for len(t.awake) > 0 && t.run.Spend(150) {
		city := t.awake[len(t.awake)-1]
		t.awake, t.isAwake[city] = t.awake[:len(t.awake)-1], false
		t.improve(city)
	}
}

// improve looks for a swap that gains, and gives a a cheaper successor.
func (t *tour) improve(a int32) {
	afterA := t.after(a)
	for _, afterB := range t.near[a] {
		first := int64(t.costs[a][afterA] - t.costs[a][afterB])
		if first <= 0 {
			return
		}
		b := t.before(afterB)
		for _, afterC := range t.near[b] {
			second := first + int64(t.costs[b][afterB]-t.costs[b][afterC])
			if second <= 0 {
				break
			}
			c := t.before(afterC)
			if t.steps(a, c) > t.steps(a, b) && second+int64(t.costs[c][afterC]-t.costs[c][afterA]) > 0 {
				t.move(a, b, c)
				return
			}
		}
	}
}

// kick makes a swap that brings in two cheap links, whatever the third costs.
func (t *tour) kick() {
	rng := t.run.Rand
	for range 10 {
		a := rng.Int32N(int32(len(t.cities)))
		b := t.before(t.near[a][rng.IntN(len(t.near[a]))])
		c := t.before(t.near[b][rng.IntN(len(t.near[b]))])
		if a != b && t.steps(a, c) > t.steps(a, b) {
			t.move(a, b, c)
			return
		}
	}
}

// move swaps the stretch after a up to b with the stretch after b up to c.
func (t *tour) move(a, b, c int32) {
	for _, pair := range [3][2]int32{{a, b}, {b, c}, {c, a}} {
		city := pair[0]
		t.length += int64(t.costs[city][t.after(pair[1])] - t.costs[city][t.after(city)])
		t.wake(city)
	}
	t.swaps = append(t.swaps, [3]int32{a, b, c})
	t.swap(a, b, c)
}

func (t *tour) undo() {
	for _, s := range slices.Backward(t.swaps) {
		t.swap(s[0], s[2], s[1])
	}
}

// swap may exchange any two of the three stretches, and so leaves the longest.
func (t *tour) swap(a, b, c int32) {
	for t.steps(c, a) < max(t.steps(a, b), t.steps(b, c)) {
		a, b, c = b, c, a
	}
	n, first, both := len(t.cities), int(t.steps(a, b)), int(t.steps(a, c))
	place := int(t.places[a]) + 1
	t.scratch = append(t.scratch[:0], t.cities[place:min(place+both, n)]...)
	t.scratch = append(t.scratch, t.cities[:both-len(t.scratch)]...)
	for _, stretch := range [2][]int32{t.scratch[first:], t.scratch[:first]} {
		for _, city := range stretch {
			if place == n {
				place = 0
			}
			t.cities[place], t.places[city] = city, int32(place)
			place++
		}
	}
	t.run.Spend(100 + 2*both)
}
