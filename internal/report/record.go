package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"xlsched/internal/names"
	"xlsched/internal/report/words"
	"xlsched/internal/shop"
)

// This file is the record that a result stores of its own report, so that it can be
// mailed later, and compared with when it is solved again.

// RecordFormat is the version of Record that this program writes. Fields may be
// added within a version.
const RecordFormat = 1

// Record is the digest of a report that is stored in its result. It names jobs
// and does not count them, because the planner goes on editing the workbook.
type Record struct {
	Format   int       `json:"format"`
	Run      Run       `json:"run"`
	Status   Status    `json:"status"`
	Complete bool      `json:"complete,omitempty"` // no better plan exists
	Bound    *int64    `json:"bound,omitempty"`    // as a shop.Value
	Start    time.Time `json:"start,omitzero"`     // the date of moment 0
	Now      shop.Time `json:"now_ms,omitempty"`

	Jobs     []string    `json:"jobs"`            // in order
	Finishes []shop.Time `json:"finish_ms"`       // by place
	Lines    []string    `json:"lines,omitempty"` // by place: order, product and occurrence
	Machines []string    `json:"machines,omitempty"`
	Late     []string    `json:"late"` // nil in an older result
	Totals   Totals      `json:"totals"`
	Answers  Answers     `json:"answers,omitzero"`

	// What the report said of the result before it, so that it can be said again.
	Before  Totals   `json:"before,omitempty"`
	Later   []Slip   `json:"later,omitempty"`
	Changes *Changes `json:"changes,omitempty"`
}

// Run describes how the plan was made.
type Run struct {
	Version     string        `json:"version"`
	Order       Order         `json:"order"` // empty means Best
	Method      string        `json:"method,omitempty"`
	Seed        uint64        `json:"seed,string"`
	Elapsed     time.Duration `json:"elapsed_ns"`            // search time; Build takes it from the search
	Interrupted bool          `json:"interrupted,omitempty"` // the search was stopped by hand
	Fingerprint string        `json:"fingerprint,omitempty"` // of the input cells
	Trend       *Trend        `json:"trend,omitempty"`       // Build takes it from the search

	// How the search kept to the earlier plan.
	WorthAMove shop.Time `json:"worth_a_move_ms,omitempty"`
	IsFrozen   bool      `json:"frozen,omitempty"`

	Number int       `json:"number,omitempty"` // of the plan; Build works it out
	Made   time.Time `json:"made,omitzero"`    // a wall time

	// The flags that changed how the workbook was read, as typed.
	Sheet      string `json:"sheet,omitempty"`
	Objective  string `json:"objective,omitempty"`
	Now        string `json:"now,omitempty"`
	Start      string `json:"start,omitempty"`
	Overtaking string `json:"overtaking,omitempty"`

	// RelativeStart is a Start such as "tomorrow 6:00", and Today the wall time that it counted from.
	RelativeStart string    `json:"relative_start,omitempty"`
	Today         time.Time `json:"today,omitzero"`
	// OwnStart is what the workbook said of Start, to tell later whether the planner
	// has changed it. It is set only along with Start or RelativeStart.
	OwnStart string `json:"own_start,omitempty"`
}

// numberAfter is the number of the plan that follows a record's, which may be nil or have none.
func numberAfter(earlier *Record, p *shop.Problem) int {
	switch {
	case earlier == nil:
		return 1
	case p.Past.Now.Set:
		return max(earlier.Run.Number, 1) + 1
	}
	return max(earlier.Run.Number, 1)
}

// Edition tells one printout from another: "Plan 2, made Tue 5 Jan 2027 14:05". It leaves out what is not known.
func (r Run) Edition() string {
	switch {
	case r.Made.IsZero() && r.Number == 0:
		return ""
	case r.Made.IsZero():
		return fmt.Sprint("Plan ", r.Number)
	case r.Number == 0:
		return "Made " + words.Date(r.Made)
	}
	return fmt.Sprintf("Plan %d, made %s", r.Number, words.Date(r.Made))
}

func newRecord(plan timedPlan, run Run, proven proof, totals Totals, previous previousResult) *Record {
	record := &Record{
		Format: RecordFormat, Run: run, Status: proven.status, Complete: proven.complete,
		Start: plan.problem.Clock.Start, Now: plan.problem.Past.Now.Value,
		Totals: totals, Before: previous.totals, Later: previous.later, Changes: previous.changes, Late: lateNames(plan),
	}
	if proven.bound.Set {
		record.Bound = new(int64(proven.bound.Value))
	}
	for k := range plan.problem.Machines {
		record.Machines = append(record.Machines, plan.problem.Machines[k].Name)
	}
	record.Jobs, record.Finishes = namesAndFinishes(plan)
	return record
}

func namesAndFinishes(plan timedPlan) (names []string, finishes []shop.Time) {
	for _, job := range plan.schedule.Plan.Order {
		names, finishes = append(names, plan.problem.Jobs[job].Name), append(finishes, plan.schedule.Completion[job])
	}
	return names, finishes
}

func inOrder(byJob []string, order []int) (byPlace []string) {
	for place := 0; byJob != nil && place < len(order); place++ {
		byPlace = append(byPlace, byJob[order[place]])
	}
	return byPlace
}

// Rename gives the record's jobs the names that their lines have today, and returns
// those that have changed. A line that is gone gives up its name if another job has that now.
func (r *Record) Rename(lines []string, jobs []shop.Job) (renamed map[string]string) {
	if len(r.Lines) != len(r.Jobs) {
		return nil // an older result is matched by its names
	}
	today, taken := map[string]string{}, map[string]bool{}
	for job, line := range lines {
		today[line], taken[names.Key(jobs[job].Name)] = jobs[job].Name, true
	}
	renamed = map[string]string{}
	for place, was := range r.Jobs {
		is, exists := today[r.Lines[place]]
		switch {
		case !exists && taken[names.Key(was)]:
			is = was + " (earlier)"
		case !exists || is == was:
			continue
		}
		renamed[was], r.Jobs[place] = is, is
	}
	for i, was := range r.Late {
		r.Late[i] = cmp.Or(renamed[was], was)
	}
	return renamed
}

// describes reports whether the record was made of this very plan.
func (r *Record) describes(plan timedPlan) bool {
	names, finishes := namesAndFinishes(plan)
	return slices.Equal(names, r.Jobs) && slices.Equal(finishes, r.Finishes) && r.Status.keepsEveryRule() == plan.schedule.Score.Feasible()
}

func (r *Record) proof() proof {
	proven := proof{status: r.Status, complete: r.Complete}
	if r.Bound != nil {
		proven.bound = shop.Some(shop.Value(*r.Bound))
	}
	return proven
}

// Encode is the record as it is stored.
func (r *Record) Encode() ([]byte, error) {
	data, err := json.Marshal(r)
	if err != nil {
		return nil, fmt.Errorf("encoding the result's record: %w", err)
	}
	return data, nil
}

// ParseRecord reads a stored record. It returns nil for no data.
func ParseRecord(data []byte) (*Record, error) {
	if len(data) == 0 {
		return nil, nil //nolint:nilnil // most workbooks have no record
	}
	var record Record
	err := json.Unmarshal(data, &record)
	switch {
	case record.Format > RecordFormat:
		return nil, errors.New("the result was written by a newer version of xlsched")
	case err != nil:
		return nil, fmt.Errorf("the result's record is damaged: %w", err)
	case record.Format < 1 || len(record.Jobs) != len(record.Finishes):
		return nil, errors.New("the result's record is damaged")
	}
	return &record, nil
}
