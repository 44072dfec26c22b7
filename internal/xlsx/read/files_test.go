package read_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"xlsched/internal/batch"
	"xlsched/internal/xlsx/read"
)

const threeJobs = times + "Job|Saw|Drill\nA|5|2\nB|1|6\nC|9|7\n"

func withPassword(t *testing.T) []byte {
	t.Helper()
	return must(excelize.Encrypt(build(threeJobs).zip(), &excelize.Options{Password: "secret"}))
}

func wide(ascii string) []byte {
	return []byte(strings.Join(strings.Split(ascii, ""), "\x00") + "\x00")
}

func TestFilesAreToldApartByContent(t *testing.T) {
	whole, encrypted := build(threeJobs).zip(), withPassword(t)
	stored := build(threeJobs + "# Notes\nhello").pack(zip.Store)
	version := build(threeJobs).replace("_rels/.rels", "<Relationship ", link("c", "custom-properties", "docProps/custom.xml")+"<Relationship ")
	version["docProps/custom.xml"] = `<Properties><property name="xlsched format"><vt:lpwstr>3</vt:lpwstr></property></Properties>`
	lacking := build(threeJobs + "# Breaks\nStart|End\n1|2")
	delete(lacking, "xl/worksheets/sheet2.xml")
	for words, files := range map[string][][]byte{
		"0 bytes":         {nil},
		"half copied":     {whole[:len(whole)/2], whole[:len(whole)-30], make([]byte, 4096), append(whole[:300:300], make([]byte, 4096)...)},
		"password":        {encrypted, encrypted[:len(encrypted)/2]},
		"97-2003":         {oldWorkbook(encrypted)},
		".xlsb":           {parts{"[Content_Types].xml": "<a/>", "xl/workbook.bin": "x"}.zip()},
		".ods":            {parts{"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<a/>"}.zip()},
		"text document":   {parts{"word/document.xml": "<a/>"}.zip()},
		"zip archive":     {parts{"plan.xlsx": string(whole)}.zip()},
		"PDF":             {[]byte("%PDF-1.7\n")},
		"web page":        {[]byte("\ufeff<html><table><tr><td>1,2</td>")},
		"XML Spreadsheet": {[]byte(`<?xml version="1.0"?><Workbook/>`)},
		"no columns":      {[]byte("hello world\n")},
		"neither":         {[]byte("\x01\x02,\x03\x04\x05\x06\x07,\x08\x10\x11")},
		"newer xlsched":   {version.zip()},
		"damaged": {
			bytes.Replace(stored, []byte("<v>9</v>"), []byte("<v>8</v>"), 1),
			bytes.Replace(stored, []byte("hello"), []byte("jello"), 1),
			build(threeJobs).replace(firstSheet, `</sheetData><mergeCells></mergeCells></worksheet>`, "").zip(),
			build(threeJobs).replace(firstSheet, `</row><row r="3"`, `<row r="3"`).zip(),
			build(times + `Job|Saw` + "\n" + `<c t="s"><v>7</v></c>|1`).zip(),
			lacking.zip(),
		},
	} {
		for i, data := range files {
			t.Run(fmt.Sprint(words, " ", i), func(t *testing.T) {
				input := batch.Read("plan.xlsx", data, read.Options{})
				expectProblems(t, input, "error: "+words)
				if input.Workbook != nil {
					t.Error("a result cannot be built on this file")
				}
			})
		}
	}
}

// oldWorkbook renames the streams of an encrypted workbook, which has the same container.
func oldWorkbook(encrypted []byte) []byte {
	data := bytes.Clone(encrypted)
	for old, name := range map[string]string{"EncryptedPackage": "Workbook", "EncryptionInfo": "Other"} {
		before, _, _ := bytes.Cut(data, wide(old))
		entry := data[len(before):]
		clear(entry[:64])
		copy(entry, wide(name))
		entry[64] = byte(2*len(name) + 2)
	}
	return data
}

