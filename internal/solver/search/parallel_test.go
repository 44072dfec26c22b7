package search_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// spend works for so many steps, and reports whether it was allowed to.
func spend(run *search.Run, steps int) bool {
	for range steps {
		if !run.Spend(step) {
			return false
		}
		time.Sleep(step)
	}
	return true
}

func TestForEachRunsEveryPartOnceOnEveryThread(t *testing.T) {
	for name, timed := range budgetKinds {
		threadsOf, finished, spent, seen := make([][]int, 30), false, int64(0), shop.Value(0)
		owner := func(run *search.Run) {
			finished = run.ForEach(len(threadsOf), func(part *search.Run, i int) bool {
				threadsOf[i] = append(threadsOf[i], part.Thread())
				goOn := spend(part, 200)
				if part.Thread() == 2 {
					part.Offer(best)
				}
				return goOn
			})
			_, score := run.Best()
			spent, seen = run.SpentOnAllThreads(), score.First
		}
		runSearch(t.Context(), t, timed, newPortfolio(threeJobs(), owner, work, work))
		threads := slices.Concat(threadsOf...)
		if !finished || slices.ContainsFunc(threadsOf, func(ran []int) bool { return len(ran) != 1 }) || !slices.Contains(threads, 1) || !slices.Contains(threads, 2) {
			t.Errorf("%s: finished %t, on the threads %v", name, finished, threadsOf)
		}
		if spent < 30*200*step || seen != minutes(10) {
			t.Errorf("%s: the owner counts a work of %d, and sees a makespan of %d", name, spent, seen)
		}
	}
}

func TestForEachFailsWithAnyOfItsParts(t *testing.T) {
	endless := func(run *search.Run) bool { return spend(run, math.MaxInt) }
	long := func(run *search.Run) bool { return spend(run, 2000) }
	failing := func(run *search.Run) bool { return !long(run) }
	cases := map[string]struct {
		parts       []func(*search.Run) bool
		wholeBudget bool
	}{
		"the owner's part fails":    {[]func(*search.Run) bool{failing, endless}, false},
		"another thread's fails":    {[]func(*search.Run) bool{long, failing}, false},
		"another thread's outlasts": {[]func(*search.Run) bool{long, endless}, true},
	}
	for kind, timed := range budgetKinds {
		for name, c := range cases {
			finished, progress := true, 0.0
			owner := func(run *search.Run) {
				finished = run.ForEach(len(c.parts), func(part *search.Run, i int) bool { return c.parts[i](part) })
				progress = run.Progress()
			}
			p := newPortfolio(threeJobs(), owner, work)
			p.Workers[0] = append(p.Workers[0], search.Task{Method: work})
			runSearch(t.Context(), t, timed, p)
			if finished || progress > 0.5 != c.wholeBudget {
				t.Errorf("%s, %s: finished %t at %.2f of the budget", name, kind, finished, progress)
			}
		}
	}
}

func TestSubtreesReachesEveryLeafOnce(t *testing.T) {
	const leaves = 1000
	type span struct{ from, to int }
	for threads := 1; threads <= 3; threads++ {
		visits, parts := make([]int, leaves), make([]int, threads)
		p := newPortfolio(threeJobs(), func(run *search.Run) {
			children := func(s span) ([]span, bool) {
				if s.to-s.from == 1 {
					visits[s.from]++
					return nil, true
				}
				cut := s.from + 1 + (s.to-s.from-2)/5
				return []span{{s.from, cut}, {cut, s.to}}, run.Spend(1)
			}
			search.Subtrees(run, span{0, leaves}, children, func(part *search.Run, s span) bool {
				parts[part.Thread()]++
				for leaf := s.from; leaf < s.to; leaf++ {
					visits[leaf]++
				}
				return part.Spend(step)
			})
		})
		p.Workers, p.Turn = append(p.Workers, make([]search.Worker, threads-1)...), step
		p.Search(t.Context())
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 || slices.Min(parts) == 0 {
			t.Errorf("%d threads: %d to %d visits, in %v parts", threads, slices.Min(visits), slices.Max(visits), parts)
		}
	}
}

func TestForecastExtrapolatesPastRoundsOfLikeSize(t *testing.T) {
	var f search.Forecast
	f.Add(10, 100)
	f.Add(11, 200)
	if got := f.Work(20); !math.IsInf(got, 1) {
		t.Errorf("two like rounds give %g", got)
	}
	f.Add(12, 1000)
	f.Add(13, 900)
	if got := f.Work(17); math.Abs(got-25_000) > 1 { // five times the work for every two
		t.Errorf("got %g, want 25000", got)
	}
}
