package diag_test

import (
	"testing"

	"xlsched/internal/diag"
)

func TestNearestSuggestsOnlyLikelySlips(t *testing.T) {
	names := []string{"Filler", "Capper", "Labeller"}
	for typed, want := range map[string]string{"filer": "Filler", "Labeler": "Labeller", "Oven": "", "x": ""} {
		if got, found := diag.Nearest(typed, names); got != want || found != (want != "") {
			t.Errorf("Nearest(%q) = %q, %t; want %q", typed, got, found, want)
		}
	}
}

func TestErrorsComeFirst(t *testing.T) {
	var list diag.List
	list.Note(diag.Place{}, "Read as minutes.")
	if list.HasErrors() {
		t.Error("a note counts as an error")
	}
	list.Error(diag.Place{Sheet: "Setups", Cell: "A1"}, "No such machine.", "Check its name.")
	if got, want := list.Sorted()[0].String(), "error: Setups!A1: No such machine. Check its name."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
