package classic

import (
	"math"
	"math/bits"
	"slices"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/lanes"
)

// The two ends of an order. At the back, machines are counted from the last and
// time runs backwards.
const (
	front = iota
	back
)

// beam is a beam search (Libralesso and others). Level by level it places one
// more job in each of its partial orders, and keeps the best of the children.
type beam struct {
	*incumbent

	shops  [2]*flow.Shop // by end
	loads  [2][]int32
	prices []float32 // by job: what its guide credits for having placed it
	ends   int       // 1 if orders grow at the front only

	level       int
	dropped     bool // this pass had no room for some order
	nodes, next layer
	ranking     ranking
	picker      picker
	trail       []uint32 // of every node: its parent and its job, as in picker
	levels      []beamLevel

	pool  *lanes.Pool // the jobs that some node has not placed
	lanes lanes.Guide
	ranks []float32
	open  []uint16
}

type beamLevel struct{ start, end int } // in trail, and of the order

// ranking is how a guide wants one level's children ranked, lowest first: by a
// weighted sum of each machine's idle time and work at each end, and more.
type ranking struct {
	end            int
	idle, work     [2][]float32
	price          float32
	slope, penalty float32 // on the makespan bound, and on its excess over target
	target         int32
}

// A guide fills in the ranking for the level that the beam is about to make.
type guide func(*beam, *ranking)

func newBeam(best *incumbent, ends int) *beam {
	m := best.Machines
	b := &beam{incumbent: best, ends: ends, prices: make([]float32, best.Jobs)}
	b.shops = [2]*flow.Shop{best.Shop, best.Mirror()}
	for end, s := range b.shops {
		b.run.Spend(2 * len(b.Times))
		b.loads[end] = s.Loads()
		b.ranking.idle[end], b.ranking.work[end] = make([]float32, m), make([]float32, m)
	}
	b.pool = lanes.NewPool(b.Shop, b.set)
	b.lanes = lanes.Guide{Line: make([]lanes.Machine, m+1), Weights: make([]float32, m), Bias: b.pool.NewColumns()}
	b.ranks, b.open = b.pool.NewColumns(), b.pool.NewChildren().Open
	b.nodes = layer{machines: m, stride: 2 * m * ends, words: (best.Jobs + 63) / 64}
	b.next = b.nodes
	return b
}

// widen runs passes, each some times as wide as the last, as far as the time
// that is left and the given number of bytes allow.
func (b *beam) widen(memory int, growth float64, next func() guide) {
	widest := float64(min(memory/(2*b.nodes.nodeBytes()+4*b.Jobs+pickerBytes), maxWidth))
	for width := 1.0; b.improvable(); {
		before := b.run.Spent()
		_, ok := b.pass(int(width), next())
		if !ok || !b.dropped {
			return
		}
		affordable := 0.85 * width * float64(b.run.Remaining()) / float64(b.run.Spent()-before)
		if width *= growth; affordable < width*(1+growth)/2 {
			width = affordable // one last pass, as wide as can be
		}
		width = max(min(width, widest), 1)
	}
}

// pass searches at one width, offers the best order and returns its value. It
// fails if the search is over first.
func (b *beam) pass(width int, steer guide) (int64, bool) {
	b.nodes.root()
	b.dropped = false
	b.trail, b.levels = slices.Grow(b.trail[:0], width*b.Jobs), b.levels[:0]
	for b.level = 0; b.level < b.Jobs; b.level++ {
		steer(b, &b.ranking)
		if !b.expand(width) || !b.descend(width) {
			return 0, false
		}
	}
	for job := range int32(b.Jobs) {
		b.pool.PutBack(job)
	}
	order := b.orderOf(b.bestNode())
	value := b.value(order)
	b.run.Spend(3 * len(b.Times))
	b.offer(order, value)
	return value, true
}

// expand gives the picker all children that may be among the best.
func (b *beam) expand(width int) bool {
	b.picker.reset(width + width/4 + 1) // some will be twins
	b.run.Spend(width)
	b.aim()
	work := 30 + 2*b.ends*b.Machines + b.pool.Cells()*3/2
	jobs, origin := b.pool.Jobs(), b.base(0)
	for node := range b.nodes.len() {
		b.lanes.Base, b.lanes.Cutoff = float32(b.base(node)-origin), b.picker.cutoff
		placed, added := b.nodes.placedOf(node), 0
		for block, open := range b.pool.Rank(&b.lanes, b.ranks, b.open) {
			for ; open != 0; open &= open - 1 {
				column := block*lanes.Width + bits.TrailingZeros16(open)
				if job := jobs[column]; !placed.has(job) {
					b.picker.add(b.ranks[column], node, job)
					added++
				}
			}
		}
		if !b.run.Spend(work + 20*added) {
			return false
		}
	}
	return true
}

