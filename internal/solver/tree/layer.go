package tree

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
)

// layer holds prefixes of one length, none of which dominates another. Their
// slices lie side by side, so that millions cost the collector nothing.
type layer struct {
	nodes  []node
	times  []shop.Time
	memory []int64
	placed []uint64
	groups map[uint64]int32 // the last node with the same jobs and memory, by their hash

	timesEach, memoryEach, placedEach int
	dominance                         bool
	firstIsMax                        bool
}

type node struct {
	score, bound engine.Score
	step
	next             int32 // in its group, or None
	bounded, removed bool
}

// step leads from a prefix in the layer before to this one.
type step struct{ parent, job, choice int32 }

func newLayer(line *engine.Line) *layer {
	start := line.Start()
	return &layer{
		groups: map[uint64]int32{}, dominance: line.Monotone(), firstIsMax: line.Problem.Objective.IsMax(),
		timesEach: len(start.Times()), memoryEach: len(start.Memory()), placedEach: len(rules.NewSet(len(line.Problem.Jobs))),
	}
}

func (l *layer) nodeSize() int { return 120 + 8*(l.timesEach+l.memoryEach+l.placedEach) }

func (l *layer) timesOf(i int) []shop.Time { return l.times[i*l.timesEach:][:l.timesEach] }
func (l *layer) memoryOf(i int) []int64    { return l.memory[i*l.memoryEach:][:l.memoryEach] }
func (l *layer) placedOf(i int) rules.Set  { return l.placed[i*l.placedEach:][:l.placedEach] }

func (l *layer) load(i int, state *engine.State) {
	state.Score = l.nodes[i].score
	copy(state.Times(), l.timesOf(i))
	copy(state.Memory(), l.memoryOf(i))
}

func (l *layer) truncate(count int) {
	l.nodes, l.times = l.nodes[:count], l.times[:count*l.timesEach]
	l.memory, l.placed = l.memory[:count*l.memoryEach], l.placed[:count*l.placedEach]
	clear(l.groups)
}

func groupOf(placed rules.Set, memory []int64) uint64 {
	const mixer = 0x9e3779b97f4a7c15
	var hash uint64
	for _, word := range placed {
		hash = (hash ^ hash>>29 ^ word) * mixer
	}
	for _, word := range memory {
		hash = (hash ^ hash>>29 ^ uint64(word)) * mixer
	}
	return hash
}

// add keeps a prefix unless another dominates it, and removes those that it
// dominates. It reports whether it was kept, and how many it was compared with.
func (l *layer) add(state *engine.State, placed rules.Set, from step) (kept bool, compared int) {
	group := groupOf(placed, state.Memory())
	head, seen := l.groups[group]
	if !seen || !l.dominance {
		head = engine.None
	}
	for link := &head; *link != engine.None; compared++ {
		i := int(*link)
		other := &l.nodes[i]
		beaten, beats := l.dominates(&other.score, l.timesOf(i), &state.Score, state.Times()), false
		if !beaten {
			beats = l.dominates(&state.Score, state.Times(), &other.score, l.timesOf(i))
		}
		switch {
		case !beaten && !beats, !slices.Equal(placed, l.placedOf(i)), !slices.Equal(state.Memory(), l.memoryOf(i)):
			link = &other.next
		case beaten:
			l.groups[group] = head
			return false, compared
		default:
			other.removed, *link = true, other.next
		}
	}
	l.groups[group] = int32(len(l.nodes))
	l.nodes = append(l.nodes, node{score: state.Score, step: from, next: head})
	l.times, l.memory, l.placed = append(l.times, state.Times()...), append(l.memory, state.Memory()...), append(l.placed, placed...)
	return true, compared
}

// dominates reports whether prefix a ends no worse than b however both go on.
// A lower sum stays lower, but a lower maximum may be caught up with.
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

// compact closes the gaps that removed nodes have left.
func (l *layer) compact() {
	count := 0
	for i := range l.nodes {
		if !l.nodes[i].removed {
			l.nodes[count] = l.nodes[i]
			copy(l.timesOf(count), l.timesOf(i))
			copy(l.memoryOf(count), l.memoryOf(i))
			copy(l.placedOf(count), l.placedOf(i))
			count++
		}
	}
	l.truncate(count)
}

// regroup makes node i, after compact, take part in dominance again.
func (l *layer) regroup(i int) {
	group := groupOf(l.placedOf(i), l.memoryOf(i))
	l.nodes[i].next = engine.None
	if head, seen := l.groups[group]; seen {
		l.nodes[i].next = head
	}
	l.groups[group] = int32(i)
}
