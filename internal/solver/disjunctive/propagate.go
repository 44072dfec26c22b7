package disjunctive

// This file is the constraint propagation of the branch and bound (Carlier and Pinson 1989;
// see disjunctive.go). An operation's head r is the least time before it, its tail q the
// least time after it, and p its duration. In a plan whose makespan is at most T:
//
//   - Pairwise selection: if r[a] + p[a] + p[b] + q[b] > T, then b comes before a.
//   - An operation starts no sooner than all that come before it on its machine can be done.
//   - Edge finding: if min r(S ∪ c) + p(S ∪ c) + min q(S) > T for a set S on the machine of
//     c, then c comes after all of S. The quadratic algorithm is Nuijten's, 1994.
//
// Each rule also holds backwards in time, with heads and tails exchanged.

import (
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// node is a partial selection: the pairs that are ordered, and what follows from them.
type node struct {
	target shop.Time // only plans of at most this makespan are wanted

	// By direction and operation.
	head   [2][]shop.Time // backwards it is the tail
	before [2][]uint64    // the operations of its machine that come before it, counted from that machine's first
}

func newNode(operations int) *node {
	n := &node{}
	for direction := range n.head {
		n.head[direction], n.before[direction] = make([]shop.Time, operations), make([]uint64, operations)
	}
	return n
}

func (n *node) set(other *node) {
	n.target = other.target
	for direction := range n.head {
		copy(n.head[direction], other.head[direction])
		copy(n.before[direction], other.before[direction])
	}
}

// machineQueue is the machines that wait for a rule, each at most once.
type machineQueue struct {
	machines []int
	next     int // where the waiting ones begin
	waits    []bool
}

func (q *machineQueue) push(k int) {
	if !q.waits[k] {
		q.waits[k], q.machines = true, append(q.machines, k)
	}
}

func (q *machineQueue) pop() int {
	k := q.machines[q.next]
	q.waits[k] = false
	q.next++
	if q.next == len(q.machines) {
		q.machines, q.next = q.machines[:0], 0
	}
	return k
}

func (q *machineQueue) isEmpty() bool { return len(q.machines) == 0 }

// propagator applies the rules to one node at a time. It holds scratch space for one goroutine.
type propagator struct {
	*graph
	*node

	forPairs, forEdgeFinding machineQueue // the machines on which something has changed
	contradicted             bool         // no plan of the node meets its target
	byHead                   [2][]uint8   // by direction: each machine's operations as last sorted, counted from its first
	work                     int          // not yet counted by Run.Spend
	contradictions           []int        // by operation: how many were found at it

	// Scratch space for one machine.
	ends    [mostOnMachine]shop.Time
	windows [mostOnMachine]window
}

func newPropagator(g *graph) *propagator {
	machines := len(g.first) - 1
	p := &propagator{graph: g, forPairs: machineQueue{waits: make([]bool, machines)}, forEdgeFinding: machineQueue{waits: make([]bool, machines)}}
	p.contradictions = make([]int, len(g.step))
	for op, k := range g.machine {
		p.byHead[forwards] = append(p.byHead[forwards], uint8(op-g.first[k]))
	}
	p.byHead[backwards] = slices.Clone(p.byHead[forwards])
	return p
}

// root makes a new current node, with no pair ordered and the heads and tails of the routes.
func (p *propagator) root(target shop.Time) *node {
	p.begin(newNode(len(p.step)))
	p.target = engine.Forever
	for op, release := range p.release {
		p.raise(forwards, op, release)
		for direction, arcs := range p.arcs {
			for _, a := range arcs[op] {
				p.raise(direction, a.to, p.head[direction][op]+a.lag)
			}
		}
	}
	p.lowerTarget(target)
	return p.node
}

// begin makes n the current node, which the other methods change. No rule is waiting.
func (p *propagator) begin(n *node) {
	p.node, p.contradicted = n, false
	for !p.forPairs.isEmpty() {
		p.forPairs.pop()
	}
	for !p.forEdgeFinding.isEmpty() {
		p.forEdgeFinding.pop()
	}
}

// resume makes n the current node, with every rule waiting on every machine.
func (p *propagator) resume(n *node) {
	p.begin(n)
	for k := range len(p.first) - 1 {
		p.changed(k)
	}
}

// lowerTarget has no effect if the node's target is no higher.
func (p *propagator) lowerTarget(target shop.Time) {
	if target < p.target {
		p.target = target
		p.resume(p.node)
	}
}

func (p *propagator) changed(k int) {
	p.forPairs.push(k)
	p.forEdgeFinding.push(k)
}

func (p *propagator) contradict(op int) {
	p.contradicted = true
	p.contradictions[op]++
}

// order puts operation a before b, which is on the same machine.
func (p *propagator) order(a, b int) {
	k := p.machine[a]
	p.before[forwards][b] |= 1 << (a - p.first[k])
	p.before[backwards][a] |= 1 << (b - p.first[k])
}

// raise lifts an operation's head, and those of the rest of its job.
func (p *propagator) raise(direction, op int, head shop.Time) {
	if head <= p.head[direction][op] || p.contradicted {
		return
	}
	p.work += 18
	p.head[direction][op] = head
	if head+p.duration[op]+p.head[1-direction][op] > p.target {
		p.contradict(op)
	}
	p.changed(p.machine[op])
	for _, a := range p.arcs[direction][op] {
		p.raise(direction, a.to, head+a.lag)
	}
}

// applyRule applies the cheapest rule that has a machine waiting, and reports false if there is no more to do.
func (p *propagator) applyRule() (more bool) {
	switch {
	case p.contradicted:
		return false
	case !p.forPairs.isEmpty():
		k := p.forPairs.pop()
		p.selectPairs(k)
		p.raiseByPredecessors(forwards, k)
		p.raiseByPredecessors(backwards, k)
	case !p.forEdgeFinding.isEmpty():
		k := p.forEdgeFinding.pop()
		p.findEdges(forwards, k)
		p.findEdges(backwards, k)
	default:
		return false
	}
	return true
}

// openAbove is the operations of a machine, with higher numbers than op, that are not ordered with it.
func (p *propagator) openAbove(op int) uint64 {
	k := p.machine[op]
	all, upToOp := uint64(1)<<(p.first[k+1]-p.first[k])-1, uint64(1)<<(op-p.first[k]+1)-1
	return all &^ upToOp &^ (p.before[forwards][op] | p.before[backwards][op])
}

// slack is the time to spare if operation a comes before b.
func (p *propagator) slack(a, b int) shop.Time {
	return p.target - (p.head[forwards][a] + p.duration[a] + p.duration[b] + p.head[backwards][b])
}

// selectPairs orders each open pair of a machine that has only one order left.
func (p *propagator) selectPairs(k int) {
	for a := p.first[k]; a < p.first[k+1]; a++ {
		for open := p.openAbove(a); open != 0; open &= open - 1 {
			p.work += 6
			switch b := p.first[k] + bits.TrailingZeros64(open); {
			case p.slack(a, b) < 0:
				p.order(b, a)
			case p.slack(b, a) < 0:
				p.order(a, b)
			}
		}
	}
}

// sortByHead sorts a machine's operations by insertion, since their order seldom changes much.
func (p *propagator) sortByHead(direction, k int) []uint8 {
	order, head := p.byHead[direction][p.first[k]:p.first[k+1]], p.head[direction][p.first[k]:]
	for i, op := range order {
		for ; i > 0 && head[order[i-1]] > head[op]; i-- {
			order[i] = order[i-1]
		}
		order[i] = op
	}
	return order
}

// raiseByPredecessors starts each operation of a machine after those before it, done by their heads.
func (p *propagator) raiseByPredecessors(direction, k int) {
	first, order := p.first[k], p.sortByHead(direction, k)
	head, duration := p.head[direction][first:], p.duration[first:]
	p.work += 30 + 3*len(order)*len(order)/2
	// No head may change before all ends are known: out of order, the sum could be too high.
	ends := p.ends[:len(order)]
	for op, left := range p.before[direction][first:][:len(order)] {
		var end shop.Time
		for i := 0; left != 0; i++ {
			if other := order[i]; left>>other&1 != 0 {
				end, left = max(end, head[other])+duration[other], left&^(1<<other)
			}
		}
		ends[op] = end
	}
	for op, end := range ends {
		p.raise(direction, first+op, end)
	}
}

// findEdges tries as S each set of the operations with at least some head and some tail.
func (p *propagator) findEdges(direction, k int) {
	first, order := p.first[k], p.sortByHead(direction, k)
	windows := p.windows[:len(order)]
	for i, op := range order {
		op := first + int(op)
		windows[i] = window{head: p.head[direction][op], duration: p.duration[op], tail: p.head[1-direction][op]}
	}
	p.work += 60 + 5*len(order)*len(order)
	for i := range windows {
		if !raiseAfterSets(windows, windows[i].tail, p.target) {
			p.contradict(first + int(order[i]))
			return
		}
	}
	for i, op := range order {
		p.raise(direction, first+int(op), windows[i].raised)
	}
}

// window is an operation as edge finding sees it.
type window struct {
	head, duration, tail shop.Time
	raised               shop.Time // a new head
}

// raiseAfterSets is edge finding for the sets S whose least tail is the given one. The
// windows are sorted by head. It reports false if such a set cannot meet the target by itself.
func raiseAfterSets(windows []window, leastTail, target shop.Time) (fits bool) {
	latestEnd := target - leastTail
	var load, end shop.Time
	for i := len(windows) - 1; i >= 0; i-- {
		if w := &windows[i]; w.tail >= leastTail {
			load += w.duration
			end = max(end, w.head+load)
		}
	}
	if end > latestEnd {
		return false
	}
	earlierEnd := -engine.Forever // the greatest head + load of a set that begins before w
	for i := range windows {
		switch w := &windows[i]; {
		case w.tail >= leastTail:
			earlierEnd, load = max(earlierEnd, w.head+load), load-w.duration
		case max(earlierEnd, w.head+load)+w.duration > latestEnd:
			w.raised = max(w.raised, end) // the set that ends last is within one that w must follow
		}
	}
	return true
}
