package result

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"xlsched/internal/engine"
	"xlsched/internal/report"
	"xlsched/internal/report/gantt"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/xlsx/opc/opctest"
	"xlsched/internal/xlsx/stored"
)

// bakery has an oven, whose first load is J1 and J2 from 0 to 30, and whose second is J3, after a
// cleaning, from 40 to 50. A baker tends it, and J3 has a tin.
func bakery() *shop.Problem {
	p := shoptest.Plain([][]int{{30, 5}, {20, 5}, {10, -1}})
	p.Overtaking, p.Crews, p.Tools = true, []shop.Crew{{Name: "Bakers", Size: shop.OnePerson}}, []shop.Tool{{Name: "4711", Count: 1}}
	p.NumberNames.Tools = shop.NumberCells{"4711": {Text: "4711", Number: shop.Some(4711.0)}}
	oven := &p.Machines[0]
	oven.Name, oven.Crew = "Oven", &shop.Staff{{People: shop.OnePerson}}
	oven.Oven = &shop.Oven{Holds: 2, Size: []shop.Volume{1, 1, 1}, Key: []int{0, 0, 0}}
	oven.CleanAfter, oven.Cleaning = shop.Some(35*shop.Minute), 10*shop.Minute
	p.Jobs[1].Family, p.Jobs[2].Terms = "Rye", []*shop.Terms{{Tool: shop.Some(0)}, nil}
	return p
}

func baked(t *testing.T, p *shop.Problem) *report.Report {
	t.Helper()
	plan := shop.Plan{Order: []int{0, 1, 2}, Legs: []shop.Leg{{Operations: []shop.Assignment{{Job: 0}, {Job: 1}}}}}
	return report.Build(t.Context(), report.Input{Problem: p, Given: plan})
}

func TestALoadIsOneBarThatEachOfItsJobsHighlights(t *testing.T) {
	p := bakery()
	p.Jobs[1].Due = shop.Some(shop.Minute)
	r := baked(t, p)
	f := opctest.Load(t, written(t, planners(t), r))
	rows := opctest.Must(f.GetRows("Gantt", raw))(t)
	if got := rows[headRows][labelColumns]; got != "! J2, J1" {
		t.Errorf("the load is named %q", got)
	}
	minutes := func(n int, look gantt.Look) []string { return slices.Repeat([]string{look.Style().Fill.Hex()}, n) }
	rest := slices.Concat(minutes(10, gantt.CleaningLook), minutes(10, r.Gantt.LookOf(r.Schedule.PlaceOf(2))))
	late, yellow := minutes(30, r.Gantt.LookOf(r.Schedule.PlaceOf(1))), slices.Repeat([]string{gantt.HighlightColour.Hex()}, 30)
	for typed, load := range map[string][]string{"": late, "J": late, "j1": yellow, "J2": yellow, "Rye": yellow} {
		opctest.Check(t, f.SetCellValue("Gantt", stored.HighlightCell, typed))
		if diff := cmp.Diff(slices.Concat(load, rest), fillsOf(t, f, 0)); diff != "" {
			t.Error(typed, diff)
		}
	}
	crew, tool := rows[headRows+2], rows[headRows+3]
	if crew[1] != "Bakers (1)" || !slices.Equal(fillsOf(t, f, 2), minutes(50, gantt.FullLook)) || tool[1] != "4711" || tool[labelColumns+30] != "J3" {
		t.Errorf("the crew is %q, and the tool %q", crew, tool)
	}
}

