package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"xlsched/internal/diag"
	"xlsched/internal/report"
)

// answer is a case's entry in expected.json, found by enumerating every plan.
type answer struct {
	Status      report.Status
	Objective   string
	Value       float64
	Overrun     float64
	Sheet, Cell string
	Listed      *struct {
		Value      float64
		Completion [][]*float64
	}
}

var closely = cmpopts.EquateApprox(0, 1e-6)

func TestEveryCaseGivesItsAnswer(t *testing.T) {
	cases := filepath.Join(repository, "testdata", "cases")
	data, err := os.ReadFile(filepath.Join(cases, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var answers map[string]answer
	if err := json.Unmarshal(data, &answers); err != nil {
		t.Fatal(err)
	}
	if files, _ := filepath.Glob(filepath.Join(cases, "*", "*")); len(files) != len(answers) {
		t.Errorf("%d cases have %d answers", len(files), len(answers))
	}
	inCleanFolder(t)
	for _, name := range slices.Sorted(maps.Keys(answers)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, want := filepath.Join(cases, name), answers[name]
			if want.Status == report.Invalid {
				checkRefusal(t, path, want)
				return
			}
			checkBest(t, path, want)
			if want.Listed != nil {
				checkListed(t, path, want)
			}
		})
	}
}

func solved(t *testing.T, args ...string) (int, report.Object) {
	t.Helper()
	code, stdout, stderr := call(t, append([]string{"solve", "--json", "--advice", "no", "-o", t.TempDir()}, args...)...)
	var object report.Object
	if err := json.Unmarshal([]byte(stdout), &object); err != nil || object.Result == "" {
		t.Fatalf("exit code %d, %v\n%s%s", code, err, stdout, stderr)
	}
	return code, object
}

func checkRefusal(t *testing.T, path string, want answer) {
	t.Helper()
	code, got := solved(t, path)
	if code != exitWrong || got.Status != report.Invalid || len(got.Problems) == 0 {
		t.Fatalf("exit code %d, status %s, problems %v", code, got.Status, got.Problems)
	}
	if first := got.Problems[0]; first.Severity != diag.Error || first.Sheet != want.Sheet || first.Cell != want.Cell {
		t.Errorf("got %v, want an error at %s!%s", first, want.Sheet, want.Cell)
	}
}

func checkBest(t *testing.T, path string, want answer) {
	t.Helper()
	code, got := solved(t, path, "--effort", "20000", "--threads", "1")
	if got.Value == nil {
		t.Fatalf("no plan: %s %v", got.Verdict, got.Problems)
	}
	wantCode, wantBound := exitOK, &want.Value
	if want.Status == report.Infeasible {
		wantCode, wantBound = exitNoPlan, nil
	}
	found := answer{Status: got.Status, Objective: *got.Objective, Value: *got.Value, Overrun: got.Overrun, Listed: want.Listed}
	if diff := cmp.Diff(want, found, closely) + cmp.Diff(wantBound, got.Bound, closely); diff != "" || code != wantCode {
		t.Errorf("exit code %d (-want +got):\n%s", code, diff)
	}

	if !strings.Contains(filepath.Base(path), "stage") && !strings.Contains(filepath.Base(path), "units") {
		return
	}
	// The result is an input too, and its Sequence sheet holds the choice of machines.
	_, again := solved(t, got.Result, "--order", "sequence")
	if diff := cmp.Diff(got.Completion, again.Completion); diff != "" {
		t.Errorf("the result's own sequence is timed differently (-first +again):\n%s", diff)
	}
}

func checkListed(t *testing.T, path string, want answer) {
	t.Helper()
	_, got := solved(t, path, "--order", "listed")
	if diff := cmp.Diff(&want.Listed.Value, got.Value, closely) + cmp.Diff(want.Listed.Completion, got.Completion, closely); diff != "" {
		t.Errorf("as listed (-want +got):\n%s", diff)
	}
}
