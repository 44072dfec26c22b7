package tree

import (
	"encoding/binary"
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

const (
	beamMemory = 200 << 20
	// mostChoices is how many different choices of machines a pass may store. A
	// line that has more is far beyond a proof.
	mostChoices = 100_000
	// spareRoom is how many times its width a layer may hold before it is trimmed.
	spareRoom = 3
)

// beam goes through the tree layer by layer, and keeps in each the prefixes
// with the best bounds. A pass that had to drop none is a proof, and in any
// pass the best bound that was dropped holds for the whole problem.
type beam struct {
	*brancher

	width         int
	current, next *layer
	trail         [][]step // by length
	scratch       *engine.State
	dropped       engine.Score // the least bound dropped; Broken if none was

	choices  [][]int
	choiceID map[string]int32
}

func newBeam(b *brancher) *beam {
	return &beam{brancher: b, current: newLayer(b.line), next: newLayer(b.line), scratch: b.line.Start()}
}

// widest is the width that fills the beam's memory.
func (b *beam) widest() int {
	const stepSize = 12
	return beamMemory / (2*spareRoom*b.next.nodeSize() + len(b.twin)*(stepSize+b.choiceSize()))
}

func (b *beam) choiceSize() int {
	if p := b.line.Problem; len(p.Machines) > len(p.Stages) {
		return 10 * len(p.Stages)
	}
	return 0
}

// pass reports whether it reached the end before it had to stop.
func (b *beam) pass(width int) bool {
	b.width, b.trail, b.dropped = width, b.trail[:0], engine.Score{Broken: 1}
	b.choices, b.choiceID = [][]int{nil}, map[string]int32{"": 0}
	root := b.root()
	b.current.truncate(0)
	b.current.add(root.state, root.placed, step{job: engine.None})
	for length := range b.twin {
		if !b.grow(length) {
			return false
		}
		steps := make([]step, len(b.next.nodes))
		for i := range steps {
			steps[i] = b.next.nodes[i].step
		}
		b.trail, b.current, b.next = append(b.trail, steps), b.next, b.current
	}
	for i := range b.current.nodes {
		if b.current.nodes[i].score.Better(b.limit()) {
			b.run.Offer(b.planOf(i))
		}
	}
	return true
}

func (b *beam) grow(length int) bool {
	b.next.truncate(0)
	parent, child := prefix{state: b.line.Start(), length: length}, b.line.Start()
	for i := range b.current.nodes {
		b.current.load(i, parent.state)
		parent.placed, parent.last = b.current.placedOf(i), int(b.current.nodes[i].job)
		for job, choice := range b.children(&parent, child) {
			if !child.Score.Better(b.limit()) && b.sumsOnlyGrow() {
				continue
			}
			parent.placed.Flip(job)
			kept, compared := b.next.add(child, parent.placed, step{parent: int32(i), job: int32(job)})
			parent.placed.Flip(job)
			if b.work += 120 + 15*compared; kept && choice != nil {
				b.next.nodes[len(b.next.nodes)-1].choice = b.intern(choice)
			}
			if len(b.choices) > mostChoices || len(b.next.nodes) >= spareRoom*b.width && !b.trim() {
				return false
			}
		}
	}
	return b.trim()
}

// sumsOnlyGrow is false while a finish before the start may still lower a sum.
func (b *beam) sumsOnlyGrow() bool { return len(b.line.Problem.Past.Started) <= len(b.trail) }

func (b *beam) intern(choice []int) int32 {
	var key []byte
	for _, k := range choice {
		key = binary.AppendVarint(key, int64(k))
	}
	if _, seen := b.choiceID[string(key)]; !seen {
		b.choiceID[string(key)], b.choices = int32(len(b.choices)), append(b.choices, slices.Clone(choice))
	}
	return b.choiceID[string(key)]
}

// trim bounds the new prefixes, and drops all but the best.
func (b *beam) trim() bool {
	var alive []int32
	for i := range b.next.nodes {
		n := &b.next.nodes[i]
		if !n.removed && !n.bounded {
			b.next.load(i, b.scratch)
			if n.bound, n.bounded = b.bound(b.scratch, b.next.placedOf(i), b.limit()), true; !b.spend() {
				return false
			}
		}
		if n.removed = n.removed || !n.bound.Better(b.limit()); !n.removed {
			alive = append(alive, int32(i))
		}
	}
	if len(alive) > b.width {
		b.drop(alive)
	}
	b.next.compact()
	for i := range b.next.nodes {
		b.next.regroup(i)
		b.run.Spend(60)
	}
	return b.spend()
}

// drop removes about as many as exceed the width. It finds the cut in a sample,
// since sorting a wide layer would hold up the search for too long.
func (b *beam) drop(alive []int32) {
	const sampleSize = 2048
	nodes := b.next.nodes
	rank := func(i, j int32) int {
		if order := nodes[i].bound.Compare(nodes[j].bound); order != 0 {
			return order
		}
		return int(i - j)
	}
	var sample []int32
	for i := 0; i < len(alive); i += len(alive)/sampleSize + 1 {
		sample = append(sample, alive[i])
	}
	slices.SortFunc(sample, rank)
	cut := sample[max(len(sample)*b.width/len(alive), 1)-1]
	for _, i := range alive {
		if nodes[i].removed = rank(i, cut) > 0; nodes[i].removed && nodes[i].bound.Better(b.dropped) {
			b.dropped = nodes[i].bound
		}
	}
	b.work += 15*len(alive) + 15*len(sample)*int(math.Log2(float64(len(sample))))
}

func (b *beam) planOf(i int) shop.Plan {
	plan := shop.Plan{Order: make([]int, len(b.trail)), Choice: make([][]int, len(b.trail))}
	for place, steps := range slices.Backward(b.trail) {
		plan.Order[place], plan.Choice[steps[i].job] = int(steps[i].job), b.choices[steps[i].choice]
		i = int(steps[i].parent)
	}
	return plan
}
