// Package report works out what a plan means, once, for the sheets, the
// terminal, the JSON and the email. All its text is in a planner's words, and
// all its times come from an engine.Schedule.
//
// This file is the Report itself. build.go fills it in, from one file for each of its parts.
package report

import (
	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/report/gantt"
	"xlsched/internal/report/usage"
	"xlsched/internal/report/words"
	"xlsched/internal/report/worklist"
	"xlsched/internal/shop"
)

// Status is the outcome, as the JSON spells it.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible" // proved, or a given order that breaks a rule
	Unknown    Status = "unknown"    // no plan that keeps every rule was found in time
	Invalid    Status = "invalid"    // the workbook was refused
)

func (s Status) keepsEveryRule() bool { return s == Optimal || s == Feasible }

// Order says where the plan's order came from, as --order spells it.
type Order string

// The orders.
const (
	Best       Order = "best"
	AsListed   Order = "listed"
	AsSequence Order = "sequence"
)

// Tone is how the verdict should look.
type Tone uint8

// The tones.
const (
	Good    Tone = iota // every rule is kept and nothing is late
	Caution             // every rule is kept, but something is late
	Bad                 // a rule is broken, there is no plan, or the workbook was refused
)

// Report is everything that is said about one workbook.
type Report struct {
	Title    string
	Status   Status
	Tone     Tone
	Verdict  string // one sentence, with its full stop
	Headline string // the verdict in a few words, for a subject line; no full stop
	Run      Run

	// Problems holds every error, warning and note, errors first. That includes
	// Conflicts, Assumed, and what Conflicts leaves unsaid of Broken.
	Problems diag.List
	Reading  diag.Reading

	Problem  *shop.Problem    // nil if the workbook was refused
	Schedule *engine.Schedule // nil if there is no plan

	// Conflicts says why no plan keeps every rule: clashing deadlines,
	// contradicting rules of order, work that fits no shift.
	Conflicts diag.List

	// The rest is set only where there is a plan.

	Goal    string               // what the plan is judged by, as a sentence
	Quality string               // "Proven best...", or the gap to the bound, as a sentence or two
	Value   float64              // of the first objective, in the workbook's unit
	Bound   shop.Option[float64] // no plan has a lower Value

	Figures      []Figure
	HasListed    bool   // the figures have a column for the order as listed
	HasPrevious  bool   // and one for the previous result
	ListedRemark string // what is wrong with the order as listed, if anything

	Jobs       []Job  // in the order of the plan
	Late       []Late // missed deadlines first, then the latest first
	Bottleneck string // as a sentence or two; empty if nothing is left to do

	Utilisation []Utilisation // of each machine, then each crew, then each tool
	Usage       *usage.Usage  // of crews and tools over time

	Broken  diag.List // the rules that this plan breaks, missed deadlines too
	Assumed diag.List // the blank changeovers that this plan takes as 0
	Changes *Changes  // nil unless Now is set and there is an earlier plan
	Replan  []string  // what had begun at Now and what has changed, as sentences; nil unless Now is set

	Answers

	Gantt     *gantt.Chart
	WorkLists []worklist.List
	Record    *Record // to be stored in the result

	lateAndOver []Late       // complete before Start; only the JSON lists them
	critical    map[int]bool // by operation
}

// HasPlan reports whether there is a schedule to show.
func (r *Report) HasPlan() bool { return r.Schedule != nil }

// KeepsEveryRule reports whether there is a plan and it is feasible.
func (r *Report) KeepsEveryRule() bool { return r.Status.keepsEveryRule() }

// Critical reports whether the operation with this id is on the critical path of
// the job that finishes last.
func (r *Report) Critical(operation int) bool { return r.critical[operation] }

// Times spells durations and moments as the report's own sentences do. The
// workbook must not have been refused.
func (r *Report) Times() words.Times { return timesOf(r.Problem, r.Schedule) }

// mostTasks keeps the work lists quick to write and to open. It is over a thousand pages.
const mostTasks = 60_000

// Limits that keep a message readable.
const (
	mostListed = 8 // jobs or rules in one message, and messages for one kind of cause
	mostNamed  = 3 // causes, breaks or jobs within one sentence
)
