package main

// This file writes the assembly of package wide: the engine's recursion (Kupriyanov et al.
// 2026; see docs/model.md), with another order in each vector lane. That layout is our
// own. ../wide/scalar.go does the same in plain Go.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Offsets and sizes of the types in package wide.
const (
	// wide.machine
	machineFlags, machineKeyCount, machineRestart, machineAdjustment, machineTransfer = 0, 4, 8, 12, 16
	machineTimes, machineKeys, machineSetups, machinePauses, machineSize              = 24, 32, 40, 48, 56
	// wide.machineState
	stateFree, stateRow, stateCount, stateCursor, stateSize = 0, 64, 128, 192, 256
	// wide.pause
	pauseStart, pauseEnd, pauseResume, pauseClosed, pauseSize = 0, 4, 8, 12, 16
	// wide.term
	termDue, termWeight, termLimit, termSize = 0, 8, 16, 24
	// wide.totals
	totalCost, totalSetups, totalNevers = 0, 64, 128
)

// The flags of wide.machine.
const (
	holdsRelease = 1 << iota
	hasSetups
	hasOwnKeys
	hasNevers
	isPeriodic
	isIrregular // some job skips it, it sets up ahead, or it has a transfer
	setsUpAhead
)

// walk emits the kernels walk and dot for each instruction set.
func walk() {
	for _, e := range emitters32 {
		(&walker{registerEmitter: registerEmitter{e}}).walk()
		(&walker{registerEmitter: registerEmitter{e}}).dot()
	}
}

// walker emits one kernel. Its fields are the registers that all its parts share.
type walker struct {
	registerEmitter
	labeller

	machine, state reg.Register // point at the current wide.machine and its wide.machineState
	zero, minusOne reg.VecVirtual
	fetch          func(table reg.Register) reg.VecVirtual // loads each lane's job's entry from a table by job
	sameJob        bool                                    // all lanes have the same job

	arrival, completion, key reg.VecVirtual // each lane's job's, as far down the line as it has come
}

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// when emits code that runs only on the machines that have a flag.
func (w *walker) when(flag int, body func()) {
	past := w.label()
	TESTL(U32(flag), at(w.machine, machineFlags))
	JZ(LabelRef(past))
	body()
	Label(past)
}

// eachMachine emits a loop over the machines and their states.
func (w *walker) eachMachine(body func()) {
	w.machine, w.state = argument("machines"), argument("states")
	left, next := argument("count"), w.label()
	Label(next)
	body()
	ADDQ(U8(machineSize), w.machine)
	ADDQ(U32(stateSize), w.state)
	DECQ(left)
	JNZ(LabelRef(next))
}

func (w *walker) walk() {
	TEXT("walk"+w.name(), NOSPLIT, "func(machines *byte, states *int32, count int, releases *int32, terms *byte, termCount int, rows *int32, rowCount int, totals *float32)")
	Pragma("noescape")
	row, rows := argument("rows"), argument("rowCount")
	w.zero, w.key = w.cleared(), w.cleared()
	w.minusOne = w.spread(ConstData("minusOne"+w.name(), I32(-1)))
	Label("row")
	jobs := w.load(Mem{Base: row})
	w.jumpIfMixed(jobs, w.spread(Mem{Base: row}), "mixed")
	job := GP64()
	MOVLQSX(Mem{Base: row}, job)
	w.sameJob, w.fetch = true, func(table reg.Register) reg.VecVirtual { return w.spread(Mem{Base: table, Index: job, Scale: 4}) }
	w.step()
	JMP(LabelRef("next"))
	Label("mixed")
	w.sameJob, w.fetch = false, func(table reg.Register) reg.VecVirtual { return w.gather(table, jobs) }
	w.step()
	Label("next")
	ADDQ(U8(vectorBytes), row)
	DECQ(rows)
	JNZ(LabelRef("row"))
	VZEROUPPER()
	RET()
}