func TestWaysOfWritingTheSameSheet(t *testing.T) {
	shared := build(times+`Job|<c t="s"><v>0</v></c>|<c t="s"><v>1</v></c>`+"\nA|5|2\nB|1|6\nC|9|7").
		replace("xl/_rels/workbook.xml.rels", "<Relationship ", link("t", "sharedStrings", "/xl/strings.xml")+"<Relationship ")
	shared["xl/strings.xml"] = `<sst><si><r><t>S</t></r><!-- <t>x</t> --><r><t>&#97;w_x000D_</t></r><rPh><t>noko</t></rPh></si><si><t><![CDATA[Drill]]></t></si></sst>`
	prefixed := build(threeJobs)
	prefixed[firstSheet] = strings.NewReplacer("</", "</x:", "<", "<x:", ` r="`, ` q = "`).Replace(prefixed[firstSheet])
	unordered := build(threeJobs).replace(firstSheet, `<c r="B2" s="0"><v>5</v></c>`, "").
		replace(firstSheet, "</sheetData>", `<row r="2"><c r="B2"><v>5</v></c></row></sheetData>`)
	sixteen := build(threeJobs)
	sixteen[firstSheet] = "\xff\xfe" + string(wide(sixteen[firstSheet]))
	for name, book := range map[string]parts{
		"shared strings": shared, "prefixes and no references": prefixed, "rows out of order": unordered, "UTF-16": sixteen,
		"stray cell":     build(threeJobs).replace(firstSheet, "</sheetData>", `<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>`),
		"formatted rows": build(threeJobs).replace(firstSheet, "</sheetData>", strings.Repeat(`<row s="1"><c s="1"/></row>`, 100_000)+"</sheetData>"),
		"merged column":  build(threeJobs + "merge F1:XFD1048576"),
	} {
		t.Run(name, func(t *testing.T) {
			input := batch.Read("", book.zip(), read.Options{})
			expectProblems(t, input)
			expectFacts(t, input, sawAndDrill)
		})
	}
}

func TestDatesFrom1904(t *testing.T) {
	book := build(times+"Job|Saw|Due\nA|1.0833333333333{h:mm}|44938.5{id22}\nB|1|=C2+1{id14}\n# Settings\nStart|44938{id14}").
		replace("xl/workbook.xml", "<workbookPr/>", `<workbookPr date1904="true"/>`)
	expectFacts(t, batch.Read("", book.zip(), read.Options{}), "start 2027-01-13 00:00; A 1560 due 720; B 1 due 2160")
}

func TestFormulas(t *testing.T) {
	check(t, []example{
		{name: "stored value first", book: times + "Job|Saw|Drill\nA|=1+1->5|=OFFSET(B2,0,0)->0", facts: "A 5 0"},
		{name: "calculated", book: times + "Job|Saw|Drill\n=\"A\"&\"1\"|=Rates!A1*2|=B2/1440{h:mm}\n# Rates\n4", facts: "A1 8 8", problems: []string{"warning Processing Times!A2: calculated"}},
		{name: "never a blank", book: times + "Job|Saw|Drill|Due\nA|=OFFSET(D9,0,0)|=SUMPRODUCT((A1:A2=\"A\")*1)|=D2", problems: []string{"error Processing Times!B2: C2 and D2"}},
		{name: "error as text", book: times + "Job|Family|Saw\nA|#REF!|#DIV/0!", problems: []string{"error Processing Times!B2: #REF!", "error Processing Times!C2: #DIV/0!"}},
	})
	for calcID, facts := range map[string]string{"124519": "A 6 5", "191029": "A 0 5"} {
		book := build(times+"Job|Saw|Drill\nA|=2*3->0|=1+4->5").replace("xl/workbook.xml", "</sheets>", `</sheets><calcPr calcId="`+calcID+`" fullCalcOnLoad="1"/>`)
		expectFacts(t, batch.Read("", book.zip(), read.Options{}), facts)
	}
}

