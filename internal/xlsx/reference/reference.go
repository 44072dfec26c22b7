// Package reference writes the manual's page on the workbook from the
// description of the format, so that the two cannot differ.
package reference

//go:generate go run ./generate ../../../docs/workbook.md

import (
	"bytes"
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"xlsched/internal/plant"
	"xlsched/internal/shop"
	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/read/jobtable"
	"xlsched/internal/xlsx/read/load"
	"xlsched/internal/xlsx/read/pools"
	"xlsched/internal/xlsx/read/sheets"
)

//go:embed workbook.md.tmpl
var source string

// Page is docs/workbook.md.
func Page() ([]byte, error) {
	page, err := template.New("workbook").Funcs(template.FuncMap{
		"sheets": sheetTables, "columns": columns, "limits": limits,
	}).Parse(source)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = page.Execute(&text, format.Version)
	return text.Bytes(), err
}

func code(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

// since marks what the first format lacks.
func since(version int) string {
	if version < 2 {
		return ""
	}
	return fmt.Sprintf(" <sup>%d</sup>", version)
}

func sheetTables() string {
	rows := []string{"| Sheet | Holds | Also called |", "|---|---|---|"}
	for _, sheet := range slices.Concat(format.InputSheets(), format.PlantSheets()) {
		rows = append(rows, fmt.Sprintf("| `%s`%s | %s | %s |", sheet.Name, since(sheet.Since), sheet.Purpose, code(sheet.English())))
	}
	return strings.Join(rows, "\n")
}

func columns(group string) (string, error) {
	described, ok := map[string][]*format.Column{
		"jobs":     format.JobColumns(),
		"machines": format.MachinesSheet.Columns,
		"breaks":   format.BreaksSheet.Columns,
		"progress": {format.Finish, format.ProgressStep, format.ProgressDone, format.ProgressLeft},
		"settings": format.SettingRows(),
		"list":     {format.From, format.To, format.SetupTime},
		"routes":   {format.OperationStep, format.OperationTime, format.Rate, format.RowUnit, format.Per, format.StepSetup, format.StepCrew, format.StepTool, format.StepTransfer},
		"shifts":   format.ShiftsSheet.Columns,
		"holidays": format.HolidaysSheet.Columns,
		"crews":    format.CrewsSheet.Columns,
		"tools":    format.ToolsSheet.Columns,
		"names":    format.NamesSheet.Columns,
	}[group]
	if !ok {
		return "", fmt.Errorf("no columns are called %q", group)
	}
	rows := []string{"| Name | Value | Meaning | Also called |", "|---|---|---|---|"}
	for _, column := range described {
		rows = append(rows, fmt.Sprintf("| `%s`%s | %s | %s | %s |",
			column.Header, since(column.Since), kind(column), column.Hint, strings.Join(column.English(), ", ")))
	}
	return strings.Join(rows, "\n"), nil
}

func kind(column *format.Column) string {
	switch column.Kind {
	case format.OneOf:
		return code(column.Choices)
	case format.Suggested:
		return "such as " + code(column.Choices[:min(len(column.Choices), 6)])
	case format.Count:
		return fmt.Sprintf("whole number from %d", column.Least)
	default:
		return map[format.Kind]string{
			format.Name: "name", format.Names: "list", format.Text: "text", format.Duration: "duration", format.Moment: "moment",
			format.Date: "date and time", format.Number: "number", format.YesNo: "yes or no",
		}[column.Kind]
	}
}

func limits() string {
	rows := []string{"| What | At most |", "|---|---|"}
	for _, limit := range []struct {
		what string
		most int64
	}{
		{"Jobs", shop.MaxJobs},
		{"Machines, each unit counted", shop.MaxMachines},
		{"Jobs times machines", shop.MaxOperations},
		{"Machines, where jobs have routes of their own", shop.MaxShopMachines},
		{"Jobs times machines, where jobs have routes of their own", shop.MaxShopCells},
		{"Operations, with overtaking or anything else of a shop", shop.MaxSteps},
		{"Pairs of an operation on `Routes` and a machine that can do it", plant.MaxModes},
		{"Keys of one matrix, or combinations of several keys on one machine", shop.MaxKeys},
		{"People in a crew", plant.MaxPeople},
		{"Copies of a tool", pools.MaxCopies},
		{"`Holds`, or a job's size in a load", plant.MaxVolume},
		{"Lots of one job", shop.MaxLots},
		{"A weight", int64(shop.MaxWeight / shop.UnitWeight)},
		{"A duration, or a moment's distance from `Start`, in years", int64(shop.MaxTime / (365 * shop.Day))},
		{"Columns of the job table", jobtable.MaxColumns},
		{"Filled rows on `Products`", jobtable.MaxProductRows},
		{"Filled rows on `Routes`, or any table with a row for each operation", jobtable.MaxRouteRows},
		{"Filled rows on `Progress`", sheets.MaxProgressRows},
		{"Filled rows on one sheet of setups", sheets.MaxSetupRows},
		{"Filled rows on any other input sheet", sheets.MaxRows},
		{"Shifts and breaks that are [laid out singly](shifts.md#limits)", plant.MaxLaidOut},
		{"Filled cells on all input sheets", load.MaxCells},
		{"A workbook, in MB", load.MaxFileBytes >> 20},
		{"The same unpacked, in MB", load.MaxUnpackedBytes >> 20},
		{"Text in its cells, or a CSV file, in MB", load.MaxTextBytes >> 20},
	} {
		rows = append(rows, message.NewPrinter(language.English).Sprintf("| %s | %d |", limit.what, limit.most))
	}
	return strings.Join(rows, "\n")
}
