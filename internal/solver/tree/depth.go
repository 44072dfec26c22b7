package tree

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// branch is a child that waits for its turn.
type branch struct {
	job    int
	choice []int
	bound  engine.Score
}

// mostBranches is how many children are sorted at a time.
const mostBranches = 1024

// depthFirst is the paper's branch and bound. It needs next to no memory, so it
// takes over where the beam has grown as wide as it may. It reports whether it
// went through everything below the node.
func (b *brancher) depthFirst(node *prefix, plan *shop.Plan) bool {
	if node.length == len(plan.Order) {
		b.run.Offer(*plan)
		return true
	}
	child := prefix{state: b.line.Start(), placed: node.placed, length: node.length + 1}
	var branches []branch
	for job, choice := range b.children(node, child.state) {
		node.placed.Flip(job)
		bound := b.bound(child.state, node.placed, b.limit())
		node.placed.Flip(job)
		if bound.Better(b.limit()) {
			branches = append(branches, branch{job, slices.Clone(choice), bound})
		}
		if len(branches) == mostBranches {
			if !b.descend(node, &child, branches, plan) {
				return false
			}
			branches = branches[:0]
		}
	}
	return b.descend(node, &child, branches, plan)
}

func (b *brancher) descend(node, child *prefix, branches []branch, plan *shop.Plan) bool {
	slices.SortStableFunc(branches, func(x, y branch) int { return x.bound.Compare(y.bound) })
	for _, next := range branches {
		if !next.bound.Better(b.limit()) {
			break
		}
		child.state.Set(node.state)
		b.walker.Step(child.state, next.job, next.choice)
		child.last, plan.Order[node.length], plan.Choice[next.job] = next.job, next.job, next.choice
		node.placed.Flip(next.job)
		whole := b.depthFirst(child, plan)
		if node.placed.Flip(next.job); !whole {
			return false
		}
	}
	return b.spend()
}
