package report_test

import (
	"slices"
	"strings"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/report"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

func TestAnOverloadIsToldWithItsWork(t *testing.T) {
	p := line(slices.Repeat([][]int{{60}}, 50)...)
	for j := range p.Jobs {
		p.Jobs[j].Deadline = shop.Some(40 * shop.Hour)
	}
	r := report.Build(t.Context(), report.Input{Problem: p, Search: &solver.Result{Status: solver.Unknown, Schedule: engine.NewLine(p).Schedule(p.Listed())}})
	same(t, "status", r.Status, report.Infeasible)
	want := "and 42 more cannot all be met. They need at least 50 h of work on Mixer between 0 min and 2,400 min, which is 10 h more than there is time for."
	if len(r.Conflicts) != 1 || !strings.HasSuffix(r.Conflicts[0].Text, want) {
		t.Errorf("got %s", texts(r.Conflicts))
	}
}
