package tabu

// This file finds the best move on a critical path, by estimates from the longest paths.
//
// Within a block, a run of the path on one machine, the moves are those of N7 (Zhang, Li, Guan and Rao
// 2007): an inner operation goes to either end, or an end goes inside. They are estimated as by
// Balas and Vazacopoulos (1998). An operation may also go to another machine, at the best
// place that closes no cycle (Mastrolilli and Gambardella 2000).

import (
	"sort"

	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/random"
)

const farthest = 30 // the most places by which a move within a block goes; empirical

type neighbourhood struct {
	*graph

	rng        *random.Source
	tabu       tabuList
	path       []int32 // from its end
	aspiration int32   // a tabu move is allowed if it promises less than this

	best, forbidden choice // of the moves that are allowed, and of the others
}

// choice is the best of some moves. Ties are drawn evenly.
type choice struct {
	move

	estimate int32
	ties     int
}

func (c *choice) consider(m move, estimate int32, rng *random.Source) {
	switch {
	case c.ties == 0 || estimate < c.estimate:
		*c = choice{m, estimate, 1}
	case estimate == c.estimate:
		c.ties++
		if rng.OneIn(c.ties) {
			c.move = m
		}
	}
}

// choose reports false if the path has no move, which makes it a lower bound or leaves it to another path.
func (n *neighbourhood) choose() (move, bool) {
	n.best.ties, n.forbidden.ties = 0, 0
	n.drawPath()
	for last := 0; last < len(n.path); {
		first := last
		for first+1 < len(n.path) && n.followsAtOnce(n.path[first], n.path[first+1]) {
			first++
		}
		if first > last {
			n.tryBlock(&n.nodes[n.path[first]], &n.nodes[n.path[last]], first == len(n.path)-1, last == 0)
		}
		last = first + 1
	}
	if n.shop.HasAlternatives() {
		for _, id := range n.path {
			n.tryMachines(id)
		}
	}
	if n.best.ties > 0 {
		return n.best.move, true
	}
	return n.forbidden.move, n.forbidden.ties > 0
}

// followsAtOnce is false where a job comes back to a machine after a transfer.
func (g *graph) followsAtOnce(id, before int32) bool {
	v := &g.nodes[id]
	return v.before == before && g.nodes[before].end+v.byMachine == v.end
}

// drawPath walks back from an operation that ends last, and draws where it can go both ways.
func (n *neighbourhood) drawPath() {
	id, ties := n.none, 0
	for _, order := range n.orders {
		if last := n.at(order, len(order)-1); last != n.none && n.nodes[last].end == n.makespan {
			ties++
			if n.rng.OneIn(ties) {
				id = last
			}
		}
	}
	n.path = n.path[:0]
	for id != n.none {
		n.path = append(n.path, id)
		v := &n.nodes[id]
		byJob, byMachine := n.nodes[v.previous].end+v.byJob, n.nodes[v.before].end+v.byMachine
		id = v.before
		if byJob > byMachine || byJob == byMachine && n.rng.OneIn(2) {
			id = v.previous
		}
	}
	n.work += 10 * len(n.path)
}

// tryBlock leaves out the moves that cannot shorten the path: those at the plan's start and at its finish.
func (n *neighbourhood) tryBlock(first, last *node, atStart, atFinish bool) {
	order, from, to := n.orders[first.machine], first.place, last.place
	atStart = atStart && first.end == first.byMachine && first.before == n.none
	if !atFinish {
		for place := max(from, to-farthest); place < to; place++ {
			n.tryLater(order, place, to)
			if place < to-1 && (place > from || atStart) {
				n.tryEarlier(order, to, place)
			}
		}
	}
	if !atStart && (to > from+1 || atFinish) {
		for place := from + 1; place <= min(to, from+farthest); place++ {
			n.tryEarlier(order, place, from)
			if place > from+1 && (place < to || atFinish) {
				n.tryLater(order, from, place)
			}
		}
	}
}

// mayReach reports false only if no path leads from one operation, or none, to another.
func (g *graph) mayReach(from, to int32) bool {
	if from == g.none || to == g.none {
		return false
	}
	a, b := &g.nodes[from], &g.nodes[to]
	return from == to || a.rank < b.rank && a.end <= b.end-b.time && a.viaJob-a.byJob >= b.viaJob-b.byJob+b.time
}

// freeAt is when a machine is free for a place of its order.
func (g *graph) freeAt(machine int32, order []int32, place int32) int32 {
	if place == 0 {
		return g.shop.Machines[machine].Free
	}
	return g.nodes[order[place-1]].end
}

