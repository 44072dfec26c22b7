package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// wantFolder also shows that no temporary file is left behind.
func wantFolder(t *testing.T, folder string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(folder, entry.Name())) // a folder is listed as empty
		got[entry.Name()] = string(data)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("folder (-want +got):\n%s", diff)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWriteReplaces(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan.xlsx")
	must(t, Write(path, []byte("the first and longer one"), 0o644))
	must(t, Write(path, []byte("second"), 0o644))
	wantFolder(t, folder, map[string]string{"plan.xlsx": "second"})
}

func TestWriteKeepsPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no permission bits, and links need a privilege")
	}
	folder := t.TempDir()
	path, link := filepath.Join(folder, "plan"), filepath.Join(folder, "link")
	must(t, Write(path, []byte("old"), 0o600))
	must(t, os.Chmod(path, 0o660))
	must(t, os.Symlink(path, link))
	must(t, Write(link, []byte("new"), 0o644))
	wantFolder(t, folder, map[string]string{"plan": "new", "link": "new"})
	info, err := os.Stat(path)
	must(t, err)
	if info.Mode().Perm() != 0o660 {
		t.Errorf("permissions became %v", info.Mode())
	}
}

func TestFailedSaveLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan")
	must(t, Write(path, []byte("old"), 0o644))
	failure := errors.New("the share has gone")
	err := viaTemporary(path, []byte("new"), 0o644, func(temporary string) error {
		if name := filepath.Base(temporary); !strings.HasPrefix(name, ".") || filepath.Ext(name) != ".tmp" {
			t.Errorf("the half-written %s could be taken for a workbook", name)
		}
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	wantFolder(t, folder, map[string]string{"plan": "old"})
}

func TestErrorNamesTheTarget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "plan.xlsx")
	err := Write(path, nil, 0o644)
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), temporarySuffix) {
		t.Errorf("got %v", err)
	}
}

func TestCreateNeverReplaces(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan")
	must(t, Create(path, []byte("first"), 0o644))
	if err := Create(path, []byte("second"), 0o644); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	wantFolder(t, folder, map[string]string{"plan": "first"})
}

func TestCreateNumberedGivesEachWriterItsOwnName(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan.xlsx")
	names := make([]string, 8)
	var writers sync.WaitGroup
	for i := range names {
		writers.Go(func() {
			saved, err := CreateNumbered(path, []byte(strconv.Itoa(i)), 0o644)
			if err != nil {
				t.Error(err)
			}
			names[i] = filepath.Base(saved)
		})
	}
	writers.Wait()
	want := map[string]string{}
	for i, name := range names {
		want[name] = strconv.Itoa(i)
	}
	if len(want) != len(names) || want["plan.xlsx"] == "" || want["plan (8).xlsx"] == "" {
		t.Errorf("names are %q", names)
	}
	wantFolder(t, folder, want)
}

func TestLongPathsWithAccents(t *testing.T) {
	folder := filepath.Join(t.TempDir(), strings.Repeat("Größe ", 25)+"a", strings.Repeat("année ", 25)+"b")
	must(t, os.MkdirAll(folder, 0o755))
	must(t, Create(filepath.Join(folder, "план"), []byte("first"), 0o644))
	must(t, Write(filepath.Join(folder, "план"), []byte("second"), 0o644))
	wantFolder(t, folder, map[string]string{"план": "second"})
}
