package engine

import "xlsched/internal/shop"

// periodic is the paper's C_rep: every q-th job takes an adjustment longer. It
// remembers the count since the last one.
type periodic struct {
	every      int64
	adjustment shop.Time
}

func newPeriodic(p *shop.Problem, machine int) function {
	m := &p.Machines[machine]
	if !m.Type.Has(shop.Periodic) {
		return nil
	}
	return &periodic{int64(m.Every), m.Adjustment}
}

func (f *periodic) apply(v *visit, count *int64) {
	if *count++; *count == f.every {
		*count = 0
		v.adjustment += f.adjustment
	}
}

// rho is 0 unless every job is adjusted, for any job may stand between two
// adjustments. What several jobs must pay together is in Line.LeastAdjustments.
func (f *periodic) rho(int) Rho {
	if f.every == 1 {
		return Rho{Work: f.adjustment}
	}
	return Rho{}
}

// LeastAdjustments is the adjustment time, beyond their rho, that the next
// count jobs on machine k take together. With no state it holds for any run
// of so many jobs.
func (l *Line) LeastAdjustments(s *State, k, count int) shop.Time {
	m := &l.machines[k]
	for i, f := range m.functions {
		if f, ok := f.(*periodic); ok && f.every > 1 {
			if s != nil {
				count += int(s.memory[m.memory+i])
			}
			return shop.Time(int64(count)/f.every) * f.adjustment
		}
	}
	return 0
}
