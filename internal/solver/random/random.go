// Package random is the annealers' source of random numbers: Wang Yi's generator wyrand, with
// its two constants, and the draws made from it. It is no search method.
package random

import (
	"math"
	"math/bits"
)

// Source is the generator's state. The compiler can inline its methods: moves draw so many
// numbers that math/rand would take a third of the time.
type Source uint64

func (r *Source) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below draws from [0, n).
func (r *Source) Below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// OneIn is true with probability 1/n.
func (r *Source) OneIn(n int) bool { return r.Below(n) == 0 }

// Percent is true with probability p/100.
func (r *Source) Percent(p int) bool { return r.Below(100) < p }

// exponentials are quantiles of the exponential distribution, which spare each draw a logarithm.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// Exponential draws from the exponential distribution with mean 1.
func (r *Source) Exponential() float64 { return exponentials[r.next()%uint64(len(exponentials))] }

// Bits draws eight bits, each of which is set with probability p/100.
func (r *Source) Bits(p int) (set uint8) {
	for i, draws := 0, r.next(); i < 8; i, draws = i+1, draws>>8 {
		if int(draws&0xff)*100 < p*256 {
			set |= 1 << i
		}
	}
	return set
}

// Between draws from [from, to).
func (r *Source) Between(from, to float64) float64 {
	return from + float64((to-from)*float64(r.next()>>11)/(1<<53))
}
