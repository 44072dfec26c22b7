package search_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/search"
)

const (
	budget = 400_000_000 // 100 turns
	turn   = 4_000_000
	step   = 10_000
)

// In threeJobs these plans have a makespan of 13, 11 and 10 minutes.
var (
	worst  = shop.Plan{Order: []int{2, 1, 0}}
	middle = shop.Plan{Order: []int{1, 0, 2}}
	best   = shop.Plan{Order: []int{0, 1, 2}}
)

func threeJobs() *shop.Problem { return shoptest.Plain([][]int{{1, 4}, {2, 3}, {4, 2}}) }

func minutes(n int) shop.Value { return shop.Value(shop.Time(n) * shop.Minute) }

// newPortfolio starts from the worst plan, and gives each method a thread.
func newPortfolio(p *shop.Problem, methods ...search.Method) *search.Portfolio {
	portfolio := &search.Portfolio{Line: engine.NewLine(p), Start: worst, Work: budget}
	for _, method := range methods {
		portfolio.Workers = append(portfolio.Workers, search.Worker{{Method: method}})
	}
	return portfolio
}

// work spends until the search ends. The sleep lets a search by time pass, which
// takes no real time in a synctest bubble.
func work(run *search.Run) {
	for run.Spend(step) {
		time.Sleep(step)
	}
}

// budgetKinds lets a test run with a budget of work, and with one of time.
var budgetKinds = map[string]bool{"by effort": false, "by time": true}

// runSearch searches under the fake clock of synctest, where a unit of work takes
// exactly one nanosecond. If timed, the portfolio's Work becomes its Time.
func runSearch(ctx context.Context, t *testing.T, timed bool, p *search.Portfolio) (result search.Result) {
	t.Helper()
	if timed {
		p.Time, p.Work = time.Duration(p.Work), 0
	}
	synctest.Test(t, func(*testing.T) { result = p.Search(ctx) })
	return result
}

func near(got, want int64) bool { return max(got-want, want-got) <= turn }

func TestEachThreadStopsAtItsBudget(t *testing.T) {
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			method := func(run *search.Run) {
				if run.Progress() != 0 || run.Remaining() != budget {
					t.Errorf("at first: progress %g, %d remaining", run.Progress(), run.Remaining())
				}
				work(run)
				if run.Spent() < budget || run.Spent() > budget+10*step || run.Progress() != 1 || run.Remaining() != 0 || run.Spend(1) {
					t.Errorf("at last: %d spent, progress %g, %d remaining", run.Spent(), run.Progress(), run.Remaining())
				}
			}
			result := runSearch(t.Context(), t, timed, newPortfolio(threeJobs(), method, method))
			want := search.Result{Plan: worst, Score: engine.Score{First: minutes(13), Then: minutes(13)}}
			want.History = search.History{Incumbents: []search.Incumbent{{Score: want.Score}}, Used: max(result.History.Used, budget)}
			if !cmp.Equal(result, want) {
				t.Errorf("got %+v, want the start and no proof", result)
			}
		})
	}
}

func TestRemainingTimeIsTurnedIntoWorkAtTheMethodsRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var remaining int64
		portfolio := newPortfolio(threeJobs(), func(run *search.Run) {
			for run.Progress() < 0.5 && run.Spend(step) {
				time.Sleep(4 * step)
			}
			remaining = run.Remaining()
		})
		portfolio.Time, portfolio.Work = budget, 0
		portfolio.Search(t.Context())
		if !near(remaining, budget/2/4) {
			t.Errorf("%d work remains of half the time at a quarter of the speed, want %d", remaining, budget/2/4)
		}
	})
}

