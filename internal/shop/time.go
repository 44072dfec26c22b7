package shop

import (
	"fmt"
	"strings"
	"time"
)

// Time is a duration, or a moment counted from the plan's start, in milliseconds.
type Time int64

// The units of time. Every day has 24 hours: clock times have no zone.
const (
	Millisecond Time = 1
	Second           = 1000 * Millisecond
	Minute           = 60 * Second
	Hour             = 60 * Minute
	Day              = 24 * Hour
	Week             = 7 * Day
)

// Marks that stand where a duration would.
const (
	Skip  Time = -1 // in Job.Times: the job does not, or cannot, use the machine
	Never Time = -2 // in Setups: the changeover is forbidden
	Unset Time = -3 // in Setups: nothing was given
)

// String spells a duration as a planner would say it: "6 h 10 min".
func (t Time) String() string {
	if t < 0 {
		return "-" + (-t).String()
	}
	var parts []string
	if t >= Hour {
		parts = append(parts, fmt.Sprintf("%d h", t/Hour))
	}
	if minutes := t % Hour / Minute; minutes > 0 || t == 0 {
		parts = append(parts, fmt.Sprintf("%d min", minutes))
	}
	if rest := t % Minute; rest > 0 {
		parts = append(parts, fmt.Sprintf("%g s", float64(rest)/float64(Second)))
	}
	return strings.Join(parts, " ")
}

// Option is a value that may be left blank. Its zero value is blank.
type Option[T comparable] struct {
	Value T
	Set   bool
}

// Some is an Option that is filled in.
func Some[T comparable](value T) Option[T] { return Option[T]{value, true} }

// Clock ties the plan's times to the workbook's unit and calendar.
type Clock struct {
	Unit  Time      // Second, Minute, Hour or Day
	Start time.Time // wall time of moment 0, held as UTC; zero in a plan without dates
}

// Dated reports whether moments have dates.
func (c Clock) Dated() bool { return !c.Start.IsZero() }

// Number is t in the workbook's unit.
func (c Clock) Number(t Time) float64 { return float64(t) / float64(c.Unit) }

// Date is the wall time of moment t.
func (c Clock) Date(t Time) time.Time { return time.UnixMilli(c.Start.UnixMilli() + int64(t)).UTC() }

// Moment is the inverse of Date.
func (c Clock) Moment(date time.Time) Time { return Time(date.UnixMilli() - c.Start.UnixMilli()) }

// GCD is the greatest common divisor of a and b, never negative.
func GCD[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
