package tree

// This file is depth-first branch and bound, the child with the best bound first, as in
// Kupriyanov et al. 2026 (see docs/model.md). It needs next to no memory, so it takes over
// once the beam (beam.go) is as wide as memory allows.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// branch is a child that waits for its turn.
type branch struct {
	job    int
	choice []int
	bound  engine.Score
}

// maxBranches is how many children of a node are held and sorted at a time.
// It only limits memory: the others follow in further rounds.
const maxBranches = 1024

// depthFirst searches on every thread, and reports whether it searched the whole tree.
func (b *brancher) depthFirst() (exhausted bool) {
	return search.Subtrees(b.run, nil, b.longerPaths, func(run *search.Run, path []branch) bool {
		own := b.on(run)
		return own.searchBelow(own.follow(path))
	})
}

// follow makes the node to which some branches lead from the root, and a plan that holds its prefix.
func (b *brancher) follow(path []branch) (*prefix, *shop.Plan) {
	node, plan := b.root(), &shop.Plan{Order: make([]int, b.jobs), Choice: make([][]int, b.jobs)}
	for _, next := range path {
		b.walker.Step(node.state, next.job, next.choice)
		node.placed.Flip(next.job)
		plan.Order[node.length], plan.Choice[next.job] = next.job, next.choice
		node.length, node.last = node.length+1, next.job
	}
	b.work += len(path) * b.line.StepCost()
	return node, plan
}

// longerPaths lists the paths to a node's children. It searches at once those of a full
// round, for which the list would have no room.
func (b *brancher) longerPaths(path []branch) (paths [][]branch, goOn bool) {
	branches, goOn := b.lastBranches(b.follow(path))
	for _, next := range branches {
		paths = append(paths, append(slices.Clip(path), next))
	}
	return paths, goOn
}

// searchBelow searches the subtree of a node. The plan holds the node's prefix.
func (b *brancher) searchBelow(node *prefix, plan *shop.Plan) (exhausted bool) {
	branches, goOn := b.lastBranches(node, plan)
	return goOn && b.searchBranches(node, branches, plan)
}

// lastBranches bounds a node's children, searches each full round of them, and returns the
// rest, best first. It offers the plan of a leaf.
func (b *brancher) lastBranches(node *prefix, plan *shop.Plan) (branches []branch, goOn bool) {
	if node.length == b.jobs {
		b.run.Offer(*plan)
		return nil, true
	}
	child := b.line.Start()
	for job := range b.jobs {
		goOn = b.eachChild(node, job, child, func(choice []int) bool {
			node.placed.Flip(job)
			bound := b.bound(child, node.placed, b.cutoff())
			node.placed.Flip(job)
			if bound.Better(b.cutoff()) {
				branches = append(branches, branch{job, slices.Clone(choice), bound})
			}
			if len(branches) < maxBranches {
				return true
			}
			full := branches
			branches = nil
			return b.searchBranches(node, bestFirst(full), plan)
		})
		if !goOn {
			return nil, false
		}
	}
	return bestFirst(branches), true
}

func bestFirst(branches []branch) []branch {
	slices.SortStableFunc(branches, func(x, y branch) int { return x.bound.Compare(y.bound) })
	return branches
}

// searchBranches searches below each of a node's branches, which are sorted best first.
func (b *brancher) searchBranches(node *prefix, branches []branch, plan *shop.Plan) (exhausted bool) {
	child := &prefix{state: b.line.Start(), placed: node.placed, length: node.length + 1}
	for _, next := range branches {
		if !next.bound.Better(b.cutoff()) {
			break
		}
		child.state.Set(node.state)
		b.walker.Step(child.state, next.job, next.choice)
		child.last, plan.Order[node.length], plan.Choice[next.job] = next.job, next.job, next.choice
		node.placed.Flip(next.job)
		exhausted = b.searchBelow(child, plan)
		node.placed.Flip(next.job)
		if !exhausted {
			return false
		}
	}
	return b.spend()
}
