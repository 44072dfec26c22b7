package masked

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/flat/flattest"
	"xlsched/internal/solver/simd"
)

// costOf charges a minute of lateness with 1, and a late job with 7.
func costOf(p *shop.Problem) *cost.Sum {
	tardiness, late := cost.Term{Kind: cost.Tardiness}, cost.Term{Kind: cost.UnitPenalty}
	for _, job := range p.Jobs {
		tardiness.Due, tardiness.Weight = append(tardiness.Due, job.Due), append(tardiness.Weight, 1/float64(shop.Minute))
		late.Due, late.Weight = append(late.Due, job.Due), append(late.Weight, 7)
	}
	return &cost.Sum{Terms: []cost.Term{tardiness, late}, Setup: 0.5 / float64(shop.Minute), Broken: 1000}
}

// holdToEngine compares a lane's cost with that of the jobs that are still to be planned, and reports
// whether it could. It cannot for a plan that breaks a rule: of those, the lanes know only forbidden changeovers.
func holdToEngine(t *testing.T, e *Evaluator, lane int, line *engine.Line, plan shop.Plan) bool {
	t.Helper()
	schedule, function := line.Schedule(plan), costOf(line.Problem)
	never := slices.ContainsFunc(schedule.Violations, func(v engine.Violation) bool { return v.Rule == engine.NeverChangeover })
	if never != (e.Totals.Nevers[lane] > 0) {
		t.Errorf("%d forbidden changeovers, but the engine finds %v", e.Totals.Nevers[lane], schedule.Violations)
	}
	if schedule.Score.Broken > 0 {
		return false
	}
	want := function.Setup * float64(line.Value(schedule, shop.Objective{Measure: shop.SetupTime}))
	for job, own := range e.Shop.Jobs {
		if own.First < own.End {
			want += function.OfJob(job, schedule.Completion[job])
		}
	}
	if got := e.Cost(lane); math.Abs(got-want) > 1e-5*want+1e-3 {
		t.Errorf("cost %v, but the engine gives %v", got, want)
	}
	return true
}

// interleave gives each lane its own list, one row at a time. Rows that are equal in neighbouring lanes are shared.
func interleave(lists *[Width][]Row) (rows []Row) {
	for i := range lists[0] {
		for lane, list := range lists {
			if lane > 0 && rows[len(rows)-1].Block == list[i].Block {
				rows[len(rows)-1].Lanes |= 1 << lane
			} else {
				rows = append(rows, Row{list[i].Block, 1 << lane})
			}
		}
	}
	return rows
}

// walkOnEverySet returns the plain Go evaluator after the rows, and holds the kernels to it.
func walkOnEverySet(t *testing.T, tables *Tables, rows []Row) *Evaluator {
	t.Helper()
	gradient := make([]float32, len(tables.Shop.Machines))
	for k := range gradient {
		gradient[k] = float32(k+1) / float32(shop.Hour)
	}
	var plain *Evaluator
	var plainCosts [Width]float64
	for _, set := range simd.Available() {
		e := tables.NewEvaluator(set)
		e.SetCost(costOf(tables.Shop.Line.Problem))
		e.Walk(rows[:len(rows)/2])
		e.Walk(rows[len(rows)/2:])
		var costs [Width]float64
		e.Costs(gradient, &costs)
		if set == simd.Go {
			plain, plainCosts = e, costs
		} else if e.Totals != plain.Totals || costs != plainCosts || !slices.Equal(e.state[e.resources:], plain.state[e.resources:]) {
			t.Errorf("%v gives %v and %v, plain Go %v and %v", set, e.Totals, costs, plain.Totals, plainCosts)
		}
	}
	return plain
}

func TestLanesTimeAShopAsTheEngineDoes(t *testing.T) {
	compared, inWorkingTime := 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := flattest.Shop(rng, flattest.Mix{Jobs: 2 + rng.IntN(8), Setups: true, Breaks: true, Pools: seed%3 == 0, ManyKeys: seed%10 == 1})
		var lists [Width][]Row
		var plans [Width]shop.Plan
		for lane := range lists {
			list := flattest.List(rng, s)
			plans[lane] = s.Plan(list)
			for _, mode := range list {
				lists[lane] = append(lists[lane], Row{Block: mode})
			}
		}
		e := walkOnEverySet(t, NewShop(s), interleave(&lists))
		for lane := 0; lane < Width && len(s.Pools) == 0; lane += 5 {
			if holdToEngine(t, e, lane, s.Line, plans[lane]) {
				compared, inWorkingTime = compared+1, inWorkingTime+min(len(s.Stops), 1)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	if compared < 600 || inWorkingTime < 60 {
		t.Errorf("only %d plans were compared, %d in working time", compared, inWorkingTime)
	}
}

func TestLanesTimeALineAsTheEngineDoes(t *testing.T) {
	seen, features := map[shop.Features]int{}, []shop.Features{shop.FeatureBuffers, shop.FeatureLots, shop.FeatureParallelMachines, shop.FeatureReplanning}
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := flattest.Line(rng, 2+rng.IntN(8), seed%4 == 0)
		for j := range p.Jobs {
			p.Jobs[j].Lots = min(p.Jobs[j].Lots, 5) // so that no lot's time is rounded
		}
		line, legs := engine.NewLine(p), engine.NewLineOfLegs(p)
		if !TakesLine(legs) {
			continue
		}
		s := flat.New(legs, flattest.Horizon)
		tables := NewLine(s)
		var rows []Row
		var plans [Width]shop.Plan
		for lane := range plans {
			plans[lane] = line.Schedule(p.StartedFirst(shoptest.RandomPlan(rng, p))).Plan
			modes := make([]int32, len(s.Operations))
			for _, mode := range s.List(plans[lane]) {
				modes[s.Modes[mode].Operation] = mode
			}
			for _, job := range plans[lane].Order {
				rows = tables.AppendJob(rows, modes[s.Jobs[job].First:s.Jobs[job].End], 1<<lane)
			}
		}
		e := walkOnEverySet(t, tables, rows)
		for lane := 0; lane < Width; lane += 5 {
			compared := holdToEngine(t, e, lane, line, plans[lane])
			for _, feature := range features {
				if compared {
					seen[feature&line.Features]++
				}
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	for _, feature := range features {
		if seen[feature] < 40 {
			t.Errorf("only %d plans had %v", seen[feature], feature)
		}
	}
}

// With people and tools the lanes fill no gaps, so their timing is one that keeps the rules, though it may wait needlessly.
func TestLanesNeverTakeMorePeopleThanThereAre(t *testing.T) {
	p := shoptest.Plain([][]int{{4, 0, 0}, {0, 3, 0}, {0, 0, 2}})
	p.Overtaking, p.Crews = true, []shop.Crew{{Name: "Setters", Size: 2 * shop.OnePerson}}
	for j := range p.Jobs {
		p.Machines[j].Crew = &shop.Staff{{People: shop.OnePerson}}
		for k := range p.Machines {
			if k != j {
				p.Jobs[j].Times[k] = shop.Skip
			}
		}
	}
	s := flat.New(engine.NewLine(p), shop.Day)
	e := walkOnEverySet(t, NewShop(s), []Row{{0, All}, {1, All}, {2, All}})
	for id, want := range []shop.Time{4, 3, 5} { // the third waits for the second's setter
		if got := s.Moment(e.Passed(int32(id))[0]); got != want*shop.Minute {
			t.Errorf("operation %d ends at %v, want %d min", id, got, want)
		}
	}
}
