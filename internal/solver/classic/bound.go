package classic

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/search"
)

// bounds states the lower bounds that need no tree. Blocking and setups only
// add to the makespan, so the bounds of the plain shop hold for them too.
func (p *problem) bounds(run *search.Run) {
	b := p.follow(run)
	if p.sum {
		b.boundCompletions()
		return
	}
	b.bound(b.machineBound())
	b.bound(b.jobBound())
	if p.Rule == flow.Setups {
		b.boundSetups()
	} else {
		b.boundPairs()
	}
}

// ends is the least time before each machine can begin, and after it has ended.
func (b *incumbent) ends() (heads, tails []int32) {
	heads = b.Heads()
	b.run.Spend(2 * len(b.Times))
	tails = b.Mirror().Heads()
	b.run.Spend(3 * len(b.Times))
	slices.Reverse(tails)
	return heads, tails
}

// machineBound follows the busiest machine.
func (b *incumbent) machineBound() int64 {
	heads, tails := b.ends()
	var bound int64
	for k, load := range b.Loads() {
		bound = max(bound, int64(heads[k])+int64(load)+int64(tails[k]))
	}
	b.run.Spend(len(b.Times))
	return bound
}

// jobBound follows one job down the line. Each other job is on the first
// machine before it or on the last after it.
func (b *incumbent) jobBound() int64 {
	var all, most int64
	for job := range int32(b.Jobs) {
		times, way := b.Job(job), int64(0)
		for _, time := range times {
			way += int64(time)
		}
		least := int64(min(times[0], times[len(times)-1]))
		all, most = all+least, max(most, way-least)
	}
	b.run.Spend(len(b.Times))
	return all + most
}

// boundPairs solves two machines at a time by Johnson's rule, with those
// between them as a mere delay. It takes pairs far apart first, and stops after
// a twentieth of its time.
func (b *incumbent) boundPairs() {
	type lagged struct{ first, lag, second int32 }
	heads, tails := b.ends()
	jobs, stop := make([]lagged, b.Jobs), b.run.Spent()+b.run.Remaining()/20
	for apart := b.Machines - 1; apart > 0; apart-- {
		for k := 0; k+apart < b.Machines; k++ {
			for j := range jobs {
				times := b.Job(int32(j))[k : k+apart+1]
				jobs[j] = lagged{first: times[0], second: times[apart]}
				for _, time := range times[1:apart] {
					jobs[j].lag += time
				}
			}
			key := func(job lagged) int32 {
				if job.first < job.second {
					return job.first + job.lag
				}
				return math.MaxInt32 - job.second - job.lag
			}
			slices.SortFunc(jobs, func(x, y lagged) int { return cmp.Compare(key(x), key(y)) })
			first, second := int64(heads[k]), int64(heads[k+apart])
			for _, job := range jobs {
				first += int64(job.first)
				second = max(second, first+int64(job.lag)) + int64(job.second)
			}
			b.bound(second + int64(tails[k+apart]))
			if !b.run.Spend(b.Jobs*apart+sortWork(b.Jobs)) || b.run.Spent() > stop {
				return
			}
		}
	}
}

func sortWork(length int) int { return 12 * length * bits.Len(uint(length)) }

// boundSetups follows each machine through the cheapest assignment of a
// successor to each job. The start and the end of the order count as one job.
func (b *incumbent) boundSetups() {
	n := int32(b.Jobs)
	costs := make([][]int32, n+1)
	for from := range costs {
		costs[from] = make([]int32, n+1)
	}
	alone := make([][]int32, n)
	for job := range n {
		alone[job] = b.Front([]int32{job})
	}
	for k := range b.Machines {
		for job := range n {
			for from := range n {
				costs[from][job] = b.Link(from, job)[k] + b.Job(job)[k]
			}
			costs[n][job], costs[job][n] = alone[job][k], 0
			for _, time := range b.Job(job)[k+1:] {
				costs[job][n] += time
			}
			b.run.Spend(5*b.Jobs + b.Machines)
		}
		a := newAuction(costs)
		if !a.solve(b.run, b.run.Remaining()/int64(10*b.Machines)) {
			return
		}
		if bound, ok := a.bound(b.run); ok {
			b.bound(bound)
		}
	}
}
