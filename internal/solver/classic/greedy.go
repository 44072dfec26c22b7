package classic

import (
	"slices"

	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/classic/lanes"
	"xlsched/internal/solver/search"
)

// A window of this size keeps the kernel's tails in the processor's second cache.
const (
	maxWindowCells = 12_000
	maxWindowJobs  = 512
)

const fewestRemovals, mostRemovals = 2, 4

// greedyHeat is the temperature, in mean times of an operation.
var greedyHeat = [...]float64{flow.Plain: 0.025, flow.Blocking: 0.07, flow.Setups: 0.09}

// greedy is iterated greedy for makespan (Ruiz and Stützle): take out a few
// jobs, improve the rest, put them back at their best places, improve again,
// and accept a worse order now and then.
type greedy struct {
	*incumbent

	inserter    *lanes.Inserter
	temperature float64
	scanWork    int

	whole            []int32 // the order as the window was cut from it
	from             int     // the window's first place
	current, scratch []int32 // orders of the window, by place in whole less from
	span             int32   // of current
}

func (p *problem) greedy(run *search.Run) {
	g := &greedy{incumbent: p.follow(run), temperature: greedyHeat[p.Rule] * p.MeanTime()}
	size := min(p.Jobs, max(min(maxWindowCells/p.Machines, maxWindowJobs), lanes.Width))
	if p.Rule == flow.Setups {
		size = p.Jobs
	}
	if size < 2 {
		return
	}
	defer g.publish()
	g.inserter = lanes.NewInserter(p.Shop, size, p.set)
	if size == p.Jobs {
		g.searchWhole()
	} else {
		g.searchWindows(size)
	}
}

func (g *greedy) searchWhole() {
	g.whole = g.Listed()
	if !g.load(g.Jobs, make([]int32, g.Machines), make([]int32, g.Machines)) {
		return
	}
	for known := g.least + 1; g.improvable(); {
		if g.least < known {
			g.current, g.span, known = append(g.current[:0], g.order...), int32(g.least), g.least
		}
		if !g.iterate() {
			return
		}
		g.note(g.current, int64(g.span))
	}
}

// searchWindows improves one stretch of a long order after another.
func (g *greedy) searchWindows(size int) {
	mirror := g.Mirror()
	for known := g.least + 1; g.run.Spend(2*len(g.Times)) && g.improvable(); {
		if g.least < known {
			g.whole, g.span, known = slices.Clone(g.order), int32(g.least), g.least
		}
		// Windows at the two ends, where most time is lost, come up more often.
		g.from = min(max(g.run.Rand.IntN(g.Jobs+size)-size, 0), g.Jobs-size)
		after := slices.Clone(g.whole[g.from+size:])
		slices.Reverse(after)
		tail := mirror.Front(after)
		slices.Reverse(tail)
		if !g.load(size, g.Front(g.whole[:g.from]), tail) {
			return
		}
		g.improveWindow(size)
		g.note(g.whole, int64(g.span))
	}
}

func (g *greedy) improveWindow(size int) {
	g.current = (&flow.Shop{Jobs: size}).Listed()
	best, least := slices.Clone(g.current), g.span
	// Enough iterations to pay for timing the jobs on either side.
	for end := g.run.Spent() + 15*int64(len(g.Times)); g.run.Spent() < end && g.iterate(); {
		if g.span <= least {
			best, least = append(best[:0], g.current...), g.span
		}
	}
	for place, job := range best {
		best[place] = g.whole[g.from+int(job)]
	}
	copy(g.whole[g.from:], best)
	g.span = least
}

func (g *greedy) load(size int, head, tail []int32) bool {
	g.inserter.Load(g.whole[g.from:][:size], head, tail)
	g.scanWork = 200 + size*(15+4*g.Machines)
	if g.Rule == flow.Setups {
		g.scanWork += g.scanWork / 2
		for from := range size + 1 {
			if g.inserter.LoadSetups(from); !g.run.Spend(15 * len(g.Times)) {
				return false
			}
		}
	}
	return g.run.Spend(len(g.Times))
}

// iterate replaces current by a neighbour, or leaves it, and reports whether
// the search may go on.
func (g *greedy) iterate() bool {
	g.scratch = append(g.scratch[:0], g.current...)
	rng, order := g.run.Rand, g.scratch
	removed := make([]int32, 0, mostRemovals)
	for range min(fewestRemovals+rng.IntN(mostRemovals-fewestRemovals+1), len(order)-1) {
		place := rng.IntN(len(order))
		removed = append(removed, order[place])
		order = slices.Delete(order, place, place+1)
	}
	span := g.descend(order, g.span)
	for _, job := range removed {
		move := g.inserter.Insert(order, job, rng)
		order, span = slices.Insert(order, move.Place, job), move.Span
		g.run.Spend(g.scanWork)
	}
	span = g.descend(order, span)
	if g.scratch = order; float64(span-g.span) <= g.temperature*rng.ExpFloat64() {
		g.current, g.scratch, g.span = order, g.current, span
	}
	return g.run.Spend(50)
}

// descend makes the best move of one block of jobs after another, until none gains.
func (g *greedy) descend(order []int32, span int32) int32 {
	blocks := g.inserter.Blocks()
	block := g.run.Rand.IntN(blocks)
	for failed := 0; failed < blocks && g.run.Spend(g.scanWork); block = (block + 1) % blocks {
		move := g.inserter.BestMove(order, block, g.run.Rand)
		if move.Span >= span {
			failed++
			continue
		}
		span, failed = move.Span, 0
		from := slices.Index(order, move.Job)
		if from < move.Place {
			move.Place--
		}
		shift(order, from, move.Place)
	}
	return span
}

// shift moves the job at one place to another.
func shift(order []int32, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:], order[to:from])
	}
	order[to] = job
}
