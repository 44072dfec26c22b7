package batch

import (
	"testing"
	"testing/synctest"
	"time"
)

// The clock of a synctest bubble takes no real time.
func TestSlowReadingComesOutOfTheSearch(t *testing.T) {
	const ms = time.Millisecond
	for _, test := range []struct{ limit, reading, search, proofsEnd time.Duration }{
		{10_000 * ms, 400 * ms, 10_000 * ms, 11_100 * ms},
		{10_000 * ms, 3000 * ms, 7500 * ms, 11_100 * ms},
		{2000 * ms, 9000 * ms, 1000 * ms, 10_200 * ms},
		{0, 9000 * ms, 0, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			times := timetable{time.Now(), test.limit}
			time.Sleep(test.reading)
			search := times.toSearch()
			searching, cancel := times.searching(t.Context())
			defer cancel()
			time.Sleep(search)
			proving, cancel := times.proving(t.Context())
			defer cancel()
			var proofsEnd time.Duration
			if end, ends := proving.Deadline(); ends {
				proofsEnd = end.Sub(times.began)
			}
			synctest.Wait()
			if search != test.search || proofsEnd != test.proofsEnd || searching.Err() != nil {
				t.Errorf("%+v: the search has %v (%v), and the proofs end at %v", test, search, searching.Err(), proofsEnd)
			}
		})
	}
}
