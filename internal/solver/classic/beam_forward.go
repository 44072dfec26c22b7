package classic

import (
	"math"
	"math/rand/v2"

	"xlsched/internal/solver/search"
)

// forward guides a beam that grows orders at the front only: for total
// completion time, and for makespan with blocking. It counts idle time, most of
// all on the machines with most work still to do.
type forward struct {
	idle           float64 // its weight for each job still to come
	work, workLate float64 // the weight of work beside that of idle time; the second comes on by degrees
	tilt, tiltLate float64 // towards the last machine
	finish         float64 // and more so among the last jobs
	middle         float64 // towards the middle of the line
	load           float64 // towards machines with work to do
	fading         float64 // how quickly prices cease to count
	large, uneven  float64 // the price of a job by its mean time and its spread,
	heavyAtEnd     float64 // and by how its times grow along the line
	meanTime       float64
}

func (p *problem) beamForward(memory int) search.Method {
	return func(run *search.Run) {
		b, meanTime := newBeam(p.follow(run), 1), p.MeanTime()
		b.widen(memory, 2, func() guide {
			g := blockingGuide
			if p.sum {
				g = completionGuide
			}
			g.meanTime = meanTime
			g.vary(run.Rand)
			g.setPrices(b)
			return g.steer
		})
	}
}

// The weights were fitted to random shops of 50 to 200 jobs and 5 to 20 machines.
var (
	completionGuide = forward{
		idle: 1.27, work: 0.025, workLate: 0.12, tilt: -1, tiltLate: 1.1, finish: 0.43, load: 0.59, fading: 1, uneven: 0.08,
	}
	blockingGuide = forward{
		idle: 1, work: -0.13, workLate: -0.17, tilt: -0.45, finish: 0.85, middle: 0.43, load: 0.39,
		fading: 0.12, large: 0.12, uneven: 0.27, heavyAtEnd: 0.4,
	}
)

func (g *forward) vary(rng *rand.Rand) {
	g.idle *= math.Exp(0.1 * rng.NormFloat64())
	g.work += 0.02 * rng.NormFloat64()
	g.tilt += 0.2 * rng.NormFloat64()
	g.load += 0.1 * rng.NormFloat64()
}

// setPrices favours the jobs that are hard to fit, so that they are not all
// left to the end.
func (g *forward) setPrices(b *beam) {
	m := float64(b.Machines)
	for job := range b.prices {
		times, mean, price := b.Job(int32(job)), 0.0, 0.0
		for _, time := range times {
			mean += float64(time) / m
		}
		for k, time := range times {
			price += g.uneven*math.Abs(float64(time)-mean) + (g.large+g.heavyAtEnd*alongLine(k, len(times)))*(float64(time)-g.meanTime)
		}
		b.prices[job] = float32(price / m)
		b.run.Spend(10 * len(times))
	}
}

// alongLine goes from -0.5 at the first machine to 0.5 at the last.
func alongLine(machine, machines int) float64 {
	return float64(machine)/float64(max(machines-1, 1)) - 0.5
}

func (g *forward) steer(b *beam, r *ranking) {
	m, done, left := float64(b.Machines), float64(b.level+1)/float64(b.Jobs), float64(b.Jobs-b.level-1)
	tilt := g.tilt + g.tiltLate*done + g.finish*m/(left+m/4)
	_, work := b.nodes.end(0, front)
	weights := make([]float64, b.Machines)
	for k := range weights {
		x := alongLine(k, b.Machines)
		// In standard deviations, were the times drawn at random.
		excess := (float64(b.loads[front][k]-work[k])/(left+1)/g.meanTime - 1) * math.Sqrt(left+1)
		weights[k] = math.Exp(tilt*x - 4*g.middle*x*x + g.load*min(max(excess, -20), 20))
	}
	scale := 1.0
	if b.sum {
		scale = max(left-1, 0)
	}
	normalise(weights, scale*g.idle)
	for k, weight := range weights {
		r.idle[front][k], r.work[front][k] = float32(weight), float32(weight*(g.work+g.workLate*done))
	}
	r.price = float32(scale * math.Pow(1.001-done, g.fading))
}