// aim turns the ranking into the kernel's terms. A machine's idle time is when
// it is left less its work, so a job's own times count by work less idle.
func (b *beam) aim() {
	r, g := &b.ranking, &b.lanes
	g.Back, g.Base, g.Slope, g.Penalty = r.end == back, 0, 0, 0
	for column, job := range b.pool.Jobs() {
		g.Bias[column] = -r.price * b.prices[job]
	}
	// On an empty line a job leaves each machine after the sum of its times so
	// far, so the kernel can weigh those times as well.
	clear(g.Line)
	later := float32(0)
	for k := b.Machines - 1; k >= 0; k-- {
		own := r.work[r.end][k] - r.idle[r.end][k]
		g.Weights[k], later = own-later, own
	}
	b.pool.Rank(g, g.Bias, b.open)

	copy(g.Weights, r.idle[r.end])
	if b.sum {
		g.Weights[b.Machines-1]++
	}
	g.Slope, g.Penalty, g.Target = r.slope, r.penalty, r.target
	b.run.Spend(2*b.pool.Cells() + 2*len(b.pool.Jobs()) + 100*b.Machines)
}

// base is the part of the rank that a node's children share. It also shows the
// node to the kernel.
func (b *beam) base(node int) float64 {
	r := &b.ranking
	b.describe(node, r.end, b.lanes.Line)
	_, work := b.nodes.end(node, r.end)
	var here, there float32
	idleWeights, workWeights := r.idle[r.end][:len(work)], r.work[r.end][:len(work)]
	for k, done := range work {
		here += float32(done) * (workWeights[k] - idleWeights[k])
	}
	if b.ends == 2 {
		free, work := b.nodes.end(node, 1-r.end)
		free, idleWeights, workWeights = free[:len(work)], r.idle[1-r.end][:len(work)], r.work[1-r.end][:len(work)]
		for k, done := range work {
			there += float32(free[k]-done)*idleWeights[k] + float32(done)*workWeights[k]
		}
	}
	head := &b.nodes.heads[node]
	return float64(here) + float64(there) + float64(head.total) - float64(r.price*head.price)
}

// describe fills in one end of a node as the kernels read it.
func (b *beam) describe(node, end int, line []lanes.Machine) {
	free, work := b.nodes.end(node, end)
	work, line = work[:len(free)], line[:len(free)]
	if b.ends == 1 {
		for k, time := range free {
			line[k].Free = time
		}
		return
	}
	otherFree, otherWork := b.nodes.end(node, 1-end)
	loads := b.loads[end][:len(free)]
	for k, time := range free {
		mirrored := len(free) - 1 - k
		line[k] = lanes.Machine{Free: time, Rest: loads[k] - work[k] + otherFree[mirrored] - otherWork[mirrored]}
	}
}

// descend makes the best children the next level's nodes. Where room is short,
// it keeps only the best of those with the same jobs at each end and the same
// last job.
func (b *beam) descend(width int) bool {
	end := b.ranking.end
	b.levels = append(b.levels, beamLevel{len(b.trail), end})
	b.next.reset(width)
	everywhere := jobSet(slices.Repeat([]uint64{math.MaxUint64}, b.nodes.words))
	picks := b.picker.best()
	crowded := len(picks) > width
	b.dropped = b.dropped || crowded
	for _, pick := range picks {
		parent, job := unpack(uint32(pick))
		hash := b.nodes.heads[parent].hash + scramble(2*job+int32(end))
		if crowded && b.picker.repeats(hash+uint64(job)) {
			continue
		}
		child := b.next.copyOf(&b.nodes, parent)
		b.place(child, job, hash)
		for word, placed := range b.next.placedOf(child) {
			everywhere[word] &= placed
		}
		b.trail = append(b.trail, uint32(pick))
		if !b.run.Spend(70 + 3*b.Machines + b.nodes.words) {
			return false
		}
		if b.next.len() == width {
			break
		}
	}
	b.nodes, b.next = b.next, b.nodes
	for _, job := range slices.Backward(b.pool.Jobs()) {
		if everywhere.has(job) {
			b.pool.Take(job)
		}
	}
	return true
}

func (b *beam) place(node int, job int32, hash uint64) {
	s := b.shops[b.ranking.end]
	free, work := b.next.end(node, b.ranking.end)
	s.Append(free, 0, job)
	for k, time := range s.Job(job) {
		work[k] += time
	}
	b.next.placedOf(node).add(job)
	head := &b.next.heads[node]
	head.hash, head.price = hash, head.price+b.prices[job]
	if b.sum {
		head.total += int64(free[len(free)-1])
	}
}

// bestNode is the best of the whole orders.
func (b *beam) bestNode() int {
	best, least := 0, int64(math.MaxInt64)
	for node := range b.nodes.len() {
		value := b.nodes.heads[node].total
		if !b.sum {
			b.describe(node, front, b.lanes.Line)
			for _, machine := range b.lanes.Line {
				value = max(value, int64(machine.Free+machine.Rest))
			}
		}
		if value < least {
			best, least = node, value
		}
		b.run.Spend(3 * b.Machines)
	}
	return best
}

func (b *beam) orderOf(node int) []int32 {
	var ends [2][]int32 // from the middle outwards
	for _, level := range slices.Backward(b.levels) {
		parent, job := unpack(b.trail[level.start+node])
		ends[level.end], node = append(ends[level.end], job), parent
	}
	slices.Reverse(ends[front])
	return append(ends[front], ends[back]...)
}

// scramble is the finaliser of SplitMix64.
func scramble(number int32) uint64 {
	x := uint64(number+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
