// Package flow is a textbook flow shop in small integers: a chain of machines
// that every job visits, with at most one rule beside it.
package flow

import "slices"

// Rule is what sets a shop apart from the plain one.
type Rule uint8

// The rules.
const (
	Plain    Rule = iota
	Blocking      // no buffer between machines
	Setups        // a setup, done ahead, depends on the job before
	NoWait        // no job waits between machines
)

// Limit is the most that Horizon may be. Two such times add up without overflow.
const Limit = 1<<30 - 1

// Shop is the problem in ticks. It is not changed once built.
type Shop struct {
	Rule           Rule
	Jobs, Machines int
	Times          []int32 // by job, then machine
	// Links holds the setups by job before, job after and machine. The number
	// Jobs stands for the start and for the end of the order.
	Links []int32
}

// Job is a job's time on each machine.
func (s *Shop) Job(job int32) []int32 {
	return s.Times[int(job)*s.Machines:][:s.Machines]
}

// Link is the setup between two jobs on each machine.
func (s *Shop) Link(from, to int32) []int32 {
	return s.Links[(int(from)*(s.Jobs+1)+int(to))*s.Machines:][:s.Machines]
}

// Loads is the work of each machine.
func (s *Shop) Loads() []int32 {
	loads := make([]int32, s.Machines)
	for job := range int32(s.Jobs) {
		for k, time := range s.Job(job) {
			loads[k] += time
		}
	}
	return loads
}

// MeanTime is the mean time of an operation, and at least 1.
func (s *Shop) MeanTime() float64 {
	sum := 0.0
	for _, load := range s.Loads() {
		sum += float64(load)
	}
	return max(1, sum/float64(len(s.Times)))
}

// Horizon is a time that no order of some jobs outlasts, given all their times
// and setups.
func Horizon[T ~int32 | ~int64](rule Rule, jobs, machines int, times, links []T) int64 {
	var total, longest, setups int64
	for _, time := range times {
		total += int64(time)
		longest = max(longest, int64(time))
	}
	if rule == NoWait {
		return total
	}
	if rule == Setups {
		setups = int64(jobs) * int64(slices.Max(links))
	}
	// A critical path has fewer operations than there are jobs and machines.
	return min(total, int64(jobs+machines)*longest) + setups
}

// Horizon is a time that no order of the given jobs outlasts.
func (s *Shop) Horizon(jobs []int32) int64 {
	times := make([]int32, 0, len(jobs)*s.Machines)
	for _, job := range jobs {
		times = append(times, s.Job(job)...)
	}
	return Horizon(s.Rule, len(jobs), s.Machines, times, s.Links)
}

// Listed is the jobs in the order of their numbers.
func (s *Shop) Listed() []int32 {
	order := make([]int32, s.Jobs)
	for j := range order {
		order[j] = int32(j)
	}
	return order
}

// Append times a job after the one before it, which is Jobs for the first.
// front is when each machine is left.
func (s *Shop) Append(front []int32, before, job int32) {
	times := s.Job(job)
	front = front[:len(times)]
	var end int32
	switch s.Rule {
	case Plain:
		for k, time := range times {
			end = max(end, front[k]) + time
			front[k] = end
		}
	case Blocking:
		end = front[0]
		last := len(times) - 1
		for k, time := range times[:last] {
			end = max(end+time, front[k+1])
			front[k] = end
		}
		front[last] = end + times[last]
	case Setups:
		for k, setup := range s.Link(before, job) {
			end = max(end, front[k]+setup) + times[k]
			front[k] = end
		}
	case NoWait:
		var way int32
		for k, time := range times {
			end = max(end, front[k]-way)
			way += time
		}
		for k, time := range times {
			end += time
			front[k] = end
		}
	}
}

// Front is when each machine is left by the last of the given jobs.
func (s *Shop) Front(order []int32) []int32 {
	front, before := make([]int32, s.Machines), int32(s.Jobs)
	for _, job := range order {
		s.Append(front, before, job)
		before = job
	}
	return front
}

// Makespan is when the last job of the order is complete.
func (s *Shop) Makespan(order []int32) int32 { return s.Front(order)[s.Machines-1] }

// Mirror is the shop with its machines in reverse, in which the reverse of an
// order has the same makespan. That does not hold for Setups.
func (s *Shop) Mirror() *Shop {
	mirror := *s
	mirror.Times = slices.Clone(s.Times)
	for job := range int32(s.Jobs) {
		slices.Reverse(mirror.Job(job))
	}
	return &mirror
}

// Heads is, for each machine, the least time that any job needs to reach it.
func (s *Shop) Heads() []int32 {
	heads := slices.Repeat([]int32{Limit}, s.Machines)
	for job := range int32(s.Jobs) {
		var way int32
		for k, time := range s.Job(job) {
			heads[k] = min(heads[k], way)
			way += time
		}
	}
	return heads
}
