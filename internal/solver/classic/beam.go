package classic

import (
	"math"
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
		if !b.run.Spend(140 + 6*b.Machines + 2*b.nodes.words) {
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
