package batch

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"xlsched/internal/shop"
)

func TestTimeLimit(t *testing.T) {
	const s = time.Second
	blank := shop.Option[time.Duration]{}
	for _, c := range []struct {
		name     string
		options  Options
		workbook shop.Option[time.Duration]
		want     time.Duration
		capped   bool
	}{
		{"nothing is said", Options{}, blank, 10 * s, false},
		{"the config", Options{DefaultTime: 3 * s}, blank, 3 * s, false},
		{"the workbook outranks the config", Options{DefaultTime: 3 * s}, shop.Some(20 * s), 20 * s, false},
		{"the flag outranks both", Options{DefaultTime: 3 * s, Time: 30 * s}, shop.Some(20 * s), 30 * s, false},
		{"the cap", Options{MaxTime: 5 * s}, shop.Some(20 * s), 5 * s, true},
		{"no time is not the default", Options{}, shop.Some(0 * s), time.Millisecond, false},
	} {
		if got, capped := c.options.timeLimit(c.workbook); got != c.want || capped != c.capped {
			t.Errorf("%s: got %v, capped: %v", c.name, got, capped)
		}
	}
}

func TestProgressEndsWithTheBestValue(t *testing.T) {
	var mutex sync.Mutex
	var seen []Progress
	plan(t, sample(t, "bottling"), Options{Progress: func(p Progress) {
		mutex.Lock()
		defer mutex.Unlock()
		seen = append(seen, p)
	}})
	if want := []Progress{{Best: "makespan 61"}, {Done: true}}; len(seen) < 3 || !slices.Equal(seen[len(seen)-2:], want) {
		t.Errorf("got %+v", seen)
	}
}

func TestAStoppedSearchStillHasAResult(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	outcome, err := Solve(ctx, "week.xlsx", sample(t, "week"), Options{Time: time.Hour, Threads: 1, Progress: func(p Progress) {
		if p.Best != "" {
			stop()
		}
	}})
	must(t, err)
	if len(order(outcome)) != 60 || !outcome.Report.Run.Interrupted || len(outcome.Result) == 0 {
		t.Errorf("%s %+v", outcome.Report.Verdict, outcome.Report.Run)
	}
}

func TestAResultHasItsWorkbooksTitle(t *testing.T) {
	for _, name := range []string{"week 9.csv", "plans/week 9.result.xlsx", "week 9.result (2).result.XLSM"} {
		if title := (&workbook{name: name}).title(); title != "week 9" {
			t.Errorf("%s is called %q", name, title)
		}
	}
}