// step takes each lane's job down the line.
func (w *walker) step() {
	w.arrival, w.completion = w.cleared(), w.cleared()
	w.eachMachine(func() {
		w.when(holdsRelease, func() { VPMAXSD(w.fetch(argument("releases")), w.arrival, w.arrival) })
		irregular, done := w.label(), w.label()
		TESTL(U32(isIrregular), at(w.machine, machineFlags))
		JNZ(LabelRef(irregular))
		w.visit(false)
		JMP(LabelRef(done))
		Label(irregular)
		w.visit(true)
		Label(done)
	})
	w.addCosts()
}

// visit times one operation. The regular form leaves out all masks.
func (w *walker) visit(irregular bool) {
	length, free := w.fetch(pointerAt(at(w.machine, machineTimes))), w.load(at(w.state, stateFree))
	var skips Op
	store := func(v reg.VecVirtual, offset int) {
		if irregular {
			w.set(skips, v, w.load(at(w.state, offset)))
		}
		VMOVUPS(v, at(w.state, offset))
	}
	drop := func(v reg.VecVirtual) {
		if irregular {
			w.set(skips, v, w.zero)
		}
	}
	if irregular {
		skips = w.greater(w.zero, length)
	}
	w.when(hasSetups, func() {
		setup := w.setup(store, drop)
		if irregular {
			w.when(setsUpAhead, func() {
				end := w.of(VPADDD, free, setup)
				w.place(free, end, setup)
				VMOVUPS(end, free)
				VMOVUPS(w.zero, setup)
			})
		}
		VPADDD(setup, length, length)
	})
	w.when(isPeriodic, func() {
		left := w.of(VPADDD, w.minusOne, at(w.state, stateCount))
		due := w.greater(w.zero, left)
		w.set(due, left, w.spread(at(w.machine, machineRestart)))
		VPADDD(w.only(due, w.spread(at(w.machine, machineAdjustment))), length, length)
		store(left, stateCount)
	})
	drop(length)
	start := w.of(VPMAXSD, free, w.arrival)
	end := w.of(VPADDD, start, length)
	w.place(start, end, length)
	if irregular {
		passed := w.of(VPADDD, end, w.spread(at(w.machine, machineTransfer)))
		w.set(skips, passed, w.arrival)
		VMOVUPS(passed, w.arrival)
		left := w.of(VPMAXSD, end, end)
		w.set(skips, left, w.completion)
		VMOVUPS(left, w.completion)
	} else {
		VMOVUPS(end, w.arrival)
		VMOVUPS(end, w.completion)
	}
	store(end, stateFree)
}

// setup looks up each lane's setup, and notes the row of its new key.
func (w *walker) setup(store func(reg.VecVirtual, int), drop func(reg.VecVirtual)) reg.VecVirtual {
	w.when(hasOwnKeys, func() { VMOVUPS(w.fetch(pointerAt(at(w.machine, machineKeys))), w.key) })
	table, index, setup := pointerAt(at(w.machine, machineSetups)), w.of(VPADDD, w.key, at(w.state, stateRow)), w.register()
	mixed, found := w.label(), w.label()
	if w.sameJob {
		first := GP64()
		w.jumpIfMixed(index, w.spread(index.AsX()), mixed)
		VMOVD(index.AsX(), first.As32())
		VPBROADCASTD(Mem{Base: table, Index: first, Scale: 4}, setup)
		JMP(LabelRef(found))
	}
	Label(mixed)
	VMOVUPS(w.gather(table, index), setup)
	Label(found)
	store(w.of(VPMULLD, w.key, w.spread(at(w.machine, machineKeyCount))), stateRow)
	drop(setup)
	totals := argument("totals")
	w.when(hasNevers, func() { // a forbidden setup is held as its complement
		never := w.greater(w.zero, setup)
		VMOVUPS(w.of(VPSUBD, w.load(at(totals, totalNevers)), w.only(never, w.minusOne)), at(totals, totalNevers))
		w.set(never, setup, w.of(VPSUBD, w.minusOne, setup))
	})
	VMOVUPS(w.of(VPADDD, setup, at(totals, totalSetups)), at(totals, totalSetups))
	return setup
}

