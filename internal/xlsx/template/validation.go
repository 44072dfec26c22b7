package template

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/format"
)

// hint is shown while the cell is selected.
func (w *writer) hint(at, title, hint string) {
	const longestTitle = 32 // Excel's limit
	if len(title) > longestTitle {
		title = ""
	}
	rule := &excelize.DataValidation{Sqref: at, AllowBlank: true}
	rule.SetInput(title, hint)
	w.check(w.file.AddDataValidation(w.sheet, rule))
}

// suggest offers the names in a range, and allows others.
func (w *writer) suggest(cells, source string) {
	rule := &excelize.DataValidation{Sqref: cells, AllowBlank: true}
	rule.SetSqrefDropList(source)
	w.check(w.file.AddDataValidation(w.sheet, rule))
}

// validate has Excel stop, as it is typed, what can never be right in a column.
func (w *writer) validate(cells string, column *format.Column) {
	const largest = 1e12
	rule := &excelize.DataValidation{Sqref: cells, AllowBlank: true}
	stop := func(remedy string) { rule.SetError(excelize.DataValidationErrorStyleStop, "xlsched", remedy) }
	switch column.Kind {
	case format.Suggested:
		w.check(rule.SetDropList(column.Choices))
	case format.OneOf, format.YesNo:
		w.check(rule.SetDropList(column.Choices))
		stop("Choose from the list, or leave the cell blank.")
	case format.Count:
		w.check(rule.SetRange(column.Least, largest, excelize.DataValidationTypeWhole, excelize.DataValidationOperatorBetween))
		stop(fmt.Sprintf("Type a whole number from %d on.", column.Least))
	case format.Number:
		w.check(rule.SetRange(0, largest, excelize.DataValidationTypeDecimal, excelize.DataValidationOperatorBetween))
		stop("Type a number that is not negative.")
	case format.Duration:
		first, _, _ := strings.Cut(cells, ":")
		rule.Type, rule.Formula1 = "custom", fmt.Sprintf("IF(ISNUMBER(%[1]s),%[1]s=ABS(%[1]s),TRUE)", first)
		stop("A time cannot be negative. Type a number, 1:30 or 90 min.")
	default:
		return
	}
	w.check(w.file.AddDataValidation(w.sheet, rule))
}
