package classic

import (
	"math"
	"math/bits"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/lanes"
	"xlsched/internal/solver/search"
)

// tree is branch and bound from both ends for plain makespan (Gmys). A node's
// bound is the highest sum, on one machine, of when its first jobs have left,
// the work of its free jobs, and how long its last jobs take from there.
//
// It looks only for orders below a goal, and raises the goal from round to
// round. So each round that ends gives a lower bound, and a poor incumbent
// costs little.
type tree struct {
	*incumbent

	shops    [2]*flow.Shop
	pool     *lanes.Pool
	lines    []lanes.Machine // by depth, end and machine
	children [2]lanes.Children
	waiting  []uint64 // children still to visit, as bound and job, for all depths
	placed   []int32  // the order, filled from both ends
	goal     int32
	stopped  bool

	nodes    int
	began    int64   // the work spent before this round
	searched float64 // the part of this round that is done, were siblings all of one size
	toProve  float64 // an estimate of the work that a proof takes
}

// The tree's claim on its thread: at first, while a proof is out of reach, and
// while it is not.
const treeShare, treeShareIdle, treeShareBusy = 10, 2, 200

const (
	roundGrowth = 4   // how many times as long as the last a round should take
	hope        = 0.6 // trees grow ever more slowly, and the incumbent may still fall
	lopsided    = 300 // the first children, with the lowest bounds, have by far the largest trees
)

// mostWaiting bounds the children kept for one node, and so the memory. The
// rest are found again when their turn comes.
const mostWaiting = 5

func (p *problem) tree(run *search.Run) {
	t := newTree(p.follow(run))
	t.bound(t.machineBound())
	for step, last := 1.0, int64(1); t.improvable(); {
		proved := t.floor()
		goal := min(proved+int64(step), t.least)
		if !t.round(goal) {
			return
		}
		if t.bound(int64(t.goal)); int64(t.goal) >= t.least {
			return
		}
		work := run.Spent() - t.began
		rate := max(math.Log(float64(work)/float64(last)), 0.01) / float64(goal-proved)
		step, last = max(min(math.Log(roundGrowth)/rate, 2*step), 1), work
		gap := float64(t.least - goal)
		if gap < 2*step {
			step *= 2 // the next round may as well be the last
		}
		t.toProve = float64(work) * math.Exp(hope*rate*gap)
		t.review()
	}
}

// review takes in the incumbent. It claims most of the thread if a proof is in
// reach, and else a little.
func (t *tree) review() {
	t.refresh()
	t.goal = min(t.goal, int32(t.least))
	t.run.SetShare(treeShareBusy)
	left := float64(t.run.Remaining())
	toEndRound := float64(t.run.Spent()-t.began) / (t.searched * lopsided)
	if !t.insist && max(t.toProve, toEndRound) > left && float64(t.run.Spent()) > left/50 {
		t.run.SetShare(treeShareIdle)
	}
}

func newTree(best *incumbent) *tree {
	m := best.Machines
	t := &tree{incumbent: best, shops: [2]*flow.Shop{best.Shop, best.Mirror()}, placed: make([]int32, best.Jobs)}
	best.run.Spend(2 * len(t.Times))
	t.pool, t.lines = lanes.NewPool(t.Shop, t.set), make([]lanes.Machine, (t.Jobs+1)*2*m)
	best.run.Spend(2 * len(t.Times))
	heads := [2][]int32{t.shops[front].Heads(), t.shops[back].Heads()}
	for end, s := range t.shops {
		t.children[end] = t.pool.NewChildren()
		for k, load := range s.Loads() {
			t.line(0, end)[k] = lanes.Machine{Free: heads[end][k], Rest: load + heads[1-end][m-1-k]}
		}
	}
	return t
}

func (t *tree) line(depth, end int) []lanes.Machine {
	return t.lines[(2*depth+end)*t.Machines:][:t.Machines]
}

