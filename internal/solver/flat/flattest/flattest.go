// Package flattest makes random problems that package flat takes, for tests. It is bookkeeping.
package flattest

import (
	"math/rand/v2"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/flat"
)

// Horizon lies past the end of every plan of these problems.
const Horizon = 8 * shop.Week

// Mix says what a shop may have.
type Mix struct {
	Jobs                  int
	Setups, Breaks, Pools bool
	ManyKeys              bool // it has 40 more jobs, each with setups of its own
}

// Shop draws a shop with overtaking.
func Shop(rng *rand.Rand, mix Mix) *flat.Shop {
	if mix.ManyKeys {
		mix.Jobs += 40
	}
	for {
		p := shoptest.Random(rng, shoptest.Mix{Jobs: mix.Jobs, Stages: 1 + rng.IntN(4), Core: true, Rules: true, Real: true, Shop: true, Replan: rng.IntN(4) == 0})
		if !p.Overtaking {
			continue
		}
		simplify(rng, p)
		for k := range p.Machines {
			p.Machines[k].Buffer, p.Machines[k].InLots = shop.Option[int]{}, false
		}
		restrict(p, mix)
		if !isValid(p) {
			continue
		}
		if line := engine.NewLine(p); flat.Takes(line) && (len(p.Crews)+len(p.Tools) > 0) == mix.Pools {
			return flat.New(line, Horizon)
		}
	}
}

// Line draws a line, which package flat may still decline.
func Line(rng *rand.Rand, jobs int, replan bool) *shop.Problem {
	for {
		p := shoptest.Random(rng, shoptest.Mix{Jobs: jobs, Stages: 1 + rng.IntN(4), Core: true, Rules: true, Real: true, Replan: replan})
		simplify(rng, p)
		if isValid(p) {
			return p
		}
	}
}

func isValid(p *shop.Problem) bool {
	found := p.Validate()
	return !found.HasErrors()
}

// simplify takes out what no flat shop has. One problem in three gets breaks that working time can leave out.
func simplify(rng *rand.Rand, p *shop.Problem) {
	shared := rng.IntN(3) == 0
	p.KeepFamilies = false
	for k := range p.Machines {
		m := &p.Machines[k]
		m.Type &^= shop.Release | shop.Periodic
		m.Every, m.Adjustment, m.MaxWait, m.Oven, m.CleanAfter, m.Cleaning = 0, 0, shop.Option[shop.Time]{}, nil, shop.Option[shop.Time]{}, 0
		if shared {
			m.Transfer = 0
		}
	}
	for i := range p.Breaks {
		b := &p.Breaks[i]
		b.Cleans = false
		if shared {
			b.Machines, b.Crews, b.Resume = nil, nil, true
		}
	}
	for j := range p.Jobs {
		p.Jobs[j].Needs, p.Jobs[j].After, p.Jobs[j].Position = nil, nil, 0
		inWholeSeconds(&p.Jobs[j])
	}
	for c := range p.Crews {
		p.Crews[c].Shifts = nil
	}
	for s := 1; s < len(p.Stages) && !p.HasOwnRoutes(); s++ {
		p.Stages[s].FedBy = []int{s - 1}
	}
}

// inWholeSeconds spares the tables all rounding.
func inWholeSeconds(job *shop.Job) {
	for k, time := range job.Times {
		job.Times[k] -= max(time, 0) % shop.Second
	}
	for _, step := range job.Steps {
		for i := range step.Modes {
			step.Modes[i].Time -= step.Modes[i].Time % shop.Second
		}
	}
}

func restrict(p *shop.Problem, mix Mix) {
	if !mix.Breaks {
		p.Breaks = nil
	}
	for k := range p.Machines {
		m := &p.Machines[k]
		if !mix.Setups {
			m.Type, m.Initial, m.Setups, m.SetUpFor, m.StepSetups = 0, 0, nil, shop.Option[int]{}, nil
		}
		if mix.ManyKeys && !m.Unlimited && !p.HasOwnRoutes() {
			m.StepSetups = &shop.StepSetups{}
			for j := range p.Jobs {
				m.StepSetups.Step, m.StepSetups.Time = append(m.StepSetups.Step, j), append(m.StepSetups.Time, shop.Time(1+j%7)*shop.Minute)
			}
		}
	}
	for j := 0; j < len(p.Jobs) && !mix.Setups; j++ {
		for _, step := range p.Jobs[j].Steps {
			for i := range step.Modes {
				step.Modes[i].Setup = 0
			}
		}
	}
}

// List draws a list of modes that keeps the routes.
func List(rng *rand.Rand, s *flat.Shop) (list []int32) {
	var turns []int32
	for _, op := range s.Operations {
		turns = append(turns, op.Job)
	}
	rng.Shuffle(len(turns), func(a, b int) { turns[a], turns[b] = turns[b], turns[a] })
	jobs := slices.Clone(s.Jobs)
	for _, job := range turns {
		op := &s.Operations[jobs[job].First]
		jobs[job].First++
		list = append(list, op.FirstMode+rng.Int32N(op.EndMode-op.FirstMode))
	}
	return list
}
