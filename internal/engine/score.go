package engine

import (
	"cmp"

	"xlsched/internal/shop"
)

// Score ranks plans, field by field. A plan with neither Broken nor Overrun is
// feasible; one with Overrun alone is a candidate for the closest plan.
type Score struct {
	Broken  int       // broken rules other than deadlines
	Overrun shop.Time // total time past deadlines
	First   shop.Value
	Then    shop.Value
}

// Compare is negative if s is the better score, and 0 if they are equal.
func (s Score) Compare(other Score) int {
	switch {
	case s.Broken != other.Broken:
		return cmp.Compare(s.Broken, other.Broken)
	case s.Overrun != other.Overrun:
		return cmp.Compare(s.Overrun, other.Overrun)
	case s.First != other.First:
		return cmp.Compare(s.First, other.First)
	}
	return cmp.Compare(s.Then, other.Then)
}

// Better reports whether s ranks strictly before other.
func (s Score) Better(other Score) bool { return s.Compare(other) < 0 }

// Feasible reports whether the plan keeps every rule.
func (s Score) Feasible() bool { return s.Broken == 0 && s.Overrun == 0 }
