package classic

// This file is depth-first branch and bound for plain makespan (Gmys, Mezmaz, Melab and
// Tuyttens 2020, "A computationally efficient Branch-and-Bound algorithm for the
// permutation flow-shop scheduling problem"). A node fixes some jobs at the front of the
// order and some at the back, and has the one-machine bound
//
//	max over machines of head + the work of the unscheduled jobs + tail
//
// It bounds the children on both sides, and branches on the side that prunes
// more. branch_and_bound_rounds.go decides how far to search.

import (
	"math/bits"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/lanes"
	"xlsched/internal/solver/search"
)

// The two sides of an order. At the back, machines are counted from the last and
// time runs backwards.
const (
	front = iota
	back
)

// mostWaiting limits the children kept for one node, and so the memory. The
// rest are bounded again when their turn comes. It is empirical.
const mostWaiting = 5

// tree searches for orders with a makespan below a cutoff.
type tree struct {
	*problem

	run      *search.Run
	best     *incumbent
	progress proofProgress
	shops    [2]*flow.Shop // by side: the shop, and the shop with its machines reversed

	unscheduled *lanes.Unscheduled
	order       []int32           // filled from both sides
	machines    []lanes.Machine   // by depth, side and machine
	children    [2]lanes.Children // of the node last evaluated, by side
	waiting     []uint64          // children still to visit, as bound<<32 | job, for all depths

	cutoff    int32 // the makespan to beat; a child is open if its bound is below this
	evaluated int   // how many nodes have been evaluated
	stopped   bool  // the search is over
	isHelper  bool  // it searches subtrees for the tree of another thread, which decides the share
}

func newTree(p *problem, run *search.Run, best *incumbent) *tree {
	m := p.Machines
	t := &tree{problem: p, run: run, best: best, shops: [2]*flow.Shop{p.Shop, p.Reversed()}, order: make([]int32, p.Jobs)}
	run.Spend(2 * len(p.Times))
	t.unscheduled, t.machines = lanes.NewUnscheduled(p.Shop, p.set), make([]lanes.Machine, (p.Jobs+1)*2*m)
	run.Spend(2 * len(p.Times))
	heads := [2][]int32{t.shops[front].LeastHeads(), t.shops[back].LeastHeads()}
	for side, s := range t.shops {
		t.children[side] = t.unscheduled.NewChildren()
		for k, load := range s.Loads() {
			t.machinesAt(0, side)[k] = lanes.Machine{Free: heads[side][k], Rest: load + heads[1-side][m-1-k]}
		}
	}
	return t
}

func (t *tree) machinesAt(depth, side int) []lanes.Machine {
	return t.machines[(2*depth+side)*t.Machines:][:t.Machines]
}

// round searches the whole tree. Afterwards no order is below t.cutoff, which is
// the given one or the incumbent's value. It fails if the search is over first.
func (t *tree) round(cutoff int64) bool {
	t.cutoff, t.progress.roundStart, t.progress.roundDone = int32(cutoff), t.run.Spent(), 0
	if t.Jobs <= mostJobsOnEveryThread {
		return t.visitOnEveryThread()
	}
	t.visit(0, t.Jobs-1, 1)
	return !t.stopped
}

// visit searches the orders that fill the free places [first, last]. They
// count as the given fraction of the tree.
func (t *tree) visit(first, last int, fraction float64) {
	depth := t.Jobs - 1 - last + first
	t.evaluate(depth)
	side, start := t.branchingSide(), len(t.waiting)
	open := t.queue(&t.children[side], 0)
	if open == 0 {
		t.progress.roundDone += fraction
		return
	}
	fraction /= float64(open)
	for {
		for i, stop := start, len(t.waiting); i < stop && !t.stopped; i++ {
			t.branch(first, last, side, t.waiting[i], fraction)
		}
		if open <= mostWaiting || t.stopped {
			break
		}
		done := t.waiting[len(t.waiting)-1]
		t.waiting = t.waiting[:start]
		t.evaluate(depth)
		open = t.queue(&t.children[side], done+1)
	}
	t.waiting = t.waiting[:start]
}

