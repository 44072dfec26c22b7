package tree

// This file finds the least changeover time with which a machine can get through a set of
// setup keys, for the one-machine bound (Carlier 1982; see onemachine.go). It is the dynamic
// program over subsets of Held and Karp, 1962. A machine may go from one key to another by
// way of others, so the distances are shortest paths (Floyd 1962).

import (
	"math/bits"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// mostKeysForPaths limits the table, which doubles with each key. It is empirical.
const mostKeysForPaths = 8

// keyPaths holds, by set of keys as a bit mask, the least time from each key through all of
// the set. The last entry is for a start at any key.
type keyPaths [][mostKeysForPaths + 1]shop.Time

// newKeyPaths takes the time from each key to each other, and overwrites it.
func newKeyPaths(distance [][]shop.Time) keyPaths {
	keys := len(distance)
	for via := range keys {
		for from := range keys {
			for to := range keys {
				distance[from][to] = min(distance[from][to], distance[from][via]+distance[via][to])
			}
		}
	}
	paths := make(keyPaths, 1<<keys)
	for set := 1; set < len(paths); set++ {
		for from := range keys {
			least := engine.Forever
			for left := uint(set); left != 0; left &= left - 1 {
				next := bits.TrailingZeros(left)
				least = min(least, distance[from][next]+paths[set&^(1<<next)][next])
			}
			paths[set][from] = least
		}
		paths[set][mostKeysForPaths] = slices.Min(paths[set][:keys])
	}
	return paths
}

// through is the least time from a key, or from any if that is engine.None, through a set
// of keys. It is 0 where there is no table.
func (p keyPaths) through(set uint, from int) shop.Time {
	switch {
	case p == nil:
		return 0
	case from == engine.None:
		return p[set][mostKeysForPaths]
	}
	return p[set][from]
}