func TestTasksDivideTheirThreadByShare(t *testing.T) {
	shrink := func(run *search.Run) {
		run.SetShare(1)
		work(run)
	}
	cases := map[string]struct {
		worker  search.Worker
		percent []int64
	}{
		"1 to 3":            {search.Worker{{Method: work, Share: 1}, {Method: work, Share: 3}}, []int64{25, 75}},
		"no share is 1":     {search.Worker{{Method: work, Share: 0}, {Method: work, Share: 1}}, []int64{50, 50}},
		"a changed share":   {search.Worker{{Method: shrink, Share: 100}, {Method: work, Share: 4}}, []int64{20, 80}},
		"a task that ended": {search.Worker{{Method: func(*search.Run) {}, Share: 9}, {Method: work, Share: 1}}, []int64{0, 100}},
	}
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			for name, c := range cases {
				portfolio := newPortfolio(threeJobs())
				portfolio.Workers = []search.Worker{nil}
				for i, task := range c.worker {
					checked := func(run *search.Run) {
						task.Method(run)
						if want := budget * c.percent[i] / 100; !near(run.Spent(), want) {
							t.Errorf("%s: task %d spent %d, want %d", name, i, run.Spent(), want)
						}
					}
					portfolio.Workers[0] = append(portfolio.Workers[0], search.Task{Method: checked, Share: task.Share})
				}
				runSearch(t.Context(), t, timed, portfolio)
			}
		})
	}
}

func TestRemainingIsTheTasksShare(t *testing.T) {
	var remaining int64
	portfolio := newPortfolio(threeJobs())
	portfolio.Workers = []search.Worker{{
		{Method: func(run *search.Run) { remaining = run.Remaining() }, Share: 1},
		{Method: func(*search.Run) {}, Share: 3},
	}}
	portfolio.Search(t.Context())
	if remaining != budget/4 {
		t.Errorf("%d remains, want %d", remaining, budget/4)
	}
}

func TestTheFallbackRunsOnceOnAThreadWhoseTasksHaveEnded(t *testing.T) {
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			runs := 0
			portfolio := newPortfolio(threeJobs(), work, func(*search.Run) {})
			portfolio.Fallback = func(run *search.Run) {
				runs++
				run.Offer(best)
			}
			if result := runSearch(t.Context(), t, timed, portfolio); runs != 1 || result.Score.First != minutes(10) {
				t.Errorf("%d runs, ending at %+v", runs, result.Score)
			}
		})
	}
}

func TestOnlyABetterPlanBecomesTheIncumbent(t *testing.T) {
	var announced []shop.Value
	portfolio := newPortfolio(threeJobs(), func(run *search.Run) {
		for _, plan := range []shop.Plan{middle, worst, best, {Order: []int{0, 2, 1}}, middle} { // the fourth ties with best
			offered, before := plan.Clone(), run.Spent()
			if score := run.Offer(offered); score != run.Line.Score(plan) || run.Spent() == before {
				t.Errorf("offering %v gives %+v for %d work", plan, score, run.Spent()-before)
			}
			slices.Reverse(offered.Order) // the search must have kept a copy
			run.Spend(turn)
		}
	})
	portfolio.Progress = func(score engine.Score) { announced = append(announced, score.First) }
	result := portfolio.Search(t.Context())
	if want := []shop.Value{minutes(13), minutes(11), minutes(10)}; !slices.Equal(result.Plan.Order, best.Order) || !slices.Equal(announced, want) {
		t.Errorf("ends at %v after %v, want %v after %v", result.Plan.Order, announced, best.Order, want)
	}
}

func TestThreadsShareTheIncumbentAndTheHighestBound(t *testing.T) {
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			find := func(plan shop.Plan, bound shop.Value) search.Method {
				return func(run *search.Run) {
					run.Offer(plan)
					run.Bound(bound)
					run.Bound(bound - 1)
					work(run)
					if plan, _ := run.Best(); !slices.Equal(plan.Order, best.Order) || run.KnownBound() != shop.Some(minutes(9)) {
						t.Errorf("a thread knows %v with bound %v", plan.Order, run.KnownBound())
					}
				}
			}
			result := runSearch(t.Context(), t, timed, newPortfolio(threeJobs(), find(best, minutes(5)), find(middle, minutes(9))))
			if result.Score.First != minutes(10) || result.Bound != shop.Some(minutes(9)) || result.FirstIsOptimal() || result.Complete {
				t.Errorf("got %+v", result)
			}
		})
	}
}

