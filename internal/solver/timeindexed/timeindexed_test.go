package timeindexed

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/search"
)

var seeds = flag.Uint64("seeds", 400, "how many random problems each property test tries")

func unlimited(int) bool { return true }

// randomProblem mixes all features. Every other one is a shop.
func randomProblem(rng *rand.Rand, seed uint64, jobs, stages int) *shop.Problem {
	p := shoptest.Random(rng, shoptest.Mix{
		Jobs: jobs, Stages: stages, Shop: seed%2 == 0, Core: seed%17 > 0, Rules: seed%3 > 0, Real: seed%7 < 4, Replan: seed%5 == 0, Cleaning: seed%11 < 3,
	})
	p.Objective = shop.Objective{Measure: shop.CompletionTime, Weighted: rng.IntN(2) == 0}
	if p.HasDueDates() {
		p.Objective.Measure = []shop.Measure{shop.CompletionTime, shop.CompletionTime, shop.Tardiness, shop.LateJobs}[rng.IntN(4)]
	}
	return p
}

// alone runs Bound with no other method.
func alone(t *testing.T, line *engine.Line, work int64) (bound shop.Option[shop.Value], spent int64) {
	t.Helper()
	start := line.Problem.Listed()
	if line.Routes() != nil {
		start = line.WithAllLegs(start)
	}
	method := func(run *search.Run) {
		Bound(run)
		spent = run.Spent()
	}
	portfolio := search.Portfolio{Line: line, Start: start, Work: work, Workers: []search.Worker{{{Method: method}}}}
	return portfolio.Search(t.Context()).Bound, spent
}

// enumerate reports false if there are too many plans.
func enumerate(line *engine.Line) (best engine.Score, finished bool) {
	if line.Routes() != nil {
		return shoptest.BestOfAllLegs(line, 4000)
	}
	if shoptest.CountPlans(line.Problem) > 800 {
		return best, false
	}
	best.Broken = math.MaxInt
	for plan := range shoptest.Plans(line.Problem) {
		if score := line.Score(plan); score.Better(best) {
			best = score
		}
	}
	return best, true
}

// A bound that is often exact leaves an error no room to hide.
func TestBoundHoldsAgainstEnumerationAndIsOftenExact(t *testing.T) {
	t.Parallel()
	stated, exact := 0, 0
	for seed := range *seeds {
		rng := rand.New(rand.NewPCG(seed, 1))
		line := engine.NewLine(randomProblem(rng, seed, 2+rng.IntN(3), 1+rng.IntN(3)))
		best, finished := enumerate(line)
		if !finished || !best.Feasible() {
			continue
		}
		bound, _ := alone(t, line, 8_000_000>>rng.IntN(4))
		if !bound.Set {
			continue
		}
		if bound.Value > best.First {
			t.Fatalf("seed %d, %v: the bound is %d, but %+v can be had", seed, line.Problem.Objective, bound.Value, best)
		}
		stated++
		if bound.Value == best.First {
			exact++
		}
	}
	if stated < int(*seeds)/3 || exact < stated/8 {
		t.Errorf("%d bounds were stated, and %d were exact", stated, exact)
	}
}

// relaxationAndPlan draws a plan and a grid. It returns nil if the plan breaks a rule.
func relaxationAndPlan(t *testing.T, rng *rand.Rand, p *shop.Problem) (*relaxation, *engine.Schedule) {
	t.Helper()
	line, plan := engine.NewLine(p), shoptest.RandomPlan(rng, p)
	if line.Routes() != nil {
		plan = shoptest.RandomLegs(rng, line)
	}
	schedule := line.Schedule(plan)
	if schedule.Score.Broken > 0 {
		return nil, nil
	}
	until := slices.Max(schedule.Completion) * shop.Time(2+rng.IntN(5)) / 4
	r := newRelaxation(engine.NewLineOfLegs(p), until, 1+rng.IntN(2000)>>rng.IntN(7), unlimited)
	if r == nil {
		t.Fatal("no relaxation, though there is a plan")
	}
	return r, schedule
}

// The relaxation's claim, on grids of any tick and length: a job that keeps to the slots in
// which a plan gives it its machines can cost as little as it does in that plan.
func TestEveryPlanLiesOnTheGrid(t *testing.T) {
	t.Parallel()
	checked := 0
	for seed := range 4 * *seeds {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := randomProblem(rng, seed, 1+rng.IntN(5), 1+rng.IntN(5))
		r, schedule := relaxationAndPlan(t, rng, p)
		if r == nil {
			continue
		}
		d, line := newDual(r, unlimited), r.line
		for i, j := range r.jobs {
			priceAllBut(d, &j, schedule)
			d.timings[i].cost = mostCost // for the widest windows
			least, _ := d.solve(i, j.release, 0)
			alone, inPlan := line.Add(p.Objective, 0, j.index, j.earliest, 0), line.Add(p.Objective, 0, j.index, schedule.Completion[j.index], 0)
			if got := r.bound(least) - r.base; got > inPlan-alone {
				t.Fatalf("seed %d, job %d, tick %v: it costs %d on the grid, and %d in the plan", seed, j.index, r.grid.tick, got, inPlan-alone)
			}
			checked++
		}
	}
	if checked < int(*seeds) {
		t.Errorf("only %d jobs were checked", checked)
	}
}

// priceAllBut gives every slot the highest price, but for those of a job's operations.
func priceAllBut(d *dual, j *job, schedule *engine.Schedule) {
	for _, m := range slices.Concat(j.steps...) {
		prices := slices.Repeat([]float64{mostCost}, m.slots+1)
		for _, id := range schedule.OfJob(j.index) {
			if op := &schedule.Operations[id]; op.Status == engine.Planned && op.Machine == m.machine {
				clear(prices[m.slotAt[d.grid.tickAt(op.SetupStart)]:m.slotAt[d.grid.tickAt(op.End)]])
			}
		}
		if !d.machines[m.machine].hasPrices() {
			clear(prices)
		}
		d.prices[m.machine].set(prices, 0)
	}
}

