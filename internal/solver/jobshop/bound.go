package jobshop

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// This file bounds a partial plan by one-machine relaxations with heads and tails
// (Carlier 1982), for any objective. A bottleneck is a machine, a set of
// alternatives, a crew or a tool, with the steps that cannot do without it. Of any
// set of jobs, the one that is last there ends no sooner than
//
//	first start + the set's work / capacity + its own tail
//
// For a few jobs, dynamic programming over the subsets finds the best order under
// that. For many, only the set of all is used.

const (
	mostJobsBySubsets = 6
	mostMachineSets   = 200
)

type bottleneck struct {
	steps    []int
	work     []float64 // by index in steps: time times the share of the capacity
	calendar *engine.Calendar
}

// bottlenecks leaves out ovens and unlimited machines, which work many operations at once.
func (in *Instance) bottlenecks() []bottleneck {
	var all []bottleneck
	add := func(calendar *engine.Calendar, work func(mode *engine.Mode) float64) {
		b := bottleneck{calendar: calendar}
		for id := range in.steps {
			least := float64(engine.Forever)
			for i := range in.steps[id].Modes {
				least = min(least, work(&in.steps[id].Modes[i]))
			}
			if least > 0 && in.steps[id].Status == engine.Planned {
				b.steps, b.work = append(b.steps, id), append(b.work, least)
			}
		}
		if len(b.steps) > 1 {
			all = append(all, b)
		}
	}
	for _, set := range in.machineSets() {
		calendar := in.line.Calendar(set[0])
		if slices.ContainsFunc(set, func(k int) bool { return in.line.Calendar(k) != calendar }) {
			calendar = &engine.Calendar{}
		}
		add(calendar, func(mode *engine.Mode) float64 {
			if !slices.Contains(set, mode.Machine) {
				return 0
			}
			return in.busyTime(mode) / float64(len(set))
		})
	}
	for crew := range in.problem.Crews {
		size := float64(in.line.LargestShift(crew))
		add(in.line.CrewCalendar(crew), func(mode *engine.Mode) float64 {
			if i := slices.IndexFunc(mode.Staff, func(d shop.Demand) bool { return d.Crew == crew }); i >= 0 {
				return in.busyTime(mode) * float64(mode.Staff[i].People) / size
			}
			return 0
		})
	}
	for tool, data := range in.problem.Tools {
		add(&engine.Calendar{}, func(mode *engine.Mode) float64 {
			if mode.Tool != tool {
				return 0
			}
			return in.busyTime(mode) / float64(data.Count)
		})
	}
	return all
}

// busyTime is the least length of the block of work. It is 0 on an oven, whose jobs share their time.
func (in *Instance) busyTime(mode *engine.Mode) float64 {
	switch m := &in.problem.Machines[mode.Machine]; {
	case m.Oven != nil:
		return 0
	case m.SetsUpApart():
		return float64(mode.Time)
	}
	return float64(mode.Time + mode.LeastSetup)
}

