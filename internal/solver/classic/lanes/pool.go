package lanes

import (
	"xlsched/internal/solver/classic/flow"

	"xlsched/internal/solver/simd"
)

// Pool holds the jobs that a tree may still place, side by side in columns, and
// evaluates a node's children with one column in each lane.
type Pool struct {
	shop   *flow.Shop
	set    simd.Set
	times  []int32 // by block of columns, machine and lane
	jobs   []int32 // by column; those beyond the length are taken
	column []int32 // by job
}

// Machine is what a node knows of a machine at one end. At the back, machines
// are listed from the last and time runs backwards.
type Machine struct {
	Free int32 // when the jobs at this end have left it
	Rest int32 // the least time from the next job's start on it to the other end
}

// Children are the nodes that place one more job at one end, by column.
type Children struct {
	Bounds []int32
	Open   []uint16 // a bit for each column whose bound is below the cutoff
}

// Guide ranks the children at one end. A child's rank is the sum of Base, its
// column's Bias, its weighted time of leaving each machine, and, except with
// blocking, of Slope times its bound less Target and Penalty times any excess.
type Guide struct {
	Back    bool
	Line    []Machine // and one of zeros
	Weights []float32
	Bias    []float32

	Base, Slope, Penalty float32
	Target               int32
	Cutoff               float32
}

// NewPool holds all of a shop's jobs.
func NewPool(shop *flow.Shop, set simd.Set) *Pool {
	p := &Pool{shop: shop, set: set, jobs: shop.Listed(), column: shop.Listed()}
	p.times = aligned[int32](p.blocks() * shop.Machines)
	for _, job := range p.jobs {
		p.place(job, job)
	}
	return p
}

// NewChildren has room for all columns.
func (p *Pool) NewChildren() Children {
	blocks := (p.shop.Jobs + Width - 1) / Width
	return Children{aligned[int32](blocks), make([]uint16, blocks)}
}

// NewColumns has room for a number for each column.
func (p *Pool) NewColumns() []float32 { return aligned[float32]((p.shop.Jobs + Width - 1) / Width) }

// Jobs lists the jobs by column. Take and PutBack change it.
func (p *Pool) Jobs() []int32 { return p.jobs }

// Take removes a job. The last column fills the gap.
func (p *Pool) Take(job int32) {
	last := len(p.jobs) - 1
	p.place(p.jobs[last], p.column[job])
	p.jobs = p.jobs[:last]
}

// PutBack adds a job that was taken.
func (p *Pool) PutBack(job int32) {
	p.jobs = append(p.jobs, job)
	p.place(job, int32(len(p.jobs)-1))
}

func (p *Pool) place(job, column int32) {
	p.jobs[column], p.column[job] = job, column
	times := p.times[int(column)/Width*p.shop.Machines*Width+int(column)%Width:]
	for k, time := range p.shop.Job(job) {
		times[k*Width] = time
	}
}

func (p *Pool) blocks() int { return (len(p.jobs) + Width - 1) / Width }

// Cells is how many vectors one pass over the pool reads.
func (p *Pool) Cells() int { return p.blocks() * p.shop.Machines }

// closeSpare clears the bits beyond the last column, and returns those in use.
func (p *Pool) closeSpare(open []uint16) []uint16 {
	open = open[:p.blocks()]
	open[len(open)-1] &= 0xffff >> (-len(p.jobs) & (Width - 1))
	return open
}

// Bounds gives, for the front and the back of a plain shop, each child's
// highest sum of its start on a machine and that machine's Rest. The pool must
// not be empty.
func (p *Pool) Bounds(front, back []Machine, cutoff int32, ends *[2]Children) {
	if p.set == simd.Go {
		p.boundScalars(front, back, cutoff, ends)
	} else {
		p.boundVectors(front, back, cutoff, ends)
	}
	ends[0].Open, ends[1].Open = p.closeSpare(ends[0].Open), p.closeSpare(ends[1].Open)
}

func (p *Pool) boundScalars(front, back []Machine, cutoff int32, ends *[2]Children) {
	frontOpen, backOpen := ends[0].Open[:p.blocks()], ends[1].Open[:p.blocks()]
	clear(frontOpen)
	clear(backOpen)
	for column, job := range p.jobs {
		times := p.shop.Job(job)
		front, back := front[:len(times)], back[:len(times)]
		var frontEnd, backEnd, frontBound, backBound int32
		for k, time := range times {
			frontEnd, backEnd = max(frontEnd, front[k].Free), max(backEnd, back[k].Free)
			frontBound, backBound = max(frontBound, frontEnd+front[k].Rest), max(backBound, backEnd+back[k].Rest)
			frontEnd, backEnd = frontEnd+time, backEnd+times[len(times)-1-k]
		}
		ends[0].Bounds[column], ends[1].Bounds[column] = frontBound, backBound
		if frontBound < cutoff {
			frontOpen[column/Width] |= 1 << (column % Width)
		}
		if backBound < cutoff {
			backOpen[column/Width] |= 1 << (column % Width)
		}
	}
}

// Rank fills ranks by column, and returns open with a bit for each rank below
// the cutoff. The pool must not be empty.
func (p *Pool) Rank(g *Guide, ranks []float32, open []uint16) []uint16 {
	if p.set != simd.Go {
		p.rankVectors(g, ranks, open)
		return p.closeSpare(open)
	}
	open = open[:p.blocks()]
	clear(open)
	for column, job := range p.jobs {
		ranks[column] = p.rankScalar(g, p.shop.Job(job), g.Base+g.Bias[column])
		if ranks[column] < g.Cutoff {
			open[column/Width] |= 1 << (column % Width)
		}
	}
	return open
}

// rankScalar converts each product, so that no compiler fuses it with the sum.
func (p *Pool) rankScalar(g *Guide, times []int32, rank float32) float32 {
	at, step := 0, 1
	if g.Back {
		at, step = len(times)-1, -1
	}
	end, bound := g.Line[0].Free, int32(0)
	if p.shop.Rule == flow.Blocking {
		for k, weight := range g.Weights {
			end = max(end+times[at+k*step], g.Line[k+1].Free)
			rank += float32(float32(end) * weight)
		}
		return rank
	}
	for k, weight := range g.Weights {
		end = max(end, g.Line[k].Free)
		bound = max(bound, end+g.Line[k].Rest)
		end += times[at+k*step]
		rank += float32(float32(end) * weight)
	}
	rank += float32(float32(bound-g.Target) * g.Slope)
	return rank + float32(float32(max(bound-g.Target, 0))*g.Penalty)
}
