package anneal

import (
	"math"
	"math/bits"
)

// dice is a small generator (wyrand) that the compiler can inline: moves draw
// so many numbers that math/rand would take a third of the time.
type dice uint64

func (d *dice) next() uint64 {
	*d += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*d), uint64(*d)^0xe7037ed1a0b428db)
	return high ^ low
}

// below draws from [0, n).
func (d *dice) below(n int) int {
	high, _ := bits.Mul64(d.next(), uint64(n))
	return int(high)
}

// exponentials are the quantiles of the exponential distribution.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

func (d *dice) exponential() float64 { return exponentials[d.next()%uint64(len(exponentials))] }