// evaluate bounds the children of the node at a depth, on both sides.
func (t *tree) evaluate(depth int) {
	t.evaluated++
	if t.evaluated%256 == 0 { // often enough to follow the incumbent, and too seldom to cost much
		t.refresh()
	}
	t.unscheduled.Bounds(t.machinesAt(depth, front), t.machinesAt(depth, back), t.cutoff, &t.children)
	t.stopped = !t.run.Spend(70 + 6*t.Machines + 4*t.unscheduled.Vectors())
}

// refresh lowers the cutoff to a better incumbent, and renews the claim on the thread.
func (t *tree) refresh() {
	t.best.refresh()
	t.cutoff = min(t.cutoff, int32(t.best.value))
	if !t.isHelper {
		t.progress.claimShare(t.run, t.mustProve)
	}
}

// branch searches one child.
func (t *tree) branch(first, last, side int, child uint64, fraction float64) {
	bound, job := int32(child>>32), int32(child)
	switch {
	case bound >= t.cutoff:
		t.progress.roundDone += fraction
		return
	case first == last: // with one job left, the bound is the makespan
		t.order[first], t.cutoff = job, bound
		t.best.offer(t.order, int64(bound))
		return
	}
	first, last = t.take(first, last, side, job)
	t.visit(first, last, fraction)
	t.unscheduled.PutBack(job)
}

// take puts a job on one side of the free places [first, last], and returns those that are left.
func (t *tree) take(first, last, side int, job int32) (newFirst, newLast int) {
	t.place(t.Jobs-1-last+first, side, job)
	t.unscheduled.Take(job)
	if side == front {
		t.order[first] = job
		return first + 1, last
	}
	t.order[last] = job
	return first, last - 1
}

// branchingSide is the side with the lesser sum of cutoff − bound over its open
// children, which promises the smaller subtree.
func (t *tree) branchingSide() int {
	var gaps [2]int64
	for side := range gaps {
		children := &t.children[side]
		for group, open := range children.Open {
			for ; open != 0; open &= open - 1 {
				gaps[side] += int64(t.cutoff - children.Bounds[group*lanes.Width+bits.TrailingZeros16(open)])
			}
		}
		if gaps[side] == 0 {
			return side
		}
	}
	if gaps[back] < gaps[front] {
		return back
	}
	return front
}

// queue adds the open children with the lowest bounds to t.waiting, by insertion sort. It
// skips those whose bound<<32 | job is below the argument from, which have been visited.
// It returns how many there were to choose from.
func (t *tree) queue(children *lanes.Children, from uint64) (count int) {
	start, jobs, waiting := len(t.waiting), t.unscheduled.Jobs(), t.waiting
	for group, open := range children.Open {
		for ; open != 0; open &= open - 1 {
			column := group*lanes.Width + bits.TrailingZeros16(open)
			child := uint64(children.Bounds[column])<<32 | uint64(jobs[column])
			if child < from {
				continue
			}
			count++
			place := len(waiting)
			waiting = append(waiting, child)
			for ; place > start && waiting[place-1] > child; place-- {
				waiting[place] = waiting[place-1]
			}
			waiting[place] = child
			waiting = waiting[:min(len(waiting), start+mostWaiting)]
		}
	}
	t.waiting = waiting
	if count > 1 {
		t.run.Spend(15 * count)
	}
	return count
}

// place works out the machines of the next depth, with a job placed on one side.
// Seen from the other side, a machine's Rest grows by the idle time before that job.
func (t *tree) place(depth, side int, job int32) {
	times := t.shops[side].Job(job)
	own, nextOwn := t.machinesAt(depth, side)[:len(times)], t.machinesAt(depth+1, side)[:len(times)]
	other, nextOther := t.machinesAt(depth, 1-side)[:len(times)], t.machinesAt(depth+1, 1-side)[:len(times)]
	var end int32
	for k, time := range times {
		end = max(end, own[k].Free) + time
		nextOwn[k] = lanes.Machine{Free: end, Rest: own[k].Rest - time}
		idle, reversed := end-time-own[k].Free, len(times)-1-k
		nextOther[reversed] = lanes.Machine{Free: other[reversed].Free, Rest: other[reversed].Rest + idle}
	}
}
