package report_test

import (
	"strings"
	"testing"
	"time"

	"xlsched/internal/diag"
	"xlsched/internal/report"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver"
)

const (
	minute = shop.Minute
	hour   = shop.Hour
)

// line has jobs A, B, C... on Mixer, Filler and Packer, with times in minutes.
func line(times ...[]int) *shop.Problem {
	p := shoptest.Plain(times)
	for j := range p.Jobs {
		p.Jobs[j].Name = string(rune('A' + j))
	}
	for k := range p.Machines {
		p.Machines[k].Name = []string{"Mixer", "Filler", "Packer"}[k]
	}
	p.Stages = shop.Chain(p.Machines)
	return p
}

// dated starts the plan on a Monday at 06:00.
func dated(p *shop.Problem) { p.Clock.Start = time.Date(2026, 1, 5, 6, 0, 0, 0, time.UTC) }

// night runs from 22:00 to 06:00 in a dated plan.
var night = shop.Break{Name: "Night", Start: -8 * hour, Length: 8 * hour, Period: shop.Day}

// changeovers gives Mixer a matrix, in which each job is its own key.
func changeovers(p *shop.Problem, matrix ...[]shop.Time) {
	setups := &shop.Setups{Matrix: matrix}
	for j := range p.Jobs {
		setups.Keys, setups.KeyOf = append(setups.Keys, strings.ToLower(p.Jobs[j].Name)), append(setups.KeyOf, j)
	}
	p.Machines[0].Setups = setups
	p.Machines[0].Type |= shop.Changeover
}

func asListed(t *testing.T, p *shop.Problem) *report.Report {
	t.Helper()
	return report.Build(t.Context(), report.Input{Problem: valid(t, p), Given: p.Listed()})
}

func solved(t *testing.T, p *shop.Problem) *report.Report {
	t.Helper()
	result := solver.Solve(t.Context(), valid(t, p), solver.Options{Effort: 500, Threads: 1})
	return report.Build(t.Context(), report.Input{Problem: p, Search: &result})
}

func valid(t *testing.T, p *shop.Problem) *shop.Problem {
	t.Helper()
	if problems := p.Validate(); problems.HasErrors() {
		t.Fatal(problems)
	}
	return p
}

func same[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func texts(list diag.List) string {
	var all []string
	for _, d := range list {
		all = append(all, d.Text)
	}
	return strings.Join(all, "\n")
}
