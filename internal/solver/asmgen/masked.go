package main

// This file writes the assembly of package masked: the engine's recursion (Kupriyanov et al.
// 2026; see docs/model.md), on rows that each have a mask of lanes. That layout is our own.
// ../masked/scalar.go does the same in plain Go, under the same names.

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of masked.block's fields.
const (
	blockFrom = 4 * iota
	blockTo
	blockMachine
	blockTime
	blockTransfer
	blockKey
	blockColumn
	blockFlags
	blockWaitsForJob
	blockTerm
	blockSetupCursor
	blockCursor
	blockSetupCrew
	blockCrew
	blockTool
	blockQueue
	blockShift = 6 // a block has 1 << blockShift bytes
)

// The flags of masked.block.
const (
	blockHasManyKeys = 1 << iota
	blockSetsUpApart
	blockSetsUpAhead
	_
	_
	blockIsUnlimited
	blockJoinsQueue
)

// Offsets and sizes of the other types in package masked. Its pause is like that of package wide.
const (
	rowBlock, rowLanes, rowSize = 0, 4, 8
	// masked.term, of which a job has three
	jobDue, jobLimit, jobWeight, jobTermSize, jobSize = 0, 4, 8, 12, 36
	// masked.slope
	slopeFree, slopeCursor, slopeWeight, slopeSize = 0, 4, 8, 12
	// masked.Totals begins like wide.totals
	totalLatest = 192
)

func masked() {
	for _, e := range emitters32 {
		(&rowWalker{registerEmitter: registerEmitter{e}}).walk()
		(&rowWalker{registerEmitter: registerEmitter{e}}).dot()
	}
}

// rowWalker emits one kernel. Its fields are the registers that all its parts share.
type rowWalker struct {
	registerEmitter
	labeller

	state, setups, pauses reg.Register
	block                 reg.Register // points at the current row's masked.block, or at a masked.slope
	lanes                 Op           // the current row's mask

	zero, totalSetups, totalNevers reg.VecVirtual
}

// field loads a field of the block.
func (w *rowWalker) field(offset int) reg.Register {
	r := GP64()
	MOVLQSX(at(w.block, offset), r)
	return r
}

// vector is the state's vector at a place.
func (w *rowWalker) vector(place reg.Register) Mem { return Mem{Base: w.state, Index: place, Scale: 1} }

// store writes the lanes of a mask.
func (w *rowWalker) store(mask Op, v reg.VecVirtual, to Mem) {
	merged := w.load(to)
	w.set(mask, merged, v)
	VMOVUPS(merged, to)
}

// either emits the first body for the blocks that have a flag, and the second for the others.
func (w *rowWalker) either(flag int, with, without func()) {
	lacks, done := w.label(), w.label()
	TESTL(U32(flag), at(w.block, blockFlags))
	JZ(LabelRef(lacks))
	with()
	if without != nil {
		JMP(LabelRef(done))
	}
	Label(lacks)
	if without != nil {
		without()
		Label(done)
	}
}

// ifSet emits code that runs only where a field of the block is not None.
func (w *rowWalker) ifSet(offset int, body func(value reg.Register)) {
	past, value := w.label(), w.field(offset)
	TESTQ(value, value)
	JS(LabelRef(past))
	body(value)
	Label(past)
}

func (w *rowWalker) walk() {
	TEXT("walk"+w.name(), NOSPLIT, "func(state, blocks, setups, pauses, terms *int32, stops int, rows *int32, count int, totals *float32, laneBits *int32)")
	Pragma("noescape")
	w.state, w.setups, w.pauses = argument("state"), argument("setups"), argument("pauses")
	row, left, blocks, totals := argument("rows"), argument("count"), argument("blocks"), argument("totals")
	w.zero, w.totalSetups, w.totalNevers = w.cleared(), w.load(at(totals, totalSetups)), w.load(at(totals, totalNevers))
	Label("row")
	w.block = GP64()
	MOVLQSX(at(row, rowBlock), w.block)
	SHLQ(U8(blockShift), w.block)
	ADDQ(blocks, w.block)
	w.lanes = w.mask(at(row, rowLanes))
	w.visit()
	ADDQ(U8(rowSize), row)
	DECQ(left)
	JNZ(LabelRef("row"))
	totals = argument("totals")
	VMOVUPS(w.totalSetups, at(totals, totalSetups))
	VMOVUPS(w.totalNevers, at(totals, totalNevers))
	VZEROUPPER()
	RET()
}

