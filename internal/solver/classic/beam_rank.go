package classic

import (
	"math/bits"

	"xlsched/internal/solver/classic/lanes"
)

// ranking is how a guide wants one level's children ranked, lowest first: by a
// weighted sum of each machine's idle time and work at each end, and more.
type ranking struct {
	end            int
	idle, work     [2][]float32
	price          float32
	slope, penalty float32 // on the makespan bound, and on its excess over target
	target         int32
}

// A guide fills in the ranking for the level that the beam is about to make.
type guide func(*beam, *ranking)

// expand gives the picker all children that may be among the best.
func (b *beam) expand(width int) bool {
	b.picker.reset(width + width/4 + 1) // some will be twins
	b.run.Spend(width)
	b.aim()
	work := 60 + 4*b.ends*b.Machines + 3*b.pool.Cells()
	jobs, origin := b.pool.Jobs(), b.base(0)
	for node := range b.nodes.len() {
		b.lanes.Base, b.lanes.Cutoff = float32(b.base(node)-origin), b.picker.cutoff
		placed, added := b.nodes.placedOf(node), 0
		for block, open := range b.pool.Rank(&b.lanes, b.ranks, b.open) {
			for ; open != 0; open &= open - 1 {
				column := block*lanes.Width + bits.TrailingZeros16(open)
				if job := jobs[column]; !placed.has(job) {
					b.picker.add(b.ranks[column], node, job)
					added++
				}
			}
		}
		if !b.run.Spend(work + 40*added) {
			return false
		}
	}
	return true
}

// aim turns the ranking into the kernel's terms. A machine's idle time is when
// it is left less its work, so a job's own times count by work less idle.
func (b *beam) aim() {
	r, g := &b.ranking, &b.lanes
	g.Back, g.Base, g.Slope, g.Penalty = r.end == back, 0, 0, 0
	for column, job := range b.pool.Jobs() {
		g.Bias[column] = -r.price * b.prices[job]
	}
	// On an empty line a job leaves each machine after the sum of its times so
	// far, so the kernel can weigh those times as well.
	clear(g.Line)
	later := float32(0)
	for k := b.Machines - 1; k >= 0; k-- {
		own := r.work[r.end][k] - r.idle[r.end][k]
		g.Weights[k], later = own-later, own
	}
	b.pool.Rank(g, g.Bias, b.open)

	copy(g.Weights, r.idle[r.end])
	if b.sum {
		g.Weights[b.Machines-1]++
	}
	g.Slope, g.Penalty, g.Target = r.slope, r.penalty, r.target
	b.run.Spend(4*b.pool.Cells() + 4*len(b.pool.Jobs()) + 100*b.Machines + 2000)
}

// base is the part of the rank that a node's children share. It also shows the
// node to the kernel.
func (b *beam) base(node int) float64 {
	r := &b.ranking
	b.describe(node, r.end, b.lanes.Line)
	_, work := b.nodes.end(node, r.end)
	var here, there float32
	idleWeights, workWeights := r.idle[r.end][:len(work)], r.work[r.end][:len(work)]
	for k, done := range work {
		here += float32(done) * (workWeights[k] - idleWeights[k])
	}
	if b.ends == 2 {
		free, work := b.nodes.end(node, 1-r.end)
		free, idleWeights, workWeights = free[:len(work)], r.idle[1-r.end][:len(work)], r.work[1-r.end][:len(work)]
		for k, done := range work {
			there += float32(free[k]-done)*idleWeights[k] + float32(done)*workWeights[k]
		}
	}
	head := &b.nodes.heads[node]
	return float64(here) + float64(there) + float64(head.total) - float64(r.price*head.price)
}

// describe fills in one end of a node as the kernels read it.
func (b *beam) describe(node, end int, line []lanes.Machine) {
	free, work := b.nodes.end(node, end)
	work, line = work[:len(free)], line[:len(free)]
	if b.ends == 1 {
		for k, time := range free {
			line[k].Free = time
		}
		return
	}
	otherFree, otherWork := b.nodes.end(node, 1-end)
	loads := b.loads[end][:len(free)]
	for k, time := range free {
		mirrored := len(free) - 1 - k
		line[k] = lanes.Machine{Free: time, Rest: loads[k] - work[k] + otherFree[mirrored] - otherWork[mirrored]}
	}
}
