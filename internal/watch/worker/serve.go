package worker

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"syscall"
	"time"
)

// message is a line from the worker. All but the last only allow time.
type message struct {
	Allow       time.Duration `json:",omitempty"`
	Answer      *Answer       `json:",omitempty"`
	Error       string        `json:",omitempty"`
	OutOfMemory bool          `json:",omitempty"`
}

// Serve is the worker's process: it reads one request and writes the answer.
// The caller must then exit, for the work may still be running.
func Serve(in io.Reader, out io.Writer, work Work) error {
	// Ctrl-C and a service manager signal the watcher and its worker alike. A
	// worker that stopped its search then would pass off a hasty plan as the result.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM)

	r, err := readRequest(in)
	if err != nil {
		return fmt.Errorf("read the request: %w", err)
	}
	var mu sync.Mutex
	send := func(m message) error {
		mu.Lock()
		defer mu.Unlock()
		return json.NewEncoder(out).Encode(m)
	}
	if err := send(message{}); err != nil { // from here on, a crash is the workbook's doing
		return err
	}
	last := make(chan message, 1)
	go func() {
		answer, err := work(context.Background(), r, func(d time.Duration) { _ = send(message{Allow: d}) })
		if err != nil {
			last <- message{Error: err.Error()}
			return
		}
		last <- message{Answer: answer}
	}()
	orphaned := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, in) // the watcher holds the pipe open for as long as it lives
		close(orphaned)
	}()

	limit := int64(r.MaxMemoryMB) << 20
	debug.SetMemoryLimit(limit / 10 * 9)
	for memoryInUse() <= limit {
		select {
		case m := <-last:
			return send(m)
		case <-orphaned:
			return errors.New("the watcher has gone")
		case <-time.After(50 * time.Millisecond):
		}
	}
	return send(message{OutOfMemory: true})
}

func (r *Request) write(out io.Writer) error {
	line, err := json.Marshal(r)
	if err == nil {
		_, err = io.Copy(out, io.MultiReader(bytes.NewReader(line), bytes.NewReader(r.Data)))
	}
	return err
}

func readRequest(in io.Reader) (*Request, error) {
	var r Request
	decoder := json.NewDecoder(in)
	if err := decoder.Decode(&r); err != nil {
		return nil, err
	}
	r.Data = make([]byte, r.Size)
	_, err := io.ReadFull(io.MultiReader(decoder.Buffered(), in), r.Data)
	return &r, err
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