func TestDualValueIsThatOfTheJobsTimingsSlotBySlot(t *testing.T) {
	t.Parallel()
	for seed := range *seeds / 4 {
		rng := rand.New(rand.NewPCG(seed, 4))
		r := newRelaxation(engine.NewLineOfLegs(randomProblem(rng, seed, 4, 3)), 8*shop.Hour, 100, unlimited)
		if r == nil {
			continue
		}
		d, b := newDual(r, unlimited), r.buckets(rng.IntN(4))
		prices := make([]float64, len(r.machines)*b.perMachine)
		for i := range prices {
			prices[i] = float64(rng.Int64N(mostCost >> 10))
		}
		got, _ := d.evaluate(prices, b, 0)
		priceOf := func(machine, from, to int) (sum int64) {
			for slot := from; slot < to; slot++ {
				sum += int64(prices[machine*b.perMachine+slot/b.width()])
			}
			return sum
		}
		lowestPrice := func(k, period int) int64 {
			return lowestInPeriod(r.machines[k], period, func(slot int) int64 { return priceOf(k, slot, slot+1) })
		}
		var want int64
		for k, m := range r.machines {
			want -= priceOf(k, m.from, m.to)
			for period := range m.periods.count {
				want -= lowestPrice(k, period) * int64(m.periods.refund)
			}
		}
		for _, timing := range d.timings {
			want += timing.cost
			for _, taken := range timing.blocks {
				want += priceOf(taken.machine, taken.start, taken.end)
				if period := taken.start >> r.machines[taken.machine].periods.shift; taken.family != nil {
					want += lowestPrice(taken.machine, period) * int64(taken.shares[period]) >> shareBits
				}
			}
		}
		if got != want {
			t.Fatalf("seed %d: the value is %d, want %d", seed, got, want)
		}
	}
}

// lowestInPeriod is 0 for a period without slots.
func lowestInPeriod(m machine, period int, price func(slot int) int64) int64 {
	var prices []int64
	for slot := m.from; slot < m.to; slot++ {
		if slot>>m.periods.shift == period {
			prices = append(prices, price(slot))
		}
	}
	if prices == nil {
		return 0
	}
	return slices.Min(prices)
}

// The first setup is done while the operators are away, so the jobs end at 70 and 110.
func TestASetupNeedNotKeepTheBreaksOfTheWorksCrew(t *testing.T) {
	p := shoptest.Plain([][]int{{10}, {10}})
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	p.Crews = []shop.Crew{{Name: "Operators", Size: shop.OnePerson}}
	p.Breaks = []shop.Break{{Length: shop.Hour, Crews: []int{0}}}
	m := &p.Machines[0]
	m.Crew, m.SetupCrew = &shop.Staff{{People: shop.OnePerson}}, &shop.Staff{}
	m.StepSetups = &shop.StepSetups{Time: []shop.Time{30 * shop.Minute, 30 * shop.Minute}, Step: []int{0, 1}}
	if bound, _ := alone(t, engine.NewLine(p), 10_000_000); !bound.Set || bound.Value > shop.Value(180*shop.Minute) {
		t.Errorf("the bound is %v, want at most 180 minutes", bound)
	}
}

// On one machine the shortest job first is best.
func TestBoundNearlyReachesTheOptimumOfOneMachineWithNights(t *testing.T) {
	t.Parallel()
	var times [][]int
	for job := range 30 {
		times = append(times, []int{10 + 2*job})
	}
	p := shoptest.Plain(times)
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	p.Breaks = []shop.Break{{Start: 8 * shop.Hour, Length: 16 * shop.Hour, Period: shop.Day, Resume: true}}
	line := engine.NewLine(p)
	best := line.Score(p.Listed()).First
	if bound, _ := alone(t, line, 60_000_000); bound.Value < best*9/10 || bound.Value > best {
		t.Errorf("the bound is %d, and the optimum %d", bound.Value, best)
	}
}

func TestBoundKeepsToItsBudgetAndRepeats(t *testing.T) {
	t.Parallel()
	const work = 40_000_000
	p := shoptest.Random(rand.New(rand.NewPCG(1, 3)), shoptest.Mix{Jobs: 60, Stages: 5})
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	bound, spent := alone(t, engine.NewLine(p), work)
	if !bound.Set || spent > work/budgetDivisor*5/4 {
		t.Errorf("bound %v after %d of %d work", bound, spent, work)
	}
	if again, _ := alone(t, engine.NewLine(p), work); again != bound {
		t.Errorf("a second run gives %v, not %v", again, bound)
	}
}

func TestOtherObjectivesAndUnknownFeaturesAreDeclined(t *testing.T) {
	p := shoptest.Plain([][]int{{10}, {20}})
	if bound, _ := alone(t, engine.NewLine(p), 10_000_000); bound.Set {
		t.Errorf("makespan gets the bound %d", bound.Value)
	}
	p.Objective = shop.Objective{Measure: shop.CompletionTime}
	if bound, _ := alone(t, engine.NewLine(p), 10_000_000); bound.Value <= shop.Value(30*shop.Minute) {
		t.Errorf("completion time gets the bound %v, want more than the jobs' own 30 minutes", bound)
	}
	shoptest.AddUnknownFeature(p)
	if bound, _ := alone(t, engine.NewLine(p), 10_000_000); bound.Set {
		t.Errorf("an unknown feature gets the bound %d", bound.Value)
	}
}