func (w *rowWalker) mask(bits Mem) Op {
	if w.avx512 {
		mask := K()
		KMOVW(bits, mask)
		return mask
	}
	return w.greater(w.and(w.spread(bits), Mem{Base: argument("laneBits")}), w.zero)
}

func (w *rowWalker) visit() {
	machine := w.field(blockMachine)
	freeAt, keyAt := w.vector(machine), w.vector(machine).Offset(vectorBytes)
	free, arrival, end := w.load(freeAt), w.load(w.vector(w.field(blockFrom))), w.register()
	w.either(math.MaxInt32, func() {
		entry := w.register()
		w.either(blockHasManyKeys, func() { w.lookUpInMemory(keyAt, entry) }, func() { w.lookUpInRegisters(keyAt, entry) })
		w.placeBlocks(free, arrival, w.setup(entry), end)
		w.either(blockIsUnlimited, func() {}, func() { w.store(w.lanes, end, freeAt) })
		w.either(blockJoinsQueue, func() { w.join(end) }, nil)
	}, func() {
		entry := w.register()
		w.lookUpInRegisters(keyAt, entry)
		setup, time := w.setup(entry), w.spread(at(w.block, blockTime))
		byJob := w.of(VPADDD, arrival, w.of(VPADDD, time, w.and(setup, w.spread(at(w.block, blockWaitsForJob)))))
		VPMAXSD(w.of(VPADDD, free, w.of(VPADDD, time, setup)), byJob, end)
		w.set(w.lanes, free, end)
		VMOVUPS(free, freeAt)
	})
	w.store(w.lanes, w.spread(at(w.block, blockKey)), keyAt)
	w.store(w.lanes, w.of(VPADDD, end, w.spread(at(w.block, blockTransfer))), w.vector(w.field(blockTo)))
	w.ifSet(blockTerm, func(job reg.Register) { w.charge(job, end) })
}

func (w *rowWalker) column() Mem { return Mem{Base: w.setups, Index: w.field(blockColumn), Scale: 4} }

// lookUpInRegisters picks from a column of 32 entries.
func (w *rowWalker) lookUpInRegisters(keyAt Mem, entry reg.VecVirtual) {
	column := w.column()
	if w.avx512 {
		VMOVUPS(keyAt, entry)
		VPERMI2D(column.Offset(vectorBytes), w.load(column), entry)
		return
	}
	key := w.load(keyAt)
	eight := func(part int) reg.VecVirtual { return w.of(VPERMD, key, column.Offset(part*vectorBytes/2)) }
	pick := func(bit uint8, without, with, dst reg.VecVirtual) reg.VecVirtual {
		sign := YMM()
		VPSLLD(U8(31-bit), key, sign)
		VBLENDVPS(sign, with, without, dst)
		return dst
	}
	pick(4, pick(3, eight(0), eight(1), YMM()), pick(3, eight(2), eight(3), YMM()), entry)
}

// lookUpInMemory gathers only if the lanes' keys differ.
func (w *rowWalker) lookUpInMemory(keyAt Mem, entry reg.VecVirtual) {
	column, key, first, mixed, found := GP64(), w.load(keyAt), GP64(), w.label(), w.label()
	LEAQ(w.column(), column)
	w.jumpIfMixed(key, w.spread(keyAt), mixed)
	MOVLQSX(keyAt, first)
	VPBROADCASTD(Mem{Base: column, Index: first, Scale: 4}, entry)
	JMP(LabelRef(found))
	Label(mixed)
	VMOVUPS(w.gather(column, key), entry)
	Label(found)
}

// setup turns an entry, which is -1 for a forbidden changeover, into a time, and counts it.
func (w *rowWalker) setup(entry reg.VecVirtual) reg.VecVirtual {
	entry = w.only(w.lanes, entry)
	setup := w.of(VPMAXSD, entry, w.zero)
	VPADDD(setup, w.totalSetups, w.totalSetups)
	VPADDD(w.of(VPSUBD, setup, entry), w.totalNevers, w.totalNevers)
	return setup
}

