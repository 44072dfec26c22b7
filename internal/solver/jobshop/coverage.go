package jobshop

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// This file says when the tree covers every timing that the rules allow.
//
// Without crews and tools, a timing is no better than the earliest one with its
// machines' orders, and some list of legs has those orders. With them, list the
// blocks of a timing by their starts: each then fits no later than it stood, because
// those before it have only moved earlier. That needs each leg to be one block, so
// it fails with ties and with lots.

// plenty is more people or copies than a problem that the tree takes can use.
const plenty = 1 << 40

func (in *Instance) coversEveryTiming() bool {
	p := in.problem
	switch {
	case !in.line.Monotone() && !in.isInWholeMinutes():
		return false
	case in.sharesResources() && in.hasTiesOrLots():
		return false
	case in.has(shop.FeatureTools) && len(p.Past.Prepared) > 0: // the engine drops such a setup where its tool is taken
		return false
	case p.Overtaking && in.anyMode(in.mayBlockKnown): // the engine refuses a new job that takes the blocked machine first
		return false
	case slices.ContainsFunc(p.Machines, func(m shop.Machine) bool { return m.Oven != nil && !m.HasOneSetupKeyALoad() }):
		return false
	}
	return !slices.ContainsFunc(in.legs, func(l leg) bool { return !in.isChain(l.job) && !in.isTrueLeg(&l) })
}

func (in *Instance) mayBlockKnown(step *engine.Step, mode *engine.Mode) bool {
	return in.problem.Machines[mode.Machine].Buffer.Set &&
		slices.ContainsFunc(step.Previous, func(id int) bool { return in.steps[id].Status == engine.Known })
}

// isTrueLeg reports whether every choice of machines makes the instance's leg one leg.
func (in *Instance) isTrueLeg(l *leg) bool {
	tied := map[int]bool{}
	for _, id := range l.steps {
		step := &in.steps[id]
		ties := step.Modes[0].Ties()
		for i := range step.Modes {
			if step.Modes[i].Ties() != ties {
				return false
			}
		}
		for _, previous := range step.Previous {
			if ties && slices.Contains(l.steps, previous) {
				tied[id], tied[previous] = true, true
			} else if slices.Contains(l.steps, previous) || ties && in.steps[previous].Status == engine.Known && len(l.steps) > 1 {
				return false
			}
		}
	}
	return len(l.steps) == 1 || len(tied) == len(l.steps)
}

func (in *Instance) anyMode(holds func(step *engine.Step, mode *engine.Mode) bool) bool {
	for id := range in.steps {
		step := &in.steps[id]
		for i := range step.Modes {
			if step.Status == engine.Planned && holds(step, &step.Modes[i]) {
				return true
			}
		}
	}
	return false
}

func (in *Instance) hasTiesOrLots() bool {
	return in.hasLots() || in.anyMode(func(step *engine.Step, mode *engine.Mode) bool { return mode.Ties() && step.Previous != nil })
}

func (in *Instance) hasLots() bool {
	for id := range in.steps { // those of a known step too, which the next one overlaps
		if step := &in.steps[id]; in.problem.Jobs[step.Job].Lots > 1 && slices.ContainsFunc(step.Modes, in.worksInLots) {
			return true
		}
	}
	return false
}

// sharesResources reports whether any step can be short of a crew or a tool.
func (in *Instance) sharesResources() bool {
	p := in.problem
	scarce := slices.ContainsFunc(p.Crews, func(c shop.Crew) bool { return c.Size < plenty }) ||
		slices.ContainsFunc(p.Tools, func(t shop.Tool) bool { return t.Count < plenty })
	return scarce && in.anyMode(func(_ *engine.Step, mode *engine.Mode) bool { return mode.Shares() })
}

// isInWholeMinutes reports whether every block starts and ends on a whole minute. A block
// that a Max wait puts off then has its minute after a break anyway, and the engine is monotone.
func (in *Instance) isInWholeMinutes() bool {
	p := in.problem
	times := []shop.Time{p.Past.Now.Value}
	for _, b := range p.Breaks {
		times = append(times, b.Start, b.Length, b.Period)
	}
	for _, m := range p.Machines {
		times = append(times, m.Adjustment, m.Initial, m.AvailableFrom, m.MaxWait.Value, m.Cleaning)
		if s := m.Setups; s != nil {
			times = append(slices.Concat(times, s.Start, slices.Concat(s.Matrix...)), s.Same.Value, s.Other.Value)
		}
	}
	for _, step := range in.steps {
		times = append(times, step.Release)
		for i := range step.Modes {
			times = append(times, step.Modes[i].Time, step.Modes[i].Setup, step.Modes[i].Transfer())
		}
	}
	for _, known := range p.Past.Known {
		times = append(times, known.Finish)
	}
	for _, setup := range p.Past.Prepared {
		times = append(times, setup.Start, setup.Setup)
	}
	return !in.hasLots() && !slices.ContainsFunc(times, func(t shop.Time) bool { return t%shop.Minute != 0 && t != shop.Never && t != shop.Unset })
}

// boundByRelaxation solves the problem with people and tools in plenty, and states its optimum as a bound.
func (in *Instance) boundByRelaxation(run *search.Run) {
	p := *in.problem
	p.Crews = mapped(p.Crews, func(shop.Crew) shop.Crew { return shop.Crew{Size: plenty} })
	p.Tools = mapped(p.Tools, func(shop.Tool) shop.Tool { return shop.Tool{Count: plenty} })
	// Its plans are none of the real problem, so each thread keeps only its own best score.
	f := newForest(NewInstance(engine.NewLine(&p)), run, func(t *tree, _ shop.Plan, score engine.Score) { t.limit = score })
	if !f.isCovered() || !f.search() || !f.isCovered() {
		return
	}
	_, optimum := run.Best()
	for _, t := range f.trees {
		if t.limit.Better(optimum) {
			optimum = t.limit
		}
	}
	in.stateOptimum(run, optimum)
}
