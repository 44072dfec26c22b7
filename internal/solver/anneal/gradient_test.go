package anneal

import (
	"math"
	"testing"

	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/cost"
)

// The first machine is the bottleneck and jobs are far from their due dates, so
// smoothing changes little, and the slopes must be those of the engine.
func TestGradientIsWhatADelayCostsByTheEngine(t *testing.T) {
	for _, objective := range []shop.Objective{{Measure: shop.Makespan}, {Measure: shop.CompletionTime}, {Measure: shop.Tardiness, Weighted: true}} {
		p := shoptest.Plain([][]int{{60, 5}, {50, 3}, {70, 4}, {60, 2}})
		p.Objective, p.Then = objective, objective
		for j, due := range []shop.Time{-shop.Week, shop.Week, -shop.Week, -shop.Week} {
			p.Jobs[j].Due, p.Jobs[j].Weight = shop.Some(due), shop.Weight(j+1)*shop.UnitWeight
		}
		in, plan := instanceOf(p), shop.Plan{Order: p.Listed().Order, Choice: make([][]int, len(p.Jobs))}
		g := newGradient(in)
		score, _ := g.forward(plan, always)
		function := cost.New(cost.Inputs{Line: in.Line, Unit: in.MeanProcessing, PenaltyWeight: 1})
		g.backward(plan.Order, function, 0, always)
		for place, job := range plan.Order {
			p.Jobs[job].Times[0] += shop.Minute // to all later jobs, the same as a later start
			delay := instanceOf(p).Line.Score(plan).First - score.First
			p.Jobs[job].Times[0] -= shop.Minute
			want := float64(delay) / float64(shop.Minute) / function.MeanWeight(objective)
			slopes := g.at(place)
			if got := g.delayCost[place]; math.Abs(got/want-1) > 0.03 || slopes[0] < 2*slopes[1] {
				t.Errorf("%v, place %d: a delay costs %v with slopes %v; want %v, most of it on the first machine", objective, place, got, slopes, want)
			}
		}
	}
}
