package result

import (
	"fmt"
	"math"
	"slices"

	"xlsched/internal/xlsx/graft"
)

// addInputs puts the sheet of names and the plant's copy behind the planner's
// sheets. They get no mark, since the next solve must read them.
func addInputs(host *graft.Workbook, tabs *tabs, source Source) error {
	if source.PlantCopy != nil {
		if err := removePlantCopy(host, tabs, source); err != nil {
			return err
		}
	}
	var sheets []string
	if len(source.Unknown) > 0 {
		sheets = append(sheets, freeNamesSheet(host, source.HasNames))
	}
	for _, copied := range source.PlantCopy {
		sheets = append(sheets, copied.Name)
	}
	if len(sheets) == 0 {
		return nil
	}
	d := newDonor(sheets)
	defer d.file.Close()
	if len(source.Unknown) > 0 {
		d.writeNames(sheets[0], source.Unknown)
		tabs.remarks = append(tabs.remarks, fmt.Sprintf("The sheet %s lists what was not understood: pick there what each name means.", sheets[0]))
	}
	for _, copied := range source.PlantCopy {
		d.writeCopy(copied, host.Date1904())
	}
	if d.err != nil {
		return d.err
	}
	packed, err := d.pack()
	if err != nil {
		return err
	}
	packed, err = withErrorCells(packed, source.PlantCopy)
	if err != nil {
		return err
	}
	return host.Insert(packed, nil, math.MaxInt)
}

// removePlantCopy also frees the new copy's names. A sheet that has one without being part
// of the old copy may be the planner's, and is kept under another.
func removePlantCopy(host *graft.Workbook, tabs *tabs, source Source) error {
	removed := slices.Clone(source.OldCopy)
	for _, copied := range source.PlantCopy {
		if !host.Has(copied.Name) || slices.Contains(source.OldCopy, copied.Name) {
			continue
		}
		kept := freeName(host, func(taken int) string { return fmt.Sprintf("Kept sheet %d", taken+1) })
		if err := host.Rename(copied.Name, kept); err != nil {
			return err
		}
		tabs.remarks = append(tabs.remarks, fmt.Sprintf("The copy of the plant workbook needs the name %s, so the sheet that had it is now %s.", copied.Name, kept))
		removed = append(removed, copied.Name)
	}
	for _, name := range removed {
		if !host.Has(name) {
			continue
		}
		if err := host.Remove(name); err != nil {
			return err
		}
	}
	mentioned, err := host.Mentioned(removed...)
	if mentioned {
		host.Recalculate()
	}
	return err
}
