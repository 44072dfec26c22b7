package timeindexed

// This file charges the blocks of the time-indexed relaxation (Hoitomt et al. 1993; see
// timeindexed.go) for changeovers between families. It is our own.
//
// Of the families whose blocks start in one period of a machine, all but the first need a
// changeover between two of those blocks, and so slots of the period that no block takes.
// Take any price that none of the period's slots is below, and share each family's changeover
// among its modes in any way. The dual function is then still a lower bound if
//
//	a block that starts in the period pays  price * its mode's share of the changeover's slots
//	the period refunds                      price * the slots of the longest changeover

import "slices"

// A share is a whole number of 2^-shareBits slots. Times a price, it stays below 2^62.
const shareBits = 11

// whole is what the shares of the family's modes in one period sum to, at most.
func (f *family) whole() int32 { return int32(f.slots) << shareBits }

// periodPrices is what a slot of changeover costs on one machine.
type periodPrices struct {
	shift  int
	parts  []float64 // by period, from 0 to 1: the part of its lowest price that is charged
	prices []int64   // by period
}

func newPeriodPrices(p periods) periodPrices {
	return periodPrices{shift: p.shift, parts: slices.Repeat([]float64{1}, p.count), prices: make([]int64, p.count)}
}

// charge is what a block that starts in a slot pays towards a changeover, rounded down.
func (p *periodPrices) charge(m *mode, start int) int64 {
	if m.family == nil {
		return 0
	}
	period := start >> (p.shift & 63) // spares the test for a shift beyond the word
	return p.prices[period] * int64(m.shares[period]) >> shareBits
}

// priceChangeovers sets the periods' prices from those of the buckets, and returns the refunds.
func (d *dual) priceChangeovers(prices []float64, b buckets) (refunds int64) {
	for k := range d.machines {
		m, p, row := &d.machines[k], &d.periodPrices[k], prices[k*b.perMachine:]
		for period, part := range p.parts {
			if from, to := m.bucketsOf(period, b); from < to {
				p.prices[period] = wholePrice(part * slices.Min(row[from:to]))
				refunds += p.prices[period] * int64(m.periods.refund)
			}
		}
	}
	return refunds
}

// bucketsOf is the buckets [from, to) that hold the slots of a period.
func (m *machine) bucketsOf(period int, b buckets) (from, to int) {
	first, last := max(period<<m.periods.shift, m.from), min((period+1)<<m.periods.shift, m.to)-1
	if last < first {
		return 0, 0
	}
	return first >> b.shift, last>>b.shift + 1
}
