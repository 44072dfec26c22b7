package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// drop runs as Explorer would, and tells what was opened and whether the window waited.
func drop(t *testing.T, opening error, paths ...string) (opened []string, waited bool) {
	t.Helper()
	var console strings.Builder
	keyboard := strings.NewReader("\r\n")
	w := window{stdin: keyboard, stdout: &console, open: func(path string) error {
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
		opened = append(opened, filepath.Base(path))
		return opening
	}}
	w.run(t.Context(), paths)
	t.Log(console.String())
	return opened, keyboard.Len() == 0
}

func TestWindow(t *testing.T) {
	folder := inCleanFolder(t)
	if err := os.WriteFile("wrong.csv", []byte("Job,Mixer\nA,5\nB,-5\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	mailing, err := excelize.OpenFile(filepath.Join(repository, "templates", "template.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(mailing.SetCellStr("Settings", "B10", "manager@example.com"), mailing.SaveAs("mail.xlsx"), mailing.Close()); err != nil {
		t.Fatal(err)
	}
	in := func(name string) []string { return []string{filepath.Join(folder, name)} }
	for _, step := range []struct {
		name    string
		dropped []string
		opening error
		opens   []string
		waits   bool
	}{
		{name: "a double click opens the template", opens: []string{"template.xlsx"}},
		{name: "another leaves the first one alone", opens: []string{"template (2).xlsx"}},
		{name: "a workbook opens its result", dropped: in("template.xlsx"), opens: []string{"template.result.xlsx"}},
		{name: "a wrong one opens its problems", dropped: in("wrong.csv"), opens: []string{"wrong.result.xlsx"}, waits: true},
		{name: "what became of the mail can be read", dropped: in("mail.xlsx"), opens: []string{"mail.result.xlsx"}, waits: true},
		{name: "a missing one has only a message", dropped: in("gone.xlsx"), waits: true},
		{
			name: "without Excel the verdict stays", dropped: in("template.xlsx"), opening: errors.New("no application"),
			opens: []string{"template.result.xlsx"}, waits: true,
		},
	} {
		if opened, waited := drop(t, step.opening, step.dropped...); !slices.Equal(opened, step.opens) || waited != step.waits {
			t.Errorf("%s: opened %q, waited: %v", step.name, opened, waited)
		}
	}
}

func TestOnlyFullPathsCountAsDragged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "week.xlsx")
	if !isDragged(nil) || !isDragged([]string{path, path}) {
		t.Error("Explorer's own arguments were not recognised")
	}
	// A scheduled task has a console of its own too, and must never wait for Enter.
	if isDragged([]string{"solve", path}) || isDragged([]string{path, "--json"}) {
		t.Error("a command line was taken for a drop")
	}
}
