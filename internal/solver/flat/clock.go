package flat

// This file counts time in ticks. Where all machines share their breaks, and all work may
// run across them, a tick is one of working time: the breaks then vanish from the recursion.

import (
	"math"
	"sort"

	"xlsched/internal/shop"
)

// Latest is a tick that no plan goes past.
const Latest = 1 << 30

// Clock turns moments into ticks and back.
type Clock struct {
	Tick shop.Time // the length of one
	// Stops are the breaks that the ticks leave out, in order of time.
	Stops []Stop
}

// Stop is a break as seen in working time, where it has no length.
type Stop struct {
	At     int32 // work that ends after this tick ends after the break
	Closed int32 // the length of this break and of all before it
}

// Pause is a break that the ticks count.
type Pause struct {
	Start, End int32
	Resume     bool // work may run across it
}

// Elapsed is the first moment at which so many ticks are worked, in ticks of real time.
func (c *Clock) Elapsed(worked int32) int32 {
	passed := sort.Search(len(c.Stops), func(i int) bool { return c.Stops[i].At >= worked })
	if passed == 0 {
		return worked
	}
	return worked + c.Stops[passed-1].Closed
}

// Moment is Elapsed in the problem's own unit.
func (c *Clock) Moment(worked int32) shop.Time { return shop.Time(c.Elapsed(worked)) * c.Tick }

// Real is a moment in ticks of real time, rounded down.
func (c *Clock) Real(t shop.Time) int32 {
	return int32(max(min(math.Floor(float64(t)/float64(c.Tick)), Latest), -Latest+1))
}

// Worked is the last tick by which work ends no later than a moment.
func (c *Clock) Worked(t shop.Time) int32 {
	elapsed := c.Real(t)
	over := sort.Search(len(c.Stops), func(i int) bool { return c.Stops[i].At+c.Stops[i].Closed > elapsed })
	if over > 0 {
		elapsed -= c.Stops[over-1].Closed
	}
	if over < len(c.Stops) { // the moment may lie in that break
		return min(elapsed, c.Stops[over].At)
	}
	return elapsed
}
