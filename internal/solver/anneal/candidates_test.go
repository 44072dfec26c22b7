package anneal

import (
	"math"
	"testing"

	"xlsched/internal/solver/random"
	"xlsched/internal/solver/wide"
)

func TestAMoveIsAcceptedWithTheProbabilityOfMetropolis(t *testing.T) {
	const temperature, draws = 2, 20_000
	generator := random.Source(1)
	for _, delta := range []float64{-1, 1, 4} {
		accepted := 0
		for range draws {
			var c candidates
			c.reset(0)
			c.add(0, temperature*generator.Exponential())
			accepted += c.metropolis(&[wide.Width]float64{7, 7 + delta}, 0)
		}
		if got, want := float64(accepted)/draws, min(math.Exp(-delta/temperature), 1); math.Abs(got-want) > 0.01 {
			t.Errorf("delta %v is accepted with probability %v, want %v", delta, got, want)
		}
	}
}
