// Package opctest checks and alters packed workbooks for tests.
package opctest

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/opc"
)

// Must stops the test at an error: Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		Check(tb, err)
		return value
	}
}

// Check stops the test at the first of some errors.
func Check(tb testing.TB, errs ...error) {
	tb.Helper()
	for _, err := range errs {
		if err != nil {
			tb.Fatal(err)
		}
	}
}

// Edit changes a workbook with excelize and saves it. Nil is a new workbook.
func Edit(tb testing.TB, data []byte, change func(*excelize.File)) []byte {
	tb.Helper()
	file := excelize.NewFile()
	if data != nil {
		file = Load(tb, data)
	}
	change(file)
	return Must(file.WriteToBuffer())(tb).Bytes()
}

// Load opens a workbook with excelize, until the test ends.
func Load(tb testing.TB, data []byte) *excelize.File {
	tb.Helper()
	file := Must(excelize.OpenReader(strings.NewReader(string(data))))(tb)
	tb.Cleanup(func() { Check(tb, file.Close()) })
	return file
}

// Rewrite passes each part through change, which returns "" to drop it.
func Rewrite(tb testing.TB, data []byte, change func(name, content string) string) []byte {
	tb.Helper()
	p := Must(opc.Open(data))(tb)
	for _, name := range p.Names() {
		if content := change(name, string(Must(p.Read(name))(tb))); content == "" {
			p.Delete(name)
		} else {
			p.Put(name, []byte(content))
		}
	}
	return Must(p.Bytes())(tb)
}

// Part is the content of one part.
func Part(tb testing.TB, data []byte, name string) string {
	tb.Helper()
	return string(Must(Must(opc.Open(data))(tb).Read(name))(tb))
}

// Sound fails the test at faults for which Excel offers to repair a workbook.
func Sound(tb testing.TB, data []byte) {
	tb.Helper()
	book := Must(opc.OpenWorkbook(data))(tb)
	soundLinks(tb, book)
	inOrder(tb, book.Root, "fileVersion workbookPr workbookProtection bookViews sheets externalReferences definedNames calcPr pivotCaches extLst")
	styles := Must(book.XML(Must(book.Related(book.Main, "styles"))(tb)))(tb)
	inOrder(tb, styles, "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst")
	for attribute, list := range map[string]string{"fontId": "fonts", "fillId": "fills", "borderId": "borders"} {
		within(tb, styles.FindElements("cellXfs/xf"), attribute, len(styles.FindElements(list+"/*")))
	}
	sheets := Must(book.Sheets())(tb)
	within(tb, book.Root.FindElements("definedNames/*"), "localSheetId", len(sheets))
	within(tb, book.Root.FindElements("bookViews/*"), "activeTab", len(sheets))
	seen, selected := map[string]bool{}, 0
	for _, sheet := range sheets {
		for _, identity := range []string{"name " + strings.ToLower(sheet.Name), "id " + sheet.Element.SelectAttrValue("sheetId", ""), "part " + sheet.Part} {
			if seen[identity] {
				tb.Errorf("two sheets have the %s", identity)
			}
			seen[identity] = true
		}
		root := Must(book.XML(sheet.Part))(tb)
		selected += len(root.FindElements("sheetViews/*[@tabSelected='1']")) + len(root.FindElements("sheetViews/*[@tabSelected='true']"))
		soundSheet(tb, root, styles)
	}
	if selected > 1 {
		tb.Errorf("%d tabs are selected, which groups them", selected)
	}
}

func soundLinks(tb testing.TB, book *opc.Workbook) {
	tb.Helper()
	for _, name := range append(book.Names(), "") {
		if name != "" && name != opc.ContentTypesPart && Must(book.ContentType(name))(tb) == "" {
			tb.Errorf("%s has no content type", name)
		}
		if path.Ext(name) == ".xml" && strings.Contains(string(Must(book.Read(name))(tb)), "purl.oclc.org") {
			tb.Errorf("%s is still Strict", name)
		}
		for _, r := range Must(book.Relations(name))(tb) {
			if !r.External && !book.Has(r.Target) && r.Kind() != "hyperlink" {
				tb.Errorf("%s links to %s, which is missing", name, r.Target)
			}
		}
	}
}

func soundSheet(tb testing.TB, root, styles *etree.Element) {
	tb.Helper()
	inOrder(tb, root, `sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter mergeCells conditionalFormatting
		dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks ignoredErrors drawing extLst`)
	within(tb, root.FindElements("sheetData/row/c"), "s", len(styles.FindElements("cellXfs/*")))
	within(tb, root.FindElements("conditionalFormatting/cfRule"), "dxfId", len(styles.FindElements("dxfs/*")))
	last := 0
	for _, column := range root.FindElements("cols/col") {
		if opc.Int(column, "min", 0) <= last {
			tb.Errorf("the width of column %d comes out of order", opc.Int(column, "min", 0))
		}
		last = opc.Int(column, "max", 0)
	}
	merged := map[[2]int]bool{}
	for _, merge := range root.FindElements("mergeCells/mergeCell") {
		from, to, _ := strings.Cut(merge.SelectAttrValue("ref", ""), ":")
		left, top, err := excelize.CellNameToCoordinates(from)
		right, bottom, otherErr := excelize.CellNameToCoordinates(to)
		Check(tb, err, otherErr)
		for row := top; row <= bottom; row++ {
			for column := left; column <= right; column++ {
				if merged[[2]int{row, column}] {
					tb.Fatalf("the merged cells %s:%s overlap others", from, to)
				}
				merged[[2]int{row, column}] = true
			}
		}
	}
}

func inOrder(tb testing.TB, parent *etree.Element, order string) {
	tb.Helper()
	last := 0
	for _, child := range parent.ChildElements() {
		at := slices.Index(strings.Fields(order), child.Tag)
		if at >= 0 && at < last {
			tb.Errorf("%s comes too late in %s", child.Tag, parent.Tag)
		}
		last = max(last, at)
	}
}

func within(tb testing.TB, elements []*etree.Element, attribute string, count int) {
	tb.Helper()
	for _, element := range elements {
		if n := opc.Int(element, attribute, -1); n >= count {
			tb.Fatalf("%s has %s %d, of only %d", element.Tag, attribute, n, count)
		}
	}
}
