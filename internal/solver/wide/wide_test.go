package wide

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/cost"
	"xlsched/internal/solver/simd"
)

func always(int) bool { return true }

func randomChain(rng *rand.Rand, jobs, machines int) *shop.Problem {
	for {
		p := shoptest.Random(rng, shoptest.Mix{Jobs: jobs, Stages: machines, Core: true, Rules: rng.IntN(3) > 0, Replan: rng.IntN(4) == 0})
		p.Past.Prepared = nil
		if Takes(p) {
			return p
		}
	}
}

func costOf(p *shop.Problem) *cost.Sum {
	tardiness, late := cost.Term{}, cost.Term{Kind: cost.UnitPenalty}
	for _, job := range p.Jobs {
		tardiness.Due, tardiness.Weight = append(tardiness.Due, job.Due), append(tardiness.Weight, float64(job.Weight)/1e6)
		late.Due, late.Weight = append(late.Due, job.Deadline), append(late.Weight, 500)
	}
	return &cost.Sum{Terms: []cost.Term{tardiness, late}, Setup: 1e-3, Broken: 1e4}
}

// rowsOf gives each lane its own order of the first jobs, and the rest in common.
func rowsOf(rng *rand.Rand, jobs []int) []Row {
	rows, mixed := make([]Row, len(jobs)), rng.IntN(len(jobs)+1)
	for lane := range Width {
		order := slices.Clone(jobs)
		rng.Shuffle(mixed, func(i, j int) { order[i], order[j] = order[j], order[i] })
		for place, job := range order {
			rows[place][lane] = int32(job)
		}
	}
	return rows
}

// engineCost is a lane's cost and free times by the engine. It reports false
// for an order with a block that fits nowhere, which the lanes do not time alike.
func engineCost(line *engine.Line, function *cost.Sum, gradient []float32, order []int, from int) (float64, []shop.Time, bool) {
	schedule, state, walker, cost := line.Schedule(shop.Plan{Order: order}), line.Start(), line.NewWalker(), 0.0
	for place, job := range order {
		walker.Step(state, job, nil)
		if place < from {
			continue
		}
		cost += function.OfJob(job, schedule.Completion[job])
		for _, id := range schedule.OfJob(job) {
			cost += function.Setup * float64(schedule.Operations[id].Setup)
		}
	}
	for _, v := range schedule.Violations {
		if v.Rule == engine.FitsNoShift {
			return 0, nil, false
		}
		if v.Rule == engine.NeverChangeover && slices.Index(order, v.Job) >= from {
			cost += function.Broken
		}
	}
	for k, slope := range gradient {
		cost += float64(slope) * float64(state.Free(k)-line.Calendar(k).Closed(0, state.Free(k)))
	}
	return cost, state.Times(), true
}

// dividesAllTimes reports whether the lanes need no rounding. Processing times
// are the only ones that a random problem may give in less than whole minutes.
func dividesAllTimes(unit shop.Time, p *shop.Problem) bool {
	for _, job := range p.Jobs {
		if slices.ContainsFunc(job.Times, func(time shop.Time) bool { return time != shop.Skip && time%unit != 0 }) {
			return false
		}
	}
	return shop.Minute%unit == 0
}

func randomGradient(rng *rand.Rand, machines int) (gradient []float32) {
	for range machines {
		gradient = append(gradient, rng.Float32()/1e3)
	}
	return gradient
}

func (e *Evaluator) freeTimes(lane int) (free []shop.Time) {
	for _, state := range e.lanes {
		free = append(free, shop.Time(state.free[lane])*e.unit)
	}
	return free
}

func (e *Evaluator) run(function *cost.Sum, prefix []int, rows []Row, gradient []float32) (costs [Width]float64) {
	e.SetCost(function)
	for _, job := range prefix {
		e.Advance(job)
	}
	e.Begin()
	e.Walk(rows)
	e.Costs(gradient, &costs)
	return costs
}

