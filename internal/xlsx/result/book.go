package result

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/report"
	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/graft"
	"xlsched/internal/xlsx/opc"
	"xlsched/internal/xlsx/stored"
)

// donor is a workbook of our own in which sheets are built. It keeps the first
// error, so that laying out a sheet need not stop at each step.
type donor struct {
	file   *excelize.File
	styles map[style]styleID
	looks  map[styleID]style
	err    error
}

// newDonor has an empty sheet of each name.
func newDonor(sheets []string) *donor {
	d := &donor{file: excelize.NewFile(), styles: map[style]styleID{}, looks: map[styleID]style{}}
	d.check(d.file.SetSheetName(d.file.GetSheetName(0), sheets[0]))
	for _, name := range sheets[1:] {
		_, err := d.file.NewSheet(name)
		d.check(err)
	}
	for _, name := range sheets {
		d.allowDigitsAsText(name)
	}
	return d
}

// book is the donor of the result sheets.
type book struct {
	*report.Report
	*donor
	tabs    *tabs
	numbers numbers
	isShop  bool                   // its problem NeedsLegs
	rowsOf  map[string]*graft.Rows // by sheet
	plan    *stored.Plan           // of a shop, once Operations is written

	durations, days wordings
}

// build gives the packed donor, and apart from it the rows of its sheets.
func build(r *report.Report, tabs *tabs, date1904 bool) ([]byte, map[string]*graft.Rows, error) {
	kinds := slices.DeleteFunc(format.ResultSheets(), func(kind format.ResultSheet) bool { return !slices.Contains(tabs.written, kind) })
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = tabs.names[kind]
	}
	b := &book{Report: r, donor: newDonor(names), tabs: tabs, numbers: newNumbers(r, date1904), rowsOf: map[string]*graft.Rows{}}
	b.isShop = r.Problem != nil && r.Problem.NeedsLegs()
	b.durations, b.days = wordings{}, wordings{}
	defer b.file.Close()
	// Hiding a sheet loads all the others, so it is done while they are empty.
	if slices.Contains(kinds, format.Record) {
		b.check(b.file.SetSheetVisible(tabs.names[format.Record], false, true))
	}
	writers := map[format.ResultSheet]func(*sheet){
		format.Summary:         writeSummary,
		format.Sequence:        writeSequence,
		format.CompletionTimes: writeCompletion,
		format.Gantt:           writeGanttByMachine,
		format.GanttByJob:      writeGanttByJob,
		format.Operations:      writeOperations,
		format.WorkLists:       writeWorkLists,
		format.Changes:         writeChanges,
		format.Problems:        writeProblems,
		format.Reading:         writeReading,
		format.Record:          writeRecord,
	}
	for _, kind := range kinds {
		s := &sheet{book: b, name: tabs.names[kind], body: &graft.Rows{}}
		b.rowsOf[s.name] = s.body
		writers[kind](s)
		if b.err != nil {
			return nil, nil, fmt.Errorf("%s: %w", s.name, b.err)
		}
	}
	packed, err := b.pack()
	return packed, b.rowsOf, err
}

func (d *donor) check(err error) { d.err = cmp.Or(d.err, err) }

func (d *donor) pack() ([]byte, error) {
	d.file.SetZipWriter(func(w io.Writer) excelize.ZipWriter {
		archive := zip.NewWriter(w)
		archive.RegisterCompressor(zip.Deflate, opc.Compressor())
		return archive
	})
	var packed bytes.Buffer
	err := d.file.Write(&packed)
	return packed.Bytes(), err
}

// writeRecord must come last, as it lists the texts of all the other sheets.
func writeRecord(s *sheet) {
	record := stored.Record{Texts: stored.Texts{}, Plan: s.plan}
	if !s.HasPlan() {
		record.Report, record.Order, record.Plan = s.tabs.earlier.Report, s.tabs.earlier.Order, s.tabs.earlier.Plan
		record.Keys, record.Traces = s.tabs.earlier.Keys, s.tabs.earlier.Traces
		maps.Copy(record.Texts, s.tabs.earlier.Texts)
	} else if s.Record != nil {
		encoded, err := s.Record.Encode()
		s.check(err)
		record.Report = encoded
	}
	var order []int
	for _, job := range s.Jobs {
		record.Order, order = append(record.Order, job.Name), append(order, job.Index)
	}
	if s.HasPlan() {
		record.KeepMachines(s.Problem, order)
	}
	for _, rows := range s.rowsOf {
		for _, written := range rows.Texts() {
			record.Texts.Add(written)
		}
	}
	pieces, err := record.Cells()
	s.check(err)
	s.begin(layout{widths: []float64{700}, rows: len(pieces) + 1})
	s.add(0, text("xlsched keeps here what it needs to compare the next plan with this one.", 0))
	for _, piece := range pieces {
		s.add(0, text(piece, 0))
	}
	s.end()
}
