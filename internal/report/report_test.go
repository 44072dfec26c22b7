package report_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/report"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

// twoJobs is done in 21 as listed, and in 12 with B first.
func twoJobs() *shop.Problem { return line([]int{10, 1}, []int{1, 10}) }

func TestVerdicts(t *testing.T) {
	due := func(p *shop.Problem, job int, at shop.Time) {
		p.Jobs[job].Due, p.Objective = shop.Some(at), shop.Objective{Measure: shop.Tardiness, Weighted: true}
	}
	tests := []struct {
		name   string
		with   func(p *shop.Problem)
		build  func(*testing.T, *shop.Problem) *report.Report
		status report.Status
		want   string
	}{
		{"makespan", func(*shop.Problem) {}, solved, report.Optimal,
			"2 jobs done in 12 min, 9 min sooner than as listed."},
		{"no gain", func(p *shop.Problem) { slices.Reverse(p.Jobs) }, solved, report.Optimal,
			"2 jobs done in 12 min; the order as listed is just as good."},
		{"on time", func(p *shop.Problem) { dated(p); due(p, 0, hour) }, solved, report.Optimal,
			"Both jobs on time, done Monday 06:12, 9 min sooner than as listed."},
		{"rescued", func(p *shop.Problem) { due(p, 1, 15*minute) }, solved, report.Optimal,
			"Both jobs on time (1 late as listed), done in 12 min, 9 min sooner than as listed."},
		{"late", func(p *shop.Problem) { due(p, 1, 5*minute) }, solved, report.Optimal,
			"1 of 2 jobs late, done in 12 min, with 10 min less lateness than as listed."},
		{"weighted", func(p *shop.Problem) { due(p, 1, 5*minute); p.Jobs[1].Weight *= 3 }, solved, report.Optimal,
			"1 of 2 jobs late, done in 12 min, with 62% less weighted lateness than as listed."},
		{"listed is no plan", func(p *shop.Problem) { p.Jobs[1].Position = 1 }, solved, report.Optimal,
			"2 jobs done in 12 min; the order as listed breaks 1 rule."},
		{"setups", func(p *shop.Problem) {
			changeovers(p, []shop.Time{0, hour}, []shop.Time{minute, 0})
			p.Objective.Measure = shop.SetupTime
		}, solved, report.Optimal, "2 jobs done in 13 min, with 59 min less setup time than as listed."},
		{"closest", func(p *shop.Problem) { p.Jobs[1].Deadline = shop.Some(10 * minute) }, solved, report.Infeasible,
			"The deadlines cannot all be met: the closest plan misses the deadline of B by 1 min and is done in 12 min."},
		{"as listed", func(*shop.Problem) {}, asListed, report.Feasible, "2 jobs done in 21 min."},
		{"given and broken", func(p *shop.Problem) { p.Jobs[1].Position = 1 }, asListed, report.Infeasible,
			"The order as listed breaks 1 rule; it would be done in 21 min."},
		{"contradiction", func(p *shop.Problem) { p.Jobs[0].After, p.Jobs[1].After = []int{1}, []int{0} }, solved, report.Infeasible,
			"No plan can keep every rule: the rules contradict each other."},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := twoJobs()
			test.with(p)
			r := test.build(t, p)
			same(t, "status", r.Status, test.status)
			same(t, "verdict", r.Verdict, test.want)
		})
	}
}

func TestQualitySaysOnlyWhatIsProved(t *testing.T) {
	p := twoJobs()
	schedule := engine.NewLine(p).Schedule(p.Listed())
	quality := func(status solver.Status, bound shop.Time) string {
		search := solver.Result{Status: status, Schedule: schedule, Bound: shop.Some(shop.Value(bound))}
		return report.Build(t.Context(), report.Input{Problem: p, Search: &search}).Quality
	}
	same(t, "gap, rounded up", quality(solver.Feasible, 19*minute), "At most 11% from the best possible: no plan can be done before 19 min.")
	same(t, "no bound", quality(solver.Feasible, 0), "This is the best plan that was found. It is not proven best, and a longer Time limit may improve it.")
	same(t, "a quarter of the plan", quality(solver.Feasible, 21*minute/4),
		"This is the best plan that was found, and a longer Time limit may improve it. All that is proven is that no plan can be done before 5.25 min.")
	same(t, "less than a quarter", quality(solver.Feasible, 5*minute), quality(solver.Feasible, 0))
	same(t, "proof", quality(solver.Optimal, 21*minute), "Proven best: this plan has the earliest finish.")

	p.Stages = []shop.Stage{{Name: "Both", Machines: []int{0, 1}}}
	same(t, "stages", solved(t, p).Quality, "Proven best among plans in which all machines take the jobs in one order: this plan has the earliest finish.")
}

