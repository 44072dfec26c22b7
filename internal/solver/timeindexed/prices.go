package timeindexed

// This file holds the Lagrange multipliers of the machines' capacities (Hoitomt et al.
// 1993; see timeindexed.go). The slots of a bucket share one price, so that there are few
// to find.

// buckets cuts every machine's slots into runs of 2^shift. A vector of prices or loads has
// one entry for each bucket, machine after machine.
type buckets struct {
	shift      int
	perMachine int
}

func (r *relaxation) buckets(shift int) buckets {
	return buckets{shift, r.grid.lastTick()>>shift + 1}
}

func (b buckets) width() int { return 1 << b.shift }

// add counts each slot of [from, to) on a machine in its bucket's entry.
func (b buckets) add(vector []float64, machine, from, to int) {
	row := vector[machine*b.perMachine:]
	for from < to {
		bucket := from >> b.shift
		end := min((bucket+1)<<b.shift, to)
		row[bucket] += float64(end - from)
		from = end
	}
}

// split gives each narrower bucket the price of the one that it lies in.
func (b buckets) split(prices []float64, narrower buckets) []float64 {
	var split []float64
	for first := 0; first < len(prices); first += b.perMachine {
		for bucket := range narrower.perMachine {
			split = append(split, prices[first+bucket>>(b.shift-narrower.shift)])
		}
	}
	return split
}

// priceList gives the price of any run of a machine's slots in constant time.
type priceList struct {
	shift  int
	pieces []piece // by bucket
}

// piece is the price of all slots before a slot s of its bucket: intercept + s * price.
type piece struct{ intercept, price int64 }

// set takes prices by bucket, for one slot.
func (l *priceList) set(prices []float64, shift int) {
	l.shift, l.pieces = shift, l.pieces[:0]
	var sum int64
	for bucket, exact := range prices {
		price := wholePrice(exact)
		l.pieces = append(l.pieces, piece{sum - int64(bucket<<shift)*price, price})
		sum += price << shift
	}
}

// wholePrice rounds a price into the range in which the bound holds.
func wholePrice(exact float64) int64 { return min(max(int64(exact), 0), mostCost) }

// of is the price of the slots [from, to).
func (l *priceList) of(from, to int) int64 {
	shift := l.shift & 63 // spares the test for a shift beyond the word
	a, b := l.pieces[from>>shift], l.pieces[to>>shift]
	return b.intercept + int64(to)*b.price - a.intercept - int64(from)*a.price
}
