package lanes

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// When avo runs out of AVX2's sixteen registers it takes those of AVX-512. That
// passes every other test on a processor that has both.
func TestAVX2KernelsKeepToTheirRegisters(t *testing.T) {
	files, err := filepath.Glob("*.s")
	if err != nil || len(files) == 0 {
		t.Fatalf("no assembly found: %v", err)
	}
	beyond := regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`)
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if register := beyond.Find(text); register != nil {
			t.Errorf("%s uses %s", file, register)
		}
	}
}
