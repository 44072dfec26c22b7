package lanes

import (
	"math"
	"math/rand/v2"
	"slices"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/simd"
)

// margin is how many marks stand on each side of the order that a kernel reads.
const margin = 2

// Inserter finds the places at which jobs give the least makespan, by
// Taillard's acceleration. It works on a window of a longer order, whose jobs
// it numbers from 0. These form blocks of one vector each, in which every job
// has a lane of its own. Lanes have 16 bits where no time can overflow them.
type Inserter struct {
	shop       *flow.Shop
	set        simd.Set
	jobs       []int32 // of the window, as the shop numbers them
	head, tail []int32 // less offset
	offset     int32
	halves     int // 1 for two lanes in a word, else 0

	// What a kernel reads and writes. A value is a word with the same number in
	// each of its lanes, and the job after the last marks both ends of the order.
	order []int32
	times []uint32 // by job: its number and its times, as values
	own   []uint32 // by block: the jobs' numbers and their times, as vectors
	links []uint32 // by job before, job after and machine: setups, as values
	into  []uint32 // by block, job before and machine: setups, as vectors
	out   []uint32 // by block, job after and machine
	heads []uint32 // a vector for each machine, then zeros
	tails []uint32 // by place from the last: zeros, then a vector for each machine
	spans []uint32 // the mark for no move, the least spans, then the spans by place

	firstHeads []uint32
	scalar     scalarScratch
}

// Move puts a job before the one at Place, counted in the order as it stands.
type Move struct {
	Job   int32
	Place int
	Span  int32 // the makespan afterwards
}

// NewInserter prepares for windows of up to the given number of jobs. With
// setups, the window must be the whole order. NoWait is not supported.
func NewInserter(shop *flow.Shop, size int, set simd.Set) *Inserter {
	m, blocks := shop.Machines, (size+Width-1)/Width
	in := &Inserter{
		shop: shop, set: set,
		order: make([]int32, size+2*margin),
		times: make([]uint32, (size+1)*(m+1)),
		own:   aligned[uint32](blocks * (m + 1)),
		heads: aligned[uint32](m + 1), firstHeads: aligned[uint32](m + 1),
		tails: aligned[uint32]((size + 1) * (m + 1)),
		spans: aligned[uint32](size + 3),
	}
	if shop.Rule == flow.Setups && set != simd.Go {
		in.links = make([]uint32, len(shop.Links))
		in.into, in.out = aligned[uint32](blocks*(size+1)*m), aligned[uint32](blocks*(size+1)*m)
	}
	return in
}

// Load sets the window. head is when each machine is left by the jobs before
// it, and tail is how long those after it take from their start on each machine.
func (in *Inserter) Load(jobs, head, tail []int32) {
	in.jobs = append(in.jobs[:0], jobs...)
	in.head, in.tail = lowered(head), lowered(tail)
	in.offset = slices.Min(head) + slices.Min(tail)
	in.halves = 0
	if in.shop.Horizon(jobs)+int64(slices.Max(in.head))+int64(slices.Max(in.tail)) < math.MaxUint16 {
		in.halves = 1
	}
	fill(in.spans[:Width], math.MaxInt32|uint32(in.halves)<<31)
	if in.set == simd.Go {
		return
	}
	m := in.shop.Machines
	for k := range m {
		fill(in.firstHeads[k*Width:][:Width], in.value(in.head[k]))
		fill(in.tails[(k+1)*Width:][:Width], in.value(in.tail[k]))
	}
	in.loadTimes()
}

func (in *Inserter) loadTimes() {
	m := in.shop.Machines
	clear(in.own)
	clear(in.times)
	for j, job := range in.jobs {
		own := in.own[j/in.Lanes()*(m+1)*Width:]
		in.times[j*(m+1)] = in.value(int32(j + 1))
		in.put(own, j, int32(j+1))
		for k, time := range in.shop.Job(job) {
			in.times[j*(m+1)+k+1] = in.value(time)
			in.put(own[(k+1)*Width:], j, time)
		}
	}
}

