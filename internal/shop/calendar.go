package shop

import "slices"

// BreaksOf lists the breaks that stop a machine, by index.
func (p *Problem) BreaksOf(machine int) []int {
	var own []int
	for i, b := range p.Breaks {
		if b.Length > 0 && (len(b.Machines) == 0 || slices.Contains(b.Machines, machine)) {
			own = append(own, i)
		}
	}
	return own
}

// Cycle finds the moment from which the given breaks only repeat themselves,
// and the length of one full repeat: 0 if none repeats, and above MaxTime if
// their periods line up too rarely to say.
func (p *Problem) Cycle(breaks []int) (from, length Time) {
	for _, i := range breaks {
		b := p.Breaks[i]
		from = max(from, b.Start+b.Length)
		switch {
		case b.Period == 0 || length > MaxTime:
		case length == 0:
			length = b.Period
		case length/GCD(length, b.Period) > MaxTime/b.Period:
			length = MaxTime + 1
		default:
			length = length / GCD(length, b.Period) * b.Period
		}
	}
	return from, length
}

// Occurrences is about how often the given breaks happen in a span of time.
func (p *Problem) Occurrences(breaks []int, span Time) int64 {
	count := int64(len(breaks))
	for _, i := range breaks {
		if period := p.Breaks[i].Period; period > 0 {
			count += int64(span / period)
		}
	}
	return count
}
