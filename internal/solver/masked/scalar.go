package masked

// This file is the engine's recursion (Kupriyanov et al. 2026; see docs/model.md) as the
// vector kernels run it, but in plain Go and one lane after another.
//
// The conversions to float32 keep the compiler from fusing a multiply and an add, so that
// every processor gives the same costs.

import (
	"math/bits"

	"xlsched/internal/solver/flat"
)

// lane is one lane of the state.
type lane struct {
	*Evaluator

	number int
}

func (l lane) at(place int32) *int32 { return &l.state[place/vectorSize][l.number] }

func (e *Evaluator) walkScalar(rows []Row) {
	for _, row := range rows {
		b := &e.blocks[row.Block]
		for rest := row.Lanes; rest != 0; rest &= rest - 1 {
			lane{e, bits.TrailingZeros32(rest)}.visit(b)
		}
	}
}

func (l lane) visit(b *block) {
	free, key, arrival := l.at(b.machine), l.at(b.machine+vectorSize), *l.at(b.from)
	setup := l.setups[b.column+*key]
	if setup == flat.Never {
		setup = 0
		l.Totals.Nevers[l.number]++
	}
	l.Totals.Setups[l.number] += setup
	*key = b.key
	end := max(*free+setup, arrival+setup&b.waitsForJob) + b.time
	if b.flags != 0 {
		end = l.placeBlocks(b, *free, arrival, setup)
	}
	if b.flags&isUnlimited == 0 {
		*free = end
	}
	if b.flags&joinsQueue != 0 {
		l.join(b.queue, end)
	}
	*l.at(b.to) = end + b.transfer
	if b.term != flat.None {
		l.charge(b.term, end)
	}
}

// placeBlocks times the setup and the work, and returns the end.
func (l lane) placeBlocks(b *block, free, arrival, setup int32) int32 {
	if b.flags&setsUpAhead == 0 {
		free = max(free, arrival)
	}
	if b.tool != flat.None {
		free = max(free, *l.at(b.tool))
	}
	begin, length := free, b.time+setup
	if b.flags&setsUpApart != 0 {
		free, length = l.place(b.setupCrew, b.setupCursor, free, setup), b.time
	}
	end := l.place(b.crew, b.cursor, max(free, arrival), length)
	if b.tool != flat.None {
		l.take(b.tool, begin, end)
	}
	return end
}

// place returns the end of a block. A pause either lengthens the block, if work may resume
// after it, or puts the whole block after it.
func (l lane) place(crew, cursor, start, length int32) int32 {
	if length == 0 {
		return start
	}
	if crew != flat.None {
		start = max(start, *l.at(crew))
	}
	end := start + length
	if cursor != flat.None {
		for i := l.firstEndingAfter(cursor, start); end > l.pauses[i].start; i++ {
			if p := &l.pauses[i]; p.resume != 0 {
				end += p.end - max(p.start, start)
			} else {
				start, end = p.end, p.end+length
			}
		}
	}
	if crew != flat.None {
		l.take(crew, start, end)
	}
	return end
}

// firstEndingAfter moves a cursor to the first pause that ends after t, and returns its index.
func (l lane) firstEndingAfter(cursor, t int32) int32 {
	i := *l.at(cursor) / pauseSize
	for l.pauses[i-1].end > t {
		i--
	}
	for l.pauses[i].end <= t {
		i++
	}
	*l.at(cursor) = i * pauseSize
	return i
}

// take gives a block the member of a pool who has been free for the shortest time. The
// members stay sorted by when they are free.
func (l lane) take(member, start, end int32) {
	for ; *l.at(member) != endOfList; member += vectorSize {
		if own, next := l.at(member), *l.at(member + vectorSize); next > start {
			*own = min(next, max(*own, end))
		}
	}
}

// join drops the oldest time of a queue, and adds one.
func (l lane) join(queue, leave int32) {
	for ; *l.at(queue + vectorSize) != endOfList; queue += vectorSize {
		*l.at(queue) = *l.at(queue + vectorSize)
	}
	*l.at(queue) = leave
}

func (l lane) charge(job, end int32) {
	l.Totals.Latest[l.number] = max(l.Totals.Latest[l.number], end)
	if cursor := l.stops(); cursor != flat.None {
		end += l.pauses[l.firstEndingAfter(cursor, end-1)].closed
	}
	for _, t := range l.terms[job] {
		l.Totals.Cost[l.number] += float32(float32(min(max(end-t.due, 0), t.limit)) * t.weight)
	}
}

// dotScalar is the dot product of the slopes with the machines' working times.
func (e *Evaluator) dotScalar(sums *[Width]float32) {
	for _, s := range e.slopes {
		for number := range sums {
			l := lane{e, number}
			worked := *l.at(s.free)
			if s.cursor != flat.None {
				p := &e.pauses[l.firstEndingAfter(s.cursor, worked)]
				worked = min(worked, p.start) - p.closed
			}
			sums[number] += float32(float32(worked) * s.weight)
		}
	}
}
