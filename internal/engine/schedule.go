package engine

import "xlsched/internal/shop"

// None stands for "no such place, job or machine".
const None = -1

// Schedule is a plan with all its times. Every published time is read from one.
type Schedule struct {
	Plan       shop.Plan     // with every choice made; None where a job visits no machine of a stage
	Operations [][]Operation // [place][machine]
	Completion []shop.Time   // by place
	Score      Score
	Violations []Violation // the rules that the plan breaks, missed deadlines too
}

// Status says what a job has to do with a machine.
type Status uint8

// The statuses of an operation.
const (
	Skipped Status = iota // not visited
	Planned
	Known // End and Leave are set; the other times only if it ran as planned
	Done  // before a known one; it has no times
)

// Operation is one job on one machine.
type Operation struct {
	Status Status

	Free    shop.Time // when the machine was free for it
	Arrival shop.Time // when the job was there: its first lot on a machine In lots

	SetupStart shop.Time // WorkStart where there is no setup
	SetupEnd   shop.Time
	WorkStart  shop.Time
	WorkEnd    shop.Time // before the adjustment
	End        shop.Time // with the adjustment
	Leave      shop.Time // R(a,k): End, or later if it was blocked

	// Working time, breaks not counted.
	Setup, Work, Adjustment shop.Time

	Prepared bool  // its setup had begun at Now, and is not among the setups to come
	Lots     []Lot // only on a machine In lots, for a job of several lots

	// Why it stands where it does. Each is None where it does not apply.
	Before    int       // place of the job that the machine worked before
	From      int       // machine whose job, or first lot, came last; None if the release or nothing did
	HeldBy    int       // place of the job whose leaving ended the blocking
	HeldAt    int       // machine that had no room
	PutOffFor int       // machine whose Max wait put the work off
	PutOff    shop.Time // by how much its end was put off
}

// Lot is one block of work on a machine In lots. The first starts after the
// setup, and the last ends with the adjustment.
type Lot struct {
	Arrival, Start, End, Leave shop.Time
	From                       int // as in Operation
}

// Rule is something that makes an order infeasible.
type Rule uint8

// The rules.
const (
	MissedDeadline  Rule = iota
	NeverChangeover      // on Machine, after the job Other, or None as its first job
	OffPosition
	BeforeItsAfter // Other is the job that should have come first
	SplitFamily
	FitsNoShift  // on Machine; timed as if the machine had no breaks
	WaitsTooLong // for Machine; timed as if it had no Max wait
)

// Violation is one broken rule.
type Violation struct {
	Rule    Rule
	Job     int
	Machine int // or None
	Other   int // or None
}
