package conflict

import (
	"fmt"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file lists what the overload check takes as a resource: the least that a step needs
// of each, and the most that each can do.

// mostMachineSets keeps the comparison of every set with every other quick.
const mostMachineSets = 2000

// Resource is some machines that stand in for each other, or else a crew or a tool.
type Resource struct {
	Machines   []int
	Crew, Tool shop.Option[int]
}

type resource struct {
	Resource

	units []unit
	size  float64 // of all units
	steps []int   // those that may need it
	tasks []task
}

// unit is a machine, or all the people or copies of a crew or a tool.
type unit struct {
	calendar *engine.Calendar
	free     shop.Time
	size     float64
}

// openBy is the most work that the resource can have done by a moment.
func (r *resource) openBy(moment shop.Time) (open float64) {
	for _, u := range r.units {
		open += u.size * float64(u.calendar.Open(u.free, max(u.free, moment)))
	}
	return open
}

// resourcesOf lists those that some steps need.
func resourcesOf(line *engine.Line, known *engine.Schedule, steps []int) []resource {
	p, free := line.Problem, freeFrom(line.Problem, known)
	resources := machineSets(line, steps)
	for i := range resources {
		r := &resources[i]
		for _, k := range r.Machines {
			r.units, r.size = append(r.units, unit{line.Calendar(k), free[k], 1}), r.size+1
		}
	}
	steps = slices.DeleteFunc(slices.Clone(steps), func(id int) bool { return !line.Routes().Steps[id].Modes[0].Shares() })
	add := func(r Resource, calendar *engine.Calendar, size float64) {
		resources = append(resources, resource{Resource: r, units: []unit{{calendar, 0, size}}, size: size, steps: steps})
	}
	for crew := range p.Crews {
		add(Resource{Crew: shop.Some(crew)}, line.CrewCalendar(crew), inPersons(line.LargestShift(crew)))
	}
	for tool := range p.Tools {
		add(Resource{Tool: shop.Some(tool)}, line.CommonCalendar(), float64(p.Tools[tool].Count))
	}
	return resources
}

func inPersons(people shop.People) float64 { return float64(people) / float64(shop.OnePerson) }

// freeFrom is, by machine, a moment before which it begins nothing that is still to be planned.
func freeFrom(p *shop.Problem, known *engine.Schedule) []shop.Time {
	free := make([]shop.Time, len(p.Machines))
	for k := range p.Machines {
		free[k] = max(p.Machines[k].AvailableFrom, 0)
		for _, id := range known.OnMachine(k) {
			if op := &known.Operations[id]; op.Status == engine.Known {
				free[k] = max(free[k], op.End)
			}
		}
	}
	return free
}

// machineSets has each stage and each step's set of alternatives, with the steps that have no machine outside it.
func machineSets(line *engine.Line, steps []int) []resource {
	p, index := line.Problem, map[string]int{}
	var sets []resource
	add := func(machines []int, steps ...int) {
		slices.Sort(machines)
		key := fmt.Sprint(machines)
		i, known := index[key]
		switch {
		case known:
			sets[i].steps = append(sets[i].steps, steps...)
		case len(sets) < mostMachineSets && !slices.ContainsFunc(machines, func(k int) bool { return p.Machines[k].Unlimited }):
			index[key], sets = len(sets), append(sets, resource{Resource: Resource{Machines: machines}, steps: steps})
		}
	}
	for _, stage := range p.Stages {
		add(slices.Clone(stage.Machines))
	}
	for _, id := range steps {
		var machines []int
		for _, mode := range line.Routes().Steps[id].Modes {
			machines = append(machines, mode.Machine)
		}
		add(machines, id)
	}
	withSubsets := slices.Clone(sets)
	for i, set := range sets {
		isOutside := func(k int) bool { return !slices.Contains(set.Machines, k) }
		for _, other := range sets {
			if len(other.Machines) < len(set.Machines) && !slices.ContainsFunc(other.Machines, isOutside) {
				withSubsets[i].steps = append(withSubsets[i].steps, other.steps...)
			}
		}
	}
	return withSubsets
}

// leastWork is over all the step's modes.
func (r *resource) leastWork(p *shop.Problem, step *engine.Step) float64 {
	least := float64(engine.Forever)
	for i := range step.Modes {
		least = min(least, r.work(p, step.Job, &step.Modes[i]))
	}
	return least
}

// work leaves out a setup apart, which may be done before the job arrives and by another crew.
// Of an oven's load, a job takes the share that it fills, but the crew may be another job's.
func (r *resource) work(p *shop.Problem, job int, mode *engine.Mode) float64 {
	m, time := &p.Machines[mode.Machine], float64(mode.Time)
	switch {
	case m.Oven != nil && r.Crew.Set:
		return 0
	case m.Oven != nil:
		time *= float64(m.Oven.Size[job]) / float64(m.Oven.Holds) / float64(m.Oven.Rounds(job))
	case !m.SetsUpApart():
		time += float64(mode.LeastSetup)
	}
	if r.Machines != nil || r.Tool == shop.Some(mode.Tool) {
		return time
	}
	for _, demand := range mode.Staff {
		if r.Crew == shop.Some(demand.Crew) {
			return time * inPersons(demand.People)
		}
	}
	return 0
}