// machineSets lists the different sets of alternatives that steps have, and the set of all machines.
func (in *Instance) machineSets() [][]int {
	var sets [][]int
	seen := map[string]bool{}
	add := func(set []int) {
		set = slices.DeleteFunc(set, func(k int) bool { return in.problem.Machines[k].Unlimited })
		slices.Sort(set)
		if key := fmt.Sprint(set); len(set) > 0 && !seen[key] {
			seen[key], sets = true, append(sets, set)
		}
	}
	for id := range in.steps {
		add(mapped(in.steps[id].Modes, func(mode engine.Mode) int { return mode.Machine }))
	}
	slices.SortStableFunc(sets, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	for _, dropped := range sets[min(len(sets), mostMachineSets):] {
		delete(seen, fmt.Sprint(dropped))
	}
	sets = sets[:min(len(sets), mostMachineSets)]
	if len(sets) > 0 && len(sets[len(sets)-1]) > 1 {
		all := slices.Concat(sets...)
		slices.Sort(all)
		add(slices.Compact(all))
	}
	return sets
}

// bounder holds scratch space, so each goroutine needs its own.
type bounder struct {
	*Instance

	heads       *engine.Heads
	bottlenecks []bottleneck
	items       []item
	isItem      []bool // by job
	best        [1 << mostJobsBySubsets]shop.Value
	work        [1 << mostJobsBySubsets]float64
}

// item is all that a job has left to do on a bottleneck.
type item struct {
	job  int
	work float64
	tail shop.Time
}

func newBounder(in *Instance) *bounder {
	return &bounder{Instance: in, heads: in.line.NewHeads(), bottlenecks: in.bottlenecks(), isItem: make([]bool, len(in.problem.Jobs))}
}

// jobsAlone bounds the score of every plan that goes on from a state, and in which
// no further block of work starts before floor. It must come before withBottlenecks.
func (b *bounder) jobsAlone(s *engine.State, floor shop.Time) engine.Score {
	b.heads.From(s, floor)
	bound := s.Score
	for job, completion := range b.heads.Completion {
		switch {
		case s.IsComplete(job):
		case completion >= engine.Forever:
			bound.Broken++
		default:
			bound.Overrun += b.line.Overrun(job, completion)
			b.line.Tally(&bound, job, completion, 0)
		}
	}
	if b.problem.Objective.Measure == shop.SetupTime || b.problem.Then.Measure == shop.SetupTime {
		b.line.TallySetup(&bound, b.leastSetups(s))
	}
	return bound
}

func (b *bounder) leastSetups(s *engine.State) (sum shop.Time) {
	for id := range b.steps {
		if s.IsTimed(id) {
			continue
		}
		least := engine.Forever
		for i := range b.steps[id].Modes {
			mode := &b.steps[id].Modes[i]
			least = min(least, mode.LeastSetup)
			if b.isOven(mode.Machine) || s.BegunOn(mode.Machine) == id {
				least = 0
			}
		}
		sum += least
	}
	return sum
}

// withBottlenecks raises the bound on an objective, whose value in the state is given. It may stop at enough.
func (b *bounder) withBottlenecks(s *engine.State, floor shop.Time, o shop.Objective, sofar, bound, enough shop.Value) shop.Value {
	for i := 0; i < len(b.bottlenecks) && bound < enough && o.Measure != shop.SetupTime; i++ {
		start := b.findItems(s, floor, &b.bottlenecks[i])
		if len(b.items) == 0 {
			continue
		}
		others := sofar
		for job, completion := range b.heads.Completion {
			if !s.IsComplete(job) && !b.isItem[job] {
				others = b.line.Add(o, others, job, completion, 0)
			}
		}
		endOf := func(work float64) shop.Time { return b.bottlenecks[i].end(start, work) }
		if len(b.items) <= mostJobsBySubsets {
			bound = max(bound, b.bestOrder(o, others, endOf))
		} else {
			bound = max(bound, b.bestLast(o, others, endOf))
		}
	}
	return bound
}

// end is when so much work is done, rounded down. A calendar that closes for good adds nothing.
func (b *bottleneck) end(start shop.Time, work float64) shop.Time {
	length := shop.Time(work)
	if work != math.Trunc(work) { // a sum of shares may have been rounded up
		length = shop.Time(work*(1-1e-12) + 1e-3)
	}
	if end := b.calendar.Reach(start, length); end != engine.Forever {
		return end
	}
	return start + length
}

// findItems gathers the work that is left on a bottleneck, and returns when it can start.
func (b *bounder) findItems(s *engine.State, floor shop.Time, neck *bottleneck) (start shop.Time) {
	for _, it := range b.items {
		b.isItem[it.job] = false
	}
	b.items, start = b.items[:0], engine.Forever
	for i, id := range neck.steps {
		if s.IsTimed(id) {
			continue
		}
		free := engine.Forever
		for m := range b.steps[id].Modes {
			free = min(free, s.Free(b.steps[id].Modes[m].Machine))
		}
		start = min(start, max(free, floor, b.heads.Arrival[id]))
		job := b.steps[id].Job
		if !b.isItem[job] {
			b.isItem[job], b.items = true, append(b.items, item{job: job, tail: engine.Forever})
		}
		last := &b.items[len(b.items)-1]
		last.work, last.tail = last.work+neck.work[i], min(last.tail, b.tail[id])
	}
	return start
}

func (b *bounder) bestOrder(o shop.Objective, others shop.Value, endOf func(work float64) shop.Time) shop.Value {
	b.best[0] = others
	all := 1<<len(b.items) - 1
	for set := 1; set <= all; set++ {
		b.work[set] = b.work[set&(set-1)] + b.items[bits.TrailingZeros(uint(set))].work
		end := endOf(b.work[set])
		for rest := set; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros(uint(rest))
			it := &b.items[i]
			value := b.line.Add(o, b.best[set&^(1<<i)], it.job, max(end+it.tail, b.heads.Completion[it.job]), 0)
			if rest == set || value < b.best[set] {
				b.best[set] = value
			}
		}
	}
	return b.best[all]
}

func (b *bounder) bestLast(o shop.Objective, others shop.Value, endOf func(work float64) shop.Time) shop.Value {
	var work float64
	for _, it := range b.items {
		work += it.work
		others = b.line.Add(o, others, it.job, b.heads.Completion[it.job], 0)
	}
	end, best := endOf(work), shop.Value(0)
	for i, it := range b.items {
		value := b.line.Add(o, others, it.job, max(end+it.tail, b.heads.Completion[it.job]), 0)
		if !o.IsMax() {
			value -= b.line.Add(o, 0, it.job, b.heads.Completion[it.job], 0) // it is among the others already
		}
		if i == 0 || value < best {
			best = value
		}
	}
	return best
}

// missesADeadline reports whether some bottleneck cannot meet the deadlines, even by Jackson's rule.
func (b *bounder) missesADeadline(s *engine.State) bool {
	latest := func(it item) shop.Time { return b.problem.Jobs[it.job].Deadline.Value - it.tail }
	for i := range b.bottlenecks {
		start := b.findItems(s, 0, &b.bottlenecks[i])
		items := slices.DeleteFunc(slices.Clone(b.items), func(it item) bool { return !b.problem.Jobs[it.job].Deadline.Set })
		slices.SortFunc(items, func(x, y item) int { return cmp.Compare(latest(x), latest(y)) })
		var work float64
		for _, it := range items {
			work += it.work
			if b.bottlenecks[i].end(start, work) > latest(it) {
				return true
			}
		}
	}
	return false
}

// Bound is a lower bound on the first objective, and whether the deadlines cannot all be met.
func (in *Instance) Bound() (bound shop.Value, infeasible bool) {
	start := in.line.Start()
	if !in.line.Features.Within(boundFeatures) {
		return start.Score.First, false
	}
	b := newBounder(in)
	alone := b.jobsAlone(start, 0)
	if !alone.Feasible() || in.has(shop.FeatureDeadlines) && b.missesADeadline(start) {
		return alone.First, true
	}
	return b.withBottlenecks(start, 0, in.problem.Objective, start.Score.First, alone.First, shop.Value(engine.Forever)), false
}

// StateBound tells the search of Bound.
func (in *Instance) StateBound(run *search.Run) {
	if bound, infeasible := in.Bound(); infeasible {
		run.ProveInfeasible()
	} else {
		run.Bound(bound)
	}
}
