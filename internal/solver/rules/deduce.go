package rules

import (
	"cmp"
	"slices"
)

// deduce narrows the places that each job can have, and finds the
// contradictions that need no search, so that even a large plan gets a proof.
func (r *Rules) deduce() {
	r.outside = make([][]int, len(r.Members))
	for job, family := range r.Family {
		for _, earlier := range r.Before[job] {
			if family != none && r.Family[earlier] != family {
				r.outside[family] = append(r.outside[family], earlier)
			}
		}
	}
	order, acyclic := sorted(r.Before)
	if _, blocksAcyclic := sorted(r.blocks()); !acyclic || !blocksAcyclic {
		r.Contradictory = true
		return
	}
	const rounds = 3 // After and families narrow each other
	for range rounds {
		r.narrowByAfter(order)
		r.narrowByFamily()
	}
	r.Contradictory = r.Contradictory || !r.placesSuffice() || r.pinsInterleave()
}

// blocks is the graph of After with each family drawn into its first job.
func (r *Rules) blocks() [][]int {
	head := func(job int) int {
		if r.Family[job] == none {
			return job
		}
		return r.Members[r.Family[job]][0]
	}
	before := make([][]int, len(r.Before))
	for job := range r.Before {
		for _, earlier := range r.Before[job] {
			if head(earlier) != head(job) {
				before[head(job)] = append(before[head(job)], head(earlier))
			}
		}
	}
	return before
}

// sorted puts each node behind those before it, unless they form a circle.
func sorted(before [][]int) (order []int, acyclic bool) {
	waiting, after := make([]int, len(before)), make([][]int, len(before))
	for node := range before {
		if waiting[node] = len(before[node]); waiting[node] == 0 {
			order = append(order, node)
		}
		for _, earlier := range before[node] {
			after[earlier] = append(after[earlier], node)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, later := range after[order[i]] {
			if waiting[later]--; waiting[later] == 0 {
				order = append(order, later)
			}
		}
	}
	return order, len(order) == len(before)
}

func (r *Rules) narrowByAfter(order []int) {
	for _, job := range order {
		for _, earlier := range r.Before[job] {
			r.Earliest[job] = max(r.Earliest[job], r.Earliest[earlier]+1)
		}
	}
	for _, job := range slices.Backward(order) {
		for _, earlier := range r.Before[job] {
			r.Latest[earlier] = min(r.Latest[earlier], r.Latest[job]-1)
		}
	}
}

func (r *Rules) narrowByFamily() {
	for _, members := range r.Members {
		earliest, latest := 0, len(r.Pinned)
		for _, job := range members {
			earliest, latest = max(earliest, r.Earliest[job]-len(members)+1), min(latest, r.Latest[job]+len(members)-1)
		}
		for _, job := range members {
			r.Earliest[job], r.Latest[job] = max(r.Earliest[job], earliest), min(r.Latest[job], latest)
		}
	}
}

// placesSuffice reports whether each job can get a place of its own in its range.
func (r *Rules) placesSuffice() bool {
	n := len(r.Pinned)
	jobs := make([]int, n)
	for job := range jobs {
		jobs[job] = job
	}
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Compare(r.Latest[a], r.Latest[b]) })
	taken := make([]bool, n+1)
	for _, job := range jobs {
		from := min(r.Earliest[job], n)
		place := from + slices.Index(taken[from:], false)
		if place > r.Latest[job] {
			return false
		}
		taken[place] = true
	}
	return true
}

// pinsInterleave reports whether a stranger is pinned between two of a family.
func (r *Rules) pinsInterleave() bool {
	seen, current := make([]bool, len(r.Members)), none
	for _, job := range r.Pinned {
		if job == none || r.Family[job] == current {
			continue
		}
		if current = r.Family[job]; current != none {
			if seen[current] {
				return true
			}
			seen[current] = true
		}
	}
	return false
}
