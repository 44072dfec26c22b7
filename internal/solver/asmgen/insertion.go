package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// insertion is Taillard's acceleration with another job in each lane. A lane
// passes over its own job in the order, so nothing is gathered. The arguments
// are described at lanes.Inserter.
func insertion() {
	for _, rule := range []string{"Plain", "Blocking", "Setups"} {
		for _, u := range []unit{{false, false}, {false, true}, {true, false}, {true, true}} {
			bits := 32
			if u.narrow {
				bits = 16
			}
			TEXT(fmt.Sprintf("insert%s%d%s", rule, bits, u.name()), NOSPLIT,
				"func(order *int32, length, machines, jobs int, times, own, heads, tails, spans, links, into, out *uint32)")
			Pragma("noescape")
			k := inserter{unit: u, blocking: rule == "Blocking", setups: rule == "Setups"}
			k.begin()
			k.tails()
			k.places()
			VZEROUPPER()
			RET()
		}
	}
}

type inserter struct {
	unit
	blocking, setups bool

	order reg.Register // points at the current job
	left  reg.Register // rows still to do
	row   reg.Register // of tails
	size  reg.Register // of one value for each machine, in bytes; a row of vectors is 16 times that
	k     reg.Register // the current machine, times 4
	wide  reg.Register // the current machine, times 8: scaled by 8, it addresses vectors
}

func (k *inserter) begin() {
	k.size, k.k, k.wide = argument("machines"), GP64(), GP64()
	SHLQ(U8(2), k.size)
	k.order, k.left = argument("order"), argument("length")
	LEAQ(Mem{Base: k.order, Index: k.left, Scale: 4}, k.order)
	k.row = argument("tails")
}

func (k *inserter) scalar(base reg.Register) Mem { return Mem{Base: base, Index: k.k, Scale: 1} }
func (k *inserter) vector(base reg.Register) Mem { return Mem{Base: base, Index: k.wide, Scale: 8} }

// rowBytes is the size of a row of vectors, which has one to spare.
func (k *inserter) rowBytes() reg.Register {
	bytes := copyOf(k.size)
	SHLQ(U8(4), bytes)
	ADDQ(U8(vectorBytes), bytes)
	return bytes
}

// job is the job that stands some places after the current one.
func (k *inserter) job(after int) reg.Register {
	job := GP64()
	MOVLQSX(Mem{Base: k.order, Disp: 4 * after}, job)
	return job
}

// timesOf points at a job's times, which its number precedes.
func (k *inserter) timesOf(after int) reg.Register {
	times, stride := k.job(after), GP64()
	LEAQ(Mem{Base: k.size, Disp: 4}, stride)
	IMULQ(stride, times)
	ADDQ(argumentAt("times"), times)
	ADDQ(U8(4), times)
	return times
}

// others masks the lanes whose own job is not the one at the given place.
func (k *inserter) others(after int) vector {
	return k.differs(k.broadcast(Mem{Base: k.timesOf(after), Disp: -4}), k.at(Mem{Base: argument("own")}))
}

// link points at the setups between the jobs at two places.
func (k *inserter) link(from, to int) reg.Register {
	link := k.job(from)
	IMULQ(argumentAt("jobs"), link)
	ADDQ(k.job(to), link)
	IMULQ(k.size, link)
	ADDQ(argumentAt("links"), link)
	return link
}

// setupsWith points at the setups between the job at a place and each lane's own.
func (k *inserter) setupsWith(table string, after int) reg.Register {
	setups := k.job(after)
	IMULQ(k.size, setups)
	SHLQ(U8(4), setups)
	ADDQ(argumentAt(table), setups)
	return setups
}

// neighbour is the setups between the current job and the one beside it, or
// the one beyond in the lane that passes over that one.
type neighbour struct {
	mask      vector
	near, far reg.Register
}

// step times the current job on one machine and stores the result in the lanes
// of the mask. The job before it is at old, and with blocking its next machine
// is at beyond.
func (k *inserter) step(carry, mask vector, times reg.Register, n neighbour, old, beyond, dst Mem) vector {
	var before vector
	time := func() vector { return k.broadcast(k.scalar(times)) }
	switch {
	case k.blocking:
		k.max(carry, k.add(carry, carry, time()), k.at(beyond))
		before = k.load(old)
	case k.setups: // each value is loaded late, as AVX2 has no register to spare
		ready := k.move(k.fresh(), k.broadcast(k.scalar(n.far)))
		k.blend(n.mask, ready, k.broadcast(k.scalar(n.near)))
		k.add(carry, k.max(carry, carry, k.add(ready, ready, k.at(old))), time())
		before = k.move(ready, k.at(old))
	default:
		before = k.load(old)
		k.add(carry, k.max(carry, carry, before), time())
	}
	k.move(k.at(dst), k.blend(mask, before, carry))
	return carry
}

