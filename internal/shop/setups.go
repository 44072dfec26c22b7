package shop

import "slices"

// Setups gives a machine's setup times by key. Units may share one.
type Setups struct {
	Keys  []string
	KeyOf []int // by job; any value for a job that skips the machine

	// Matrix[from][to] covers the first len(Matrix) keys. It holds a duration,
	// Never, or Unset where Same or Other applies.
	Matrix [][]Time
	Start  []Time // the matrix's Start row, by key: a duration, Never or Unset; may be short

	Same  Option[Time] // the Setup column: between equal keys
	Other Option[Time] // the Changeover column, else Setup: between different keys
}

// Between is the setup from one key to another: a duration, Never, or Unset
// where nothing gives it. On a Changeover machine Unset counts as 0.
func (s *Setups) Between(from, to int) Time {
	if from < len(s.Matrix) && to < len(s.Matrix) && s.Matrix[from][to] != Unset {
		return s.Matrix[from][to]
	}
	standIn := s.Other
	if from == to {
		standIn = s.Same
	}
	if standIn.Set {
		return standIn.Value
	}
	return Unset
}

// AtStart is the Start row's entry for a key, or Unset.
func (s *Setups) AtStart(key int) Time {
	if key < len(s.Start) {
		return s.Start[key]
	}
	return Unset
}

// FirstSetup is what a key pays on a machine that is set up for nothing: the Start
// row, else the diagonal. It is a duration or Never.
func (s *Setups) FirstSetup(key int) Time {
	entry := s.AtStart(key)
	if entry == Unset {
		entry = s.Between(key, key)
	}
	if entry == Unset {
		return 0
	}
	return entry
}

func (s *Setups) longest() Time {
	if s == nil {
		return 0
	}
	longest := max(s.Same.Value, s.Other.Value)
	for _, row := range append([][]Time{s.Start}, s.Matrix...) {
		if len(row) > 0 {
			longest = max(longest, slices.Max(row))
		}
	}
	return longest
}

// SetupKey is all that the setup between two operations of a machine depends on.
type SetupKey struct {
	Own      int  // the job's key in the machine's Setups
	Step     int  // as Mode.SetupKey
	StepTime Time // as Mode.Setup
}

// SetupBetween is the setup from one operation to the next, with no wash or cleaning between, and whether it is forbidden.
func (m *Machine) SetupBetween(from, to SetupKey) (setup Time, never bool) {
	if from.Step != to.Step {
		setup = to.StepTime
	}
	if m.Setups == nil || !m.Type.Has(Changeover) {
		return setup, false
	}
	entry := m.Setups.Between(from.Own, to.Own)
	return setup + max(entry, 0), entry == Never
}
