package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// guide ranks every child of a beam's node at one end, with a free job in each
// lane. The arguments are described at lanes.Guide. It multiplies and adds in
// two steps, so that it rounds as plain Go does.
func guide() {
	for _, rule := range []string{"Plain", "Blocking"} {
		for _, u := range wideUnits {
			TEXT("guide"+rule+u.name(), NOSPLIT,
				"func(times *int32, blocks, machines, stride int, line *int32, weights, bias *float32, "+
					"base, slope, penalty float32, target int32, cutoff float32, ranks *float32, open *uint16)")
			Pragma("noescape")
			u.guide(rule == "Blocking")
		}
	}
}

func (u unit) guide(blocking bool) {
	block, blocks, machines, stride := argument("times"), argument("blocks"), argument("machines"), argument("stride")
	line, weights, bias := argument("line"), argument("weights"), argument("bias")
	ranks, open := argument("ranks"), argument("open")
	blockBytes := copyOf(machines)
	SHLQ(U8(6), blockBytes)
	weigh := func(rank, values vector, weight Mem) {
		term := u.toFloat(u.fresh(), values)
		apply(VADDPS, rank, rank, apply(VMULPS, term, term, u.broadcast(weight)))
	}

	Label("block")
	k, times := GP64(), copyOf(block)
	XORQ(k, k)
	end, bound := u.move(u.fresh(), u.broadcast(Mem{Base: line})), u.zero()
	rank := apply(VADDPS, u.fresh(), u.broadcast(argumentAt("base")), u.at(Mem{Base: bias}))

	Label("machine")
	machine := Mem{Base: line, Index: k, Scale: 8}
	if blocking {
		u.max(end, u.add(end, end, u.at(Mem{Base: times})), u.broadcast(machine.Offset(8)))
	} else {
		u.boundStep(end, bound, machine, Mem{Base: times})
	}
	weigh(rank, end, Mem{Base: weights, Index: k, Scale: 4})
	ADDQ(stride, times)
	INCQ(k)
	CMPQ(k, machines)
	JL(LabelRef("machine"))

	if !blocking {
		apply(VPSUBD, bound, bound, u.broadcast(argumentAt("target")))
		weigh(rank, bound, argumentAt("slope"))
		weigh(rank, u.max(bound, bound, u.zero()), argumentAt("penalty"))
	}
	u.move(u.at(Mem{Base: ranks}), rank)
	u.storeBelow(Mem{Base: open}, rank, u.broadcast(argumentAt("cutoff")), true)
	ADDQ(blockBytes, block)
	ADDQ(U8(vectorBytes), bias)
	ADDQ(U8(vectorBytes), ranks)
	ADDQ(U8(2), open)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}
