package anneal

// This file estimates what a move does to the jobs after its window, by a gradient of the
// cost. It serves the simulated annealing (Kirkpatrick et al. 1983; see anneal.go), but
// the estimate is our own. It only guides the search.
//
// For each place and machine k it finds the slope
//
//	d(cost of the jobs from this place on) / d(time at which k is free for them)
//
// by reverse-mode differentiation of the engine's recursion. An operation starts at
// max(machine free, job arrives). So the slope at its end goes to the machine if the job
// waited for that, and else to the job's earlier stages. The maximum is smoothed, so that
// paths which are nearly critical count too. Time is working time, without breaks.

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/build"
	"xlsched/internal/solver/cost"
)

// These are empirical.
const (
	// The smoothed maximum shares a slope between machine and job if they are ready
	// within a few times nearlyCritical * MeanProcessing of each other.
	nearlyCritical = 0.3

	// A move can delay any machine enough to make it critical, so this part of the
	// slopes at a place is spread evenly over the machines.
	evenPart         = 0.5
	evenPartForUnits = 0.9  // see annealer.balancesUnits
	finalEvenPart    = 0.02 // the same after the last job, where nothing is left to estimate
)

// gradient holds the slopes of one plan. To renew them, call forward and then backward.
type gradient struct {
	in         *build.Instance
	machines   int // how many there are
	evenPart   float64
	lastStages []int // the stages at which some job ends

	// By place and machine, with one more place for the end of the order.
	slopes []float32
	// By place: what the jobs from there on cost more if every machine is free
	// MeanProcessing later. Temperatures and the weight of deadlines scale with it.
	delayCost []float64

	// What g.forward records for g.backward.
	walker     *engine.Walker
	completion []shop.Time   // by place
	operations []operation   // by place and stage
	end        *engine.State // after the last job
}

// operation is what backward needs to know of a job at a stage.
type operation struct {
	machine     int32   // or engine.None
	machinePart float32 // near 1 if the job waited for the machine, near 0 if the machine waited for the job
}

func newGradient(in *build.Instance) *gradient {
	p, n := in.Line.Problem, in.Jobs()
	return &gradient{
		in: in, machines: len(p.Machines), evenPart: evenPart, lastStages: lastStages(p),
		slopes: make([]float32, (n+1)*len(p.Machines)), delayCost: make([]float64, n+1),
		walker: in.Line.NewWalker(), completion: make([]shop.Time, n), operations: make([]operation, n*len(p.Stages)),
	}
}

// at is the slope for each machine at a place, in cost per millisecond.
func (g *gradient) at(place int) []float32 { return g.slopes[place*g.machines:][:g.machines] }

// forward times a plan with the engine. Its score leaves out the rules of order.
// It gives up, and reports false, once spend(work) returns false.
func (g *gradient) forward(plan shop.Plan, spend func(int) bool) (engine.Score, bool) {
	line, stages := g.in.Line, len(g.in.Line.Problem.Stages)
	slackUnit := g.in.MeanProcessing * nearlyCritical
	g.end = line.Start()
	for place, job := range plan.Order {
		g.completion[place] = g.walker.Step(g.end, job, plan.Choice[job])
		for stage := range stages {
			k, ready, arrival := g.walker.Waited(stage)
			op := operation{machine: int32(k), machinePart: 1}
			if k != engine.None && arrival > 0 {
				op.machinePart = float32(sigmoid(float64(line.Calendar(k).Open(arrival, ready)) / slackUnit))
			}
			g.operations[place*stages+stage] = op
		}
		if !spend(line.StepCost() + 25*stages) {
			return engine.Score{}, false
		}
	}
	return g.end.Score, true
}

// backward works out the slopes for the order that was last timed. It stores a moving
// average, which steadies the slopes while the plan changes fast:
//
//	oldPart * old slope + (1 - oldPart) * new slope
func (g *gradient) backward(order []int, function *cost.Function, oldPart float32, spend func(int) bool) {
	stages, makespan := g.in.Line.Problem.Stages, slices.Max(g.completion)
	// Where there are breaks, an hour of work moves the clock by more than an hour. One
	// ratio serves all jobs. It is the last machine's, since most jobs end there.
	clockPerWork := float64(max(makespan, 1)) / float64(max(g.in.Line.Calendar(g.machines-1).Open(0, makespan), 1))
	byMachine, byStage := g.makespanSlopes(makespan, function.Makespan), make([]float64, len(stages))
	g.store(len(order), byMachine, finalEvenPart, oldPart)
	for place, job := range slices.Backward(order) {
		clear(byStage)
		own := completionSlope(function, job, g.completion[place], g.in.MeanProcessing, clockPerWork)
		for stage, op := range slices.Backward(g.operations[place*len(stages):][:len(stages)]) {
			slope := byStage[stage]
			if op.machine != engine.None {
				slope, own = slope+own+byMachine[op.machine], 0 // own counts at the job's last operation
				byMachine[op.machine] = slope * float64(op.machinePart)
				slope -= byMachine[op.machine]
			}
			// Which feeding stage delivered last is not recorded, so each gets an equal
			// part.
			for _, feeder := range stages[stage].FedBy {
				byStage[feeder] += slope / float64(len(stages[stage].FedBy))
			}
		}
		g.store(place, byMachine, g.evenPart, oldPart)
		if !spend(10 * g.machines) {
			return
		}
	}
}

