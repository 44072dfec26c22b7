//go:build !purego

package masked

// This file calls the assembly kernel that suits the instruction set, or its plain Go
// version. It is bookkeeping, and follows no published method.

import "xlsched/internal/solver/simd"

// half is the number of lanes that one call of the AVX2 kernel works on.
const half = Width / 2

func (e *Evaluator) walk(rows []Row) {
	blocks, pauses, terms, stops := &e.blocks[0].from, &e.pauses[0].start, &e.terms[0][0].due, int(e.stops())
	switch e.set {
	case simd.AVX512:
		walkAVX512(&e.state[0][0], blocks, &e.setups[0], pauses, terms, stops, &rows[0].Block, len(rows), &e.Totals.Cost[0], &laneBits[0])
	case simd.AVX2:
		for lane := 0; lane < Width; lane += half {
			walkAVX2(&e.state[0][lane], blocks, &e.setups[0], pauses, terms, stops, &rows[0].Block, len(rows), &e.Totals.Cost[lane], &laneBits[lane])
		}
	case simd.Go:
		e.walkScalar(rows)
	}
}

func (e *Evaluator) dot(sums *[Width]float32) {
	pauses, slopes := &e.pauses[0].start, &e.slopes[0].free
	switch e.set {
	case simd.AVX512:
		dotAVX512(&e.state[0][0], pauses, slopes, len(e.slopes), &sums[0])
	case simd.AVX2:
		for lane := 0; lane < Width; lane += half {
			dotAVX2(&e.state[0][lane], pauses, slopes, len(e.slopes), &sums[lane])
		}
	case simd.Go:
		e.dotScalar(sums)
	}
}

// laneBits holds each lane's bit of a mask.
var laneBits = func() (bits Vector) {
	for lane := range bits {
		bits[lane] = 1 << lane
	}
	return bits
}()