func TestWithoutProofNothingCannot(t *testing.T) {
	p := twoJobs()
	p.Jobs[1].Deadline = shop.Some(15 * minute) // met with B first, which this search missed
	for _, schedule := range []*engine.Schedule{engine.NewLine(p).Schedule(p.Listed()), nil} {
		r := report.Build(t.Context(), report.Input{Problem: p, Search: &solver.Result{Status: solver.Unknown, Schedule: schedule}})
		same(t, "status", r.Status, report.Unknown)
		if all := r.Verdict + r.Headline + r.Quality + texts(r.Problems); strings.Contains(all, "cannot") || !strings.Contains(r.Verdict, "was found") {
			t.Error(all)
		}
	}
}

func TestClashingDeadlines(t *testing.T) {
	p := line([]int{10}, []int{10}, []int{10}, []int{10})
	for job, deadline := range []shop.Time{12, 100, 17, 60} {
		p.Jobs[job].Deadline = shop.Some(deadline * minute)
	}
	r := solved(t, p)
	same(t, "clash", r.Conflicts[0].Message(), "The deadlines of A and C cannot both be met. To meet the other, that of C would have to be 3 min later. "+
		"Move it that far, and this plan meets every deadline.")
	same(t, "reason", r.Late[0].Reason, "Waits 10 min at Mixer behind A. Its deadline clashes with that of A.")
	same(t, "bound", r.Bound.Set, false)
}

func TestContradictingRules(t *testing.T) {
	never := shop.Never
	tests := map[string]func(p *shop.Problem){
		"These rules cannot all be kept: A has position 2; C has position 2.": func(p *shop.Problem) {
			p.Jobs[0].Position, p.Jobs[1].Position, p.Jobs[2].Position = 2, 1, 2
		},
		"These rules cannot all be kept: A has position 1; A comes after B.": func(p *shop.Problem) {
			p.Jobs[0].Position, p.Jobs[0].After, p.Jobs[2].After = 1, []int{1}, []int{1}
		},
		"These rules cannot all be kept: B comes after A; C comes after B; families are kept together.": func(p *shop.Problem) {
			p.KeepFamilies, p.Jobs[0].Family, p.Jobs[2].Family = true, "Cola", "Cola"
			p.Jobs[1].After, p.Jobs[2].After = []int{0}, []int{1}
		},
		"These rules cannot all be kept: A has position 1; Mixer never changes from a to b; Mixer never changes from a to c.": func(p *shop.Problem) {
			changeovers(p, []shop.Time{0, never, never}, []shop.Time{never, 0, 0}, []shop.Time{0, 0, 0})
			p.Jobs[0].Position = 1
		},
		"B needs 20 h on Mixer in one piece, but the longest stretch between breaks there is 16 h.": func(p *shop.Problem) {
			p.Breaks, p.Jobs[1].Times[0] = []shop.Break{night}, 20*hour
		},
	}
	for want, with := range tests {
		p := line([]int{1}, []int{1}, []int{1})
		with(p)
		r := solved(t, p)
		same(t, "conflict", texts(r.Conflicts), want)
		same(t, "status", r.Status, report.Infeasible)
	}
}

