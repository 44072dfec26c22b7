package picture

import (
	"image"

	"xlsched/internal/report/gantt"
)

// Sizes of type for names on bars, in the order in which they are tried.
var nameSizes = []int{19, 16, 14, 12}

func (s *sheet) drawRow(machine int) {
	row := s.rows[machine]
	s.write(s.machines[machine], s.namePen, ink, margin+nameGap, (row.Min.Y+row.Max.Y)/2)
	bars := s.chart.MachineBars(machine)
	// Work goes on top, so that nothing hides an operation of less than a pixel.
	for _, bar := range bars {
		if bar.Kind != gantt.Work && bar.Within(gantt.Span{Start: s.scale.Slots[0].Start, End: s.chart.Span.End}) > 0 {
			s.drawPause(bar, row)
		}
	}
	var runs []run
	for _, bar := range bars {
		if bar.Kind == gantt.Work {
			runs = s.drawWork(bar, s.area(bar, row), runs)
		}
	}
	s.nameRuns(runs)
}

func (s *sheet) area(bar gantt.Bar, row image.Rectangle) image.Rectangle {
	left, inset := s.scale.x(bar.Start), max(2, row.Dy()/14)
	return image.Rect(left, row.Min.Y+inset, max(s.scale.x(bar.End), left+1), row.Max.Y-inset)
}

func (s *sheet) drawPause(bar gantt.Bar, row image.Rectangle) {
	area, style := s.area(bar, row), bar.Look.Style()
	switch bar.Kind {
	case gantt.Break:
		s.fill(image.Rect(area.Min.X, row.Min.Y+1, area.Max.X, row.Max.Y), style.Fill)
	case gantt.Waiting:
		s.drawWaiting(area)
	default:
		s.paint(area, style)
	}
}

func (s *sheet) drawWaiting(area image.Rectangle) {
	style, middle := gantt.WaitingLook.Style(), (area.Min.Y+area.Max.Y)/2
	s.fill(area, style.Fill)
	s.fill(image.Rect(area.Min.X, middle-1, area.Max.X, middle+1), style.Ink)
}

// run is an unbroken stretch of one job's work, which may be several lots.
type run struct {
	area  image.Rectangle
	place int
	ink   gantt.Colour
}

func (s *sheet) drawWork(bar gantt.Bar, area image.Rectangle, runs []run) []run {
	style := bar.Look.Style()
	s.fill(area, style.Fill)
	edge := image.Rect(area.Min.X, area.Min.Y, area.Min.X+1, area.Max.Y)
	if last := len(runs) - 1; last >= 0 && runs[last].place == bar.Place && runs[last].area.Max.X >= area.Min.X {
		if bar.Lot > 1 && area.Dx() > 3 { // a notch between lots
			edge.Min.Y = area.Max.Y - area.Dy()/5
			s.fill(edge, paper)
		}
		runs[last].area.Max.X = area.Max.X
		return runs
	}
	if area.Dx() > 3 {
		s.fill(edge, paper)
	}
	return append(runs, run{area, bar.Place, style.Ink})
}

// nameRuns writes each job's name once, on its widest run.
func (s *sheet) nameRuns(runs []run) {
	for first := 0; first < len(runs); {
		widest, next := runs[first], first
		for ; next < len(runs) && runs[next].place == widest.place; next++ {
			if runs[next].area.Dx() > widest.area.Dx() {
				widest = runs[next]
			}
		}
		if !s.name(widest) {
			s.unnamed = true
		}
		first = next
	}
}

// name reports whether there was room.
func (s *sheet) name(r run) bool {
	const padding, shortestCut = 4, 70
	name, across, up := s.jobs[r.place], r.area.Dx(), r.area.Dy()
	for _, upwards := range []bool{false, true} {
		for _, size := range nameSizes {
			if p := (pen{size: size}); size-2 <= up && s.typeset.width(name, p)+padding <= across {
				s.writeIn(name, p, r.ink, r.area, upwards)
				return true
			}
		}
		across, up = up, across
	}
	p, length := pen{size: nameSizes[len(nameSizes)-1]}, max(across, up)
	if length < shortestCut || min(across, up) < p.size-2 {
		return false
	}
	s.writeIn(s.shorten(name, p, length-padding), p, r.ink, r.area, up > across)
	return true
}

// drawStages brackets the machines that are alternatives.
func (s *sheet) drawStages() {
	for _, stage := range s.report.Problem.Stages {
		if len(stage.Machines) < 2 {
			continue
		}
		top, bottom := s.rows[stage.Machines[0]].Min.Y, s.rows[stage.Machines[len(stage.Machines)-1]].Max.Y
		s.fill(image.Rect(margin, top+4, margin+4, bottom-4), rule)
		if heading := s.stageHeading(stage); heading != "" {
			p := pen{notePen.size, true}
			s.write(s.shorten(heading, p, s.plot.Min.X-margin-4), p, muted, margin, top-lineHeight/3)
		}
	}
}
