package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/flow/flowtest"
	"xlsched/internal/solver/simd"
)

// randomPool has had jobs taken and put back, the same for every set.
func randomPool(round int, set simd.Set) (*Pool, *rand.Rand) {
	rng := rand.New(rand.NewPCG(4, uint64(round)))
	n, m := 1+rng.IntN(50), 1+rng.IntN(6)
	s := flowtest.Random(rng, flow.Rule(round%2), n, m, int32([]int{9, flow.Limit / (n + m)}[rng.IntN(2)]))
	pool, taken := NewPool(s, set), flowtest.Shuffled(rng, s)[:rng.IntN(n)]
	for _, job := range taken {
		pool.Take(job)
	}
	for _, job := range taken[:len(taken)/2] {
		pool.PutBack(job)
	}
	return pool, rng
}

func randomLine(rng *rand.Rand, s *flow.Shop) []Machine {
	line := make([]Machine, s.Machines+1)
	for k, free := range s.Front(flowtest.Shuffled(rng, s)[1:]) {
		line[k] = Machine{free, rng.Int32N(free + 1)}
	}
	return line
}

func isOpen(open []uint16, column int) bool { return open[column/Width]>>(column%Width)&1 == 1 }

func TestBoundsFollowTheRecursion(t *testing.T) {
	for round := 0; round < 600; round += 2 {
		for _, set := range simd.Available() {
			pool, rng := randomPool(round, set)
			shops := [2]*flow.Shop{pool.shop, pool.shop.Mirror()}
			lines := [2][]Machine{randomLine(rng, shops[0]), randomLine(rng, shops[1])}
			ends, last := [2]Children{pool.NewChildren(), pool.NewChildren()}, lines[0][pool.shop.Machines-1]
			cutoff := last.Free + last.Rest + 3
			pool.Bounds(lines[0], lines[1], cutoff, &ends)
			for end, s := range shops {
				for column := range len(ends[end].Open) * Width {
					want := cutoff
					if column < len(pool.Jobs()) {
						if want = plainBound(s, lines[end], pool.Jobs()[column]); ends[end].Bounds[column] != want {
							t.Fatalf("round %d, %v: bound %d, want %d", round, set, ends[end].Bounds[column], want)
						}
					}
					if isOpen(ends[end].Open, column) != (want < cutoff) {
						t.Fatalf("round %d, %v: wrong bit for column %d", round, set, column)
					}
				}
			}
		}
	}
}

func plainBound(s *flow.Shop, line []Machine, job int32) (bound int32) {
	front := make([]int32, s.Machines)
	for k := range front {
		front[k] = line[k].Free
	}
	s.Append(front, 0, job)
	for k, time := range s.Job(job) {
		bound = max(bound, front[k]-time+line[k].Rest)
	}
	return bound
}

func TestRanksAreTheSameOnEverySet(t *testing.T) {
	for round := range 600 {
		var first []float32
		for _, set := range simd.Available() {
			pool, rng := randomPool(round, set)
			g := &Guide{
				Back: rng.IntN(2) == 0, Line: randomLine(rng, pool.shop), Bias: pool.NewColumns(),
				Base: rng.Float32(), Slope: rng.Float32(), Penalty: rng.Float32(), Target: rng.Int32N(400),
			}
			for range pool.shop.Machines {
				g.Weights = append(g.Weights, rng.Float32()-0.3)
			}
			for column := range g.Bias {
				g.Bias[column] = rng.Float32()
			}
			g.Cutoff = pool.rankScalar(g, pool.shop.Job(pool.Jobs()[0]), g.Base+g.Bias[0])
			ranks := pool.NewColumns()
			open := pool.Rank(g, ranks, pool.NewChildren().Open)
			ranks = ranks[:len(pool.Jobs())]
			if set == simd.Go {
				first = ranks
			} else if !slices.Equal(ranks, first) {
				t.Fatalf("round %d: %v gives %v, Go %v", round, set, ranks, first)
			}
			for column := range len(open) * Width {
				if isOpen(open, column) != (column < len(ranks) && ranks[column] < g.Cutoff) {
					t.Fatalf("round %d, %v: wrong bit for column %d", round, set, column)
				}
			}
		}
	}
}
