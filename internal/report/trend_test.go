package report_test

import (
	"strings"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/report"
	"xlsched/internal/solver"
	"xlsched/internal/solver/search"
)

func TestTheReportSaysWhetherTheSearchWasStillImproving(t *testing.T) {
	p := line([]int{3, 6}, []int{5, 2})
	s := engine.NewLine(p).Schedule(p.Listed())
	for _, test := range []struct {
		status solver.Status
		gainAt int64
		want   string
	}{
		{solver.Feasible, 90, "was still improving when it stopped: the last third of its time gained 50%."},
		{solver.Feasible, 40, "was no longer improving when it stopped: the last 60% of its time gained less than 0.5%."},
		{solver.Feasible, 0, "was not improving when it stopped: it gained less than 0.5% on the plan that it began with."},
		{solver.Optimal, 90, ""},
	} {
		history := search.History{Used: 100, Incumbents: []search.Incumbent{{Score: engine.Score{First: 2 * s.Score.First}}, {Score: s.Score, Used: test.gainAt}}}
		r := report.Build(t.Context(), report.Input{Problem: p, Search: &solver.Result{Status: test.status, Schedule: s, History: history}})
		_, got, _ := strings.Cut(r.Quality, " The search ")
		same(t, "sentence", got, test.want)
		if improving := r.Object().Improving; (improving == nil) != (test.want == "") || improving != nil && *improving != (test.gainAt == 90) {
			t.Errorf("%+v: the JSON has %v", test, improving)
		}
		stored, err := r.Record.Encode()
		same(t, "encoding", err, nil)
		record, err := report.ParseRecord(stored)
		same(t, "parsing", err, nil)
		again, err := report.Reopen(t.Context(), report.Input{Problem: p, Given: p.Listed(), Previous: record})
		same(t, "reopening", err, nil)
		same(t, "reopened", again.Quality, r.Quality)
	}
}
