package flat

// This file compares and crosses two timed plans, for the memetic algorithms. Both ways are our own.

import (
	"cmp"
	"slices"
)

// Timing is a plan as each operation's mode and start.
type Timing struct {
	List   []int32 // the modes, by their starts
	Modes  []int32 // by operation
	Starts []int32
	places []int32 // by operation, in its machine's order
}

// NewTiming is given a list of modes, and each operation's start. It keeps the list.
func (s *Shop) NewTiming(list []int32, start func(operation int32) int32) Timing {
	n := len(list)
	t := Timing{List: list, Modes: make([]int32, n), Starts: make([]int32, n), places: make([]int32, n)}
	count := make([]int32, len(s.Machines))
	for _, mode := range list {
		id, k := s.Modes[mode].Operation, s.Modes[mode].Machine
		t.Modes[id], t.Starts[id], t.places[id] = mode, start(id), count[k]
		count[k]++
	}
	return t
}

// Distance is how many places an operation stands, on average, from its place in the other
// plan. Another machine counts as two places.
func (t *Timing) Distance(other *Timing) float64 {
	var sum int32
	for id, mode := range t.Modes {
		apart := t.places[id] - other.places[id]
		apart = max(apart, -apart)
		if mode != other.Modes[id] {
			apart = 2
		}
		sum += apart
	}
	return float64(sum) / float64(len(t.Modes))
}

// Between is a list that lies between two plans. Each operation starts at the mean of its two
// starts, with its job's share of the second plan, and takes that plan's mode if takesSecond says so.
func (s *Shop) Between(first, second *Timing, share func(job int32) float64, takesSecond func(operation int32) bool) []int32 {
	list, keys := make([]int32, len(s.Operations)), make([]float64, len(s.Operations))
	for j, job := range s.Jobs {
		part := share(int32(j))
		for id := job.First; id < job.End; id++ {
			list[id], keys[id] = first.Modes[id], float64((1-part)*float64(first.Starts[id]))+float64(part*float64(second.Starts[id]))
			if takesSecond(id) {
				list[id] = second.Modes[id]
			}
		}
	}
	slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(keys[s.Modes[a].Operation], keys[s.Modes[b].Operation]) })
	return list
}
