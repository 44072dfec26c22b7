//go:build !windows

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"xlsched/internal/report"
)

func TestCtrlCStillWritesThePlan(t *testing.T) {
	inCleanFolder(t)
	week := filepath.Join(repository, "samples", "week.xlsx")
	command := exec.CommandContext(t.Context(), "xlsched", week, "--time", "1h", "--threads", "1", "--json", "--verbose", "-o", "out.xlsx")
	var stdout bytes.Buffer
	command.Stdout = &stdout
	log, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	if line, _ := bufio.NewReader(log).ReadString('\n'); !strings.Contains(line, "read") {
		t.Fatalf("the log begins %q", line)
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, log)
	_ = command.Wait() // so early, the plan may still miss a deadline

	var got report.Object
	if err := json.Unmarshal(stdout.Bytes(), &got); err != nil || len(got.Sequence) != 60 {
		t.Fatalf("%v: %s", err, &stdout)
	}
	if code, _, stderr := call(t, "check", "out.xlsx", "--order", "sequence"); code != exitOK {
		t.Errorf("the result cannot be read: %s", stderr)
	}
}
