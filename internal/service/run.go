package service

import (
	"context"
	"io"
	"runtime"

	system "github.com/kardianos/service"
	"gopkg.in/natefinch/lumberjack.v2"
)

// A log is set aside at logSizeMB, and oldLogs of those are kept.
const (
	logSizeMB = 5
	oldLogs   = 5
)

// OpenLog gives a log file that rotates itself.
func OpenLog(path string) (io.WriteCloser, error) {
	log := &lumberjack.Logger{Filename: path, MaxSize: logSizeMB, MaxBackups: oldLogs, LocalTime: true}
	_, err := log.Write(nil) // opens it, so that a wrong path is told now and not at the first line
	return log, err
}

// Run does the service's work until the system stops it. Only Windows needs to
// be spoken to; the others send a signal, which ends ctx.
func Run(ctx context.Context, name string, work func(context.Context) error) error {
	if runtime.GOOS != "windows" || system.Interactive() {
		return work(ctx)
	}
	// Windows tells of every user's logoff in a way that Go takes for a signal to end.
	p := newProgram(context.WithoutCancel(ctx), work)
	s, err := system.New(p, &system.Config{Name: name})
	if err != nil {
		return err
	}
	return p.under(s.Run)
}

// program is the work in the shape that the library starts and stops.
type program struct {
	start  func()
	stop   context.CancelFunc
	failed chan error
	ended  chan struct{}
}

func newProgram(ctx context.Context, work func(context.Context) error) *program {
	p := &program{failed: make(chan error, 1), ended: make(chan struct{})}
	ctx, p.stop = context.WithCancel(ctx)
	p.start = func() {
		defer close(p.ended)
		if err := work(ctx); err != nil {
			p.failed <- err
		}
	}
	return p
}

// under returns as soon as the work fails, so that the process ends and the system restarts it.
func (p *program) under(manager func() error) error {
	managed := make(chan error, 1)
	go func() { managed <- manager() }()
	select {
	case err := <-p.failed:
		return err
	case err := <-managed:
		return err
	}
}

func (p *program) Start(system.Service) error {
	go p.start()
	return nil
}

func (p *program) Stop(system.Service) error {
	p.stop()
	<-p.ended
	return nil
}
