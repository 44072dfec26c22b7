package classic

import (
	"math"
	"math/rand/v2"
	"slices"

	"xlsched/internal/solver/classic/lanes"
	"xlsched/internal/solver/search"
)

// twoEnds guides a beam for plain makespan. Early on it counts idle time, most
// of all on the machines next to each end and on those with little slack; later
// it counts slack alone. A bound above the target is penalised throughout.
type twoEnds struct {
	critical float64 // the weight of idle time on machines with little slack
	softness float64 // slack below this many mean times counts as none
	sharp    float64 // how quickly more slack makes a machine count less
	tilt     float64 // how quickly machines count less with distance from the end
	young    float64 // and with the time that has passed on them
	lasting  float64 // the lower, the longer such idle time counts
	slope    float64 // the weight of the bound
	penalty  float64 // and of its excess over the target
	ambition float64 // how far the target lies below the incumbent, as a share of it

	meanTime  float64
	incumbent float64
	lines     [2][]lanes.Machine
	children  [2]lanes.Children
}

// beamFromBothEnds runs ever wider passes. What guides best differs from shop
// to shop, so each pass draws its weights anew.
func (p *problem) beamFromBothEnds(memory int) search.Method {
	return func(run *search.Run) {
		b := newBeam(p.follow(run), 2)
		g := &twoEnds{meanTime: p.MeanTime()}
		for end := range g.lines {
			g.lines[end], g.children[end] = make([]lanes.Machine, p.Machines), b.pool.NewChildren()
		}
		b.widen(memory, 1.15, func() guide {
			g.incumbent = float64(b.least)
			g.draw(run.Rand, 1-float64(b.floor())/g.incumbent)
			return g.steer
		})
	}
}

// draw picks weights near those fitted to random shops. Where the lower bound
// is close, as with many jobs for each machine, it is a good guide; where the
// gap to it is wide, idle time is a better one.
func (g *twoEnds) draw(rng *rand.Rand, gap float64) {
	loose := min(max((gap-0.015)/0.04+0.2*rng.NormFloat64(), 0), 1)
	between := func(ifClose, ifLoose, spread float64) float64 {
		return math.Pow(ifClose, 1-loose) * math.Pow(ifLoose, loose) * math.Exp(spread*rng.NormFloat64())
	}
	g.critical = between(0.15, 0.05, 0.5)
	g.softness = between(0.8, 1.6, 0.4)
	g.sharp = between(1.5, 1.5, 0.2)
	g.tilt = between(2.4, 1.8, 0.2)
	g.young = 1.1 * loose
	g.lasting = between(0.6, 0.25, 0.1)
	g.slope = between(0.1, 0.015, 0.8)
	g.penalty = between(1, 1, 0.5)
	g.ambition = min(between(0.004, 0.004, 0.6), gap)
}

func (g *twoEnds) steer(b *beam, r *ranking) {
	m, done := b.Machines, float64(b.level+1)/float64(b.Jobs)
	r.end = g.tighterEnd(b)
	r.slope, r.penalty = float32(g.slope*math.Sqrt(done)), float32(g.penalty)
	r.target = int32(g.incumbent*(1-g.ambition)) - 1

	var free, work [2][]float64
	for end := range free {
		free[end], work[end] = b.nodes.mean(end)
	}
	tight := make([]float64, m)
	for k := range tight {
		tight[k] = float64(b.loads[front][k]) + free[front][k] - work[front][k] + free[back][m-1-k] - work[back][m-1-k]
	}
	top, soft := max(g.incumbent, slices.Max(tight)), g.softness*g.meanTime
	for k, bound := range tight {
		tight[k] = math.Pow(1+(top-bound)/soft, -g.sharp)
	}
	normalise(tight, g.critical*done)

	early := make([]float64, m)
	for end := range free {
		for k := range early {
			early[k] = math.Exp(-g.tilt*float64(k)/float64(m)) * math.Pow(tight[k], 0.6) *
				math.Pow(free[end][k]+g.meanTime*float64(k+1), -g.young)
		}
		normalise(early, math.Pow(1.001-done, g.lasting))
		for k, weight := range early {
			r.idle[end][k] = float32(weight + tight[k])
			// Idle time is forgiven in proportion to the work that it came with.
			idle, busy := free[end][k]-work[end][k], work[end][k]+1e-3
			if end == r.end {
				busy += g.meanTime
			}
			if b.level < 2 && end == r.end {
				idle += g.meanTime * float64(k)
			}
			r.work[end][k] = float32(-0.5 * weight * idle / busy)
		}
		slices.Reverse(tight)
	}
	b.run.Spend(450 * m)
}

// tighterEnd is the end at which children have the higher bounds: what is hard
// is best settled while there are still many jobs to choose from.
func (g *twoEnds) tighterEnd(b *beam) int {
	if b.level < 2 {
		return b.level
	}
	var lead int64
	sample := min(1+b.nodes.len()/32, 8)
	for i := range sample {
		node := i * b.nodes.len() / sample
		for end, line := range g.lines {
			b.describe(node, end, line)
		}
		b.pool.Bounds(g.lines[front], g.lines[back], 0, &g.children)
		placed := b.nodes.placedOf(node)
		for column, job := range b.pool.Jobs() {
			if !placed.has(job) {
				lead += int64(g.children[back].Bounds[column] - g.children[front].Bounds[column])
			}
		}
		b.run.Spend(4*b.pool.Cells() + 4*len(b.pool.Jobs()))
	}
	if lead > 0 {
		return back
	}
	return front
}

// normalise scales positive weights to the given sum.
func normalise(weights []float64, sum float64) {
	was := math.SmallestNonzeroFloat64
	for _, weight := range weights {
		was += weight
	}
	for k := range weights {
		weights[k] = weights[k] / was * sum
	}
}
