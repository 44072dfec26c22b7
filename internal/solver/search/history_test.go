package search_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

func TestASearchRecordsWhenItGained(t *testing.T) {
	for _, at := range []float64{0.25, 0.9} {
		portfolio := newPortfolio(threeJobs(), func(run *search.Run) {
			for run.Spend(step) {
				if _, score := run.Best(); run.Progress() >= at && score.First > minutes(10) {
					run.Offer(best)
				}
			}
		})
		got, _ := portfolio.Search(t.Context()).History.Trend()
		want := search.Trend{LastGainAt: at}
		if at > 1-search.LastPart {
			want.LateGain = 3.0 / 13
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 0.011)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestOnlyAWorthwhileLateGainIsImproving(t *testing.T) {
	history := func(scores ...engine.Score) search.History { // over 100 units, at 0, 30, 60 and 90
		h := search.History{Used: 100}
		for i, score := range scores {
			h.Incumbents = append(h.Incumbents, search.Incumbent{Score: score, Used: int64(30 * i)})
		}
		return h
	}
	first := func(value shop.Value) engine.Score { return engine.Score{First: value} }
	late := history(first(2000), first(1500), first(1000), first(900))
	for name, test := range map[string]struct {
		history   search.History
		want      search.Trend
		improving bool
	}{
		"no gain":          {history(first(1000)), search.Trend{}, false},
		"a late gain":      {late, search.Trend{LastGainAt: 0.9, LateGain: 0.1}, true},
		"a small late one": {history(first(2000), first(1002), first(1000), first(999)), search.Trend{LastGainAt: 0.3, LateGain: 0.001}, false},
		"below zero":       {history(first(50), first(0), first(-90), first(-100)), search.Trend{LastGainAt: 0.9, LateGain: 0.1}, true},
		"deadlines met":    {history(engine.Score{Overrun: 9}, engine.Score{Overrun: 8}, engine.Score{Overrun: 7}, first(5)), search.Trend{LastGainAt: 0.9, LateGain: 1}, true},
		"continued":        {late.Then(history(first(950), first(900))), search.Trend{LastGainAt: 0.45}, false},
	} {
		got, searched := test.history.Trend()
		if diff := cmp.Diff(test.want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" || !searched || got.IsImproving() != test.improving {
			t.Errorf("%s: %+v %s", name, got, diff)
		}
	}
	if _, searched := (search.History{}).Trend(); searched {
		t.Error("no search has a trend")
	}
}