func TestLanesAgreeWithTheEngine(t *testing.T) {
	compared := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := randomChain(rng, 2+rng.IntN(12), 1+rng.IntN(6))
		line, function, order := engine.NewLine(p), costOf(p), shoptest.RandomPlan(rng, p).Order
		laid, started := NewLine(line, 3*shop.Day, always), len(p.Past.Started)
		from := started + rng.IntN(len(order)-started+1)
		rows, gradient := rowsOf(rng, order[from:]), randomGradient(rng, len(p.Machines))
		var plain [Width]float64
		for _, set := range simd.Available() {
			e := laid.NewEvaluator(set)
			costs := e.run(function, order[started:from], rows, gradient)
			if set == simd.Go {
				plain = costs
			} else if costs != plain {
				t.Fatalf("seed %d: %v gives %v, Go gives %v", seed, set, costs, plain)
			}
			for lane := range Width {
				for i := range rows {
					order[from+i] = int(rows[i][lane])
				}
				if want, free, timed := engineCost(line, function, gradient, order, from); timed && dividesAllTimes(laid.unit, p) && slices.Max(free) <= 3*shop.Day {
					compared++
					if got := e.freeTimes(lane); !slices.Equal(got, free) || math.Abs(costs[lane]-want) > 1e-5*want {
						t.Fatalf("seed %d, %v, lane %d: free at %v for %v, want %v for %v", seed, set, lane, got, costs[lane], free, want)
					}
				}
			}
		}
	}
	if compared < 4000 {
		t.Errorf("only %d orders could be compared", compared)
	}
}

func TestTimesTooLongForALaneAreRoundedAndDoNotWrap(t *testing.T) {
	p := shoptest.Plain([][]int{{900_000, 700_000}, {800_000, 950_000}, {990_000, 10}})
	p.Jobs[0].Times[0]++
	line := engine.NewLine(p)
	want := float64(line.Score(p.Listed()).First)
	laid := NewLine(line, shop.Time(3*want), always)
	for _, set := range simd.Available() {
		e := laid.NewEvaluator(set)
		e.Begin()
		e.Walk([]Row{Same(0), Same(1), Same(2)})
		var costs [Width]float64
		e.Costs([]float32{0, 1}, &costs)
		if laid.unit == 1 || math.Abs(costs[0]/want-1) > 1e-6 {
			t.Errorf("%v: makespan %v, in units of %d ms; want about %v, in a larger unit", set, costs[0], laid.unit, want)
		}
	}
}

func TestLanesDeclineWhatTheyDoNotModel(t *testing.T) {
	changes := map[string]func(p *shop.Problem){
		"buffer":   func(p *shop.Problem) { p.Machines[1].Buffer = shop.Some(1) },
		"max wait": func(p *shop.Problem) { p.Machines[1].MaxWait = shop.Some(shop.Hour) },
		"lots":     func(p *shop.Problem) { p.Machines[1].InLots = true },
		"branch":   func(p *shop.Problem) { p.Stages[1].FedBy = nil },
		"stage":    func(p *shop.Problem) { p.Stages = []shop.Stage{{Machines: []int{0, 1}}} },
		"new type": func(p *shop.Problem) { p.Machines[0].Type = 1 << 20 },
	}
	for name, change := range changes {
		p := shoptest.Plain([][]int{{1, 2}, {3, 4}})
		change(p)
		if Takes(p) {
			t.Errorf("the lanes take a line with a %s", name)
		}
	}
}

func TestLanesDeclineTooManySteps(t *testing.T) {
	const jobs = 3000
	p := shoptest.Plain(slices.Repeat([][]int{{1}}, jobs))
	setups := &shop.StepSetups{Time: make([]shop.Time, jobs), Step: make([]int, jobs)}
	p.Machines[0].StepSetups = setups
	for steps, want := range map[int]bool{300: true, jobs: false} {
		for job := range jobs {
			setups.Step[job] = job % steps
		}
		if Takes(p) != want {
			t.Errorf("%d steps: taken %t, want %t", steps, !want, want)
		}
	}
}

// BenchmarkSixteenOrders times 16 orders of 40 jobs on 20 machines, half of the
// places differing between them, with each instruction set and with the engine.
func BenchmarkSixteenOrders(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 5))
	p := shoptest.Random(rng, shoptest.Mix{Jobs: 40, Stages: 20, Core: true})
	p.Breaks = []shop.Break{{Start: 8 * shop.Hour, Length: shop.Hour, Period: 9 * shop.Hour}}
	line, order := engine.NewLine(p), p.Listed().Order
	rows := make([]Row, len(order))
	for place := range rows {
		for lane := range Width {
			rows[place][lane] = int32(place)
			if place < len(order)/2 {
				rows[place][lane] = int32((place + lane) % (len(order) / 2))
			}
		}
	}
	b.Run("engine", func(b *testing.B) {
		for b.Loop() {
			for range Width {
				line.Score(shop.Plan{Order: order})
			}
		}
	})
	for _, set := range simd.Available() {
		b.Run(set.String(), func(b *testing.B) {
			e := NewLine(line, shop.Week, always).NewEvaluator(set)
			e.SetCost(costOf(p))
			for b.Loop() {
				e.Begin()
				e.Walk(rows)
			}
		})
	}
}