// tailAt is the longest path to the finish from when a machine is free for a place of its order.
func (g *graph) tailAt(order []int32, place int32) int32 {
	v := &g.nodes[g.at(order, int(place))]
	return v.viaMachine - v.byMachine + v.time
}

func (n *neighbourhood) tryLater(order []int32, from, to int32) {
	id, nodes := order[from], n.nodes
	v := &nodes[id]
	if n.mayReach(v.next, order[to]) {
		return
	}
	end, longest := n.freeAt(v.machine, order, from), int32(0)
	for _, other := range order[from+1 : to+1] {
		w := &nodes[other]
		end = max(end+w.time, nodes[w.previous].end+w.byJob)
		longest = max(longest, end+nodes[w.next].viaJob)
	}
	end = max(end+v.time, nodes[v.previous].end+v.byJob)
	longest = max(longest, end+max(nodes[v.next].viaJob, n.tailAt(order, to+1)))
	n.work += 15 + 3*int(to-from)
	if n.competes(longest) {
		n.consider(move{id, v.mode, to}, longest, n.tabu.forbidsAfter(id, order[from+1:to+1]))
	}
}

func (n *neighbourhood) tryEarlier(order []int32, from, to int32) {
	id, nodes := order[from], n.nodes
	v := &nodes[id]
	if n.mayReach(order[to], v.previous) {
		return
	}
	end := max(n.freeAt(v.machine, order, to)+v.time, nodes[v.previous].end+v.byJob)
	longest := end + nodes[v.next].viaJob
	for _, other := range order[to:from] {
		w := &nodes[other]
		end = max(end+w.time, nodes[w.previous].end+w.byJob)
		longest = max(longest, end+nodes[w.next].viaJob)
	}
	longest = max(longest, end+n.tailAt(order, from+1))
	n.work += 15 + 3*int(from-to)
	if n.competes(longest) {
		n.consider(move{id, v.mode, to}, longest, n.tabu.forbidsBefore(id, order[to:from]))
	}
}

func (n *neighbourhood) tryMachines(id int32) {
	op, v := &n.shop.Operations[id], &n.nodes[id]
	arrival := n.nodes[v.previous].end + v.byJob - v.time
	for mode := op.FirstMode; mode < op.EndMode; mode++ {
		if mode != v.mode {
			n.tryMachine(id, mode, arrival)
		}
	}
}

// tryMachine begins behind the operations that end before the job arrives, and stops before those whose tails are shorter than its own.
func (n *neighbourhood) tryMachine(id, mode, arrival int32) {
	data, v := &n.shop.Modes[mode], &n.nodes[id]
	order, jobTail := n.orders[data.Machine], n.nodes[v.next].viaJob
	if v.next != n.none {
		jobTail += data.Transfer - n.shop.Modes[v.mode].Transfer
	}
	n.work += 10
	// Where all machines are full, the work saved counts beside the path. The factor is empirical.
	added := (data.Time - v.time) * 3 / 4
	if !n.competes(arrival + data.Time + jobTail + added) {
		return
	}
	best, shortest := int32(flat.None), int32(flat.Latest)
	place := int32(sort.Search(len(order), func(i int) bool { return n.nodes[order[i]].end > arrival }))
	for ; int(place) <= len(order) && !n.mayReach(v.next, n.at(order, int(place)-1)); place++ {
		tail := n.tailAt(order, place)
		if length := max(arrival, n.freeAt(data.Machine, order, place)) + data.Time + max(jobTail, tail); length < shortest {
			best, shortest = place, length
		}
		n.work += 8
		if tail <= jobTail {
			break
		}
	}
	n.work += 40
	if best == flat.None {
		return
	}
	// The machine that it leaves closes up.
	shortest = max(shortest, n.freeAt(v.machine, n.orders[v.machine], v.place)+n.tailAt(n.orders[v.machine], v.place+1)) + added
	if n.competes(shortest) {
		n.consider(move{id, mode, best}, shortest, n.tabu.forbidsMode(mode))
	}
}

// competes reports whether a move with an estimate could be chosen.
func (n *neighbourhood) competes(estimate int32) bool {
	return n.best.ties == 0 || estimate <= n.best.estimate
}

func (n *neighbourhood) consider(m move, estimate int32, isTabu bool) {
	if isTabu && estimate >= n.aspiration {
		n.forbidden.consider(m, 0, n.rng)
	} else {
		n.best.consider(m, estimate, n.rng)
	}
}
