package graft

import (
	"encoding/binary"
	"io"
	"math"
	"strconv"

	"xlsched/internal/diag"
	"xlsched/internal/xlsx/opc"
)

// Rows is the cells of a donor's sheet, kept apart from the donor. A sheet may be
// hundreds of megabytes of XML, which cannot be written until the host has numbered
// the styles. Until then a cell takes a few bytes here.
type Rows struct {
	chunks  [][]byte // of whole rows, in the encoding of Add
	texts   []string
	numbers map[string]int // of the texts
}

// Row is the look of a row. Its zero value is the sheet's usual one.
type Row struct {
	Height float64 // in points
	Style  int     // of every cell that has none of its own
	Hidden bool
}

// Cell is a text or a number, with the donor's number of its style. The zero cell is not written.
type Cell struct {
	Style    int
	Text     string
	Number   float64
	IsNumber bool
}

// cellKind is the low bits of a cell's first varint. The others hold its style.
type cellKind uint64

const (
	noValue     cellKind = iota
	textValue            // then a varint, the text's number
	wholeNumber          // then a varint
	anyNumber            // then eight bytes

	kindBits = 2
)

// chunkSize is large enough to make allocations and writes few.
const chunkSize = 64 << 10

// Add appends a row: its height, its style and whether it is hidden, its number of cells, and those.
func (r *Rows) Add(row Row, cells []Cell) {
	if len(r.chunks) == 0 || cap(r.chunks[len(r.chunks)-1])-len(r.chunks[len(r.chunks)-1]) < mostBytes(cells) {
		r.chunks = append(r.chunks, make([]byte, 0, max(chunkSize, mostBytes(cells))))
	}
	look := uint64(row.Style) << 1
	if row.Hidden {
		look |= 1
	}
	code := binary.AppendUvarint(r.chunks[len(r.chunks)-1], math.Float64bits(row.Height))
	code = binary.AppendUvarint(binary.AppendUvarint(code, look), uint64(len(cells)))
	for i := range cells {
		code = r.encode(code, &cells[i])
	}
	r.chunks[len(r.chunks)-1] = code
}

func mostBytes(cells []Cell) int { return (3 + 2*len(cells)) * binary.MaxVarintLen64 }

func (r *Rows) encode(code []byte, c *Cell) []byte {
	const mostWhole = 1e15 // has more digits than a cell keeps
	begin := func(kind cellKind) []byte { return binary.AppendUvarint(code, uint64(c.Style)<<kindBits|uint64(kind)) }
	switch {
	case !c.IsNumber && c.Text == "":
		return begin(noValue)
	case !c.IsNumber:
		return binary.AppendUvarint(begin(textValue), r.numberOf(c.Text))
	case math.IsNaN(c.Number) || math.IsInf(c.Number, 0): // Excel would refuse the file
		return binary.AppendUvarint(begin(textValue), r.numberOf(strconv.FormatFloat(c.Number, 'f', -1, 64)))
	case c.Number >= 0 && c.Number < mostWhole && c.Number == math.Trunc(c.Number):
		return binary.AppendUvarint(begin(wholeNumber), uint64(c.Number))
	}
	return binary.LittleEndian.AppendUint64(begin(anyNumber), math.Float64bits(c.Number))
}

func (r *Rows) numberOf(text string) uint64 {
	number, known := r.numbers[text]
	if !known {
		if r.numbers == nil {
			r.numbers = map[string]int{}
		}
		number = len(r.texts)
		r.numbers[text], r.texts = number, append(r.texts, text)
	}
	return uint64(number)
}

// Texts lists each text of the cells once.
func (r *Rows) Texts() []string { return r.texts }

// rowWriter turns encoded rows into XML.
type rowWriter struct {
	code    []byte   // what is left of a chunk
	row     int      // the last one written
	styles  []string // by the donor's number, the attribute with the host's
	texts   []string // as XML
	columns []string // the start of a cell, up to its row's number
}

// write takes the host's number of each of the donor's styles.
func (r *Rows) write(out io.Writer, styles []int) error {
	var w rowWriter
	for _, number := range styles {
		w.styles = append(w.styles, ` s="`+strconv.Itoa(number)+`"`)
	}
	w.styles[0] = ""
	for _, text := range r.texts {
		w.texts = append(w.texts, ` t="inlineStr">`+opc.InlineText(text)+`</c>`)
	}
	var xml []byte
	for _, chunk := range r.chunks {
		w.code, xml = chunk, xml[:0]
		for len(w.code) > 0 {
			xml = w.appendRow(xml)
		}
		if _, err := out.Write(xml); err != nil {
			return err
		}
	}
	return nil
}

func (w *rowWriter) next() uint64 {
	value, size := binary.Uvarint(w.code)
	w.code = w.code[size:]
	return value
}

func (w *rowWriter) appendRow(xml []byte) []byte {
	w.row++
	height, look, cells := math.Float64frombits(w.next()), w.next(), int(w.next())
	rowStyle, number := look>>1, strconv.Itoa(w.row)+`"`
	xml = append(append(xml, `<row r="`...), number...)
	if rowStyle != 0 {
		xml = append(append(xml, w.styles[rowStyle]...), ` customFormat="1"`...)
	}
	if height > 0 {
		xml = append(strconv.AppendFloat(append(xml, ` ht="`...), height, 'f', -1, 64), `" customHeight="1"`...)
	}
	if look&1 != 0 {
		xml = append(xml, ` hidden="1"`...)
	}
	xml = append(xml, '>')
	for len(w.columns) < cells {
		w.columns = append(w.columns, `<c r="`+diag.ColumnName(len(w.columns)))
	}
	for _, column := range w.columns[:cells] {
		head := w.next()
		if head == 0 {
			continue
		}
		style := head >> kindBits
		if style == 0 {
			style = rowStyle
		}
		xml = append(append(append(xml, column...), number...), w.styles[style]...)
		xml = w.appendValue(xml, cellKind(head&(1<<kindBits-1)))
	}
	return append(xml, `</row>`...)
}

func (w *rowWriter) appendValue(xml []byte, kind cellKind) []byte {
	switch kind {
	case noValue:
		return append(xml, `></c>`...)
	case textValue:
		return append(xml, w.texts[w.next()]...)
	case wholeNumber:
		xml = strconv.AppendUint(append(xml, `><v>`...), w.next(), 10)
	case anyNumber:
		xml = opc.AppendNumber(append(xml, `><v>`...), math.Float64frombits(binary.LittleEndian.Uint64(w.code)))
		w.code = w.code[8:]
	}
	return append(xml, `</v></c>`...)
}
