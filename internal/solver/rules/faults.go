package rules

// Counter measures how far a part of an order is from keeping the rules. It
// holds scratch space for one goroutine.
type Counter struct {
	*Rules

	toCome []bool
}

// NewCounter returns a counter for the rules.
func (r *Rules) NewCounter() *Counter { return &Counter{r, make([]bool, len(r.Pinned))} }

// Faults counts what the places from a given one on, filled with part, do
// against the rules, the rest of the order being as it is. Only the difference
// between two arrangements of the same jobs means anything.
func (c *Counter) Faults(order []int, from int, part []int) int {
	faults := 0
	for _, job := range part {
		c.toCome[job] = true
	}
	last := none
	if from > 0 {
		last = order[from-1]
	}
	for i, job := range part {
		if pinned := c.Pinned[from+i]; pinned != none && pinned != job {
			faults++
		}
		for _, earlier := range c.Before[job] {
			if c.toCome[earlier] {
				faults++
			}
		}
		c.toCome[job] = false
		faults, last = faults+c.seam(last, job), job
	}
	if next := from + len(part); next < len(order) {
		faults += c.seam(last, order[next])
	}
	return faults
}

// seam is 1 where a job begins a run of its family: the fewer runs, the fewer splits.
func (c *Counter) seam(last, job int) int {
	if c.Family[job] != none && (last == none || c.Family[last] != c.Family[job]) {
		return 1
	}
	return 0
}
