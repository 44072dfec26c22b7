// Package result writes a report as sheets in front of the planner's own. They
// are built with excelize in a workbook of their own and then grafted on.
package result

import (
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/report"
	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/graft"
)

// Write returns a copy of the original with the report's sheets in place of any
// earlier ones. It fails rather than lose anything of the planner's. A nil
// original stands for a file that could not be opened.
//
// A report without a plan leaves the sheets of an earlier plan where they are:
// the planner needs them to try again.
func Write(original []byte, r *report.Report) ([]byte, error) {
	data, err := write(original, r)
	if err != nil {
		return nil, fmt.Errorf("writing the result: %w", err)
	}
	return data, nil
}

func write(original []byte, r *report.Report) ([]byte, error) {
	host, original, err := openHost(original)
	if err != nil {
		return nil, err
	}
	tabs, err := makeRoom(host, original, r)
	if err != nil {
		return nil, err
	}
	if err := addSheets(host, tabs, r); err != nil {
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
	donor, err := build(r, tabs, host.Date1904())
	if err != nil {
		return err
	}
	if err := host.Insert(donor, 0); err != nil {
		return err
	}
	if err := host.Activate(tabs.names[tabs.written[0]]); err != nil {
		return err
	}
	return host.SetProperty(format.VersionProperty, strconv.Itoa(format.Version))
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
