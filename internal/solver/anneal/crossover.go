package anneal

// This file makes a child of two plans for the memetic algorithm in population.go. It is
// the linear order crossover (LOX): Falkenauer and Bouffouix, "A genetic algorithm for job
// shop", 1991. How the cut is drawn is our own, and empirical.

import (
	"slices"

	"xlsched/internal/shop"
	"xlsched/internal/solver/random"
)

// crossover keeps the first parent's jobs at the places [from, to), and fills the
// other places in the second parent's order. A job keeps its parent's machines.
func crossover(first, second shop.Plan, from, to int) shop.Plan {
	n := len(first.Order)
	kept := make([]bool, n)
	for _, job := range first.Order[from:to] {
		kept[job] = true
	}
	others := slices.DeleteFunc(slices.Clone(second.Order), func(job int) bool { return kept[job] })
	child := shop.Plan{Order: slices.Concat(others[:from], first.Order[from:to], others[from:]), Choice: make([][]int, n)}
	for job := range n {
		if kept[job] {
			child.Choice[job] = first.ChoiceOf(job)
		} else {
			child.Choice[job] = second.ChoiceOf(job)
		}
	}
	return child
}

// drawCut draws the places that a child keeps from its first parent: one to four fifths of
// all n, at the end, at the start, or anywhere.
func drawCut(rng *random.Source, n int) (from, to int) {
	length := n/5 + rng.Below(n*3/5+1)
	switch rng.Below(3) {
	case 0:
		from = n - length
	case 1:
		from = rng.Below(n - length + 1)
	}
	return from, from + length
}
