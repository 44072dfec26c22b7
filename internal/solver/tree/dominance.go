package tree

// This file holds a layer, or one shard of it, of the iterative beam search (Libralesso et al. 2022; see
// ../classic/beam.go), and removes its dominated prefixes. The rule is the usual one of
// dynamic programming over sets of jobs; its form for setups and scores is our own.
//
// Take two prefixes with the same jobs and the same machine memory (last setup keys,
// counts towards an adjustment). If one has no worse score and frees no machine later, it
// dominates the other: it does at least as well however they go on, so the other can be
// removed.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
)

// layer holds prefixes of one length, none of which dominates another. It keeps
// their states in flat slices without pointers, so that millions of them cost
// the garbage collector nothing.
type layer struct {
	nodes   []node
	times   []shop.Time // by node: its State.Times
	memory  []int64     // by node: its State.Memory
	placed  []uint64    // by node: its jobs, as a rules.Set
	choices []int32     // by node: its last job's row of Plan.Choice, on a line with parallel machines
	// buckets gives, by the hash of jobs and memory, the first of a list of nodes.
	buckets map[uint64]int32

	timesEach, memoryEach, placedEach, choicesEach int  // how many entries of each slice one node takes
	useDominance                                   bool // the rule holds: an earlier state never gives a later time
	firstIsMax                                     bool // the first objective is a maximum and not a sum
}

type node struct {
	score, bound engine.Score // of the prefix alone, and a lower bound for every plan that begins with it
	arc
	next             int32 // the next node in its bucket, or engine.None
	bounded, removed bool  // its bound is worked out; compact will drop it
}

// arc leads to a node from its parent in the layer before, by placing a job.
type arc struct{ parent, job int32 }

func newLayer(line *engine.Line) *layer {
	start := line.Start()
	l := &layer{
		buckets: map[uint64]int32{}, useDominance: line.Monotone(), firstIsMax: line.Problem.Objective.IsMax(),
		timesEach: len(start.Times()), memoryEach: len(start.Memory()), placedEach: len(rules.NewSet(len(line.Problem.Jobs))),
	}
	if p := line.Problem; len(p.Machines) > len(p.Stages) {
		l.choicesEach = len(p.Stages)
	}
	return l
}

// nodeBytes is about the memory that one node takes. The 80 is for the struct.
func (l *layer) nodeBytes() int {
	return 80 + 8*(l.timesEach+l.memoryEach+l.placedEach) + 4*l.choicesEach
}

// clone copies the nodes, into no more memory than they need. Nothing can be added to the copy.
func (l *layer) clone() *layer {
	c := *l
	c.nodes, c.times, c.memory = slices.Clone(l.nodes), slices.Clone(l.times), slices.Clone(l.memory)
	c.placed, c.choices, c.buckets = slices.Clone(l.placed), slices.Clone(l.choices), nil
	return &c
}

func (l *layer) timesOf(i int) []shop.Time { return l.times[i*l.timesEach:][:l.timesEach] }
func (l *layer) memoryOf(i int) []int64    { return l.memory[i*l.memoryEach:][:l.memoryEach] }
func (l *layer) placedOf(i int) rules.Set  { return l.placed[i*l.placedEach:][:l.placedEach] }
func (l *layer) choiceOf(i int) []int32    { return l.choices[i*l.choicesEach:][:l.choicesEach] }

// load copies node i into a state.
func (l *layer) load(i int, state *engine.State) {
	state.Score = l.nodes[i].score
	copy(state.Times(), l.timesOf(i))
	copy(state.Memory(), l.memoryOf(i))
}

// truncate keeps the first nodes, and empties the buckets.
func (l *layer) truncate(count int) {
	l.nodes, l.times = l.nodes[:count], l.times[:count*l.timesEach]
	l.memory, l.placed = l.memory[:count*l.memoryEach], l.placed[:count*l.placedEach]
	l.choices = l.choices[:count*l.choicesEach]
	clear(l.buckets)
}

func hashOf(placed rules.Set, memory []int64) uint64 {
	const multiplier = 0x9e3779b97f4a7c15 // 2^64 divided by the golden ratio
	var hash uint64
	for _, word := range placed {
		hash = (hash ^ hash>>29 ^ word) * multiplier
	}
	for _, word := range memory {
		hash = (hash ^ hash>>29 ^ uint64(word)) * multiplier
	}
	return hash
}

// add keeps a prefix unless another dominates it, and removes those that it
// dominates. It reports how many it was compared with.
func (l *layer) add(state *engine.State, placed rules.Set, from arc, choice []int) (compared int) {
	hash := hashOf(placed, state.Memory())
	head, seen := l.buckets[hash]
	if !seen || !l.useDominance {
		head = engine.None
	}
	for link := &head; *link != engine.None; compared++ {
		i := int(*link)
		other := &l.nodes[i]
		dominated := l.dominates(&other.score, l.timesOf(i), &state.Score, state.Times())
		either := dominated || l.dominates(&state.Score, state.Times(), &other.score, l.timesOf(i))
		switch {
		// Jobs and memory are compared last: they differ only if two hashes collide.
		case !either, !slices.Equal(placed, l.placedOf(i)), !slices.Equal(state.Memory(), l.memoryOf(i)):
			link = &other.next
		case dominated:
			l.buckets[hash] = head
			return compared
		default:
			other.removed, *link = true, other.next
		}
	}
	l.buckets[hash] = int32(len(l.nodes))
	l.nodes = append(l.nodes, node{score: state.Score, arc: from, next: head})
	l.times, l.memory, l.placed = append(l.times, state.Times()...), append(l.memory, state.Memory()...), append(l.placed, placed...)
	for _, k := range choice {
		l.choices = append(l.choices, int32(k))
	}
	return compared
}

// dominates reports whether prefix a has no worse score and no later time than b.
// If the first objective is a maximum, a later job may raise both to the same
// value, and the second decides. So in that case a must be no worse by the second too.
func (l *layer) dominates(a *engine.Score, aTimes []shop.Time, b *engine.Score, bTimes []shop.Time) bool {
	if b.Better(*a) || l.firstIsMax && a.Overrun == b.Overrun && a.Then > b.Then {
		return false
	}
	for i, time := range aTimes {
		if time > bTimes[i] {
			return false
		}
	}
	return true
}

// compact closes the gaps that removed nodes have left, and empties the buckets.
func (l *layer) compact() {
	count := 0
	for i := range l.nodes {
		if !l.nodes[i].removed {
			l.nodes[count] = l.nodes[i]
			copy(l.timesOf(count), l.timesOf(i))
			copy(l.memoryOf(count), l.memoryOf(i))
			copy(l.placedOf(count), l.placedOf(i))
			copy(l.choiceOf(count), l.choiceOf(i))
			count++
		}
	}
	l.truncate(count)
}

// reindex puts node i back into its bucket after compact.
func (l *layer) reindex(i int) {
	hash := hashOf(l.placedOf(i), l.memoryOf(i))
	l.nodes[i].next = engine.None
	if head, seen := l.buckets[hash]; seen {
		l.nodes[i].next = head
	}
	l.buckets[hash] = int32(i)
}
