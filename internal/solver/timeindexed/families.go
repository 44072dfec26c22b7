package timeindexed

// This file finds the families of each machine, and cuts its slots into periods, for the
// charges of changeovers.go. It is our own.

import (
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// These are empirical.
const (
	blocksInPeriod     = 4       // at least, and less than twice as many; shorter periods refund more, and longer ones batch for free
	refundedPercentile = 60      // of the modes' changeovers; longer ones are cut to it, since the longest is refunded
	mostShares         = 1 << 21 // of all modes and periods; keeps the vectors small
)

// family is the modes on one machine that share a setup.
type family struct {
	slots int // the least that a changeover into it takes beyond a mode's least setup
	modes []*mode
}

// periods cuts a machine's slots into runs of 2^shift. A machine whose changeovers are left out has none.
type periods struct {
	shift, count int
	refund       int // no family's changeover counts for more slots
}

// use is a mode of any step, whether or not the relaxation keeps the step.
type use struct {
	*engine.Mode

	job int
}

// addFamilies reports false once spend(work) returns false.
func (b *builder) addFamilies(spend func(int) bool) bool {
	uses := make([][]use, len(b.machines))
	for _, step := range b.line.Routes().Steps {
		for i := range step.Modes {
			k := step.Modes[i].Machine
			uses[k] = append(uses[k], use{&step.Modes[i], step.Job})
		}
	}
	for k := range b.machines {
		if !b.machines[k].hasPrices() {
			continue
		}
		families, work := b.familiesOf(k, uses[k])
		if len(families) > 1 {
			work += b.layPeriods(&b.machines[k], families)
		}
		if !spend(work) {
			return false
		}
	}
	return true
}

// familiesOf groups a machine's modes by its changeover keys or, if it has none, by the routes'
// setups. It leaves out the families whose changeover may take no slot.
func (b *builder) familiesOf(k int, uses []use) (families []*family, work int) {
	data := &b.line.Problem.Machines[k]
	setupOf := func(u use) (key int, least shop.Time) { return u.SetupKey, u.Setup }
	if data.Type.Has(shop.Changeover) && data.Setups != nil {
		into := leastChangeovers(data.Setups, uses, b.line.WashAfter(k, 0) < engine.Forever)
		setupOf = func(u use) (int, shop.Time) { return data.Setups.KeyOf[u.job], into[data.Setups.KeyOf[u.job]] }
		work = workPerShare * len(into) * min(len(into), len(data.Setups.Matrix))
	}
	byKey := map[int]*family{}
	for _, u := range uses {
		key, least := setupOf(u)
		if byKey[key] == nil {
			byKey[key] = &family{slots: mostTicks}
			families = append(families, byKey[key])
		}
		f := byKey[key]
		f.slots = min(f.slots, b.grid.ticksIn(max(least-u.LeastSetup, 0)))
		if m := b.modes[u.Mode]; m != nil {
			f.modes = append(f.modes, m)
		}
	}
	return slices.DeleteFunc(families, func(f *family) bool { return f.slots == 0 || len(f.modes) == 0 }), work
}

// leastChangeovers is, by key, the shortest changeover into it from another key that is in use, or after a wash.
func leastChangeovers(setups *shop.Setups, uses []use, isWashed bool) map[int]shop.Time {
	var keys []int
	for _, u := range uses {
		keys = append(keys, setups.KeyOf[u.job])
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)

	// Keys beyond the matrix are all alike, so two of them speak for the rest.
	inMatrix, _ := slices.BinarySearch(keys, len(setups.Matrix))
	sources := keys[:min(inMatrix+2, len(keys))]
	into := map[int]shop.Time{}
	for _, to := range keys {
		least := engine.Forever
		if isWashed {
			least = max(setups.FirstSetup(to), 0)
		}
		for _, from := range sources {
			if entry := setups.Between(from, to); from != to && entry != shop.Never {
				least = min(least, max(entry, 0))
			}
		}
		into[to] = least
	}
	return into
}

// layPeriods gives a machine its periods, and each mode an equal share in each. It returns the work.
func (b *builder) layPeriods(m *machine, families []*family) (work int) {
	var changeovers []int // by mode
	lengths := 0
	for _, f := range families {
		for _, member := range f.modes {
			changeovers, lengths = append(changeovers, f.slots), lengths+member.length+f.slots
		}
	}
	slices.Sort(changeovers)
	shift := bits.Len(uint(max(blocksInPeriod*lengths/len(changeovers), m.to*len(b.modes)/mostShares)))
	m.periods = periods{shift: shift, count: m.to>>shift + 1, refund: changeovers[(len(changeovers)-1)*refundedPercentile/100]}
	for _, f := range families {
		f.slots = min(f.slots, m.periods.refund)
		for _, member := range f.modes {
			member.family, member.shares = f, slices.Repeat([]int32{f.whole() / int32(len(f.modes))}, m.periods.count)
		}
	}
	return len(changeovers) * m.periods.count
}