// LoadSetups follows Load in a shop with setups. It is a long job, so it is done
// in parts: one for each job before, and one for the start of the order.
func (in *Inserter) LoadSetups(from int) {
	if in.set == simd.Go {
		return
	}
	m, n := in.shop.Machines, len(in.jobs)
	for to := range n + 1 {
		for k, setup := range in.shop.Link(in.global(int32(from)), in.global(int32(to))) {
			in.links[(from*(n+1)+to)*m+k] = in.value(setup)
			if to < n {
				in.put(in.into[((to/in.Lanes()*(n+1)+from)*m+k)*Width:], to, setup)
			}
			if from < n {
				in.put(in.out[((from/in.Lanes()*(n+1)+to)*m+k)*Width:], from, setup)
			}
		}
	}
}

// Lanes is the number of jobs in a block.
func (in *Inserter) Lanes() int { return Width << in.halves }

// Blocks is the number of blocks in the window.
func (in *Inserter) Blocks() int { return (len(in.jobs) + in.Lanes() - 1) / in.Lanes() }

// Insert finds the best place for a job that the order lacks.
func (in *Inserter) Insert(order []int32, job int32, rng *rand.Rand) Move {
	if in.set == simd.Go {
		in.reset()
		in.scanJob(order, job)
	} else {
		in.scan(order, int(job)/in.Lanes())
	}
	return in.bestPlace(len(order), job, rng)
}

// BestMove finds the best other place for any of a block's jobs that the order
// holds. Its Span is math.MaxInt32 if there is none.
func (in *Inserter) BestMove(order []int32, block int, rng *rand.Rand) Move {
	in.scan(order, block)
	least, best, ties := in.get(in.spans, 0), int32(-1), 0
	for _, job := range order {
		if int(job)>>(4+in.halves) != block {
			continue
		}
		switch span := in.get(in.spans[Width:], int(job)); {
		case span < least:
			least, best, ties = span, job, 1
		case span == least && best >= 0:
			if ties++; rng.IntN(ties) == 0 {
				best = job
			}
		}
	}
	if best < 0 {
		return Move{Span: math.MaxInt32}
	}
	return in.bestPlace(len(order), best, rng)
}

func (in *Inserter) bestPlace(length int, job int32, rng *rand.Rand) Move {
	least, ties := in.get(in.spans[Width:], int(job)), 0
	move := Move{Job: job, Span: least + in.offset}
	for place := range length + 1 {
		if in.get(in.spans[(place+2)*Width:], int(job)) == least {
			if ties++; ties == 1 || rng.IntN(ties) == 0 {
				move.Place = place
			}
		}
	}
	return move
}

func (in *Inserter) reset() { copy(in.spans[Width:2*Width], in.spans) }

func (in *Inserter) scan(order []int32, block int) {
	in.reset()
	if in.set == simd.Go {
		for _, job := range order {
			if int(job)/in.Lanes() == block {
				in.scanJob(order, job)
			}
		}
		return
	}
	mark := int32(len(in.jobs))
	in.order[0], in.order[1] = mark, mark
	after := in.order[margin+copy(in.order[margin:], order):]
	after[0], after[1] = mark, mark
	copy(in.heads, in.firstHeads)
	in.scanVectors(len(order), block)
}

// global is the shop's number for a job of the window, or for the mark.
func (in *Inserter) global(job int32) int32 {
	if int(job) == len(in.jobs) {
		return int32(in.shop.Jobs)
	}
	return in.jobs[job]
}

func (in *Inserter) value(number int32) uint32 {
	return uint32(number) | uint32(number)<<(16*in.halves)
}

// lane finds a job's lane in a vector.
func (in *Inserter) lane(job int) (word int, shift, mask uint32) {
	return job >> (in.halves & 1) & (Width - 1), uint32(job&in.halves) << 4 & 31, math.MaxUint32 >> (in.halves << 4 & 31)
}

func (in *Inserter) get(vector []uint32, job int) int32 {
	word, shift, mask := in.lane(job)
	return int32(vector[word] >> shift & mask)
}

func (in *Inserter) put(vector []uint32, job int, number int32) {
	word, shift, mask := in.lane(job)
	vector[word] = vector[word]&^(mask<<shift) | uint32(number)<<shift
}

func fill(words []uint32, word uint32) {
	for i := range words {
		words[i] = word
	}
}

func lowered(times []int32) []int32 {
	times, least := slices.Clone(times), slices.Min(times)
	for k := range times {
		times[k] -= least
	}
	return times
}
