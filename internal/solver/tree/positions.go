package tree

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file bounds sums. The i-th job to be complete, whichever it is, cannot
// be so before some stage has done its i shortest jobs. Pairing those times
// with the due dates in rising order is the cheapest that they can come out.
// Weights are cut into layers, each a plain sum over the jobs that reach it.

func (b *bounder) sum(g *goal) shop.Value {
	var sum, below shop.Value
	for _, job := range b.rest {
		if late := b.earliest[job] - g.due[job]; g.counts[job] && (late > 0 || g.measure == shop.CompletionTime) {
			if g.measure == shop.LateJobs {
				late = 1
			}
			sum += g.weight[job] * shop.Value(late)
		}
	}
	for _, level := range g.levels {
		if level > 0 {
			sum += (level - below) * b.layer(g, level)
		}
		below = level
	}
	return sum
}

// layer is what the jobs of at least a weight must add, beyond what each
// would cost alone, because they stand in each other's way.
func (b *bounder) layer(g *goal, level shop.Value) shop.Value {
	b.members, b.limits = b.members[:0], b.limits[:0]
	for _, job := range b.rest {
		b.member[job] = g.counts[job] && g.weight[job] >= level && (g.measure != shop.LateJobs || b.earliest[job] <= g.due[job])
		if b.member[job] {
			b.members, b.limits = append(b.members, job), append(b.limits, max(g.due[job], b.earliest[job]))
		}
	}
	if len(b.members) < 2 {
		return 0
	}
	slices.Sort(b.limits)
	var sum shop.Value
	ends := b.positions()
	if g.measure == shop.LateJobs {
		inTime := 0
		for _, limit := range b.limits {
			if ends[inTime] <= limit {
				inTime++
			}
		}
		return shop.Value(len(ends) - inTime)
	}
	for i, end := range ends {
		sum += shop.Value(max(0, end-b.limits[i]))
	}
	return sum
}

// positions bounds the first, second, ... completion among the members.
func (b *bounder) positions() []shop.Time {
	const unknown = -1
	b.ends = b.ends[:0]
	for range b.members {
		b.ends = append(b.ends, unknown)
	}
	from := slices.Min(b.heads)
	for s := range b.stages {
		b.stagePositions(s, from)
	}
	at, worked := from, shop.Time(0)
	for i, open := range b.ends {
		if b.ends[i] = -engine.Forever; open == unknown {
			continue
		}
		if later := b.common.Reach(at, max(open-worked, 0)); later < engine.Forever {
			at, worked = later, max(open, worked)
		}
		b.ends[i] = at
	}
	b.work += len(b.members) * (30 + 12*len(b.stages))
	return b.ends
}

// stagePositions raises b.ends, which count working time from a moment on.
func (b *bounder) stagePositions(s int, from shop.Time) {
	set := b.newBatch(s)
	stage := set.stage
	for _, job := range b.members {
		if stage.needed[job] {
			b.add(&set, job, b.arrival[job][s])
		}
	}
	if set.count == 0 {
		return
	}
	free := engine.Forever
	for _, k := range stage.machines {
		free = min(free, b.state.Free(k))
	}
	// Setups count only if none can be done before the members arrive.
	setups := stage.waits || set.head <= free
	start := b.common.Open(from, max(free, set.head)) + set.tail
	if set.head > max(free, set.firstArrival) {
		set.key = engine.None
	}
	covered, changes := b.rankKeys(&set), 0
	var load, extra shop.Time
	done, units := 0, shop.Time(len(stage.machines))
	ends := b.ends[len(b.members)-set.count:] // those that skip the stage may all come first
	for _, job := range stage.byLoad {
		if !b.isRest[job] || !b.member[job] {
			continue
		}
		if load += stage.load[job]; done == covered && changes < len(b.sizes) {
			covered, extra, changes = covered+b.sizes[len(b.sizes)-1-changes], extra+b.extras[changes], changes+1
		}
		end := (load + extra) / units
		if !setups {
			end = max(0, load-set.setups) / units
		}
		ends[done] = max(ends[done], start+end)
		done++
	}
}

// rankKeys sorts the sizes of the keys that the set brings in, and what it
// costs to change to them. It returns how many jobs need no change.
func (b *bounder) rankKeys(set *batch) (covered int) {
	b.sizes, b.extras = b.sizes[:0], b.extras[:0]
	for key, entry := range set.stage.entry {
		if key == set.key {
			covered = b.keyCount[key]
		} else if b.keyCount[key] > 0 {
			b.sizes, b.extras = append(b.sizes, b.keyCount[key]), append(b.extras, entry)
		}
	}
	if set.key == engine.None {
		b.extras = append(b.extras, 0) // the first key may come at no cost
	}
	slices.Sort(b.sizes)
	slices.Sort(b.extras)
	return covered
}
