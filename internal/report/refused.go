package report

import (
	"fmt"

	"xlsched/internal/diag"
	"xlsched/internal/report/words"
)

// Refused is the report on a workbook that cannot be planned as it stands.
func Refused(title string, problems diag.List) *Report {
	errors := 0
	for _, problem := range problems {
		if problem.Severity == diag.Error {
			errors++
		}
	}
	count := words.Count(max(errors, 1), "problem")
	return &Report{
		Title:    title,
		Status:   Invalid,
		Tone:     Bad,
		Verdict:  fmt.Sprintf("No plan was made: the workbook has %s to mend first.", count),
		Headline: fmt.Sprintf("Not planned, %s to mend", count),
		Problems: problems.Sorted(),
	}
}