func (w *rowWalker) placeBlocks(free, arrival, setup, end reg.VecVirtual) {
	start := w.of(VPMAXSD, free, arrival)
	w.either(blockSetsUpAhead, func() { VMOVUPS(free, start) }, nil)
	w.ifSet(blockTool, func(tool reg.Register) { VPMAXSD(w.vector(tool), start, start) })
	begin := w.register()
	VMOVUPS(start, begin)
	w.either(blockSetsUpApart, func() {
		w.place(blockSetupCrew, blockSetupCursor, start, setup, end)
		VPMAXSD(end, arrival, start)
		VMOVUPS(w.zero, setup)
	}, nil)
	w.place(blockCrew, blockCursor, start, w.of(VPADDD, setup, w.spread(at(w.block, blockTime))), end)
	w.ifSet(blockTool, func(tool reg.Register) { w.take(w.lanes, tool, begin, end) })
}

// place may change start.
func (w *rowWalker) place(crewField, cursorField int, start, length, end reg.VecVirtual) {
	working := w.greater(length, w.zero, w.lanes)
	w.ifSet(crewField, func(crew reg.Register) { w.set(working, start, w.of(VPMAXSD, start, w.vector(crew))) })
	VPADDD(start, length, end)
	w.ifSet(cursorField, func(cursor reg.Register) {
		check, resumes, done := w.label(), w.label(), w.label()
		pause := w.firstEndingAfter(cursor, start)
		SUBQ(U8(pauseSize), pause)
		Label(check)
		ADDQ(U8(pauseSize), pause)
		from := w.spread(at(pause, pauseStart))
		reaches := w.greater(end, from, working)
		w.jumpIfNone(reaches, done)
		until := w.spread(at(pause, pauseEnd))
		hit := w.greater(until, start, reaches)
		CMPL(at(pause, pauseResume), U8(0))
		JNE(LabelRef(resumes))
		w.set(hit, start, until)
		w.set(hit, end, w.of(VPADDD, until, length))
		JMP(LabelRef(check))
		Label(resumes)
		VPADDD(w.only(hit, w.of(VPSUBD, until, w.of(VPMAXSD, from, start))), end, end)
		JMP(LabelRef(check))
		Label(done)
	})
	w.ifSet(crewField, func(crew reg.Register) { w.take(working, crew, start, end) })
}

// firstEndingAfter is the first pause that ends after t in any of the row's lanes.
func (w *rowWalker) firstEndingAfter(cursor reg.Register, t reg.VecVirtual) reg.Register {
	back, forward, moved, done := w.label(), w.label(), w.label(), w.label()
	pause := GP64()
	MOVLQSX(w.vector(cursor), pause)
	ADDQ(w.pauses, pause)
	if !w.avx512 { // half of the lanes may hold none of the row's
		w.jumpIfNone(w.lanes, done)
	}
	w.jumpIfAny(w.greater(w.spread(at(pause, pauseEnd-pauseSize)), t, w.lanes), back)
	w.jumpIfAny(w.greater(w.spread(at(pause, pauseEnd)), t, w.lanes), done)
	Label(forward)
	ADDQ(U8(pauseSize), pause)
	w.jumpIfNone(w.greater(w.spread(at(pause, pauseEnd)), t, w.lanes), forward)
	JMP(LabelRef(moved))
	Label(back)
	SUBQ(U8(pauseSize), pause)
	w.jumpIfAny(w.greater(w.spread(at(pause, pauseEnd-pauseSize)), t, w.lanes), back)
	Label(moved)
	offset := GP64()
	MOVQ(pause, offset)
	SUBQ(w.pauses, offset)
	MOVL(offset.As32(), w.vector(cursor))
	Label(done)
	return pause
}

// eachUntilEnd emits a loop over a list of vectors, whose body is given one and sees the next.
func (w *rowWalker) eachUntilEnd(place reg.Register, body func(own, next Mem)) {
	loop := w.label()
	Label(loop)
	body(w.vector(place), w.vector(place).Offset(vectorBytes))
	ADDQ(U8(vectorBytes), place)
	CMPL(w.vector(place), U32(math.MaxInt32))
	JNE(LabelRef(loop))
}

