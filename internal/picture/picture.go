// Package picture draws a report's Gantt as a PNG.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"

	"xlsched/internal/report"
	"xlsched/internal/report/gantt"
)

// ErrNoPlan is returned for a report that has nothing to draw.
var ErrNoPlan = errors.New("there is no plan to draw")

// Widths in pixels.
const (
	narrowest    = 1200
	widest       = 7200
	pixelsPerJob = 24
)

// mostPixels narrows the picture of very many machines, which would take seconds and much memory.
const mostPixels = 12_000_000

// Gantt is 1,200 pixels wide, in type that can still be read at half that size,
// as in an email.
func Gantt(r *report.Report) ([]byte, error) { return encode(r, narrowest) }

// WideGantt grows with the plan, to leave room for the names on its bars.
func WideGantt(r *report.Report) ([]byte, error) {
	named := 0
	if r.HasPlan() {
		named = r.Gantt.SlotsToName()*(smallestSize+1) + 400
	}
	return encode(r, min(max(narrowest, len(r.Jobs)*pixelsPerJob+400, named), widest))
}

func encode(r *report.Report, width int) ([]byte, error) {
	if !r.HasPlan() {
		return nil, ErrNoPlan
	}
	letters, err := newTypeset(&systemFonts{folders: fontFolders()})
	if err != nil {
		return nil, err
	}
	s := newSheet(r, letters, width)
	if allowed := max(mostPixels/s.plot.Max.Y, narrowest); allowed < width {
		s = newSheet(r, letters, allowed)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, s.draw()); err != nil {
		return nil, fmt.Errorf("encoding the picture: %w", err)
	}
	return file.Bytes(), nil
}

// draw paints from the back to the front.
func (s *sheet) draw() *image.RGBA {
	s.image = image.NewRGBA(image.Rect(0, 0, s.width, s.plot.Max.Y+footerRoom))
	s.fill(s.image.Rect, paper)
	s.drawHeading()
	s.drawAxis()
	var runs [][]run
	for machine := range s.machines {
		runs = append(runs, s.drawMachine(machine)...)
	}
	for i := range s.resources {
		runs = append(runs, s.drawResource(i))
	}
	s.drawStages()
	s.drawBands()
	bottom := s.drawLegend(s.drawMoments() + margin)
	for _, row := range runs {
		s.nameRuns(row)
		s.frameLate(row)
	}
	s.image.Rect.Max.Y = s.drawNotes(bottom) + margin/2
	return s.image
}

func (s *sheet) drawHeading() {
	s.write(s.title, titlePen, ink, margin, margin+titlePen.size/2)
	colour := ink
	if s.report.Tone == report.Bad {
		colour = gantt.DeadlineColour
	}
	for i, line := range s.verdict {
		s.write(line, textPen, colour, margin, margin+titleHeight+i*lineHeight+lineHeight/2)
	}
}

// drawLegend returns where it ends.
func (s *sheet) drawLegend(top int) int {
	const swatchWidth, swatchHeight, gap = 30, 20, 8
	x, y := margin, top
	entry := func(name string) image.Rectangle {
		width := swatchWidth + gap + s.typeset.width(name, smallPen)
		if x+width > s.width-margin {
			x, y = margin, y+lineHeight
		}
		swatch := image.Rect(x, y, x+swatchWidth, y+swatchHeight)
		s.write(name, smallPen, ink, swatch.Max.X+gap, y+swatchHeight/2)
		x += width + 3*gap
		return swatch
	}
	for _, family := range s.chart.Families() {
		if label, ok := s.writable(family.Label); ok {
			s.paint(entry(s.shorten(label, smallPen, s.width/2)), family.Look.Style())
		}
	}
	for _, look := range s.chart.Legend(s.resources) {
		style := look.Style()
		if look == gantt.WaitingLook {
			style = gantt.Style{Name: "Waiting for a lot", Fill: tint(gantt.JobLook.Style().Fill)}
		}
		swatch := entry(style.Name)
		s.paint(swatch, style)
		if look == gantt.WaitingLook { // between two lots
			s.fill(swatch, gantt.JobLook.Style().Fill)
			s.fill(image.Rect(swatch.Min.X+gap, swatch.Min.Y, swatch.Max.X-gap, swatch.Max.Y), style.Fill)
		}
		s.outline(swatch, rule)
		if look == gantt.LateLook {
			s.frame(swatch)
			s.writeIn(style.Mark, flagPen, ink, swatch, false)
		}
	}
	if s.scale.hasBands() {
		swatch := entry(gantt.BandLook.Style().Name)
		s.drawBand(image.Rect(swatch.Max.X-bandWidth, swatch.Min.Y, swatch.Max.X, swatch.Max.Y))
	}
	return y + lineHeight
}

// drawNotes says what the picture could not show, and returns where it ends.
func (s *sheet) drawNotes(top int) int {
	var notes []string
	if s.byPosition {
		notes = append(notes, "Names in a script that cannot be drawn here are shown by position: #1 is the first.")
	}
	if s.unnamed {
		notes = append(notes, "Some bars are too narrow for a name. The workbook's Operations sheet lists them all.")
	}
	if slices.ContainsFunc(s.resources, gantt.Resource.Counts) {
		notes = append(notes, gantt.CountsNote)
	}
	if s.leftOut > 0 {
		notes = append(notes, gantt.LeftOutNote(s.leftOut))
	}
	for _, note := range notes {
		s.write(note, notePen, muted, margin, top+lineHeight/2)
		top += lineHeight
	}
	return top
}