// pauseAtCursor is the first pause that some lane's machine has not passed.
func (w *walker) pauseAtCursor() reg.Register {
	pause := GP64()
	MOVLQSX(at(w.state, stateCursor), pause)
	ADDQ(at(w.machine, machinePauses), pause)
	return pause
}

// place moves a block past the pauses. The lanes work at about the same time,
// so most blocks end before the next pause in all of them, and need one compare.
func (w *walker) place(start, end, length reg.VecVirtual) {
	check, resumes, passed, next, done := w.label(), w.label(), w.label(), w.label(), w.label()
	pause := w.pauseAtCursor()
	Label(check)
	from := w.spread(at(pause, pauseStart))
	reaches := w.greater(end, from)
	w.jumpIfNone(reaches, done)
	until := w.spread(at(pause, pauseEnd))
	hit := w.greater(until, start, w.greater(length, w.zero, reaches))
	CMPL(at(pause, pauseResume), U8(0))
	JNE(LabelRef(resumes))
	w.set(hit, start, until)
	w.set(hit, end, w.of(VPADDD, until, length))
	JMP(LabelRef(passed))
	Label(resumes)
	VPADDD(w.only(hit, w.of(VPSUBD, until, w.of(VPMAXSD, from, start))), end, end)
	Label(passed)
	w.jumpIfAny(w.greater(until, at(w.state, stateFree)), next)
	ADDL(U8(pauseSize), at(w.state, stateCursor))
	Label(next)
	ADDQ(U8(pauseSize), pause)
	JMP(LabelRef(check))
	Label(done)
}

// addCosts adds, for each wide.term, weight * min(max(completion - due, 0), limit).
func (w *walker) addCosts() {
	term, left, totals := argument("terms"), argument("termCount"), argument("totals")
	check, next, done := w.label(), w.label(), w.label()
	Label(check)
	DECQ(left)
	JS(LabelRef(done))
	late := w.of(VPSUBD, w.completion, w.fetch(pointerAt(at(term, termDue))))
	w.jumpIfNone(w.greater(late, w.zero), next)
	late = w.of(VPMINSD, w.of(VPMAXSD, late, w.zero), w.spread(at(term, termLimit)))
	cost := w.of(VMULPS, w.float(late), w.fetch(pointerAt(at(term, termWeight))))
	VMOVUPS(w.of(VADDPS, cost, at(totals, totalCost)), at(totals, totalCost))
	Label(next)
	ADDQ(U8(termSize), term)
	JMP(LabelRef(check))
	Label(done)
}

// dot is the dot product of the gradient with the machines' working times, each
// counted up to when the machine is free.
func (w *walker) dot() {
	TEXT("dot"+w.name(), NOSPLIT, "func(machines *byte, states *int32, count int, gradient *float32, sums *float32)")
	Pragma("noescape")
	gradient, sum := argument("gradient"), w.cleared()
	w.zero = w.cleared()
	w.eachMachine(func() {
		pause, free := w.pauseAtCursor(), w.load(at(w.state, stateFree))
		worked := w.of(VPSUBD, free, w.spread(at(pause, pauseClosed)))
		Label("check")
		from := w.spread(at(pause, pauseStart))
		w.jumpIfNone(w.greater(free, from), "done")
		within := w.of(VPSUBD, w.of(VPMINSD, free, w.spread(at(pause, pauseEnd))), from)
		VPSUBD(w.of(VPMAXSD, within, w.zero), worked, worked)
		ADDQ(U8(pauseSize), pause)
		JMP(LabelRef("check"))
		Label("done")
		VADDPS(w.of(VMULPS, w.float(worked), w.spread(Mem{Base: gradient})), sum, sum)
		ADDQ(U8(4), gradient)
	})
	VMOVUPS(sum, Mem{Base: argument("sums")})
	VZEROUPPER()
	RET()
}