// tails fills a row for each place, from the last job to the first.
func (k *inserter) tails() {
	TESTQ(k.left, k.left)
	JZ(LabelRef("places"))
	Label("tail")
	SUBQ(U8(4), k.order)
	mask, times, next := k.others(0), k.timesOf(0), k.rowBytes()
	ADDQ(k.row, next)
	var n neighbour
	if k.setups {
		n = neighbour{k.others(1), k.link(0, 1), k.link(0, 2)}
	}
	LEAQ(Mem{Base: k.size, Disp: -4}, k.k)
	LEAQ(Mem{Base: k.k, Index: k.k, Scale: 1}, k.wide)
	old := k.vector(k.row).Offset(vectorBytes)
	carry := k.first(old)

	Label("tailMachine")
	k.step(carry, mask, times, n, old, k.vector(k.row), k.vector(next).Offset(vectorBytes))
	SUBQ(U8(8), k.wide)
	SUBQ(U8(4), k.k)
	JGE(LabelRef("tailMachine"))

	MOVQ(next, k.row)
	DECQ(k.left)
	JNZ(LabelRef("tail"))
}

// first is when a job may enter the line, given the job before it.
func (k *inserter) first(before Mem) vector {
	if k.blocking {
		return k.load(before)
	}
	return k.zero()
}

// places tries each lane's job before every job of the order and at its end.
func (k *inserter) places() {
	Label("places")
	MOVQ(argumentAt("length"), k.left)
	spans := argument("spans")

	Label("place")
	mask, times := k.others(0), k.timesOf(0)
	var n neighbour
	var into, out reg.Register
	if k.setups {
		n = neighbour{k.others(-1), k.link(-1, 0), k.link(-2, 0)}
		into, out = k.setupsWith("into", -1), k.setupsWith("out", 0)
	}
	heads, own := argument("heads"), argument("own")
	XORQ(k.k, k.k)
	XORQ(k.wide, k.wide)
	head := k.vector(heads)
	carry, end, span := k.first(head), k.first(head), k.zero()

	Label("placeMachine")
	ownTime, tail := k.at(k.vector(own).Offset(vectorBytes)), k.at(k.vector(k.row).Offset(vectorBytes))
	path := k.fresh()
	switch {
	case k.blocking:
		k.max(end, k.add(end, end, ownTime), k.at(head.Offset(vectorBytes)))
		k.add(path, end, tail)
	case k.setups:
		k.add(path, k.move(path, k.at(head)), k.at(k.vector(into)))
		k.add(end, k.max(end, end, path), ownTime)
		k.add(path, k.add(path, end, tail), k.at(k.vector(out)))
	default:
		k.add(end, k.max(end, end, k.at(head)), ownTime)
		k.add(path, end, tail)
	}
	k.max(span, span, path)
	k.step(carry, mask, times, n, head, head.Offset(vectorBytes), head)
	ADDQ(U8(8), k.wide)
	ADDQ(U8(4), k.k)
	CMPQ(k.k, k.size)
	JL(LabelRef("placeMachine"))

	k.record(spans, span, mask)
	SUBQ(k.rowBytes(), k.row)
	ADDQ(U8(4), k.order)
	DECQ(k.left)
	JGE(LabelRef("place"))
}

// record stores a place's spans and lowers the least ones. The two vectors
// before the first place's are the mark for no move, and the least spans.
func (k *inserter) record(spans reg.Register, span, mask vector) {
	first := Mem{Base: argument("spans")}
	noMove, least := first.Offset(-2*vectorBytes), k.at(first.Offset(-vectorBytes))
	span = k.blend(mask, k.load(noMove), span)
	span = k.blend(k.others(-1), k.load(noMove), span)
	k.move(k.at(Mem{Base: spans}), span)
	k.move(least, k.min(span, span, least))
	ADDQ(U8(vectorBytes), spans)
}