// round searches the whole tree. Afterwards no order is below t.goal, which is
// the given one or the incumbent. It fails if the search is over first.
func (t *tree) round(goal int64) bool {
	t.goal, t.began, t.searched = int32(goal), t.run.Spent(), 0
	t.visit(0, t.Jobs-1, 1)
	return !t.stopped
}

// visit searches the orders that fill the places from first to last. They
// count as the given part of the tree.
func (t *tree) visit(first, last int, part float64) {
	depth := t.Jobs - 1 - last + first
	t.evaluate(depth)
	end, start := t.narrowerEnd(), len(t.waiting)
	open := t.queue(&t.children[end], 0)
	if open == 0 {
		t.searched += part
		return
	}
	part /= float64(open)
	for {
		for i, stop := start, len(t.waiting); i < stop && !t.stopped; i++ {
			t.branch(first, last, end, t.waiting[i], part)
		}
		if open <= mostWaiting || t.stopped {
			break
		}
		done := t.waiting[len(t.waiting)-1]
		t.waiting = t.waiting[:start]
		t.evaluate(depth)
		open = t.queue(&t.children[end], done+1)
	}
	t.waiting = t.waiting[:start]
}

func (t *tree) evaluate(depth int) {
	if t.nodes++; t.nodes%256 == 0 {
		t.review()
	}
	t.pool.Bounds(t.line(depth, front), t.line(depth, back), t.goal, &t.children)
	t.stopped = !t.run.Spend(70 + 6*t.Machines + 4*t.pool.Cells())
}

// branch searches one child.
func (t *tree) branch(first, last, end int, child uint64, part float64) {
	bound, job := int32(child>>32), int32(child)
	switch {
	case bound >= t.goal:
		t.searched += part
		return
	case first == last: // with one job free the bound is the makespan
		t.placed[first], t.goal = job, bound
		t.offer(t.placed, int64(bound))
		return
	}
	t.place(t.Jobs-1-last+first, end, job)
	t.pool.Take(job)
	if end == front {
		t.placed[first] = job
		t.visit(first+1, last, part)
	} else {
		t.placed[last] = job
		t.visit(first, last-1, part)
	}
	t.pool.PutBack(job)
}

// narrowerEnd is the end whose children leave less room below the goal.
func (t *tree) narrowerEnd() int {
	var room [2]int64
	for end := range room {
		children := &t.children[end]
		for block, open := range children.Open {
			for ; open != 0; open &= open - 1 {
				room[end] += int64(t.goal - children.Bounds[block*lanes.Width+bits.TrailingZeros16(open)])
			}
		}
		if room[end] == 0 {
			return end
		}
	}
	if room[back] < room[front] {
		return back
	}
	return front
}

// queue adds the lowest of the open children from the given one on to those
// waiting, in order. It returns how many there were to choose from.
func (t *tree) queue(children *lanes.Children, from uint64) (count int) {
	start, jobs, waiting := len(t.waiting), t.pool.Jobs(), t.waiting
	for block, open := range children.Open {
		for ; open != 0; open &= open - 1 {
			column := block*lanes.Width + bits.TrailingZeros16(open)
			child := uint64(children.Bounds[column])<<32 | uint64(jobs[column])
			if child < from {
				continue
			}
			count++
			place := len(waiting)
			for waiting = append(waiting, child); place > start && waiting[place-1] > child; place-- {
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

// place fills the next depth's lines with a job placed at one end.
func (t *tree) place(depth, end int, job int32) {
	times := t.shops[end].Job(job)
	near, nextNear := t.line(depth, end)[:len(times)], t.line(depth+1, end)[:len(times)]
	far, nextFar := t.line(depth, 1-end)[:len(times)], t.line(depth+1, 1-end)[:len(times)]
	var left int32
	for k, time := range times {
		left = max(left, near[k].Free) + time
		nextNear[k] = lanes.Machine{Free: left, Rest: near[k].Rest - time}
		mirrored := len(times) - 1 - k
		nextFar[mirrored] = lanes.Machine{Free: far[mirrored].Free, Rest: far[mirrored].Rest + left - time - near[k].Free}
	}
}
