package read

import (
	"fmt"

	"xlsched/internal/diag"
	"xlsched/internal/shop"
	"xlsched/internal/xlsx/read/load"
	"xlsched/internal/xlsx/read/table"
)

// mostJobRows leaves room for titles, totals and headings among the jobs.
const mostJobRows = 2 * shop.MaxJobs

// The limits of the sheets, beside those of the problem and of the file.
const (
	MaxRows         = mostJobRows // filled, on Machines, Breaks, Deadlines and Settings
	MaxProgressRows = 100_000
	MaxSetupRows    = 600_000              // of one sheet
	MaxColumns      = 4 * shop.MaxMachines // of the job table
)

func tooMany(at diag.Place, has string, limit int, what string) error {
	return &load.Refusal{
		Place: at, Text: fmt.Sprintf("The plan is too large: it has %s, and the limit is %d %s.", has, limit, what),
		Fix: "Split it into smaller plans, by week or by line.",
	}
}

// checkTimesWidth refuses a table of millions of cells by its first rows.
func (s *sheets) checkTimesWidth(name string) error {
	head, err := s.peek(name)
	if err != nil {
		return err
	}
	for i, row := range head.Rows {
		if len(row.Cols) > MaxColumns {
			if t, ok := table.FindTimes(head, noName); ok && hasJobsAcross(t) {
				return nil
			}
			return tooMany(head.Filled(i, MaxColumns).Place(), fmt.Sprintf("%d columns", len(row.Cols)), shop.MaxMachines, "machines")
		}
	}
	return nil
}

// checkMatrixWidth refuses a matrix of millions of cells by its first rows.
func (s *sheets) checkMatrixWidth(name string) error {
	head, err := s.peek(name)
	if err != nil {
		return err
	}
	const widest = shop.MaxKeys + 1
	for i, row := range head.Rows {
		if len(row.Cols) > widest && row.Cols[widest]-row.Cols[0] == widest {
			return tooMany(head.Filled(i, 0).Place(), fmt.Sprintf("a matrix of %d keys", len(row.Cols)-1), shop.MaxKeys, "keys a matrix")
		}
	}
	return nil
}