func TestWhichProofsEndTheSearch(t *testing.T) {
	meetBound := func(run *search.Run) { run.Bound(run.Offer(best).First) }
	asIs := func(*shop.Problem) {}
	withThen := func(p *shop.Problem) { p.Then.Measure = shop.CompletionTime }
	tooLate := func(p *shop.Problem) { p.Jobs[0].Deadline = shop.Some(shop.Minute) }
	type outcome struct{ Complete, Optimal, Infeasible bool }
	cases := map[string]struct {
		change func(*shop.Problem)
		prove  search.Method
		want   outcome
	}{
		"the bound is met":             {asIs, meetBound, outcome{Complete: true, Optimal: true}},
		"met, with Then still open":    {withThen, meetBound, outcome{Optimal: true}},
		"met by a plan that is late":   {tooLate, meetBound, outcome{}},
		"proved best":                  {withThen, (*search.Run).ProveBest, outcome{Complete: true, Optimal: true}},
		"proved to be the closest":     {tooLate, (*search.Run).ProveBest, outcome{Complete: true}},
		"infeasible, but not yet near": {tooLate, (*search.Run).ProveInfeasible, outcome{Infeasible: true}},
	}
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			for name, c := range cases {
				p := threeJobs()
				c.change(p)
				var spent int64
				result := runSearch(t.Context(), t, timed, newPortfolio(p, c.prove, func(run *search.Run) {
					work(run)
					spent = run.Spent()
				}))
				got, endedEarly := outcome{result.Complete, result.FirstIsOptimal(), result.Infeasible}, spent <= 2*turn
				if got != c.want || endedEarly != c.want.Complete {
					t.Errorf("%s: %+v after %d work, want %+v", name, got, spent, c.want)
				}
			}
		})
	}
}

func TestCancellingEndsTheSearchAndKeepsALastOffer(t *testing.T) {
	for kind, timed := range budgetKinds {
		t.Run(kind, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var spent int64
			result := runSearch(ctx, t, timed, newPortfolio(threeJobs(), work, func(run *search.Run) {
				cancel()
				work(run)
				spent = run.Spent()
				run.Offer(best)
			}))
			if spent > 2*turn || result.Score.First != minutes(10) || result.Complete {
				t.Errorf("%+v after %d work", result, spent)
			}

			result = runSearch(ctx, t, timed, newPortfolio(threeJobs(), func(*search.Run) { t.Error("a method began after the end") }))
			if !slices.Equal(result.Plan.Order, worst.Order) {
				t.Errorf("a search that never began gives %v", result.Plan.Order)
			}
		})
	}
}

func TestAMethodsPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "out of order") {
			t.Errorf("recovered %q", cause)
		}
	}()
	newPortfolio(threeJobs(), func(*search.Run) { panic("out of order") }).Search(t.Context())
}

// Each thread mutates the incumbent at random, so what it tries depends on when
// it hears from the others. Neither must depend on which thread is slow.
func TestASearchByEffortRepeatsWhateverTheThreadsSpeeds(t *testing.T) {
	const threads = 3
	p := shoptest.Random(rand.New(rand.NewPCG(1, 1)), shoptest.Mix{Jobs: 40, Stages: 8})
	trace := func(seed uint64, slowThread int) (seen [threads][]shop.Value) {
		synctest.Test(t, func(t *testing.T) {
			portfolio := search.Portfolio{Line: engine.NewLine(p), Start: p.Listed(), Work: 20 * turn, Seed: seed}
			for i := range threads {
				swapJobs := func(run *search.Run) {
					for run.Spend(turn / 4) {
						if i == slowThread {
							time.Sleep(time.Second)
						}
						incumbent, _ := run.Best()
						plan, a, b := incumbent.Clone(), run.Rand.IntN(len(p.Jobs)), run.Rand.IntN(len(p.Jobs))
						plan.Order[a], plan.Order[b] = plan.Order[b], plan.Order[a]
						seen[i] = append(seen[i], run.Offer(plan).First)
					}
				}
				portfolio.Workers = append(portfolio.Workers, search.Worker{{Method: swapJobs}})
			}
			portfolio.Search(t.Context())
		})
		return seen
	}
	first := trace(1, 0)
	for slowThread := 1; slowThread < threads; slowThread++ {
		if diff := cmp.Diff(first, trace(1, slowThread)); diff != "" {
			t.Errorf("with thread %d slow:\n%s", slowThread, diff)
		}
	}
	if slices.Equal(first[0], first[1]) || cmp.Equal(first, trace(2, 0)) {
		t.Error("two threads, or two seeds, make the same random choices")
	}
}
