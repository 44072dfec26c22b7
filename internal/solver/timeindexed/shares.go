package timeindexed

// This file is the part of the subgradient method (Nedić and Bertsekas 2001; see subgradient.go)
// that concerns the charges of changeovers.go. It is our own.
//
// Shares move towards the modes that start in a period, by multiplicative weights, so a job
// saves on changeovers only where it runs near others of its family. The changeovers are
// load on the period's cheapest buckets.

import "math"

// These are empirical.
const (
	firstShareStep = 0.5 // by what part of itself a share rises when it is paid
	shareStepDecay = 0.7 // from one round to the next
	shareOfWhole   = 0.1 // the part of the whole changeover that is added to the share first, so that none stays 0
	stepOfPart     = 0.5 // the step of periodPrices.parts, in units of that of a share
)

// payShare adds a block's share to the changeovers of its period, and raises that share at
// the cost of the family's other modes. It returns the work.
func (it *iterate) payShare(taken block, shift int) (work int) {
	if taken.family == nil {
		return 0
	}
	period, whole := taken.start>>shift, int64(taken.family.whole())
	share := float64(taken.shares[period])
	it.changeovers[taken.machine][period] += math.Ldexp(share, -shareBits)

	rise, left := int64(it.shareStep*(share+float64(shareOfWhole*float64(whole)))), whole
	for _, other := range taken.family.modes {
		if other != taken.mode {
			lowered := int64(other.shares[period]) * whole / (whole + rise)
			other.shares[period], left = int32(lowered), left-lowered
		}
	}
	taken.shares[period] = int32(left)
	return workPerShare * len(taken.family.modes)
}

// addChangeovers raises prices by the load of a pass's changeovers beyond those that are refunded.
// Where the refund is the larger, charges only lower the bound, so that period's are turned down.
func (s *subgradient) addChangeovers(it *iterate, prices []float64) {
	for k := range s.dual.machines {
		m, parts, first := &s.dual.machines[k], s.dual.periodPrices[k].parts, k*s.buckets.perMachine
		for period, load := range it.changeovers[k] {
			excess := load - float64(m.periods.refund)
			parts[period] = min(max(parts[period]+stepOfPart*it.shareStep*excess/float64(m.periods.refund), 0), 1)
			from, to := m.bucketsOf(period, s.buckets)
			waterFill(prices[first+from:first+to], it.steps[first+from:first+to], float64(parts[period]*excess))
		}
		clear(it.changeovers[k])
	}
}

// waterFill spreads a load over the cheapest buckets, so that their prices rise to one level.
func waterFill(prices, steps []float64, load float64) {
	if load <= 0 || len(prices) == 0 {
		return
	}
	level := math.Inf(1)
	for {
		volume, width := load, 0.0
		for i, price := range prices {
			if price <= level {
				volume, width = volume+price/steps[i], width+1/steps[i]
			}
		}
		if isLower := volume/width < level; !isLower {
			break
		}
		level = volume / width
	}
	for i := range prices {
		prices[i] = max(prices[i], level)
	}
}
