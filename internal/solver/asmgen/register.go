package main

// This file holds the operations on single registers from which walk.go and masked.go build
// their kernels, for AVX2 and AVX-512 alike. It is bookkeeping, and follows no published method.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// labeller numbers the labels of one kernel.
type labeller struct{ labels int }

func (l *labeller) label() string {
	l.labels++
	return fmt.Sprint("part", l.labels)
}

// registerEmitter emits operations on one register of 32-bit lanes: all 16 lanes
// on AVX-512, and 8 on AVX2, where the kernel is called once for each half. It
// suits kernels that hold too many values to keep each in two registers.
type registerEmitter struct{ emitter }

func (s registerEmitter) load(m Mem) reg.VecVirtual {
	v := s.register()
	VMOVUPS(m, v)
	return v
}

// spread repeats one 32-bit value in all lanes.
func (s registerEmitter) spread(m Op) reg.VecVirtual {
	v := s.register()
	VPBROADCASTD(m, v)
	return v
}

func (s registerEmitter) cleared() reg.VecVirtual {
	v := s.register()
	if s.avx512 {
		VPXORD(v, v, v)
	} else {
		VPXOR(v, v, v)
	}
	return v
}

// of returns instruction(a, b) in a new register. Only b may be in memory.
func (s registerEmitter) of(instruction func(...Op), a, b Op) reg.VecVirtual {
	v := s.register()
	instruction(b, a, v)
	return v
}

func (s registerEmitter) and(a, b Op) reg.VecVirtual {
	v := s.register()
	if s.avx512 {
		VPANDD(b, a, v)
	} else {
		VPAND(b, a, v)
	}
	return v
}

func (s registerEmitter) gather(base reg.Register, index reg.VecVirtual) reg.VecVirtual {
	v, from := s.cleared(), Mem{Base: base, Index: index, Scale: 4}
	if s.avx512 {
		all := K()
		KXNORW(reg.K0, reg.K0, all)
		VPGATHERDD(from, all, v)
	} else {
		all := YMM()
		VPCMPEQD(index, index, all)
		VPGATHERDD(all, from, v)
	}
	return v
}

// greater is a mask of the lanes in which a > b. Each further mask that is given narrows it.
func (s registerEmitter) greater(a, b Op, within ...Op) Op {
	if s.avx512 {
		mask := K()
		VPCMPGTD(append(append([]Op{b, a}, within...), mask)...)
		return mask
	}
	mask := s.of(VPCMPGTD, a, b)
	for _, outer := range within {
		VPAND(outer, mask, mask)
	}
	return mask
}

// jumpIfNone jumps if the mask holds no lane, and jumpIfAny if it holds one.
func (s registerEmitter) jumpIfNone(mask Op, label string) { s.test(mask); JZ(LabelRef(label)) }
func (s registerEmitter) jumpIfAny(mask Op, label string)  { s.test(mask); JNZ(LabelRef(label)) }

func (s registerEmitter) test(mask Op) {
	if s.avx512 {
		KORTESTW(mask, mask)
	} else {
		VPTEST(mask, mask)
	}
}

// jumpIfMixed jumps unless every lane of v equals that of the operand same.
func (s registerEmitter) jumpIfMixed(v, same Op, label string) {
	if s.avx512 {
		const notEqual = 4
		mask := K()
		VPCMPD(U8(notEqual), same, v, mask)
		s.jumpIfAny(mask, label)
	} else {
		differs := YMM()
		VPXOR(same, v, differs)
		s.jumpIfAny(differs, label)
	}
}

// set copies src to dst in the lanes of the mask.
func (s registerEmitter) set(mask Op, dst, src reg.VecVirtual) {
	if s.avx512 {
		VPBLENDMD(src, dst, mask, dst)
	} else {
		VPBLENDVB(mask, src, dst, dst)
	}
}

// only is v in the lanes of the mask, and 0 in the others.
func (s registerEmitter) only(mask Op, v reg.VecVirtual) reg.VecVirtual {
	masked := s.register()
	if s.avx512 {
		VMOVDQA32_Z(v, mask, masked)
	} else {
		VPAND(mask, v, masked)
	}
	return masked
}

func (s registerEmitter) float(v reg.VecVirtual) reg.VecVirtual {
	f := s.register()
	VCVTDQ2PS(v, f)
	return f
}

func pointerAt(m Mem) reg.Register {
	p := GP64()
	MOVQ(m, p)
	return p
}
