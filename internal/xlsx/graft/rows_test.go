package graft

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"xlsched/internal/xlsx/opc"
	"xlsched/internal/xlsx/opc/opctest"
)

func TestRowsAreSpeltAsExcelizeSpellsThem(t *testing.T) {
	cells := []Cell{{}, {Style: 2}}
	for _, text := range []string{"a", " <b> & 'c'\n\"d\"\t", "a", "_x000D_ _x005F_ _x_", "\x01\xff é", strings.Repeat("😀", 20_000)} {
		cells = append(cells, Cell{Text: text})
	}
	for _, number := range []float64{0, 7, -7, 46401.354166666664, -1.0 / 3, 1e-7 / 3, 99999999999999.25, 999999999999999.5, 1234567890123456789, math.Inf(1)} {
		cells = append(cells, Cell{Style: 1, Number: number, IsNumber: true})
	}
	file := excelize.NewFile()
	defer file.Close()
	stream := opctest.Must(file.NewStreamWriter("Sheet1"))(t)
	values := make([]any, len(cells))
	for i, c := range cells {
		switch {
		case c.IsNumber:
			values[i] = excelize.Cell{StyleID: c.Style, Value: c.Number}
		case c.Text != "":
			values[i] = c.Text
		case c.Style != 0:
			values[i] = excelize.Cell{StyleID: c.Style}
		}
	}
	var rows Rows
	for i := range 8000 { // more than one chunk
		row, count := Row{Height: 12.5 * float64(i%3), Style: i % 4, Hidden: i%5 == 0}, len(cells)
		if i > 3 {
			count = i % 7
		}
		rows.Add(row, cells[:count])
		opctest.Check(t, stream.SetRow(opc.Cell{Row: i + 1, Column: 1}.Name(), values[:count], excelize.RowOpts{Height: row.Height, StyleID: row.Style, Hidden: row.Hidden}))
	}
	opctest.Check(t, stream.Flush())
	packed := opctest.Must(opc.Open(opctest.Must(file.WriteToBuffer())(t).Bytes()))(t)
	want := regexp.MustCompile(`(?s)<row .*</row>`).Find(opctest.Must(packed.Read("xl/worksheets/sheet1.xml"))(t))
	var got strings.Builder
	opctest.Check(t, rows.write(&got, []int{0, 1, 2, 3}))
	if diff := cmp.Diff(strings.Split(string(want), "<c "), strings.Split(got.String(), "<c ")); diff != "" {
		t.Error(diff)
	}
}
