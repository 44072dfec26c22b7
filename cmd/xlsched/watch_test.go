package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"xlsched/internal/mail/mailtest"
)

// The whole program is killed here, in the midst of real solves.
func TestWatcherSurvivesKills(t *testing.T) {
	const drops = 8
	inCleanFolder(t)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	count := func(pattern string) int {
		found, _ := filepath.Glob(filepath.Join("plans", pattern))
		return len(found)
	}
	server := mailtest.Start(t, mailtest.Options{})
	must(os.WriteFile("mail.toml", []byte(configFor(server, "[watch]", `poll = "5ms"`, `settle = "5ms"`)), 0o644))
	must(os.Mkdir("plans", 0o777))
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range drops {
		must(os.WriteFile(filepath.Join("plans", fmt.Sprint("week", i, ".csv")), fmt.Appendf(nil, "Job,Mixer,Filler\nA,%d,7\nB,5,2\n", i+1), 0o644))
		watcher := exec.CommandContext(t.Context(), "xlsched", "watch", "plans", "--config", "mail.toml")
		must(watcher.Start())
		mailtest.Eventually(t, "the drop to be taken", func() bool { return count("*.csv") == 0 })
		time.Sleep(time.Duration(rng.IntN(150)) * time.Millisecond)
		must(watcher.Process.Kill())
		_ = watcher.Wait()
	}
	if out, err := exec.CommandContext(t.Context(), "xlsched", "watch", "plans", "--once", "--config", "mail.toml").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	ids := map[string]bool{}
	for _, message := range server.Messages() {
		ids[message.Header.Get("Message-ID")] = true
	}
	if count("results/*") != drops || count("done/*") != drops || count("failed/*") != 0 || len(ids) != drops {
		t.Errorf("%d drops gave %d results, %d originals, %d failures and %d mails",
			drops, count("results/*"), count("done/*"), count("failed/*"), len(ids))
	}
}
