package mail

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"image/png"
	"regexp"
	"strings"
	"text/tabwriter"
)

// Load is how much of a letter a message carries.
type Load int

// The loads, from the heaviest to the lightest.
const (
	Whole Load = iota
	WithoutFile
	WordsOnly
)

const (
	ganttID    = "gantt@xlsched"
	ganttWidth = 600 // pixels; Outlook sizes a picture by its attributes alone
)

// Classic Outlook lays mail out with Word, which knows tables and inline styles and little else.
//
//go:embed body.html
var htmlSource string

var htmlBody = template.Must(template.New("body").Funcs(template.FuncMap{
	// The template package strips comments, and Outlook's width is set in one.
	"outlook":  func(markup string) template.HTML { return template.HTML("<!--[if mso]>" + markup + "<![endif]-->") },
	"unbroken": unbroken,
}).Parse(htmlSource))

var numberWithUnit = regexp.MustCompile(`\d[\d,.]* (s|min|h|d)\b`)

// unbroken keeps a narrow screen from parting a number and its unit.
func unbroken(text string) template.HTML {
	return template.HTML(numberWithUnit.ReplaceAllString(template.HTMLEscapeString(text), `<span style="white-space:nowrap;">$0</span>`))
}

type colours struct{ Ink, Paper string }

var toneColours = map[Tone]colours{
	Good:    {"#1b6e3c", "#e9f5ed"},
	Caution: {"#9a5b00", "#fdf3df"},
	Bad:     {"#b3261e", "#fcebe9"},
}

// page is a letter as the template sees it.
type page struct {
	*Letter
	Colours       colours
	Picture       template.URL // empty if the message has none
	Width, Height int
	Closing       string
}

func (l *Letter) html(load Load) (string, error) {
	p := page{Letter: l, Colours: toneColours[l.Tone], Closing: l.closing(load)}
	if size, err := png.DecodeConfig(bytes.NewReader(l.Gantt)); err == nil && load != WordsOnly {
		p.Picture, p.Width, p.Height = "cid:"+ganttID, ganttWidth, size.Height*ganttWidth/size.Width
	}
	var body strings.Builder
	err := htmlBody.Execute(&body, p)
	return body.String(), err
}

// closing says where the whole result is.
func (l *Letter) closing(load Load) string {
	switch {
	case l.FileName == "":
		return ""
	case load == Whole:
		return "The workbook is attached: " + l.FileName
	}
	return "The workbook is too large to attach. It is at " + l.Where
}

func (l *Letter) text(load Load) string {
	var body strings.Builder
	fmt.Fprintf(&body, "%s\n\n%s\n", l.Title, l.Verdict)
	for _, remark := range l.Remarks {
		fmt.Fprintf(&body, "\n%s\n", remark)
	}
	writeSections(&body, l.Urgent)
	if len(l.Figures.Rows) > 0 {
		table := tabwriter.NewWriter(&body, 0, 0, 3, ' ', 0)
		fmt.Fprintf(table, "\nKEY FIGURES\t%s\n", strings.Join(l.Figures.Columns, "\t"))
		for _, row := range l.Figures.Rows {
			fmt.Fprintf(table, "%s\t%s\n", row.Name, strings.Join(row.Values, "\t"))
		}
		_ = table.Flush() // a strings.Builder cannot fail
	}
	if l.Figures.Note != "" {
		fmt.Fprintln(&body, l.Figures.Note)
	}
	writeSections(&body, l.Sections)
	if closing := l.closing(load); closing != "" {
		fmt.Fprintf(&body, "\n%s\n", closing)
	}
	return body.String()
}

func writeSections(body *strings.Builder, sections []Section) {
	for _, section := range sections {
		fmt.Fprintf(body, "\n%s\n", strings.ToUpper(section.Heading))
		for _, item := range section.Items {
			switch {
			case item.Alarm != "":
				fmt.Fprintf(body, "- %s, %s: %s\n", item.Name, item.Alarm, item.Text)
			case item.Name != "":
				fmt.Fprintf(body, "- %s: %s\n", item.Name, item.Text)
			default:
				fmt.Fprintf(body, "- %s\n", item.Text)
			}
		}
		if section.More != "" {
			fmt.Fprintln(body, section.More)
		}
	}
}
