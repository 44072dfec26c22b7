package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file is the report as --json prints it. docs/commands.md describes the fields.

// Object is what --json prints for one workbook. Its fields are promised for
// ever. Times are numbers in the workbook's unit, counted from its Start. Lists
// are empty, never null.
type Object struct {
	File       string          `json:"file,omitempty"`   // for the caller to fill in
	Result     string          `json:"result,omitempty"` // likewise
	Status     Status          `json:"status"`
	Verdict    string          `json:"verdict"`
	Objective  *string         `json:"objective"`
	Value      *float64        `json:"value"`
	Bound      *float64        `json:"bound"`
	Improving  *bool           `json:"improving"`
	Overrun    float64         `json:"overrun"`
	Sequence   []string        `json:"sequence"`
	Machines   []string        `json:"machines"`
	Completion [][]*float64    `json:"completion"`
	Operations []OperationItem `json:"operations"`
	Late       []LateObject    `json:"late"`
	Promises   []PromiseItem   `json:"promises"`
	Advice     []AdviceItem    `json:"advice"`
	Changes    ChangesObject   `json:"changes"`
	Problems   []ProblemItem   `json:"problems"`
	Reading    []ReadingItem   `json:"reading"`
	Start      string          `json:"start,omitempty"` // the wall time of moment 0, where the plan has dates
	Seconds    float64         `json:"seconds"`
}

// OperationItem is an operation in the JSON. What is not known of one that had
// begun at Now is null.
type OperationItem struct {
	Job        string   `json:"job"`
	Machine    *string  `json:"machine"`
	Step       int      `json:"step"` // from 1
	SetupStart *float64 `json:"setup_start"`
	Start      *float64 `json:"start"`
	End        *float64 `json:"end"`
	Leaves     *float64 `json:"leaves"`
	Setup      *float64 `json:"setup"`
}

// LateObject is a late job in the JSON.
type LateObject struct {
	Job    string  `json:"job"`
	By     float64 `json:"by"`
	Reason string  `json:"reason"`
}

// ProblemItem is a diagnostic in the JSON.
type ProblemItem struct {
	Severity diag.Severity `json:"severity"`
	Sheet    string        `json:"sheet"`
	Cell     string        `json:"cell"`
	Message  string        `json:"message"`
	File     string        `json:"file,omitempty"` // the plant workbook
}

// ReadingItem is a sheet or a column in the JSON, with what it was taken for.
type ReadingItem struct {
	Sheet  string `json:"sheet"`
	Column string `json:"column"` // empty for the sheet itself
	Means  string `json:"means"`
	Unit   string `json:"unit,omitempty"`
	Cell   string `json:"cell,omitempty"`
	File   string `json:"file,omitempty"` // the plant workbook
}

// Object is the report as --json prints it.
func (r *Report) Object() Object {
	o := Object{
		Status: r.Status, Verdict: r.Verdict, Changes: r.Changes.object(), Seconds: float64(r.Run.Elapsed.Microseconds()) / 1e6,
		Sequence: []string{}, Machines: []string{}, Completion: [][]*float64{},
		Operations: []OperationItem{}, Late: []LateObject{}, Problems: []ProblemItem{}, Reading: []ReadingItem{},
	}
	o.Promises, o.Advice = r.promiseItems(), r.adviceItems()
	for _, d := range r.Problems {
		o.Problems = append(o.Problems, ProblemItem{d.Severity, d.Place.Sheet, d.Place.Cell, d.Message(), d.Place.File})
	}
	for _, part := range r.Reading.Parts {
		o.Reading = append(o.Reading, ReadingItem{part.Place.Sheet, part.Column, part.Means, part.Unit, part.Place.Cell, part.Place.File})
	}
	if r.Problem == nil {
		return o
	}
	o.Objective = new(r.Problem.Objective.String())
	if r.Problem.Clock.Dated() {
		o.Start = r.Problem.Clock.Start.Format("2006-01-02T15:04:05.999")
	}
	for k := range r.Problem.Machines {
		o.Machines = append(o.Machines, r.Problem.Machines[k].Name)
	}
	if !r.HasPlan() {
		return o
	}
	clock := r.Problem.Clock
	o.Value, o.Overrun = new(r.Value), clock.Number(r.Schedule.Score.Overrun)
	if r.Bound.Set {
		o.Bound = new(r.Bound.Value)
	}
	if trend := r.Run.Trend; trend != nil {
		o.Improving = new(trend.Improving)
	}
	for _, job := range r.Jobs {
		o.Sequence = append(o.Sequence, job.Name)
		o.Completion = append(o.Completion, r.leavingTimes(job.Index))
	}
	o.Operations = r.operationItems()
	for _, late := range slices.Concat(r.Late, r.lateAndOver) {
		o.Late = append(o.Late, LateObject{late.Name, clock.Number(late.By), late.Reason})
	}
	return o
}

// leavingTimes is the last time that a job leaves each machine.
func (r *Report) leavingTimes(job int) []*float64 {
	numbers, row := make([]float64, len(r.Problem.Machines)), make([]*float64, len(r.Problem.Machines))
	for k, id := range r.LastVisits(job) {
		if id != engine.None && r.Schedule.Operations[id].Timed() {
			numbers[k], row[k] = r.Problem.Clock.Number(r.Schedule.Operations[id].Leave), &numbers[k]
		}
	}
	return row
}

// operationItems goes machine by machine, each in its order. Done operations
// whose machine is not known come last.
func (r *Report) operationItems() []OperationItem {
	s := r.Schedule
	items := make([]OperationItem, 0, len(s.Operations))
	for k := range r.Problem.Machines {
		for _, id := range s.OnMachine(k) {
			items = append(items, operationItem(r.Problem, &s.Operations[id]))
		}
	}
	for _, job := range s.Plan.Order {
		for _, id := range s.OfJob(job) {
			if op := &s.Operations[id]; op.Machine == engine.None {
				items = append(items, operationItem(r.Problem, op))
			}
		}
	}
	return items
}

func operationItem(p *shop.Problem, op *engine.Operation) OperationItem {
	number := func(t shop.Time) *float64 { return new(p.Clock.Number(t)) }
	item := OperationItem{Job: p.Jobs[op.Job].Name, Step: op.Step + 1}
	if op.Machine != engine.None {
		item.Machine = new(p.Machines[op.Machine].Name)
	}
	if op.Timed() {
		item.End, item.Leaves = number(op.End), number(op.Leave)
	}
	if op.Timed() && !op.Reported {
		item.SetupStart, item.Start, item.Setup = number(op.SetupStart), number(op.WorkStart), number(op.Setup)
	}
	return item
}

// Line is the object on one line, with its newline.
func (o Object) Line() ([]byte, error) {
	data, err := json.Marshal(o)
	if err != nil {
		return nil, fmt.Errorf("encoding the result as JSON: %w", err)
	}
	return append(data, '\n'), nil
}
