package classic

import (
	"slices"

	"xlsched/internal/shop"
	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/search"
	"xlsched/internal/solver/simd"
)

// problem is a textbook problem as its methods see it. They share it and do not
// change it.
type problem struct {
	*flow.Shop

	sum     bool // total completion time, not makespan
	tick    shop.Time
	rounded bool // times were rounded down to ticks
	set     simd.Set
	audit   func(order []int32, value int64) // for tests: sees every better order
	insist  bool                             // on a proof
}

// inTicks divides all times by their common divisor. Where they are still too
// large for a lane it rounds them down, which leaves lower bounds true.
func inTicks(p *shop.Problem, rule flow.Rule, sum bool, links []shop.Time) *problem {
	n, m := len(p.Jobs), len(p.Machines)
	times := make([]shop.Time, 0, n*m)
	for j := range p.Jobs {
		times = append(times, p.Jobs[j].Times...)
	}
	tick := max(divisor(divisor(0, times), links), 1)
	coarser := shop.Time(flow.Horizon(rule, n, m, times, links))/tick/(flow.Limit+1) + 1
	tick *= coarser
	return &problem{
		Shop: &flow.Shop{Rule: rule, Jobs: n, Machines: m, Times: divided(times, tick), Links: divided(links, tick)},
		sum:  sum, tick: tick, rounded: coarser > 1, set: simd.Fastest(),
	}
}

func divisor(common shop.Time, times []shop.Time) shop.Time {
	for _, time := range times {
		if common == 0 || common > 1 && time%common != 0 {
			common = shop.GCD(common, time)
		}
	}
	return common
}

func divided(times []shop.Time, tick shop.Time) []int32 {
	ticks := make([]int32, len(times))
	for i, time := range times {
		ticks[i] = int32(time / tick)
	}
	return ticks
}

// value is an order's objective in ticks.
func (p *problem) value(order []int32) int64 {
	if !p.sum {
		return int64(p.Makespan(order))
	}
	front, total := make([]int32, p.Machines), int64(0)
	for _, job := range order {
		p.Append(front, 0, job)
		total += int64(front[p.Machines-1])
	}
	return total
}

// incumbent is one method's view of the best order, in ticks.
type incumbent struct {
	*problem

	run   *search.Run
	seen  shop.Value
	order []int32
	least int64 // the order's value

	unpublished bool
	quietUntil  int64 // the work spent before which note does not publish
}

func (p *problem) follow(run *search.Run) *incumbent {
	best := &incumbent{problem: p, run: run}
	best.refresh()
	return best
}

// refresh takes in a better order that another method has found, if there is one.
func (b *incumbent) refresh() {
	plan, score := b.run.Best()
	if b.order != nil && score.First == b.seen {
		return
	}
	b.seen = score.First
	order := make([]int32, len(plan.Order))
	for i, job := range plan.Order {
		order[i] = int32(job)
	}
	value := b.value(order)
	b.run.Spend(len(b.Times))
	if b.order == nil || value < b.least {
		b.order, b.least, b.unpublished = order, value, false
	}
}

// offer hands an order to the search if its value is the best so far.
func (b *incumbent) offer(order []int32, value int64) {
	b.note(order, value)
	b.publish()
}

// note is offer for a method that improves in many small steps. The engine times
// every order that is handed on, which must not take most of that method's
// time. So some are held back, and the method must call publish as it ends.
func (b *incumbent) note(order []int32, value int64) {
	if b.refresh(); value < b.least {
		if b.audit != nil {
			b.audit(order, value)
		}
		b.order, b.least, b.unpublished = slices.Clone(order), value, true
	}
	if b.run.Spent() >= b.quietUntil {
		b.publish()
	}
}

func (b *incumbent) publish() {
	if b.refresh(); !b.unpublished {
		return
	}
	plan := shop.Plan{Order: make([]int, len(b.order))}
	for i, job := range b.order {
		plan.Order[i] = int(job)
	}
	before := b.run.Spent()
	b.run.Offer(plan)
	b.unpublished, b.quietUntil = false, b.run.Spent()+10*(b.run.Spent()-before)
}

// bound states that no order's value is below the given one.
func (b *incumbent) bound(value int64) {
	if b.rounded && b.Rule == flow.NoWait {
		return // without waits, a shorter operation can make an order longer
	}
	b.run.Bound(shop.Value(value) * shop.Value(b.tick))
}

// floor is the highest bound that any method has stated, in ticks.
func (b *incumbent) floor() int64 { return int64(b.run.KnownBound().Value) / int64(b.tick) }

// improvable reports whether the order may still be improved on.
func (b *incumbent) improvable() bool {
	b.refresh()
	return b.least > b.floor()
}
