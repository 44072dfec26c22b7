package engine

import "xlsched/internal/shop"

// This file is the adjustment layer, the paper's R_p. Its rho is 0: a pause
// only ever moves a block later.

// Place finds the earliest start and end of a block of work that is ready at
// the given time. Both are Forever if it fits in no working stretch.
func (c *Calendar) Place(ready, length shop.Time) (start, end shop.Time) {
	return c.place(ready, length, Forever)
}

// place is Place for a block that may span no pause longer than longestSpan.
func (c *Calendar) place(ready, length, longestSpan shop.Time) (start, end shop.Time) {
	if length == 0 {
		return ready, ready
	}
	pause, i := c.next(ready)
	start, end = ready, ready+length
	for ; end > pause.Start; pause = c.pause(i) {
		switch {
		case pause.End == Forever || end > farthest:
			return Forever, Forever
		case start < pause.Start && pause.spannable(longestSpan):
			end += pause.End - pause.Start
		case c.period > 0 && start > max(ready, c.settled)+c.period:
			return Forever, Forever // every stretch of a full repeat was tried
		default:
			start, end = pause.End, pause.End+length
		}
		i++
	}
	return start, end
}

// farthest ends the walk through the calendar for absurdly long blocks.
const farthest = 10 * shop.MaxTime

func (p Pause) spannable(longest shop.Time) bool { return p.Resume && p.End-p.Start <= longest }

// Reach is when an amount of work begun at from ends if it may be cut at any
// pause. No set of blocks with that total ends sooner, so bounds use it.
func (c *Calendar) Reach(from, work shop.Time) shop.Time {
	if work == 0 {
		return from
	}
	end := from + work
	for pause, i := c.next(from); end > pause.Start; pause = c.pause(i) {
		if pause.End == Forever || end > farthest {
			return Forever
		}
		end += pause.End - max(pause.Start, from)
		i++
	}
	return end
}

// LongestStretch is the most work that one block can hold from the given time
// on, or Forever.
func (c *Calendar) LongestStretch(from shop.Time) shop.Time {
	var longest, current shop.Time
	steady := max(from, c.settled) + c.period
	endless := true
	for pause := range c.Pauses(from, steady+2*c.period+1) {
		current += max(0, pause.Start-from)
		from, longest = pause.End, max(longest, current)
		if !pause.Resume || pause.End == Forever {
			current = 0
			endless = endless && pause.End != Forever && (c.period == 0 || pause.Start <= steady)
		}
	}
	if endless {
		return Forever
	}
	return longest
}
