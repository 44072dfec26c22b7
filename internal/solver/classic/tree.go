package classic

import (
	"math"
	"math/bits"
	"slices"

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

	shops     [2]*flow.Shop
	pool      *lanes.Pool
	lines     []lanes.Machine // by depth, end and machine
	children  [2]lanes.Children
	waiting   []uint64 // children still to visit, as bound and job, for all depths
	placed    []int32  // the order, filled from both ends
	goal      int32
	stopped   bool
	bonus, ms int
}

// The tree's claim on its thread: at first, while a proof is out of reach, and
// while it is not.
const treeShare, treeShareIdle, treeShareBusy = 10, 1, 200

func (p *problem) tree(run *search.Run) {
	t := newTree(p.follow(run))
	proved, step := t.machineBound(), 1.0
	t.bound(proved)
	for last := int64(0); t.improvable(); {
		proved = max(proved, t.floor())
		goal, before := min(proved+int64(step), t.least), run.Spent()
		if !t.round(goal) {
			return
		}
		t.bound(int64(t.goal))
		if int64(t.goal) == t.least {
			return
		}
		// Aim at rounds that each take a few times as long as the one before.
		work := run.Spent() - before
		rate := max(math.Log(float64(work)/float64(max(last, 1))), 0.01) / float64(goal-proved)
		step, last = max(min(math.Log(float64(4))/rate, 2*step), 1), work
		toProve := float64(work) * math.Exp(float64(0.6)*rate*float64(t.least-goal))
		if float64(t.least-goal) < 2*step {
			step *= 2
		}
		t.claim(toProve)
	}
}

// claim takes most of the thread if a proof is in reach, and else a little.
func (t *tree) claim(toProve float64) {
	t.run.SetShare(treeShareBusy)
	if left := t.run.Remaining(); !t.insist && toProve > float64(left) && t.run.Spent() > left/100 {
		t.run.SetShare(treeShareIdle)
	}
}

func newTree(best *incumbent) *tree {
	m := best.Machines
	t := &tree{incumbent: best, shops: [2]*flow.Shop{best.Shop, best.Mirror()}, placed: make([]int32, best.Jobs)}
	t.bonus, t.ms = int(float64(0)*best.MeanTime()), 0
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
	t.goal = int32(goal)
	t.visit(0, t.Jobs-1)
	return !t.stopped
}

// visit searches the orders that fill the places from first to last.
func (t *tree) visit(first, last int) {
	depth := t.Jobs - 1 - last + first
	t.pool.Bounds(t.line(depth, front), t.line(depth, back), t.goal, &t.children)
	t.stopped = !t.run.Spend(35 + 3*t.Machines + 2*t.pool.Cells())
	end, start := t.narrowerEnd(), len(t.waiting)
	t.queue(&t.children[end])
	t.refresh()
	t.goal = min(t.goal, int32(t.least))
	for i, stop := start, len(t.waiting); i < stop && !t.stopped; i++ {
		bound, job := int32(t.waiting[i]>>32), int32(t.waiting[i])
		if bound >= t.goal {
			break
		}
		if first == last { // with one job free the bound is the makespan
			t.placed[first], t.goal = job, bound
			t.offer(t.placed, int64(bound))
			break
		}
		t.place(depth, end, job)
		t.pool.Take(job)
		if end == front {
			t.placed[first] = job
			t.visit(first+1, last)
		} else {
			t.placed[last] = job
			t.visit(first, last-1)
		}
		t.pool.PutBack(job)
	}
	t.waiting = t.waiting[:start]
}

// narrowerEnd is the end whose children leave less room below the goal.
func (t *tree) narrowerEnd() int {
	var room [2]int
	for end := range room {
		children := &t.children[end]
		for block, open := range children.Open {
			for ; open != 0; open &= open - 1 {
				s := int(t.goal - children.Bounds[block*lanes.Width+bits.TrailingZeros16(open)])
				if t.ms == 1 {
					s *= s
				}
				room[end] += t.bonus + s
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

// queue adds the open children to those waiting, lowest bound first.
func (t *tree) queue(children *lanes.Children) {
	start, jobs := len(t.waiting), t.pool.Jobs()
	for block, open := range children.Open {
		for ; open != 0; open &= open - 1 {
			column := block*lanes.Width + bits.TrailingZeros16(open)
			t.waiting = append(t.waiting, uint64(children.Bounds[column])<<32|uint64(jobs[column]))
		}
	}
	if added := t.waiting[start:]; len(added) > 1 {
		slices.Sort(added)
		t.run.Spend(4 * len(added) * bits.Len(uint(len(added))))
	}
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