func TestLimits(t *testing.T) {
	rows := func(count int, pattern string) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, pattern, i)
		}
		return text.String()
	}
	const ownRoutes = "Job,Step,Machine,Time\nA,1,Saw,1\nA,2,Drill,1\nB,1,Drill,1\nB,2,Saw,1\n"
	check(t, []example{
		{name: "most jobs", book: "Job,Saw\n" + rows(10_000, "J%d,1\n"), facts: "J9999 1"},
		{name: "a job more", book: "Job,Saw\n" + rows(10_001, "J%d,1\n"), problems: []string{"error Processing Times!A10002: limit is 10000 jobs"}},
		{name: "far more", book: "Job,Saw\n" + rows(30_000, "J%d,1\n"), problems: []string{"error Processing Times: limit is 10000 jobs"}},
		{name: "many operations", book: "Job,Machine,Time\n" + rows(7_000, "J%[1]d,Saw,1\nJ%[1]d,Drill,2\nJ%[1]d,Paint,3\n"), facts: "J6999 1 2 3"},
		{name: "machines", book: "Job" + rows(501, ",M%d") + "\nA" + rows(501, ",%d"), problems: []string{"error Processing Times!SH1: limit is 500 machines"}},
		{name: "own routes", book: ownRoutes + rows(998, "J%[1]d,1,M%[1]d,1\n"), facts: "J997" + strings.Repeat(" -", 999) + " 1"},
		{name: "own routes, a machine more", book: ownRoutes + rows(999, "J%[1]d,1,M%[1]d,1\n"), problems: []string{"error Processing Times!C1004: limit is 1000 machines"}},
		{name: "a long line", book: "Job,Machine,Time\n" + rows(501, "A,M%d,1\n"), problems: []string{"error Processing Times!B502: limit is 500 machines"}},
		{name: "keys", book: twoJobs + "# Setups\nSaw|Red|Blue" + rows(999, "|K%d") + "\nStart|1|2", problems: []string{"error Setups!A1: limit is 1000 keys"}},
		{name: "columns", book: "Job" + rows(2001, ",M%d") + "\nA,1", problems: []string{"error Processing Times!BXY1: 2002 columns"}},
		{name: "rows", book: twoJobs + "# Breaks\nStart\n" + rows(20_001, "%d\n"), problems: []string{"error Breaks: limit is 20000 rows"}},
		{name: "a century", book: times + "Job|Saw\nA|1e300", problems: []string{"error Processing Times!B2: 100 years"}},
	})
}

// The zip's directory says how large a part is, so nothing needs to be unpacked.
func TestSmallZipThatUnpacksToGigabytes(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(archive.CreateRaw(&zip.FileHeader{Name: firstSheet, Method: zip.Deflate, UncompressedSize64: 3 << 30}))
	must(0, archive.Close())
	expectProblems(t, batch.Read("", packed.Bytes(), read.Options{}), "error: unpacks to 3072 MB")
}

func TestFingerprintFollowsContent(t *testing.T) {
	fingerprint := func(book parts, method uint16) string {
		return batch.Read("", book.pack(method), read.Options{}).Fingerprint
	}
	const book = times + "Job|Saw\nA|0.1\n"
	same := fingerprint(build(book), zip.Deflate)
	// Results store it, so a later version must give the same.
	if want := "0ad0a0b7e57c16d4573781011dd4045b063f32cc1b8ee0664f576e662c5257fd"; same != want {
		t.Errorf("fingerprint %s, want %s", same, want)
	}
	if fingerprint(build(times+"Job|Saw\nA |0.10000000000000002{0.00}\n# Notes\nhello"), zip.Store) != same {
		t.Error("other bytes changed it")
	}
	for _, other := range []string{times + "Job|Saw\nA|0.2", times + "Job|Saw\nA|0.1{h:mm}", book + "# Settings\nTime unit|h"} {
		if fingerprint(build(other), zip.Deflate) == same {
			t.Errorf("%q did not change it", other)
		}
	}
}