func TestWorkListsSayWhatToDo(t *testing.T) {
	p := bakery()
	p.Jobs[0].Name, p.Jobs[1].Name, p.Carried = "=1+1", "007", []string{"Task", "Note"}
	for j := range p.Jobs {
		p.Jobs[j].Carried = []shop.Extra{{Text: "mine"}, {}}
	}
	p.Jobs[2].Carried[1].Text = "rush"
	f := opctest.Load(t, written(t, planners(t), baked(t, p)))
	var got []string
	for _, row := range opctest.Must(f.GetRows("Work lists", raw))(t) {
		got = append(got, strings.TrimRight(strings.Join(row, "|"), "|"))
	}
	want := []string{
		"List|Start|End|Task|Job|Task (yours)|Family|Step|With|Load|Tool|From|Next",
		"Oven|Oven: 3 operations and 1 setup, until 50 min",
		"Oven|0|30|Work|=1+1|mine||1 of 2|Bakers|1|||M2",
		"Oven|0|30|Work|007|mine|Rye|1 of 2|Bakers|1|||M2",
		"Oven|30|40|Cleaning|||||Bakers|2",
		"Oven|40|50|Work|J3|mine||1 of 1|Bakers|2|4711||finished",
		"Oven||||Note: rush",
		"M2|M2: 2 operations, until 40 min",
		"M2|30|35|Work|=1+1|mine||2 of 2||||Oven|finished",
		"M2|35|40|Work|007|mine|Rye|2 of 2||||Oven|finished",
		"Bakers|Bakers: 3 operations and 1 setup, until 50 min",
		"Bakers|0|30|Work|=1+1|mine||1 of 2|Oven|1|||M2",
		"Bakers|0|30|Work|007|mine|Rye|1 of 2|Oven|1|||M2",
		"Bakers|30|40|Cleaning|||||Oven|2",
		"Bakers|40|50|Work|J3|mine||1 of 1|Oven|2|4711||finished",
		"Bakers||||Note: rush",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for cell, isText := range map[string]bool{"E3": true, "E4": true, "K6": false} {
		kind := opctest.Must(f.GetCellType("Work lists", cell))(t)
		if (kind == excelize.CellTypeInlineString || kind == excelize.CellTypeSharedString) != isText {
			t.Errorf("%s has the type %d", cell, kind)
		}
	}
}

func TestTheLoadChartHasCrewsAndTools(t *testing.T) {
	chart := opctest.Part(t, written(t, planners(t), baked(t, bakery())), "xl/charts/chart1.xml")
	for _, name := range []string{"Oven", "Bakers (crew)", "4711 (tool)", "Cleaning"} {
		if !strings.Contains(chart, "<v>"+name+"</v>") {
			t.Errorf("the chart lacks %s", name)
		}
	}
}

func TestWorkListsAreReplacedOrKeptAsOtherSheetsAre(t *testing.T) {
	r, input := baked(t, bakery()), []string{"Processing Times"}
	first := written(t, planners(t), r)
	second := written(t, first, r)
	wantTabs(t, second, planTabs, input)
	if !bytes.Equal(second, written(t, second, r)) {
		t.Error("the result changes when it is written again")
	}
	edited := func(sheet, cell, formula string) []byte {
		return opctest.Edit(t, first, func(f *excelize.File) { opctest.Check(t, f.SetCellFormula(sheet, cell, formula)) })
	}
	wantTabs(t, written(t, edited("Work lists", "D3", "1"), r), planTabs, []string{"Work lists (notes)"}, input)

	own := opctest.Edit(t, planners(t), func(f *excelize.File) { opctest.Must(f.NewSheet("Work lists"))(t) })
	renamed := slices.Replace(slices.Clone(planTabs), len(planTabs)-2, len(planTabs)-1, "Work lists (plan)")
	wantTabs(t, written(t, written(t, own, r), r), renamed, input, []string{"Work lists"})
}

func TestRandomShopsHaveEveryOperationOnTheirSheets(t *testing.T) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := shoptest.Random(rng, shoptest.Mix{Jobs: 6, Stages: 3, Core: true, Real: true, Shop: true, Replan: seed%4 < 2})
		if seed%2 == 1 {
			p.Clock.Start = monday
		}
		r := report.Build(t.Context(), report.Input{Problem: p, Given: shoptest.RandomLegs(rng, engine.NewLine(p))})
		f := opctest.Load(t, written(t, planners(t), r))
		var got, want []string
		for _, row := range records(t, f, "Work lists") {
			if isMachine := !strings.HasPrefix(row["List"], "Crew"); isMachine && strings.HasPrefix(row["Task"], "Work") {
				var start shop.Time // blank where Progress gave only the end
				if row["Start"] != "" {
					start = momentIn(t, row["Start"], p.Clock)
				}
				got = append(got, fmt.Sprint(row["List"], row["Job"], row["Step"], start, momentIn(t, row["End"], p.Clock)))
			}
		}
		checkLoadNumbers(t, f)
		chart := opctest.Must(f.GetRows("Gantt", raw))(t)
		for _, op := range r.Schedule.Operations {
			job := p.Jobs[op.Job].Name
			if op.Timed() && op.End > p.Past.Now.Value {
				step := fmt.Sprint(op.Step+1, " of ", len(r.Schedule.OfJob(op.Job)))
				want = append(want, fmt.Sprint(p.Machines[op.Machine].Name, job, step, op.WorkStart, op.End))
			}
			if op.Status == engine.Planned && !strings.Contains(laneTexts(r, chart, op.Machine), job) && !strings.Contains(chart[0][labelColumns], " on ") {
				t.Errorf("seed %d: %s has no bar on %s", seed, job, p.Machines[op.Machine].Name)
			}
		}
		slices.Sort(got)
		slices.Sort(want)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("seed %d: %s", seed, diff)
		}
	}
}

func checkLoadNumbers(t *testing.T, f *excelize.File) {
	t.Helper()
	loads := map[string]string{} // by job and step
	for _, row := range records(t, f, "Operations") {
		loads[row["Job"]+"/"+row["Step"]] = row["Load"]
	}
	for _, row := range records(t, f, "Work lists") {
		if step, _, isWork := strings.Cut(row["Step"], " of "); isWork && loads[row["Job"]+"/"+step] != row["Load"] {
			t.Errorf("Operations has the load %q for %v", loads[row["Job"]+"/"+step], row)
		}
	}
}

// laneTexts joins all that a machine's lanes say.
func laneTexts(r *report.Report, rows [][]string, machine int) string {
	first := headRows
	for k := range machine {
		first += len(r.Gantt.Lanes(k))
	}
	return strings.Join(slices.Concat(rows[first:first+len(r.Gantt.Lanes(machine))]...), " ")
}

func TestANarrowPageIsTakenOnlyToKeepAListWhole(t *testing.T) {
	for _, test := range []struct {
		width, rows float64
		landscape   bool
	}{{700, 25, false}, {1000, 25, true}, {1000, 55, false}, {1000, 200, true}, {1300, 55, true}} {
		if got := pageForLists(test.width, []float64{test.rows * rowHeight}); got != (page{wide: 1, landscape: test.landscape}) {
			t.Errorf("%+v: got %+v", test, got)
		}
	}
}
