package graft

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/opc"
	. "xlsched/internal/xlsx/opc/opctest" //nolint:revive // its helpers are on nearly every line
)

func addChart(f *excelize.File, sheet string) error {
	return f.AddChart(sheet, "D2", &excelize.Chart{Type: excelize.Col, Series: []excelize.ChartSeries{{Values: sheet + "!$B$1:$B$2"}}})
}

func hostBook(t *testing.T) []byte {
	t.Helper()
	return Edit(t, nil, func(f *excelize.File) {
		Must(f.NewSheet("Costs"))(t)
		own := Must(f.NewStyle(&excelize.Style{CustomNumFmt: new(`0 "kg"`), Font: &excelize.Font{Italic: true}}))(t)
		Check(t, f.SetCellValue("Sheet1", "A1", "theirs"), f.SetCellValue("Costs", "B1", 7), f.SetCellStyle("Costs", "B1", "B1", own),
			addChart(f, "Costs"), f.SetDefinedName(&excelize.DefinedName{Name: "Rate", RefersTo: "Costs!$B$1", Scope: "Costs"}))
		Must(f.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: "00FF00"}}))(t)
	})
}

func donorBook(t *testing.T) []byte {
	t.Helper()
	return Edit(t, nil, func(f *excelize.File) {
		style := Must(f.NewStyle(&excelize.Style{CustomNumFmt: new(`0 "min"`), Font: &excelize.Font{Bold: true}}))(t)
		rule := Must(f.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: "FF0000"}}))(t)
		Check(t, f.SetSheetName("Sheet1", "Plan"), f.SetCellValue("Plan", "A1", ` =ours <c s="9"> & more`),
			f.SetCellValue("Plan", "B1", 5), f.SetCellStyle("Plan", "B1", "B1", style), addChart(f, "Plan"),
			f.SetConditionalFormat("Plan", "B1:B2", []excelize.ConditionalFormatOptions{{Type: "formula", Criteria: "B1>1", Format: &rule}}),
			f.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: "Plan!$A$1:$B$2", Scope: "Plan"}))
	})
}

func grafted(t *testing.T, host []byte) []byte {
	t.Helper()
	w := Must(Open(host))(t)
	if w.Has("Plan") {
		Check(t, w.Remove("Plan"))
	}
	Check(t, w.Insert(donorBook(t), nil, 0), w.Activate("Plan"), w.SetProperty("format", "1"))
	data := Must(w.Bytes())(t)
	Sound(t, data)
	return data
}

func replacing(pairs ...string) func(name, content string) string {
	return func(_, content string) string { return strings.NewReplacer(pairs...).Replace(content) }
}

var openingOrClosing = regexp.MustCompile(`<(/?)(\w+[\s/>])`)

