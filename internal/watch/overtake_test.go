package watch

import (
	"context"
	"strings"
	"testing"
	"time"

	"xlsched/internal/mail/mailtest"
	"xlsched/internal/watch/worker"
)

func TestSmallWorkbooksOvertakeALongSearch(t *testing.T) {
	p := newPlant(t)
	searched := make(chan struct{})
	p.solve = func(ctx context.Context, r *worker.Request) (*worker.Answer, error) {
		if strings.HasPrefix(string(r.Data), "large") {
			select {
			case <-searched:
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
		return pretend(ctx, r)
	}
	w := p.watcher()
	w.headStart, w.trialTime = 0, 20*time.Millisecond
	stop := p.run(w)
	dropAndWait := func(name, content string) {
		p.drop(name, content)
		mailtest.Eventually(t, name+" to be taken", func() bool { return !exists(p.path(name)) })
	}
	dropAndWait("a.xlsx", "large a")
	p.drop("a.xlsx", "large a ") // a second save, which must wait for the first
	dropAndWait("b.xlsx", "large b")
	dropAndWait("small.xlsx", "small")
	mailtest.Eventually(t, "the small one's mail", func() bool { return len(p.server.Messages()) == 1 })
	dropAndWait("small.xlsx", "small ")
	p.await("done/small (2).xlsx")
	if exists(p.path("results/a.result.xlsx")) || exists(p.path("results/b.result.xlsx")) || !exists(p.path("a.xlsx")) {
		t.Error("a large workbook was cut short, or its second version was taken early")
	}

	close(searched)
	p.awaitIdle(3)
	stop()
	p.expect(files{"done/small (2).xlsx": "small ", "done/a (2).xlsx": "large a "}.
		solved("small", "small").solved("a", "large a").solved("b", "large b"))
	p.expectMails("small", "large a", "large b")
}
