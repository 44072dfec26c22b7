package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// bounds gives the makespan bound of every child of a node, for both ends, with
// a free job in each lane. The arguments are described at lanes.Pool.Bounds.
func bounds() {
	for _, u := range wideUnits {
		TEXT("bounds"+u.name(), NOSPLIT,
			"func(times *int32, blocks, machines int, front, back *int32, cutoff int32, frontBounds, backBounds *int32, frontOpen, backOpen *uint16)")
		Pragma("noescape")
		times, blocks, machines := argument("times"), argument("blocks"), argument("machines")
		front, back, column := argument("front"), argument("back"), GP64()
		XORQ(column, column)

		Label("block")
		// The two ends are independent chains, which the processor overlaps.
		k, last := GP64(), copyOf(machines)
		XORQ(k, k)
		SHLQ(U8(6), last)
		ADDQ(times, last)
		frontEnd, backEnd, frontBound, backBound := u.zero(), u.zero(), u.zero(), u.zero()

		Label("machine")
		SUBQ(U8(vectorBytes), last)
		u.boundStep(frontEnd, frontBound, Mem{Base: front, Index: k, Scale: 8}, Mem{Base: times})
		u.boundStep(backEnd, backBound, Mem{Base: back, Index: k, Scale: 8}, Mem{Base: last})
		ADDQ(U8(vectorBytes), times)
		INCQ(k)
		CMPQ(k, machines)
		JL(LabelRef("machine"))

		cutoff := u.broadcast(argumentAt("cutoff"))
		for i, end := range []string{"front", "back"} {
			bound, offset := []vector{frontBound, backBound}[i], copyOf(column)
			SHLQ(U8(6), offset)
			u.move(u.at(Mem{Base: argument(end + "Bounds"), Index: offset, Scale: 1}), bound)
			u.storeBelow(Mem{Base: argument(end + "Open"), Index: column, Scale: 2}, bound, cutoff, false)
		}
		INCQ(column)
		CMPQ(column, blocks)
		JL(LabelRef("block"))
		VZEROUPPER()
		RET()
	}
}

// boundStep times each lane's job on one machine, given as a lanes.Machine.
func (u unit) boundStep(end, bound vector, machine, time Mem) {
	u.max(end, end, u.broadcast(machine))
	u.max(bound, bound, u.add(u.fresh(), end, u.broadcast(machine.Offset(4))))
	u.add(end, end, u.at(time))
}