// makespanSlopes shares the makespan's slope among the machines of the last
// stages, by a softmax of the times at which they end. Its scale,
// twice MeanProcessing, is empirical.
func (g *gradient) makespanSlopes(makespan shop.Time, total float64) []float64 {
	line, slopes, sum := g.in.Line, make([]float64, g.machines), 1e-9
	for _, stage := range g.lastStages {
		for _, k := range line.Problem.Stages[stage].Machines {
			slopes[k] = math.Exp(-math.Abs(float64(line.Calendar(k).Open(g.end.Free(k), makespan))) / g.in.MeanProcessing / 2)
			sum += slopes[k]
		}
	}
	for k := range slopes {
		slopes[k] *= total / sum
	}
	return slopes
}

// store spreads the fraction evenFraction of a place's slopes over all machines, and takes
// the result into the moving average.
func (g *gradient) store(place int, slopes []float64, evenFraction float64, oldPart float32) {
	var sum float64
	for _, slope := range slopes {
		sum += slope
	}
	stored := g.at(place)
	for k, slope := range slopes {
		stored[k] = oldPart*stored[k] + (1-oldPart)*float32((1-evenFraction)*slope+evenFraction*sum/float64(len(slopes)))
	}
	g.delayCost[place] = float64(oldPart)*g.delayCost[place] + float64(1-oldPart)*sum*g.in.MeanProcessing
}

// completionSlope is d(a job's own cost) / d(its completion), with the corner or
// the step at each of its dates smoothed over a few times meanProcessing.
//
// It leaves out DeadlineFactor. So steep a slope would come and go as the job
// moves about its deadline, and make the estimate erratic.
func completionSlope(function *cost.Function, job int, completion shop.Time, meanProcessing, clockPerWork float64) float64 {
	var slope float64
	width := meanProcessing * clockPerWork
	for i := range function.Terms {
		term := &function.Terms[i]
		if !term.Due[job].Set {
			continue
		}
		lateness, weight := float64(completion-term.Due[job].Value)/width, term.Weight[job]
		if i == function.DeadlineTerm {
			weight /= function.DeadlineFactor()
		}
		switch term.Kind {
		case cost.UnitPenalty: // the smoothed step's mean slope from 2 widths before to 2 after
			slope += weight * clockPerWork * (sigmoid(lateness+2) - sigmoid(lateness-2)) / (4 * width)
		case cost.Tardiness: // smoothstep, s²(3-2s), shortens the sigmoid's long tails
			s := sigmoid(lateness)
			slope += weight * clockPerWork * s * s * (3 - 2*s)
		}
	}
	return slope
}

// sigmoid rises from 0 to 1 over a few units around 0. It is the derivative of
// (x + sqrt(x²+4))/2, a smoothed max(x, 0).
func sigmoid(x float64) float64 {
	// Out here the curve is within about 0.001 of 0 or 1, so the square root is saved.
	if x > 30 || x < -30 {
		return max(math.Copysign(1, x), 0)
	}
	return 0.5 + 0.5*x/math.Sqrt(4+x*x)
}

// lastStages lists the stages that some job visits and after which it visits none.
func lastStages(p *shop.Problem) []int {
	isLast, routes := make([]bool, len(p.Stages)), map[string]bool{}
	for job := range p.Jobs {
		route := p.RouteKey(job)
		if routes[route] {
			continue
		}
		routes[route] = true
		followed := make([]bool, len(p.Stages))
		for stage := len(p.Stages) - 1; stage >= 0; stage-- {
			visits := p.Visits(job, stage)
			isLast[stage] = isLast[stage] || visits && !followed[stage]
			for _, feeder := range p.Stages[stage].FedBy {
				followed[feeder] = followed[feeder] || visits || followed[stage]
			}
		}
	}
	var stages []int
	for stage, last := range isLast {
		if last {
			stages = append(stages, stage)
		}
	}
	return stages
}
