package wide

// This file merges a machine's changeovers, initial setups and the setups of routes into
// one table, so that a vector kernel needs one lookup for an operation. It is bookkeeping,
// and follows no published method.

import (
	"slices"

	"xlsched/internal/shop"
)

// keysOf lists a machine's keys, at least one, and gives each job the index of
// its own. That is 0 for a job that skips the machine.
func keysOf(p *shop.Problem, k int) (byJob []int32, keys []shop.SetupKey) {
	m, index := &p.Machines[k], map[shop.SetupKey]int32{}
	if m.Setups != nil && m.StepSetups == nil {
		for own := range m.Setups.Keys {
			keys = append(keys, shop.SetupKey{Own: own})
		}
	}
	byJob = make([]int32, len(p.Jobs))
	for job := range p.Jobs {
		if p.Jobs[job].Times[k] == shop.Skip {
			continue
		}
		if m.Setups != nil {
			byJob[job] = int32(m.Setups.KeyOf[job])
		}
		if m.StepSetups == nil {
			continue
		}
		key := shop.SetupKey{Own: int(byJob[job]), Step: m.StepSetups.Step[job], StepTime: m.StepSetups.Time[job]}
		if _, seen := index[key]; !seen {
			index[key], keys = int32(len(keys)), append(keys, key)
		}
		byJob[job] = index[key]
	}
	if keys == nil {
		keys = []shop.SetupKey{{}}
	}
	return byJob, keys
}

func (l *layout) addSetups(m *machine, k int) {
	p := l.engine.Problem
	byJob, keys := keysOf(p, k)
	count := len(keys)
	table, longest := make([]int32, (count+1)*count), shop.Time(0)
	enter := func(index int, setup shop.Time, never bool) {
		table[index], longest = l.scaleUp(setup), max(longest, setup)
		if never {
			table[index], m.flags = ^table[index], m.flags|hasNevers
		}
	}
	seen := make([]bool, count)
	for job, key := range byJob {
		if p.Jobs[job].Times[k] != shop.Skip && !seen[key] {
			setup, never := l.engine.NextSetup(l.state, job, k)
			seen[key] = true
			enter(count*count+int(key), setup, never)
		}
	}
	for index := range count * count {
		setup, never := p.Machines[k].SetupBetween(keys[index/count], keys[index%count])
		enter(index, setup, never)
	}
	l.totalWork += float64(longest) * float64(len(p.Jobs))
	l.keys[k] = byJob
	m.flags, m.keyCount, m.keys, m.setups = m.flags|hasSetups, int32(count), &byJob[0], &table[0]
}

// shareKeys spares the lookup of keys that the machine before has looked up.
func (l *layout) shareKeys(machines []machine) {
	var last []int32
	for k := range machines {
		if machines[k].flags&hasSetups != 0 {
			if !slices.Equal(l.keys[k], last) {
				machines[k].flags |= hasOwnKeys
			}
			last = l.keys[k]
		}
	}
}
