package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"xlsched/internal/shop"
)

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

	Jobs     []string    `json:"jobs"`      // in order
	Finishes []shop.Time `json:"finish_ms"` // by place
	Totals   Totals      `json:"totals"`

	// What the report said of the result before it, so that it can be said again.
	Before Totals `json:"before,omitempty"`
	Later  []Slip `json:"later,omitempty"`
}

// Totals holds a plan's key figures by name, in milliseconds or in jobs. The
// names are those of the objectives, "late", "missed-deadlines" and "overrun".
type Totals map[string]float64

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

// shift is what must be added to the record's moments to count them from the
// start of another clock.
func (r *Record) shift(clock shop.Clock) shop.Time {
	if r.Start.IsZero() || !clock.Dated() {
		return 0
	}
	return clock.Moment(r.Start)
}
