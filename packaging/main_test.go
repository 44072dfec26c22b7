package main

import (
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEveryLinkedModuleIsListedWithItsLicence(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("the go command is not on the path")
	}
	linked, err := linkedModules()
	if err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile("../docs/licences.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(.+?)` \\|").FindAllStringSubmatch(string(page), -1) {
		listed = append(listed, row[1])
	}
	slices.Sort(listed)
	if diff := cmp.Diff(slices.Sorted(maps.Keys(linked)), listed); diff != "" {
		t.Errorf("docs/licences.md (-linked +listed):\n%s", diff)
	}

	text, err := notices(linked)
	if err != nil {
		t.Fatal(err)
	}
	for _, module := range listed {
		if !strings.Contains(string(text), "==== "+module) {
			t.Errorf("NOTICES.txt lacks %s", module)
		}
	}
}
