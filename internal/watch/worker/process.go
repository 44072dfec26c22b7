package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"time"

	"github.com/rs/zerolog"

	"xlsched/internal/shop"
)

// startTime is how long a worker may take to come up, on a computer that is swapping.
const startTime = 2 * time.Minute

// Process is the command that starts a worker: one that calls Serve.
type Process struct {
	Path string
	Args []string
	Log  zerolog.Logger
}

var (
	errCrashed = errors.New("the worker crashed")
	errHung    = errors.New("the worker hung")
)

// Solve has a fresh worker answer the request. A workbook that breaks the worker
// gets an Answer too, as a refusal. An error is no fault of the workbook.
func (p Process) Solve(ctx context.Context, r *Request) (*Answer, error) {
	last, err := p.run(ctx, r)
	if errors.Is(err, errCrashed) { // or was killed from outside, which would not happen twice
		last, err = p.run(ctx, r)
	}
	switch {
	case errors.Is(err, errCrashed):
		return r.failed("xlsched crashed on this workbook, twice.")
	case errors.Is(err, errHung):
		return r.failed(fmt.Sprintf("xlsched hung on this workbook, and was stopped %s past its time.", shop.Time(r.Grace.Milliseconds())))
	case err != nil:
		return nil, err
	case last.OutOfMemory:
		return r.failed(fmt.Sprintf("This workbook needs more than the %d MB of memory that the folder allows.", r.MaxMemoryMB))
	case last.Answer == nil:
		return r.failed("xlsched failed on this workbook: " + last.Error + ".")
	}
	return last.Answer, nil
}

// run returns the worker's last message, and leaves no process behind.
func (p Process) run(ctx context.Context, r *Request) (message, error) {
	cmd := exec.Command(p.Path, p.Args...)
	var stderr head
	cmd.Stderr = &stderr
	in, err := cmd.StdinPipe()
	if err != nil {
		return message{}, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return message{}, errors.Join(err, in.Close())
	}
	if err := cmd.Start(); err != nil {
		return message{}, fmt.Errorf("no worker could be started: %w", err)
	}
	go func() { _ = r.write(in) }() // fails only if the worker dies, which listen sees
	messages := decode(out)
	last, err := listen(ctx, messages, r.Grace)

	_ = cmd.Process.Kill()
	for range messages { // lets the decoder finish before Wait closes its pipe
	}
	exit := cmd.Wait()
	if err != nil && ctx.Err() == nil {
		p.Log.Error().Err(err).AnErr("exit", exit).Str("workbook", r.Name).Bytes("output", stderr).Msg("The worker gave no answer.")
	}
	return last, err
}

func decode(out io.Reader) <-chan message {
	messages := make(chan message)
	go func() {
		defer close(messages)
		for decoder := json.NewDecoder(out); ; {
			var m message
			if decoder.Decode(&m) != nil {
				return
			}
			messages <- m
		}
	}()
	return messages
}

func listen(ctx context.Context, messages <-chan message, grace time.Duration) (message, error) {
	// Time is counted in ticks, so that a computer's sleep is not taken for a hang.
	const tick = 50 * time.Millisecond
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	started := false
	for left := startTime; left > 0; {
		select {
		case <-ctx.Done():
			return message{}, ctx.Err()
		case <-ticker.C:
			left -= tick
		case m, alive := <-messages:
			switch {
			case !alive && started:
				return m, errCrashed
			case !alive:
				return m, errors.New("the worker ended before it began")
			case m.Answer != nil || m.Error != "" || m.OutOfMemory:
				return m, nil
			}
			started, left = true, m.Allow+grace
		}
	}
	if !started {
		return message{}, errors.New("the worker did not begin")
	}
	return message{}, errHung
}

// head keeps the beginning of what is written to it, which is where a panic tells its cause.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	const most = 4000
	*h = append(*h, p[:min(len(p), most-len(*h))]...)
	return len(p), nil
}
