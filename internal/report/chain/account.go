package chain

import "xlsched/internal/shop"

// Account says what the time from a moment to a job's finish is spent on, along
// the job's chain. Its parts, but for Blocked and HeldBack, add up to that time.
type Account struct {
	Work      shop.Time // its own, with adjustments
	Setups    []shop.Time
	Transfers shop.Time
	Breaks    map[int]shop.Time // by break

	Queues      []Queue
	Unavailable []shop.Time
	UnderWay    []shop.Time
	PutOff      []shop.Time

	Release      shop.Time // waiting for the release of a job that runs before it
	ReleasePlace int

	// How long machines of the chain stand still because a later one has no room,
	// or allows no longer wait; by that later machine.
	Blocked, HeldBack []shop.Time
}

// Queue is the time that a machine of the chain spends on other jobs.
type Queue struct {
	Time   shop.Time
	Setups shop.Time // a part of Time
	Jobs   int
	Place  int // of one of them
}

// Account sums up the chain of the job at a place. Its slices are by machine.
func (t *Tracer) Account(place int, since shop.Time) Account {
	byMachine := func() []shop.Time { return make([]shop.Time, len(t.problem.Machines)) }
	a := Account{
		Setups: byMachine(), Unavailable: byMachine(), UnderWay: byMachine(), PutOff: byMachine(),
		Blocked: byMachine(), HeldBack: byMachine(),
		Queues: make([]Queue, len(t.problem.Machines)), Breaks: map[int]shop.Time{},
	}
	// Work that is put off leads to later moments, which are accounted for already.
	until := t.schedule.Completion[place]
	heldUntil := until
	for step := range t.Steps(place) {
		if from, to := max(step.Hold.Start, since), min(step.Hold.End, until, heldUntil); to > from {
			a.hold(step.Hold, to-from)
			heldUntil = from
		}
		for i := range step.Links {
			link := &step.Links[i]
			if from, to := max(link.Start, since), min(link.End, until); to > from {
				a.charge(link, to-from, link.Place == place)
				until = from
			}
		}
		if until <= since {
			break
		}
	}
	return a
}

func (a *Account) hold(hold Hold, length shop.Time) {
	if hold.PutOff {
		a.HeldBack[hold.For] += length
	} else {
		a.Blocked[hold.For] += length
	}
}

func (a *Account) charge(link *Link, length shop.Time, own bool) {
	switch link.Cause {
	case Transfer:
		a.Transfers += length
	case Break:
		a.Breaks[link.Break] += length
	case Release:
		a.Release, a.ReleasePlace = a.Release+length, link.Place
	case Unavailable:
		a.Unavailable[link.Machine] += length
	case UnderWay:
		a.UnderWay[link.Machine] += length
	case PutOff:
		a.PutOff[link.Machine] += length
	case Work, Setup, Adjustment:
		switch {
		case !own:
			a.Queues[link.Machine].add(link, length)
		case link.Cause == Setup:
			a.Setups[link.Machine] += length
		default:
			a.Work += length
		}
	}
}

func (q *Queue) add(link *Link, length shop.Time) {
	if q.Jobs == 0 || q.Place != link.Place {
		q.Jobs, q.Place = q.Jobs+1, link.Place
	}
	q.Time += length
	if link.Cause == Setup {
		q.Setups += length
	}
}