func TestBrokenRulesOfAGivenOrder(t *testing.T) {
	p := line([]int{10}, []int{10}, []int{10})
	changeovers(p, []shop.Time{0, shop.Never, 0}, []shop.Time{0, 0, shop.Unset}, []shop.Time{shop.Unset, 0, 0})
	p.KeepFamilies, p.Jobs[0].Family, p.Jobs[2].Family = true, "Cola", "Cola"
	p.Jobs[0].After, p.Jobs[1].Position, p.Jobs[2].Deadline = []int{2}, 3, shop.Some(25*minute)
	p.Origins = func(ref shop.Ref) diag.Place {
		if ref == (shop.Ref{Field: shop.SetupCell, Second: 1, Third: 2}) {
			return diag.Place{Sheet: "Setups", Cell: "D3"}
		}
		return diag.Place{}
	}
	r := asListed(t, p)
	same(t, "broken", texts(r.Broken), `C is done at 30 min, 5 min after its deadline.
Mixer changes from a to b for B, which is marked never; it is timed as 0.
B stands at position 2, but its Position is 3.
A stands before C, but must come after it.
The family Cola is split: other jobs stand between A and C.`)
	same(t, "blanks", texts(r.Assumed), "This plan relies on the blank changeover from b to c on Mixer, taken as 0.")
	same(t, "blank's cell", r.Assumed[0].Place.Cell, "D3")
	same(t, "problems", len(r.Problems), 6)
}

func TestLoadsBottleneckAndCriticalPath(t *testing.T) {
	// Mixer: A 0-10, B 10-20 and blocked until 60. Filler: A 10-60 with its break, B 60-90.
	p := line([]int{10, 40}, []int{10, 30})
	p.Machines[1].Buffer = shop.Some(0)
	p.Breaks = []shop.Break{{Start: 30 * minute, Length: 10 * minute, Resume: true}}
	r := asListed(t, p)
	same(t, "Mixer", r.Utilisation[0], report.Utilisation{Name: "Mixer", Work: 20 * minute, Blocked: 30 * minute, Break: 10 * minute, Idle: 30 * minute, Busy: 0.25})
	same(t, "Filler", r.Utilisation[1], report.Utilisation{Name: "Filler", Work: 70 * minute, Break: 10 * minute, Idle: 10 * minute, Busy: 0.875})
	same(t, "bottleneck", r.Bottleneck, "Filler is the bottleneck: busy 87% of its open time. Machines before it stand blocked for 30 min because it has no room.")

	r = asListed(t, line([]int{10, 40}, []int{10, 30}))
	a, b := r.Schedule.OfJob(0), r.Schedule.OfJob(1)
	same(t, "path", [4]bool{r.Critical(a[0]), r.Critical(a[1]), r.Critical(b[0]), r.Critical(b[1])}, [4]bool{true, true, false, true})
}

