package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"xlsched/internal/batch"
)

// progressBar shows a search in a terminal, and nothing anywhere else. It uses
// plain ASCII and no escape codes, for the old Windows console.
type progressBar struct {
	terminal *os.File // nil: show nothing

	mutex   sync.Mutex
	latest  batch.Progress
	stop    chan struct{} // nil until the search has begun
	drawing sync.WaitGroup
}

func newProgressBar(out io.Writer) *progressBar {
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &progressBar{terminal: file}
	}
	return &progressBar{}
}

// show only takes note, so that a slow terminal never holds up the search.
func (p *progressBar) show(progress batch.Progress) {
	if progress.Done {
		p.finish()
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.latest = progress
	if p.terminal != nil && p.stop == nil {
		stop := make(chan struct{})
		p.stop = stop
		p.drawing.Go(func() { p.draw(progress.Limit, stop) })
	}
}

// finish wipes the bar.
func (p *progressBar) finish() {
	p.mutex.Lock()
	if p.stop != nil {
		close(p.stop)
		p.stop = nil
	}
	p.mutex.Unlock()
	p.drawing.Wait()
}

func (p *progressBar) draw(limit time.Duration, stop <-chan struct{}) {
	const spinner = -1
	length := limit.Milliseconds()
	if limit == 0 {
		length = spinner
	}
	bar := progressbar.NewOptions64(length,
		progressbar.OptionSetWriter(p.terminal),
		progressbar.OptionSetTheme(progressbar.ThemeASCII),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
	began, ticker := time.Now(), time.NewTicker(100*time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-stop:
			_ = bar.Clear()
			return
		case <-ticker.C:
			bar.Describe(p.description())
			_ = bar.Set64(min(time.Since(began).Milliseconds(), max(length-1, 0)))
		}
	}
}

func (p *progressBar) description() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.latest.Best == "" {
		return "searching"
	}
	return "best: " + p.latest.Best
}
