package watch

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"xlsched/internal/config"
	"xlsched/internal/mail/mailtest"
)

// isStep tells a rename that moves a drop on from one that only reports.
func isStep(to string) bool {
	return filepath.Base(to) != statusFile && filepath.Base(filepath.Dir(to)) != filepath.Base(eventsDir)
}

// playWatcher takes a folder, a mail port and a moment. It runs once and kills
// itself at that moment, counting one before and one after each step; with
// moment 0 it watches until it is killed.
func playWatcher(args []string) {
	settings := config.Default().Mail
	settings.Host, settings.Security, settings.From, settings.To = "127.0.0.1", config.None, mailtest.User, config.List{"manager@example.com"}
	settings.Port, _ = strconv.Atoi(args[1])
	moment, _ := strconv.Atoi(args[2])
	w, _ := New(args[0], hastyConfig(args[0], settings), pretend, zerolog.Nop())
	if moment == 0 {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin) // ends if the test dies
			os.Exit(1)
		}()
		_, _ = os.Stdout.WriteString("\n")
		_ = w.Run(context.Background())
		return
	}
	pass := func() {
		if moment--; moment == 0 {
			self, _ := os.FindProcess(os.Getpid())
			_ = self.Kill()
			time.Sleep(time.Minute)
		}
	}
	w.folder.rename = func(from, to string) error {
		if isStep(to) {
			pass()
			defer pass()
		}
		return os.Rename(from, to)
	}
	_ = w.Once(context.Background())
}

func (p *plant) process(moment int) *exec.Cmd {
	return exec.CommandContext(p.Context(), p.self(), watcherRole, p.dir, fmt.Sprint(p.config.Mail.Port), fmt.Sprint(moment))
}

func TestKilledBeforeAndAfterEachStep(t *testing.T) {
	const stepsOfADrop = 7
	kills := 0
	for killed := true; killed; {
		p := newPlant(t)
		p.drop("week.xlsx", "a")
		if killed = p.process(kills+1).Run() != nil; killed {
			kills++
		}
		// The next version of the same workbook arrives before the restart, if there is room.
		want, mails := files{}.solved("week", "a"), []string{"a"}
		if !exists(p.path("week.xlsx")) {
			p.drop("week.xlsx", "b")
			want, mails = want.solved("week (2)", "b"), append(mails, "b")
		}
		p.once()
		p.expect(want)
		p.expectMails(mails...)
	}
	if kills != 2*stepsOfADrop {
		t.Errorf("%d kills, want %d", kills, 2*stepsOfADrop)
	}
}

func TestTwoWatchersKilledAtRandom(t *testing.T) {
	const kills, dropsPerKill = 30, 2
	p, want := newPlant(t), files{}
	start := func() *exec.Cmd {
		cmd := p.process(0)
		_, err := cmd.StdinPipe()
		p.must(err)
		out, err := cmd.StdoutPipe()
		p.must(err)
		p.must(cmd.Start())
		_, err = out.Read(make([]byte, 1))
		p.must(err)
		return cmd
	}
	kill := func(cmd *exec.Cmd) {
		p.must(cmd.Process.Kill())
		_ = cmd.Wait()
	}
	rng := rand.New(rand.NewPCG(5, 5))
	watchers := []*exec.Cmd{start(), start()}
	for i := range kills {
		p.dropMany(i*dropsPerKill, (i+1)*dropsPerKill, want)
		time.Sleep(time.Duration(rng.IntN(40_000)) * time.Microsecond)
		kill(watchers[i%2])
		watchers[i%2] = start()
	}
	kill(watchers[0])
	kill(watchers[1])
	p.once()
	p.expect(want)

	// SMTP cannot rule out a second copy after a kill, but it must be the same message.
	ids := map[string]string{}
	for _, message := range p.server.Messages() {
		id := message.Header.Get("Message-ID")
		if earlier, again := ids[message.Subject]; again && earlier != id {
			t.Errorf("%s was mailed as %s and as %s", message.Subject, earlier, id)
		}
		ids[message.Subject] = id
	}
	if len(ids) != kills*dropsPerKill || strings.Contains(p.status(), "Mail that is waiting") {
		t.Errorf("%d of %d were mailed:\n%s", len(ids), kills*dropsPerKill, p.status())
	}
}
