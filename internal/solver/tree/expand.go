package tree

// This file builds one shard of the next layer of the iterative beam search (Libralesso et
// al. 2022; see beam.go): it makes the children that belong there, bounds those that no
// other dominates, and keeps the best.

import (
	"cmp"
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/solver/rules"
)

// overfill is how many times its width a shard may hold before it is pruned. It is empirical.
const overfill = 3

// expander builds shards on one thread.
type expander struct {
	*brancher

	next          *layer // the shard being built
	width         int    // how many prefixes it may keep
	parent, child *engine.State
	leastDropped  engine.Score // the least bound of a prefix that it had no room for in this pass, or noPlan
}

func newExpander(b *brancher) *expander {
	return &expander{brancher: b, next: newLayer(b.line), parent: b.line.Start(), child: b.line.Start(), leastDropped: noPlan}
}

// addChildren adds the children that a job makes of some prefixes of the given length.
func (e *expander) addChildren(parents *layer, length, job int) (goOn bool) {
	// A prefix's own score is a bound only once the started jobs are placed: one
	// that ended before moment 0 lowers a sum of completion times.
	scoreIsBound := length >= len(e.line.Problem.Past.Started)
	placed := rules.NewSet(e.jobs)
	for i := range parents.nodes {
		e.work += 3
		if parents.placedOf(i).Has(job) {
			continue
		}
		parents.load(i, e.parent)
		parent := prefix{state: e.parent, placed: parents.placedOf(i), length: length, last: int(parents.nodes[i].job)}
		copy(placed, parent.placed) // other threads read the parent's
		placed.Flip(job)
		goOn = e.eachChild(&parent, job, e.child, func(choice []int) bool {
			if scoreIsBound && !e.child.Score.Better(e.cutoff()) {
				return true
			}
			compared := e.next.add(e.child, placed, arc{parent: int32(i), job: int32(job)}, choice)
			e.work += 120 + 15*compared
			return len(e.next.nodes) < overfill*e.width || e.prune()
		})
		if !goOn {
			return false
		}
	}
	return true
}

// prune bounds the new nodes of the shard, removes those that cannot beat
// the incumbent, and cuts the rest down to the width.
func (e *expander) prune() (goOn bool) {
	var open []int32
	for i := range e.next.nodes {
		n := &e.next.nodes[i]
		if !n.removed && !n.bounded {
			e.next.load(i, e.child)
			n.bound, n.bounded = e.bound(e.child, e.next.placedOf(i), e.cutoff()), true
			if !e.spend() {
				return false
			}
		}
		n.removed = n.removed || !n.bound.Better(e.cutoff())
		if !n.removed {
			open = append(open, int32(i))
		}
	}
	if len(open) > e.width {
		e.dropWorst(open)
	}
	e.next.compact()
	for i := range e.next.nodes {
		e.next.reindex(i)
		e.run.Spend(60)
	}
	return e.spend()
}

// dropWorst removes about as many of the open nodes as exceed the width. It takes
// the threshold from a sample, since sorting a wide layer would hold up the
// thread's other methods for too long.
func (e *expander) dropWorst(open []int32) {
	const sampleSize = 2048 // empirical
	nodes := e.next.nodes
	byBound := func(i, j int32) int { return cmp.Or(nodes[i].bound.Compare(nodes[j].bound), int(i-j)) }
	var sample []int32
	for i := 0; i < len(open); i += len(open)/sampleSize + 1 {
		sample = append(sample, open[i])
	}
	slices.SortFunc(sample, byBound)
	lastKept := sample[max(len(sample)*e.width/len(open), 1)-1]
	for _, i := range open {
		nodes[i].removed = byBound(i, lastKept) > 0
		if nodes[i].removed && nodes[i].bound.Better(e.leastDropped) {
			e.leastDropped = nodes[i].bound
		}
	}
	e.work += 15*len(open) + 15*len(sample)*int(math.Log2(float64(len(sample))))
}
