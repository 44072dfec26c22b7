package solver_test

// This file guards the quality of plans; docs/performance.md says how to use it.

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"testing"

	"xlsched/internal/solver"
)

var record = flag.Bool("record", false, "write the values of TestQuality to "+recordedFile)

const (
	recordedFile = "testdata/quality.json"
	qualitySeeds = 8
)

// qualityRow holds the mean objective over the seeds to a recorded value.
type qualityRow struct {
	name   string
	method solver.Method
	effort int64
	// margin is in percent. At two to three times the spread between single seeds,
	// which -v prints, a change that only draws other random numbers stays within it.
	margin float64
	week   week
}

const tardiness, makespan = "weighted-tardiness", "makespan"

var qualityRows = []qualityRow{
	{"tardiness-50", solver.Anneal, 400, 1.6, week{50, 6, tardiness, []change{families(8), twoShifts, dueDates(1)}}},
	{"tardiness-150", solver.Auto, 300, 5, week{150, 8, tardiness, []change{families(10), twoShifts, dueDates(3)}}},
	{"tardiness-400", solver.Auto, 300, 3.5, week{400, 6, tardiness, []change{families(20), twoShifts, dueDates(7)}}},
	{"makespan-150", solver.Auto, 300, 1, week{150, 8, makespan, []change{families(10), twoShifts}}},
	{"makespan-deadlines", solver.Auto, 300, 1.5, week{300, 6, makespan, []change{families(30), twoShifts, deadlines}}},

	{"parallel-tardiness", solver.Auto, 300, 8, week{80, 3, tardiness, []change{families(8), threeUnits(40), twoShifts, dueDates(1)}}},
	{"parallel-makespan", solver.Auto, 300, 3.5, week{100, 2, makespan, []change{families(8), threeUnits(40)}}},
	{"lots-tardiness", solver.Auto, 300, 8, week{200, 5, tardiness, []change{families(10), lots, twoShifts, dueDates(3)}}},
	{"lots-makespan", solver.Auto, 300, 1, week{150, 5, makespan, []change{families(10), lots, twoShifts}}},
	{"buffers-tardiness", solver.Auto, 300, 9, week{200, 5, tardiness, []change{families(10), buffersAndWaits, twoShifts, dueDates(3)}}},
	{"buffers-makespan", solver.Auto, 300, 1, week{150, 5, makespan, []change{families(10), buffersAndWaits, twoShifts}}},

	{"shop-tardiness", solver.Auto, 200, 15, week{50, 5, tardiness, []change{families(6), threeUnits(20), sharedShifts, dueDates(1), ownRoutes}}},
	{"shop-overloaded", solver.Auto, 200, 5, week{100, 5, tardiness, []change{families(10), twoShifts, dueDates(1), ownRoutes}}},
	{"shop-setters", solver.Auto, 200, 4, week{60, 5, makespan, []change{families(8), threeUnits(20), setters, ownRoutes}}},
	{"hall", solver.Auto, 200, 9, week{90, 3, tardiness, []change{families(8), threeUnits(40), sharedShifts, dueDates(1), overtaking}}},
	{"job-shop", solver.Anneal, 100, 1, week{20, 15, makespan, []change{ownRoutes}}},
	{"flexible-shop", solver.Anneal, 100, 1.2, week{30, 5, makespan, []change{threeUnits(60), ownRoutes}}},

	{"textbook", solver.Auto, 100, 0.4, week{100, 20, makespan, nil}},
	{"textbook-identical-units", solver.Auto, 100, 0.3, week{60, 5, makespan, []change{threeUnits(0)}}},
	{"textbook-anneal", solver.Anneal, 300, 0.6, week{50, 20, makespan, nil}},
	{"textbook-ants", solver.Ants, 100, 3, week{25, 8, makespan, nil}},
}

func TestQuality(t *testing.T) {
	recorded := readRecorded(t)
	for _, row := range qualityRows {
		t.Run(row.name, func(t *testing.T) {
			mean, spread := meanAndSpread(row.values(t))
			if *record {
				recorded[row.name] = math.Round(10*mean) / 10
			}
			want, known := recorded[row.name]
			if !known {
				t.Fatal("no value is recorded; run this test with -record")
			}
			worse := 100 * (mean/want - 1)
			t.Logf("mean %.1f, %+.2f%% from the recorded value; spread %.2f%%", mean, worse, spread)
			switch {
			case worse > row.margin:
				t.Errorf("plans are %.1f%% worse than recorded; the margin is %v%%", worse, row.margin)
			case worse < -row.margin:
				t.Errorf("plans are %.1f%% better than recorded; run this test with -record to keep the gain", -worse)
			}
		})
	}
	if *record {
		writeRecorded(t, recorded)
	}
}

// values is the objective for each seed, in minutes.
func (row qualityRow) values(t *testing.T) []float64 {
	t.Helper()
	p, err := row.week.problem()
	if err != nil {
		t.Fatal(err)
	}
	var values []float64
	for seed := range uint64(qualitySeeds) {
		result := solver.Solve(t.Context(), p, solver.Options{Effort: row.effort, Seed: seed, Threads: 1, Method: row.method})
		if result.Schedule == nil || !result.Schedule.Score.Feasible() {
			t.Fatalf("seed %d: no plan that keeps every rule", seed)
		}
		values = append(values, p.Number(p.Objective, result.Schedule.Score.First))
	}
	return values
}

// meanAndSpread gives the standard deviation as a percentage of the mean.
func meanAndSpread(values []float64) (mean, spread float64) {
	for _, value := range values {
		mean += value / float64(len(values))
	}
	var variance float64
	for _, value := range values {
		variance += (value - mean) * (value - mean) / float64(len(values)-1)
	}
	return mean, 100 * math.Sqrt(variance) / mean
}

func readRecorded(t *testing.T) map[string]float64 {
	t.Helper()
	data, err := os.ReadFile(recordedFile)
	if err != nil {
		t.Fatal(err)
	}
	var recorded map[string]float64
	if err := json.Unmarshal(data, &recorded); err != nil {
		t.Fatal(err)
	}
	return recorded
}

// writeRecorded leaves out the values of rows that no longer exist.
func writeRecorded(t *testing.T, recorded map[string]float64) {
	t.Helper()
	kept := map[string]float64{}
	for _, row := range qualityRows {
		if value, known := recorded[row.name]; known {
			kept[row.name] = value
		}
	}
	data, err := json.MarshalIndent(kept, "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(recordedFile, append(data, '\n'), 0o644); err != nil {
		t.Fatal(err)
	}
}