func TestBothWorkbooksKeepTheirMeaning(t *testing.T) {
	forms := map[string]func(name, content string) string{
		"plain": replacing(),
		"strict": replacing(
			opc.SpreadsheetSpace, strictSpace+"spreadsheetml/main",
			opc.RelationSpace, strictSpace+"officeDocument/relationships",
			"<workbook ", `<workbook conformance="strict" `),
		"prefixed": func(name, content string) string {
			if name != "xl/workbook.xml" && name != "xl/styles.xml" {
				return content
			}
			return strings.ReplaceAll(openingOrClosing.ReplaceAllString(content, "<${1}x:${2}"), `xmlns="`, `xmlns:x="`)
		},
		"no views": func(_, content string) string {
			return regexp.MustCompile(`<bookViews>.*</bookViews>`).ReplaceAllString(content, "")
		},
		"ids unlike part numbers": replacing(`sheetId="1"`, `sheetId="3"`, `sheetId="2"`, `sheetId="1"`),
		"byte order marks":        func(_, content string) string { return "\uFEFF" + content },
	}
	for form, change := range forms {
		t.Run(form, func(t *testing.T) {
			data := grafted(t, Rewrite(t, hostBook(t), change))
			if strings.Contains(Part(t, data, "xl/workbook.xml"), "conformance") {
				t.Error("the workbook still calls itself Strict")
			}
			f := Load(t, data)
			rule := Must(f.GetConditionalFormats("Plan"))(t)["B1:B2"][0]
			got := slices.Concat(f.GetSheetList(), Must(f.GetRows("Plan"))(t)[0], Must(f.GetRows("Costs"))(t)[0][1:], Must(f.GetRows("Sheet1"))(t)[0],
				[]string{Must(f.GetConditionalStyle(*rule.Format))(t).Font.Color, f.GetSheetName(f.GetActiveSheetIndex())})
			for _, name := range f.GetDefinedName() {
				got = append(got, name.Scope+" "+name.Name)
			}
			want := []string{
				"Plan", "Sheet1", "Costs", ` =ours <c s="9"> & more`, "5 min", "7 kg", "theirs", "FF0000", "Plan", "Costs Rate", "Plan _xlnm.Print_Area",
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestReplacingASheetAgainAndAgainChangesNothing(t *testing.T) {
	second := grafted(t, grafted(t, hostBook(t)))
	if fifth := grafted(t, grafted(t, grafted(t, second))); !slices.Equal(second, fifth) {
		t.Errorf("the workbook went from %d to %d bytes", len(second), len(fifth))
	}
}

func TestStylesThatAnotherProgramRespeltAreUsedAgain(t *testing.T) {
	respell := replacing(`<b val="1"/>`, "<b/>", `applyFont="true"`, `quotePrefix="0"`)
	first := grafted(t, hostBook(t))
	saved := Rewrite(t, first, respell)
	before, after := Part(t, saved, "xl/styles.xml"), Part(t, grafted(t, saved), "xl/styles.xml")
	if before != after || before == Part(t, first, "xl/styles.xml") {
		t.Errorf("the styles went from\n%s\nto\n%s", before, after)
	}
}

func TestAWorkbookWithoutStylesGetsThem(t *testing.T) {
	bare := Rewrite(t, Edit(t, nil, func(*excelize.File) {}), func(name, content string) string {
		if name == "xl/styles.xml" {
			return ""
		}
		return regexp.MustCompile(`<\w+ [^>]*styles\.xml"[^>]*></\w+>`).ReplaceAllString(content, "")
	})
	if got := Must(Load(t, grafted(t, bare)).GetCellValue("Plan", "B1"))(t); got != "5 min" {
		t.Errorf("B1 shows %q", got)
	}
}

func TestTemplatesBecomeWorkbooksAndMacrosStay(t *testing.T) {
	const plain, macros = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml", "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
	for from, want := range map[string][2]string{
		"application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml": {plain, ".xlsx"},
		"application/vnd.ms-excel.template.macroEnabled.main+xml":                       {macros, ".xlsm"},
		macros: {macros, ".xlsm"},
	} {
		host := Rewrite(t, hostBook(t), replacing(plain, from))
		contentType := Must(Must(opc.Open(grafted(t, host)))(t).ContentType("xl/workbook.xml"))(t)
		if got := [2]string{contentType, Must(Open(host))(t).Extension()}; got != want {
			t.Errorf("%s gave %v", from, got)
		}
	}
}

func TestARenamedSheetTakesItsChartAndNamesAlong(t *testing.T) {
	w := Must(Open(grafted(t, hostBook(t))))(t)
	Check(t, w.Rename("Plan", "Plan (notes)"), w.Insert(donorBook(t), nil, 0), w.Activate("Plan"))
	data := Must(w.Bytes())(t)
	Sound(t, data)
	for _, part := range []string{"xl/charts/chart2.xml", "xl/workbook.xml"} {
		if !strings.Contains(Part(t, data, part), "'Plan (notes)'!$") {
			t.Errorf("%s does not refer to the new name", part)
		}
	}
}

func TestATakenNameIsRefused(t *testing.T) {
	host := Edit(t, nil, func(f *excelize.File) { Check(t, f.SetSheetName("Sheet1", "PLAN")) })
	if err := Must(Open(host))(t).Insert(donorBook(t), nil, 0); err == nil {
		t.Error("two sheets got one name")
	}
}

func TestTheFinalCheckSeesEachKindOfLoss(t *testing.T) {
	host := hostBook(t)
	data := grafted(t, host)
	for loss, change := range map[string]func(name, content string) string{
		"a value":     replacing("<v>7</v>", "<v>8</v>"),
		"a text":      replacing("theirs", "ours"),
		"a sheet":     replacing(`name="Costs"`, `name="Other"`),
		"a name":      replacing(`localSheetId="2"`, `localSheetId="1"`),
		"a style":     replacing("kg", "lb"),
		"a link":      replacing("theme/theme1.xml", "theme/other.xml"),
		"their chart": replacing("Costs!$B$1:$B$2", "Costs!$B$1"),
	} {
		if verify(host, Rewrite(t, data, change), nil) == nil {
			t.Errorf("the loss of %s passed", loss)
		}
	}
	Check(t, verify(host, Rewrite(t, data, replacing()), nil))
}
