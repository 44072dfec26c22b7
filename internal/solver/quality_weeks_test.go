package solver_test

// This file generates the problems of the quality test. They share no code with
// shoptest.Random, whose problems change whenever the model gains a feature.

import (
	"fmt"
	"math/rand/v2"

	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
)

// week describes a problem: a flow shop with times from 1 to 99 minutes
// as in Taillard's benchmark, and the changes that make it a plant's.
type week struct {
	jobs, stages int
	objective    string
	with         []change
}

type change func(p *shop.Problem, rng *rand.Rand)

func (w week) problem() (*shop.Problem, error) {
	rng := rand.New(rand.NewPCG(uint64(w.jobs), uint64(w.stages)))
	times := make([][]int, w.jobs)
	for job := range times {
		for range w.stages {
			times[job] = append(times[job], 1+rng.IntN(99))
		}
	}
	p := shoptest.Plain(times)
	for _, change := range w.with {
		change(p, rng)
	}
	objective, known := shop.ParseObjective(w.objective)
	p.Objective, p.Then = objective, objective
	if found := p.Validate(); !known || found.HasErrors() {
		return nil, fmt.Errorf("no valid problem for %q: %v", w.objective, found)
	}
	return p, nil
}

func drawMinutes(rng *rand.Rand, from, to int) shop.Time {
	return shop.Time(from+rng.IntN(to-from+1)) * shop.Minute
}

// families makes the jobs orders of different sizes for a few families, of about
// 20 minutes a machine. Every other machine has a changeover matrix.
func families(count int) change {
	return func(p *shop.Problem, rng *rand.Rand) {
		var names []string
		usual := make([][]shop.Time, count)
		for family := range count {
			names = append(names, fmt.Sprint("F", family+1))
			for range p.Machines {
				usual[family] = append(usual[family], drawMinutes(rng, 10, 30))
			}
		}
		familyOf := make([]int, len(p.Jobs))
		for j := range p.Jobs {
			family, percent := rng.IntN(count), shop.Time(40+rng.IntN(121))
			familyOf[j], p.Jobs[j].Family = family, names[family]
			for k := range p.Machines {
				p.Jobs[j].Times[k] = usual[family][k] * percent / 100
			}
		}
		for k := 0; k < len(p.Machines); k += 2 {
			setups := &shop.Setups{Keys: names, KeyOf: familyOf}
			for from := range count {
				var row []shop.Time
				for range count {
					row = append(row, drawMinutes(rng, 10, 60))
				}
				row[from] = 0
				setups.Matrix = append(setups.Matrix, row)
			}
			p.Machines[k].Type, p.Machines[k].Setups = shop.Changeover, setups
		}
	}
}

// twoShifts stops the line at night and for a handover. No operation may span either.
func twoShifts(p *shop.Problem, _ *rand.Rand) {
	p.Breaks = []shop.Break{
		{Name: "Handover", Start: 8 * shop.Hour, Length: 15 * shop.Minute, Period: shop.Day},
		{Name: "Night", Start: 16 * shop.Hour, Length: 8 * shop.Hour, Period: shop.Day},
	}
}

// dueDates gives each job a weight, and a due date within so many days.
func dueDates(days int) change {
	return func(p *shop.Problem, rng *rand.Rand) {
		for j := range p.Jobs {
			p.Jobs[j].Due = shop.Some(drawMinutes(rng, 4*60, days*24*60))
			p.Jobs[j].Weight *= shop.Weight(1 + rng.IntN(5))
		}
	}
}

// deadlines gives every tenth job a deadline on the second or third day.
func deadlines(p *shop.Problem, rng *rand.Rand) {
	for j := 0; j < len(p.Jobs); j += 10 {
		p.Jobs[j].Deadline = shop.Some(drawMinutes(rng, 24*60, 72*60))
	}
}

// threeUnits turns every machine into a stage of three, each three times as
// slow. A job's times on them differ by up to the given percentage either way.
func threeUnits(spread int) change {
	const count = 3
	return func(p *shop.Problem, rng *rand.Rand) {
		var machines []shop.Machine
		for s, machine := range p.Machines {
			p.Stages[s].Machines = nil
			for unit := range count {
				machine.Name = fmt.Sprint(p.Stages[s].Name, "-", unit+1)
				p.Stages[s].Machines = append(p.Stages[s].Machines, len(machines))
				machines = append(machines, machine)
			}
		}
		p.Machines = machines
		for j := range p.Jobs {
			var times []shop.Time
			for _, time := range p.Jobs[j].Times {
				for range count {
					times = append(times, time*shop.Time(count*(100-spread+rng.IntN(2*spread+1)))/100)
				}
			}
			p.Jobs[j].Times = times
		}
	}
}

// lots moves every job on in 20 to 60 lots.
func lots(p *shop.Problem, rng *rand.Rand) {
	for k := range p.Machines {
		p.Machines[k].InLots = true
	}
	for j := range p.Jobs {
		p.Jobs[j].Lots = 20 + rng.IntN(41)
	}
}

// buffersAndWaits leaves room for one job between machines, and limits the wait
// in front of the last to an hour.
func buffersAndWaits(p *shop.Problem, _ *rand.Rand) {
	for k := 1; k < len(p.Machines); k++ {
		p.Machines[k].Buffer = shop.Some(1)
	}
	p.Machines[len(p.Machines)-1].MaxWait = shop.Some(shop.Hour)
}

// sharedShifts is twoShifts, but work goes on where it has stopped.
func sharedShifts(p *shop.Problem, rng *rand.Rand) {
	twoShifts(p, rng)
	for i := range p.Breaks {
		p.Breaks[i].Resume = true
	}
}

func overtaking(p *shop.Problem, _ *rand.Rand) { p.Overtaking = true }

// setters has two people do all setups, ahead of the jobs.
func setters(p *shop.Problem, _ *rand.Rand) {
	p.Crews = []shop.Crew{{Name: "Setters", Size: 2 * shop.OnePerson}}
	for k := range p.Machines {
		if m := &p.Machines[k]; m.Setups != nil {
			m.SetupAhead, m.SetupCrew = true, &shop.Staff{{People: shop.OnePerson}}
		}
	}
}

// ownRoutes lets each job visit the stages in an order of its own. It must be the last change.
func ownRoutes(p *shop.Problem, rng *rand.Rand) {
	var routes [][]shop.Step
	for j := range p.Jobs {
		route := p.Route(j)
		rng.Shuffle(len(route), func(a, b int) { route[a], route[b] = route[b], route[a] })
		for i := range route {
			route[i].Previous = []int{i - 1}[:min(i, 1)]
		}
		routes = append(routes, route)
	}
	for j := range p.Jobs {
		p.Jobs[j].Steps = routes[j]
	}
	for s := range p.Stages {
		p.Stages[s].FedBy = nil
	}
	p.Overtaking = true
}