func stored(t *testing.T, r *report.Report) *report.Record {
	t.Helper()
	data, err := r.Record.Encode()
	if err != nil {
		t.Fatal(err)
	}
	record, err := report.ParseRecord(data)
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func TestWhatIf(t *testing.T) {
	p := twoJobs()
	r := report.Build(t.Context(), report.Input{
		Problem: p, Given: p.Listed(), Run: report.Run{Order: report.AsSequence}, Previous: stored(t, solved(t, p)),
	})
	same(t, "verdict", r.Verdict, "2 jobs done in 21 min, 9 min later than the previous result.")
	finish := r.Figures[0]
	same(t, "previous", finish.Previous, report.Amount{Set: true, Number: 12, Time: 12 * minute, Text: "12 min"})
	same(t, "change", finish.VersusPrevious, report.Change{Sign: 1, Text: "9 min later"})
}

func TestAMovedStartKeepsThePreviousDates(t *testing.T) {
	p := twoJobs()
	dated(p)
	previous := stored(t, asListed(t, p))
	p.Clock.Start = p.Clock.Date(hour)
	r := report.Build(t.Context(), report.Input{Problem: p, Given: p.Listed(), Previous: previous})
	same(t, "previous finish", r.Figures[0].Previous.Text, "Mon 06:21")
	same(t, "change", r.Figures[0].VersusPrevious.Text, "1 h later")
}

func TestReplanNotes(t *testing.T) {
	p := line([]int{10, 10}, []int{10, 10})
	changeovers(p, []shop.Time{0, minute}, []shop.Time{0, 0})
	previous := stored(t, asListed(t, p))
	p.Machines[1].MaxWait = shop.Some(5 * minute)
	p.Past = shop.Past{Now: shop.Some(30 * minute), Started: []int{0}, Known: []shop.Known{{Finish: 10 * minute, AsPlanned: shop.Some(shop.Timing{})}}}
	r := report.Build(t.Context(), report.Input{Problem: p, Given: p.Listed(), Previous: previous})
	same(t, "notes", strings.Join(r.Replan, " "), "Planned from 30 min on, with 1 operation taken as run to plan. "+
		"2 jobs now finish later than in the previous result: A (by 20 min) and B (by 20 min).")
	setups := r.Figures[len(r.Figures)-1]
	same(t, "setups", setups.Name+setups.Previous.Text, "Setup time still to come")
	same(t, "warning", texts(r.Problems), "A waits 20 min for Filler, longer than its Max wait of 5 min: its work on Mixer can no longer be put off.")
}

func TestReopen(t *testing.T) {
	p := twoJobs()
	first := solved(t, p)
	in := report.Input{Problem: p, Given: first.Schedule.Plan, Previous: stored(t, first)}
	again, err := report.Reopen(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "lines", strings.Join(again.Lines(), "\n"), strings.Join(first.Lines(), "\n"))
	same(t, "run", again.Run, first.Run)

	rearranged, edited := in, in
	rearranged.Given, edited.Run.Fingerprint = p.Listed(), "other"
	for _, stale := range []report.Input{rearranged, edited} {
		if _, err := report.Reopen(t.Context(), stale); !errors.Is(err, report.ErrStale) {
			t.Errorf("got %v, want ErrStale", err)
		}
	}
}

func TestParseRecord(t *testing.T) {
	record, err := report.ParseRecord([]byte(`{"format":1,"run":{"version":"1.0.0","order":"best","seed":"7","elapsed_ns":5},` +
		`"status":"optimal","jobs":["A"],"finish_ms":[60000],"totals":{"makespan":60000},"added later":true}`))
	if err != nil || record.Run.Seed != 7 || record.Totals["makespan"] != 60000 {
		t.Errorf("format 1: %+v, %v", record, err)
	}
	for data, want := range map[string]string{`{"format":2,"jobs":7}`: "newer", `{"format":1,"jobs":["A"]}`: "damaged", `{`: "damaged"} {
		if _, err := report.ParseRecord([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", data, err, want)
		}
	}
}

func TestJSON(t *testing.T) {
	p := twoJobs()
	p.Clock.Unit, p.Jobs[0].Times = hour, []shop.Time{30 * minute, shop.Skip}
	p.Jobs[1].Times, p.Jobs[1].Due = []shop.Time{hour, hour}, shop.Some(2*hour)
	refused := report.Refused("", diag.List{{Severity: diag.Error, Place: diag.Place{Sheet: "Breaks", Cell: "B2"}, Text: "Wrong.", Fix: "Mend it."}})
	for r, want := range map[*report.Report]string{
		asListed(t, p): `{"status":"feasible","verdict":"1 of 2 jobs late, done in 2.5 h.","objective":"makespan","value":2.5,"bound":null,"improving":null,"overrun":0,` +
			`"sequence":["A","B"],"machines":["Mixer","Filler"],"completion":[[0.5,null],[1.5,2.5]],"operations":[` +
			`{"job":"A","machine":"Mixer","step":1,"setup_start":0,"start":0,"end":0.5,"leaves":0.5,"setup":0},` +
			`{"job":"B","machine":"Mixer","step":1,"setup_start":0.5,"start":0.5,"end":1.5,"leaves":1.5,"setup":0},` +
			`{"job":"B","machine":"Filler","step":2,"setup_start":1.5,"start":1.5,"end":2.5,"leaves":2.5,"setup":0}],` +
			`"late":[{"job":"B","by":0.5,"reason":"Waits 30 min at Mixer behind A."}],"promises":[],"advice":[],"changes":{"newly_late":[],"now_on_time":[],"added":[],"removed":[],"moved":[]},"problems":[],"reading":[],"seconds":0}`,
		refused: `{"status":"invalid","verdict":"No plan was made: the workbook has 1 problem to mend first.","objective":null,"value":null,"bound":null,"improving":null,"overrun":0,` +
			`"sequence":[],"machines":[],"completion":[],"operations":[],"late":[],` +
			`"promises":[],"advice":[],"changes":{"newly_late":[],"now_on_time":[],"added":[],"removed":[],"moved":[]},"problems":[{"severity":"error","sheet":"Breaks","cell":"B2","message":"Wrong. Mend it."}],"reading":[],"seconds":0}`,
	} {
		got, err := r.Object().Line()
		if err != nil {
			t.Fatal(err)
		}
		same(t, "JSON", string(got), want+"\n")
	}
}
