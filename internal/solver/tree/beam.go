package tree

// This file is iterative beam search (Libralesso et al. 2022; see ../classic/beam.go) for
// any line. A pass builds the tree layer by layer, and keeps in each layer the prefixes
// with the best bounds, up to its width. Each pass is wider than the last; see
// widening.go.
//
// The least bound that a pass has dropped holds for every plan that it missed.
// So every pass gives a lower bound, and one that drops nothing is a proof.
//
// So that all threads can build a layer, it is cut into shards by a hash of each prefix's
// set of jobs. Only prefixes with the same jobs can dominate each other, so a shard needs
// nothing from its neighbours. The hash is the exclusive or of a number for each job (Zobrist
// 1970). So the parents from which job j leads to shard s are those of shard s xor hash(j).

import (
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

const beamMemory = 200 << 20 // bytes

type beam struct {
	*brancher

	expanders []*expander // by thread, each made when first needed
	widest    int         // the width at which beamMemory is full

	// These are empirical.
	leastShardWidth int // narrower shards would differ too much in the bounds that they keep
	mostShards      int
	childrenPerPart int // about how many one part of a Run.ForEach makes

	// Of this pass.
	width   int       // about how many prefixes it keeps in a layer
	hash    []int     // by job; below the number of shards
	current []*layer  // by shard
	trails  [][]trail // by layer and shard
}

// trail is what is kept of a shard to read a plan back from its last node.
type trail struct {
	arcs    []arc
	choices []int32 // as in layer
}

func newBeam(b *brancher) *beam {
	// It holds two layers, the shards being built, and the trails of all layers.
	empty := newLayer(b.line)
	return &beam{
		brancher: b, widest: beamMemory / (3*empty.nodeBytes() + b.jobs*(8+4*empty.choicesEach)),
		leastShardWidth: 500, mostShards: 256, childrenPerPart: 4000,
	}
}

// pass is one beam search. It offers the plans that it finds, and returns the least bound
// that it had no room for, or noPlan. It is not finished if it ran out of budget.
func (b *beam) pass(width int) (leastDropped engine.Score, finished bool) {
	b.begin(width)
	for length := range b.jobs {
		if !b.expand(length) {
			return leastDropped, false
		}
	}
	for shard, last := range b.current {
		for i := range last.nodes {
			if last.nodes[i].score.Better(b.cutoff()) {
				b.run.Offer(b.planOf(shard, i))
			}
		}
	}
	leastDropped = noPlan
	for _, e := range b.expanders {
		if e != nil && e.leastDropped.Better(leastDropped) {
			leastDropped = e.leastDropped
		}
	}
	return leastDropped, true
}

// begin makes the layer of the root.
func (b *beam) begin(width int) {
	shards := 1 << (bits.Len(uint(min(max(width/b.leastShardWidth, 1), b.mostShards))) - 1)
	b.width, b.expanders, b.trails, b.hash = width, make([]*expander, b.run.Threads()), nil, nil
	for range b.jobs {
		b.hash = append(b.hash, b.run.Rand.IntN(shards))
	}
	root, first := b.root(), newLayer(b.line)
	b.current = slices.Repeat([]*layer{first.clone()}, shards)
	first.add(root.state, root.placed, arc{job: engine.None}, make([]int, first.choicesEach))
	b.current[0] = first
}

// expand replaces the current layer, whose prefixes have the given length, by the next.
func (b *beam) expand(length int) (finished bool) {
	widths, children := b.shardWidths()
	next := make([]*layer, len(b.current))
	parts := min(children/b.childrenPerPart+1, len(next))
	finished = b.run.ForEach(parts, func(run *search.Run, part int) bool {
		e := b.expanderOn(run)
		for shard := part; shard < len(next); shard += parts {
			e.next.truncate(0)
			e.width = widths[shard]
			for job, hash := range b.hash {
				if !e.addChildren(b.current[shard^hash], length, job) {
					return false
				}
			}
			if !e.prune() {
				return false
			}
			next[shard] = e.next.clone()
		}
		return true
	})
	if !finished {
		return false
	}
	trails := make([]trail, len(next))
	for shard, l := range next {
		trails[shard] = trail{make([]arc, len(l.nodes)), l.choices}
		for i := range l.nodes {
			trails[shard].arcs[i] = l.nodes[i].arc
		}
	}
	b.current, b.trails = next, append(b.trails, trails)
	return true
}

func (b *beam) expanderOn(run *search.Run) *expander {
	own := b.on(run)
	if b.expanders[run.Thread()] == nil {
		b.expanders[run.Thread()] = newExpander(own)
	}
	return b.expanders[run.Thread()]
}

// shardWidths divides the width among the shards of the next layer, by how many children
// each will get. It also returns their total. Choices of machines are not counted.
func (b *beam) shardWidths() (widths []int, total int) {
	widths = make([]int, len(b.current))
	for shard, l := range b.current {
		for i := range l.nodes {
			placed := l.placedOf(i)
			for job, hash := range b.hash {
				if !placed.Has(job) {
					widths[shard^hash]++
					total++
				}
			}
		}
		b.run.Spend(2 * b.jobs * len(l.nodes))
	}
	for shard, children := range widths {
		// The upper limit keeps an overfull shard within the memory of one layer.
		widths[shard] = max(min(int(int64(b.width)*int64(children)/int64(max(total, 1))), b.widest/overfill), 1)
	}
	return widths, total
}

// planOf follows the arcs back from node i of a shard of the last layer.
func (b *beam) planOf(shard, i int) shop.Plan {
	plan := shop.Plan{Order: make([]int, b.jobs), Choice: make([][]int, b.jobs)}
	each := b.current[shard].choicesEach
	for place, trails := range slices.Backward(b.trails) {
		from := trails[shard].arcs[i]
		job := int(from.job)
		plan.Order[place] = job
		for _, k := range trails[shard].choices[i*each:][:each] {
			plan.Choice[job] = append(plan.Choice[job], int(k))
		}
		shard, i = shard^b.hash[job], int(from.parent)
	}
	return plan
}
