package tabu

// This file is the disjunctive graph (Roy and Sussmann 1964) with each machine's order
// chosen, and its longest paths. It is bookkeeping for the tabu search (see tabu.go).

import (
	"slices"

	"xlsched/internal/solver/flat"
)

// node is an operation in its mode. Where it lacks a neighbour, that is graph.none: a node
// whose times are all 0, so that the loops need no tests.
type node struct {
	previous, next int32 // in its job
	before, after  int32 // on its machine

	// What the arcs from those two and its own work add to their ends. Without a neighbour, they count from 0.
	byJob, byMachine int32

	end int32 // the longest path from the start to its end
	// The longest paths to the finish from the end of its job's previous operation through it,
	// and from the end of its machine's.
	viaJob, viaMachine int32

	time, mode, machine int32
	rank, place         int32    // its index in graph.sorted, and in its machine's order
	_                   [2]int32 // fills a cache line
}

type graph struct {
	shop *flat.Shop

	none     int32
	nodes    []node
	orders   [][]int32 // by machine
	sorted   []int32   // each operation after those that it waits for
	makespan int32

	marked  []bool // by operation; all false between calls
	shifted []int32
	work    int // since it was last read
}

func newGraph(s *flat.Shop) *graph {
	n := int32(len(s.Operations))
	g := &graph{
		shop: s, none: n, nodes: make([]node, n+1), orders: make([][]int32, len(s.Machines)),
		sorted: make([]int32, n), marked: make([]bool, n+1),
	}
	orNone := func(id int32) int32 {
		if id == flat.None {
			return n
		}
		return id
	}
	for id, op := range s.Operations {
		g.nodes[id].previous, g.nodes[id].next = orNone(op.Previous), orNone(op.Next)
	}
	return g
}

// set takes a list of modes.
func (g *graph) set(list []int32) {
	for k := range g.orders {
		g.orders[k] = g.orders[k][:0]
	}
	for rank, mode := range list {
		data := &g.shop.Modes[mode]
		g.setMode(data.Operation, mode)
		g.sorted[rank], g.nodes[data.Operation].rank = data.Operation, int32(rank)
		g.orders[data.Machine] = append(g.orders[data.Machine], data.Operation)
	}
	for k, order := range g.orders {
		g.link(int32(k), 0, len(order))
	}
	g.retime(0, len(list)-1)
	g.work += 15 * len(list)
}

// appendList appends the modes in an order that keeps every arc.
func (g *graph) appendList(list []int32) []int32 {
	for _, id := range g.sorted {
		list = append(list, g.nodes[id].mode)
	}
	g.work += len(list)
	return list
}

func (g *graph) setMode(id, mode int32) {
	data, v := &g.shop.Modes[mode], &g.nodes[id]
	v.mode, v.time, v.machine = mode, data.Time, data.Machine
	v.byJob = g.lag(id) + v.time
}

// lag is the time from the end of the job's previous operation, or from 0, until the job is at an operation.
func (g *graph) lag(id int32) int32 {
	if previous := g.nodes[id].previous; previous != g.none {
		return g.shop.Modes[g.nodes[previous].mode].Transfer
	}
	return g.shop.Jobs[g.shop.Operations[id].Job].Release
}

// link renews the neighbours of the places [from, to) of a machine's order, as far as there are such.
func (g *graph) link(machine int32, from, to int) {
	order := g.orders[machine]
	for place := max(from, 0); place < min(to, len(order)); place++ {
		v := &g.nodes[order[place]]
		v.place, v.before, v.after, v.byMachine = int32(place), g.at(order, place-1), g.at(order, place+1), v.time
		if place == 0 {
			v.byMachine += g.shop.Machines[machine].Free
		}
	}
}

// at is the operation at a place of an order, or none outside it.
func (g *graph) at(order []int32, place int) int32 {
	if uint(place) < uint(len(order)) {
		return order[place]
	}
	return g.none
}

// retime renews the ends from one rank on, and the tails up to another.
func (g *graph) retime(from, to int) {
	nodes := g.nodes
	for _, id := range g.sorted[from:] {
		v := &nodes[id]
		v.end = max(nodes[v.previous].end+v.byJob, nodes[v.before].end+v.byMachine)
	}
	for _, id := range slices.Backward(g.sorted[:to+1]) {
		v := &nodes[id]
		tail := max(nodes[v.next].viaJob, nodes[v.after].viaMachine)
		v.viaJob, v.viaMachine = tail+v.byJob, tail+v.byMachine
	}
	g.makespan = 0
	for _, order := range g.orders {
		g.makespan = max(g.makespan, nodes[g.at(order, len(order)-1)].end)
	}
	g.work += 2*(len(g.sorted)-from+to) + 2*len(g.orders)
}

// move puts an operation in a mode at a place of that machine's order, counted without the operation.
type move struct{ operation, mode, place int32 }

// apply makes a move that closes no cycle.
func (g *graph) apply(m move) {
	id, v := m.operation, &g.nodes[m.operation]
	old, from, to, oldAfter, transferred := v.machine, int(v.place), int(m.place), v.after, g.none
	g.orders[old] = slices.Delete(g.orders[old], from, from+1)
	g.setMode(id, m.mode)
	g.orders[v.machine] = slices.Insert(g.orders[v.machine], to, id)
	if old == v.machine {
		g.link(old, min(from, to)-1, max(from, to)+2)
	} else {
		g.link(old, from-1, len(g.orders[old]))
		g.link(v.machine, to-1, len(g.orders[v.machine]))
		transferred = v.next
		if transferred != g.none {
			g.setMode(transferred, g.nodes[transferred].mode)
		}
	}
	first, last := v.rank, v.rank
	switch {
	case v.before != g.none && g.nodes[v.before].rank > v.rank:
		last = g.nodes[v.before].rank
		g.sortLater(v.rank, last)
	case v.after != g.none && g.nodes[v.after].rank < v.rank:
		first = g.nodes[v.after].rank
		g.sortEarlier(v.rank, first)
	}
	for _, changed := range [...]int32{oldAfter, v.after, transferred} {
		if changed != g.none {
			first, last = min(first, g.nodes[changed].rank), max(last, g.nodes[changed].rank)
		}
	}
	g.retime(int(first), int(last))
	g.work += 150
}

// sortLater takes the operation of one rank past another rank, with all between that wait for it.
func (g *graph) sortLater(from, to int32) {
	g.shifted = g.shifted[:0]
	free := from
	for rank := from; rank <= to; rank++ {
		id := g.sorted[rank]
		if v := &g.nodes[id]; rank == from || g.marked[v.previous] || g.marked[v.before] {
			g.marked[id], g.shifted = true, append(g.shifted, id)
		} else {
			g.sorted[free], v.rank = id, free
			free++
		}
	}
	for _, id := range g.shifted {
		g.sorted[free], g.nodes[id].rank, g.marked[id] = id, free, false
		free++
	}
	g.work += 4 * int(to-from)
}

// sortEarlier is the mirror of sortLater.
func (g *graph) sortEarlier(from, to int32) {
	g.shifted = g.shifted[:0]
	free := from
	for rank := from; rank >= to; rank-- {
		id := g.sorted[rank]
		if v := &g.nodes[id]; rank == from || g.marked[v.next] || g.marked[v.after] {
			g.marked[id], g.shifted = true, append(g.shifted, id)
		} else {
			g.sorted[free], v.rank = id, free
			free--
		}
	}
	for _, id := range g.shifted {
		g.sorted[free], g.nodes[id].rank, g.marked[id] = id, free, false
		free--
	}
	g.work += 4 * int(from-to)
}
