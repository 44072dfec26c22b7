package reference_test

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"xlsched/internal/xlsx/reference"
)

func TestPageIsCurrent(t *testing.T) {
	want, err := reference.Page()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../../../docs/workbook.md")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.Fields(string(want)), strings.Fields(string(got))); diff != "" {
		t.Errorf("run go generate ./internal/xlsx/reference:\n%s", diff)
	}
}
