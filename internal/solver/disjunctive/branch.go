package disjunctive

// This file is the depth-first search of the branch and bound (Carlier and Pinson 1989; see
// disjunctive.go). A node has two children, one for each order of an open pair. It takes the
// pair with little slack whose operations have been in many contradictions, after Grimes,
// Hebrard and Malapert, "Closing the open shop: contradicting conventional wisdom", 2009.

import (
	"math"
	"math/bits"

	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// tree searches on one thread.
type tree struct {
	*propagator

	run       *search.Run
	workLimit int64   // the value of run.Spent at which it gives up
	path      []*node // scratch space, by depth
}

func newTree(g *graph, run *search.Run) *tree {
	return &tree{propagator: newPropagator(g), run: run, workLimit: math.MaxInt64}
}

// propagate applies the rules to the current node until nothing changes, with a target
// below the incumbent's makespan. It reports false if it had to give up.
func (t *tree) propagate() (finished bool) {
	t.lowerTarget(bestMakespan(t.run) - 1)
	for more := true; more; {
		more = t.applyRule()
		work := t.work
		t.work = 0
		if !t.run.Spend(work) || t.run.Spent() > t.workLimit {
			return false
		}
	}
	return true
}

func bestMakespan(run *search.Run) shop.Time {
	_, best := run.Best()
	return shop.Time(best.First)
}

// pair is two operations of one machine, a before b.
type pair struct{ a, b int }

// evaluate propagates the current node, and lists its branches. It has none if it is
// contradicted, or is a whole plan, which is then offered.
func (t *tree) evaluate() (branches []pair, finished bool) {
	finished = t.propagate()
	if !finished || t.contradicted {
		return nil, finished
	}
	chosen, found := t.choosePair()
	if !found {
		t.run.Offer(t.planOf(t.head[forwards]))
		return nil, true
	}
	return []pair{chosen, {chosen.b, chosen.a}}, true
}

// choosePair finds the open pair with the least
//
//	(the slacks of its two orders) / (its two durations × its operations' contradictions)
//
// and gives it in the order with more slack.
func (t *tree) choosePair() (chosen pair, found bool) {
	least := math.Inf(1)
	for a, k := range t.machine {
		for open := t.openAbove(a); open != 0; open &= open - 1 {
			t.work += 8
			b := t.first[k] + bits.TrailingZeros64(open)
			slacks, durations := t.slack(a, b)+t.slack(b, a)+1, t.duration[a]+t.duration[b]+1
			if score := float64(slacks) / (float64(durations) * float64(1+t.contradictions[a]+t.contradictions[b])); score < least {
				least, chosen, found = score, pair{a, b}, true
			}
		}
	}
	if found && t.slack(chosen.b, chosen.a) > t.slack(chosen.a, chosen.b) {
		chosen = pair{chosen.b, chosen.a}
	}
	return chosen, found
}

// descend makes child the current node: its parent with one more pair ordered.
func (t *tree) descend(child, parent *node, branch pair) {
	child.set(parent)
	t.begin(child)
	t.order(branch.a, branch.b)
	t.forPairs.push(t.machine[branch.a])
	t.work += 50 + 2*len(t.step)
}

// children makes a new node of each of a node's branches.
func (t *tree) children(parent *node) (children []*node, finished bool) {
	t.resume(parent)
	branches, finished := t.evaluate()
	for _, branch := range branches {
		child := newNode(len(t.step))
		t.descend(child, parent, branch)
		children = append(children, child)
	}
	return children, finished
}

// searchBelow searches the subtree of the current node, with the scratch nodes from a depth on.
func (t *tree) searchBelow(depth int) (finished bool) {
	parent := t.node
	branches, finished := t.evaluate()
	if depth == len(t.path) {
		t.path = append(t.path, newNode(len(t.step)))
	}
	for _, branch := range branches {
		t.descend(t.path[depth], parent, branch)
		if !t.searchBelow(depth + 1) {
			return false
		}
	}
	return finished
}
