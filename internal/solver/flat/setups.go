package flat

// This file merges a machine's changeovers, initial setups and the setups of routes into
// one table. It is bookkeeping, and follows no published method.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// key is all that an operation's setups on a machine depend on.
type key struct {
	shop.SetupKey

	prepared bool // its setup had begun at Now
}

// keyed is one of a machine's keys, with an operation that has it.
type keyed struct {
	number int32
	job    int
	mode   *engine.Mode
}

// keysOf numbers the keys of each machine's planned operations.
func keysOf(line *engine.Line) []map[key]keyed {
	keys, keyer := make([]map[key]keyed, len(line.Problem.Machines)), newKeyer(line)
	for k := range keys {
		keys[k] = map[key]keyed{}
	}
	for id := range line.Routes().Steps {
		step := &line.Routes().Steps[id]
		for i := range step.Modes {
			mode := &step.Modes[i]
			own, known := keyer.keyOf(step, mode), keys[mode.Machine]
			if _, seen := known[own]; !seen && step.Status == engine.Planned {
				known[own] = keyed{int32(len(known)), step.Job, mode}
			}
		}
	}
	return keys
}

type keyer struct {
	problem       *shop.Problem
	hasStepSetups []bool // by machine
}

func newKeyer(line *engine.Line) keyer {
	k := keyer{line.Problem, make([]bool, len(line.Problem.Machines))}
	for _, step := range line.Routes().Steps {
		for i := range step.Modes {
			mode := &step.Modes[i]
			k.hasStepSetups[mode.Machine] = k.hasStepSetups[mode.Machine] || mode.Setup > 0
		}
	}
	return k
}

func (k keyer) keyOf(step *engine.Step, mode *engine.Mode) (own key) {
	if setups := k.problem.Machines[mode.Machine].Setups; setups != nil {
		own.Own = setups.KeyOf[step.Job]
	}
	if k.hasStepSetups[mode.Machine] {
		own.Step, own.StepTime = mode.SetupKey, mode.Setup
	}
	own.prepared = slices.ContainsFunc(k.problem.Past.Prepared, func(setup shop.Prepared) bool {
		return setup.Job == step.Job && setup.Machine == mode.Machine && (setup.Step == step.Index || !k.problem.HasOwnRoutes())
	})
	return own
}

// setupsOf is the table behind Machine.Into.
func (l *layout) setupsOf(machine int) []int32 {
	keys, m := l.keys[machine], &l.Line.Problem.Machines[machine]
	table, longest := make([]int32, len(keys)*(len(keys)+1)), shop.Time(0)
	entry := func(setup shop.Time, never bool) int32 {
		if never {
			return Never
		}
		longest = max(longest, setup)
		return l.ticks(setup)
	}
	for to, target := range keys {
		into := table[int(target.number)*(len(keys)+1):]
		for from, source := range keys {
			into[source.number] = entry(m.SetupBetween(from.SetupKey, to.SetupKey))
		}
		if !to.prepared {
			into[len(keys)] = entry(l.walker.NextSetupIn(l.start, target.job, target.mode))
		}
	}
	l.longestSetup[machine] = longest
	return table
}
