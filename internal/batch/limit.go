package batch

import (
	"context"
	"time"
)

// This file keeps the whole of a solve within its time limit and two seconds more. Of
// those, reading has half a second, and writing and drawing have what the proofs leave.

const (
	timeToRead = 500 * time.Millisecond
	// Counted from the end of the limit, as if reading took no time.
	timeToStop  = 900 * time.Millisecond  // for all searches
	timeToProve = 1100 * time.Millisecond // for the proofs of why rules clash
	// leastToProve is for a plan so large that its time is up before the proofs begin.
	leastToProve = 200 * time.Millisecond
)

// timetable is when the steps of a solve must end. The zero value, for a fixed effort, never ends one.
type timetable struct {
	began time.Time
	limit time.Duration
}

// toSearch is the limit less what reading has taken beyond its own time, but at least half of it.
func (t timetable) toSearch() time.Duration {
	return t.limit - min(max(time.Since(t.began)-timeToRead, 0), t.limit/2)
}

// searching ends whatever the searches have overrun.
func (t timetable) searching(ctx context.Context) (context.Context, context.CancelFunc) {
	return t.until(ctx, timeToStop, t.toSearch()+timeToStop-timeToRead)
}

func (t timetable) proving(ctx context.Context) (context.Context, context.CancelFunc) {
	return t.until(ctx, timeToProve, leastToProve)
}

func (t timetable) until(ctx context.Context, afterLimit, least time.Duration) (context.Context, context.CancelFunc) {
	if t.limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, max(t.limit-time.Since(t.began)+afterLimit, least))
}
