package classic

import (
	"math"
	"math/bits"
	"slices"

	"xlsched/internal/shop"
)

// layer is the nodes of one level of a beam, best first, in flat arrays.
type layer struct {
	machines, stride, words int

	heads  []nodeHead
	times  []int32  // by node and end: when each machine is left, then its work so far
	placed []uint64 // by node
}

type nodeHead struct {
	hash  uint64 // of the jobs at each end
	total int64  // of the completion times, where that is the objective
	price float32
}

type jobSet []uint64

func (s jobSet) has(job int32) bool { return s[job>>6]>>(job&63)&1 != 0 }
func (s jobSet) add(job int32)      { s[job>>6] |= 1 << (job & 63) }

func (l *layer) len() int       { return len(l.heads) }
func (l *layer) nodeBytes() int { return 24 + 4*l.stride + 8*l.words }

func (l *layer) reset(width int) {
	l.heads = slices.Grow(l.heads[:0], width)
	l.times = slices.Grow(l.times[:0], width*l.stride)
	l.placed = slices.Grow(l.placed[:0], width*l.words)
}

// root leaves the one node that has placed nothing.
func (l *layer) root() {
	l.heads = append(l.heads[:0], nodeHead{})
	l.times = append(l.times[:0], make([]int32, l.stride)...)
	l.placed = append(l.placed[:0], make([]uint64, l.words)...)
}

func (l *layer) copyOf(other *layer, node int) int {
	l.heads = append(l.heads, other.heads[node])
	l.times = append(l.times, other.times[node*l.stride:][:l.stride]...)
	l.placed = append(l.placed, other.placedOf(node)...)
	return len(l.heads) - 1
}

func (l *layer) end(node, end int) (free, work []int32) {
	times := l.times[node*l.stride+2*end*l.machines:]
	return times[:l.machines], times[l.machines:][:l.machines]
}

func (l *layer) placedOf(node int) jobSet { return l.placed[node*l.words:][:l.words] }

// mean is the time at which each machine is left, and its work, over a sample
// of the nodes.
func (l *layer) mean(end int) (free, work []float64) {
	free, work = make([]float64, l.machines), make([]float64, l.machines)
	sample := min(l.len(), 16)
	for i := range sample {
		nodeFree, nodeWork := l.end(i*l.len()/sample, end)
		for k := range free {
			free[k] += float64(nodeFree[k]) / float64(sample)
			work[k] += float64(nodeWork[k]) / float64(sample)
		}
	}
	return free, work
}

// A child is 64 bits: its rank, then its parent, then its job.
const (
	jobBits     = 14
	maxWidth    = 1 << 17 // sorting one level's children then takes a few milliseconds
	pickerBytes = 72      // for each unit of width

	_ = uint(1<<jobBits - shop.MaxJobs) // every job must fit
)

func unpack(child uint32) (parent int, job int32) {
	return int(child >> jobBits), int32(child & (1<<jobBits - 1))
}

// picker keeps the children of lowest rank.
type picker struct {
	cutoff          float32 // no child of this rank or more is needed
	wanted          int
	children, spare []uint64
	seen            []uint64 // a hash table
}

func (p *picker) reset(wanted int) {
	p.cutoff, p.wanted = math.MaxFloat32, wanted
	p.children = slices.Grow(p.children[:0], 2*wanted)
	size := 1 << bits.Len(uint(wanted+wanted/4))
	p.seen = slices.Grow(p.seen[:0], size)[:size]
	clear(p.seen)
}

func (p *picker) add(rank float32, parent int, job int32) {
	key := math.Float32bits(rank)
	key ^= uint32(int32(key)>>31) | 1<<31 // so that it sorts as the number does
	p.children = append(p.children, uint64(key)<<32|uint64(parent)<<jobBits|uint64(job))
	if len(p.children) == 2*p.wanted {
		key = uint32(p.best()[p.wanted-1] >> 32)
		p.cutoff = math.Float32frombits(key ^ (uint32(int32(^key)>>31) | 1<<31))
	}
}

// best drops all but the wanted children and returns these, best first.
func (p *picker) best() []uint64 {
	if len(p.children) < 100 {
		slices.Sort(p.children)
	} else {
		p.sortByRank()
	}
	p.children = p.children[:min(len(p.children), p.wanted)]
	return p.children
}

// sortByRank is a radix sort, several times as fast here as slices.Sort.
func (p *picker) sortByRank() {
	var counts [4][256]int32
	for _, child := range p.children {
		counts[0][byte(child>>32)]++
		counts[1][byte(child>>40)]++
		counts[2][byte(child>>48)]++
		counts[3][byte(child>>56)]++
	}
	from, to := p.children, slices.Grow(p.spare[:0], 2*p.wanted)[:len(p.children)]
	p.spare = to
	for digit := range counts {
		starts, sum, shift := &counts[digit], int32(0), uint(32+8*digit)&63
		for i, count := range starts {
			starts[i], sum = sum, sum+count
		}
		for _, child := range from {
			start := &starts[byte(child>>shift)]
			to[*start] = child
			*start++
		}
		from, to = to, from
	}
}

// repeats notes a hash and reports whether it was noted before.
func (p *picker) repeats(hash uint64) bool {
	mask := uint64(len(p.seen) - 1)
	for slot := hash & mask; ; slot = (slot + 1) & mask {
		switch p.seen[slot] {
		case 0:
			p.seen[slot] = hash
			return false
		case hash:
			return true
		}
	}
}
