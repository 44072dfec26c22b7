package wide

import "unsafe"

// This file is the kernels' twin in plain Go, one lane after another. The
// conversions to float32 keep the compiler from fusing a multiply and an add,
// so that every processor gives the same costs.

const pauseSize = int32(unsafe.Sizeof(pause{}))

func entry[T int32 | float32](table *T, index int32) T {
	return *(*T)(unsafe.Add(unsafe.Pointer(table), 4*int(index)))
}

func (m *machine) pauseAt(cursor int32) *pause {
	return (*pause)(unsafe.Add(unsafe.Pointer(m.pauses), cursor))
}

func (e *Evaluator) walkScalar(states []machineState, terms []term, rows []Row) {
	for r := range rows {
		row := &rows[r]
		var arrival, completion Row
		for k := range states {
			m, state := &e.machines[k], &states[k]
			for lane, job := range row {
				if m.flags&holdsRelease != 0 {
					arrival[lane] = max(arrival[lane], e.releases[job])
				}
				if length := entry(m.times, job); length >= 0 {
					completion[lane] = e.visit(m, state, lane, job, arrival[lane], length)
					arrival[lane] = completion[lane] + m.transfer
				}
			}
		}
		for _, t := range terms {
			for lane, job := range row {
				late := min(max(completion[lane]-entry(t.due, job), 0), t.limit)
				e.totals.cost[lane] += float32(float32(late) * entry(t.weight, job))
			}
		}
	}
}

func (e *Evaluator) visit(m *machine, state *machineState, lane int, job, arrival, length int32) int32 {
	free := state.free[lane]
	for m.pauseAt(state.cursor[lane]).end <= free {
		state.cursor[lane] += pauseSize
	}
	if m.flags&hasSetups != 0 {
		key := entry(m.keys, job)
		setup := entry(m.setups, state.row[lane]+key)
		if state.row[lane] = key * m.keyCount; setup < 0 {
			setup = ^setup
			e.totals.nevers[lane]++
		}
		if e.totals.setups[lane] += setup; m.flags&setsUpAhead != 0 {
			free = m.place(state.cursor[lane], free, setup)
		} else {
			length += setup
		}
	}
	if m.flags&isPeriodic != 0 {
		if state.count[lane]--; state.count[lane] < 0 {
			state.count[lane], length = m.restart, length+m.adjustment
		}
	}
	state.free[lane] = m.place(state.cursor[lane], max(free, arrival), length)
	return state.free[lane]
}

// place returns the end of a block.
func (m *machine) place(cursor, start, length int32) int32 {
	end := start + length
	for p := m.pauseAt(cursor); end > p.start && length > 0; p = m.pauseAt(cursor) {
		switch cursor += pauseSize; {
		case start >= p.end:
		case p.resume != 0:
			end += p.end - max(p.start, start)
		default:
			start, end = p.end, p.end+length
		}
	}
	return end
}

func (e *Evaluator) worthScalar(prices []float32, sums *[Width]float32) {
	for k := range e.lanes {
		m, state := &e.machines[k], &e.lanes[k]
		for lane, free := range state.free {
			cursor := state.cursor[lane]
			worked := free - m.pauseAt(cursor).closed
			for p := m.pauseAt(cursor); free > p.start; p = m.pauseAt(cursor) {
				worked, cursor = worked-(min(free, p.end)-p.start), cursor+pauseSize
			}
			sums[lane] += float32(float32(worked) * prices[k])
		}
	}
}
