// Package result writes a report as sheets in front of the planner's own. They
// are built with excelize in a workbook of their own and then grafted on.
package result

import (
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/diag"
	"xlsched/internal/report"
	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/graft"
	"xlsched/internal/xlsx/read/grid"
)

// Source is the workbook that a result is built on, and what reading it has shown.
type Source struct {
	Workbook []byte // nil for a file that could not be opened
	Format   int    // the result records it, unless the workbook records a later one
	// PlantCopy, unless it is nil, replaces the sheets in OldCopy.
	PlantCopy []*grid.Sheet
	OldCopy   []string
	// Unknown is offered to the planner on a new sheet of names.
	Unknown  []diag.Unknown
	HasNames bool // the workbook has a sheet of names already, under whatever name
}

// Write returns a copy of the workbook with the report's sheets in place of any
// earlier ones. It fails rather than lose anything of the planner's.
//
// A report without a plan leaves the sheets of an earlier plan where they are:
// the planner needs them to try again.
func Write(source Source, r *report.Report) ([]byte, error) {
	data, err := write(source, r)
	if err != nil {
		return nil, fmt.Errorf("writing the result: %w", err)
	}
	return data, nil
}

func write(source Source, r *report.Report) ([]byte, error) {
	host, original, err := openHost(source.Workbook)
	if err != nil {
		return nil, err
	}
	tabs, err := makeRoom(host, original, r)
	if err != nil {
		return nil, err
	}
	if err := addInputs(host, tabs, source); err != nil {
		return nil, err
	}
	if err := addSheets(host, tabs, r); err != nil {
		return nil, err
	}
	if err := recordFormat(host, source.Format); err != nil {
		return nil, err
	}
	return host.Bytes()
}

// openHost stands a workbook without sheets in for a nil original.
func openHost(original []byte) (*graft.Workbook, []byte, error) {
	if original != nil {
		host, err := graft.Open(original)
		return host, original, err
	}
	blank := excelize.NewFile()
	defer blank.Close()
	packed, err := blank.WriteToBuffer()
	if err != nil {
		return nil, nil, err
	}
	host, err := graft.Open(packed.Bytes())
	if err != nil {
		return nil, nil, err
	}
	return host, packed.Bytes(), host.Remove(blank.GetSheetName(0))
}

func addSheets(host *graft.Workbook, tabs *tabs, r *report.Report) error {
	donor, rows, err := build(r, tabs, host.Date1904())
	if err != nil {
		return err
	}
	if err := host.Insert(donor, rows, 0); err != nil {
		return err
	}
	return host.Activate(tabs.names[tabs.written[0]])
}

// recordFormat never lowers a workbook's format, which would change what its sheets mean.
func recordFormat(host *graft.Workbook, version int) error {
	text, err := host.Property(format.VersionProperty)
	if err != nil {
		return err
	}
	recorded, _ := strconv.ParseFloat(text, 64) // what is no number counts as none
	if recorded > float64(version) && recorded > 1 {
		return nil
	}
	return host.SetProperty(format.VersionProperty, strconv.Itoa(max(version, 1)))
}

// Extension is the one that the result must be saved under: ".xlsm" for a
// workbook with macros, else ".xlsx".
func Extension(original []byte) string {
	host, err := graft.Open(original)
	if err != nil {
		return ".xlsx"
	}
	return host.Extension()
}