func (w *rowWalker) take(mask Op, pool reg.Register, start, end reg.VecVirtual) {
	w.eachUntilEnd(pool, func(ownAt, nextAt Mem) {
		own, next := w.load(ownAt), w.load(nextAt)
		w.set(w.greater(next, start, mask), own, w.of(VPMINSD, next, w.of(VPMAXSD, own, end)))
		VMOVUPS(own, ownAt)
	})
}

// join relies on the times never falling: the least of the next one and the newest is the next one, or at the end the newest.
func (w *rowWalker) join(leave reg.VecVirtual) {
	w.eachUntilEnd(w.field(blockQueue), func(own, next Mem) { w.store(w.lanes, w.of(VPMINSD, leave, next), own) })
}

func (w *rowWalker) charge(job reg.Register, end reg.VecVirtual) {
	totals, counted := argument("totals"), w.label()
	VMOVUPS(w.of(VPMAXSD, w.only(w.lanes, end), at(totals, totalLatest)), at(totals, totalLatest))
	cursor := argument("stops")
	TESTQ(cursor, cursor)
	JS(LabelRef(counted))
	w.addStops(cursor, end)
	Label(counted)
	IMUL3Q(U8(jobSize), job, job)
	ADDQ(argumentAt("terms"), job)
	cost := w.load(at(totals, totalCost))
	for term := 0; term < jobSize; term += jobTermSize {
		late := w.only(w.lanes, w.of(VPMAXSD, w.of(VPSUBD, end, w.spread(at(job, term+jobDue))), w.zero))
		late = w.of(VPMINSD, late, w.spread(at(job, term+jobLimit)))
		VADDPS(w.of(VMULPS, w.float(late), w.spread(at(job, term+jobWeight))), cost, cost)
	}
	VMOVUPS(cost, at(totals, totalCost))
}

// addStops turns working time into real time.
func (w *rowWalker) addStops(cursor reg.Register, end reg.VecVirtual) {
	check, done := w.label(), w.label()
	pause := w.firstEndingAfter(cursor, w.of(VPADDD, end, w.spread(ConstData("minusOne"+w.name(), I32(-1)))))
	closed := w.spread(at(pause, pauseClosed))
	Label(check)
	past := w.greater(end, w.spread(at(pause, pauseStart)), w.lanes)
	w.jumpIfNone(past, done)
	ADDQ(U8(pauseSize), pause)
	w.set(past, closed, w.spread(at(pause, pauseClosed)))
	JMP(LabelRef(check))
	Label(done)
	VPADDD(closed, end, end)
}

// dot is the dot product of the slopes with the machines' working times, each counted up to when the machine is free.
func (w *rowWalker) dot() {
	TEXT("dot"+w.name(), NOSPLIT, "func(state, pauses, slopes *int32, count int, sums *float32)")
	Pragma("noescape")
	w.state, w.pauses, w.block, w.zero = argument("state"), argument("pauses"), argument("slopes"), w.cleared()
	left, sum := argument("count"), w.cleared()
	Label("slope")
	worked := w.load(w.vector(w.field(slopeFree)))
	w.ifSet(slopeCursor, func(cursor reg.Register) {
		check, done, free := w.label(), w.label(), w.register()
		VMOVUPS(worked, free)
		w.lanes = w.greater(w.spread(ConstData("endOfTime"+w.name(), U32(math.MaxInt32))), free) // all of them
		pause := w.firstEndingAfter(cursor, free)
		VPSUBD(w.spread(at(pause, pauseClosed)), worked, worked)
		Label(check)
		from := w.spread(at(pause, pauseStart))
		w.jumpIfNone(w.greater(free, from), done)
		within := w.of(VPSUBD, w.of(VPMINSD, free, w.spread(at(pause, pauseEnd))), from)
		VPSUBD(w.of(VPMAXSD, within, w.zero), worked, worked)
		ADDQ(U8(pauseSize), pause)
		JMP(LabelRef(check))
		Label(done)
	})
	VADDPS(w.of(VMULPS, w.float(worked), w.spread(at(w.block, slopeWeight))), sum, sum)
	ADDQ(U8(slopeSize), w.block)
	DECQ(left)
	JNZ(LabelRef("slope"))
	VMOVUPS(sum, Mem{Base: argument("sums")})
	VZEROUPPER()
	RET()
}
