package result

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A spreadsheet program fits neither merged cells nor columns to their text
// when it opens a file, so sizes are estimated here, a little on the large side.

// pixels is the width of a line of text at a font size.
func pixels(line string, size float64) float64 {
	digits := 0.0
	for _, r := range line {
		switch {
		case strings.ContainsRune(" .,:;'!|iljI", r):
			digits += 0.52
		case strings.ContainsRune(`-()/"ftr`, r):
			digits += 0.7
		case strings.ContainsRune("mwMW@%", r):
			digits += 1.65
		case r > unicode.MaxLatin1 && isWide(r):
			digits += 2.1
		case unicode.IsUpper(r):
			digits += 1.2
		default:
			digits++
		}
	}
	return digits * 7.5 * size / fontSize
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// wrap breaks a text into lines at its spaces.
func wrap(text string, size, room float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && pixels(line+word, size) > room {
				lines, line = append(lines, line), ""
			}
			line += word + " "
		}
		lines = append(lines, line)
	}
	return lines
}

// heightFor is the height of a row that holds a text wrapped in a cell of the given width.
func heightFor(text string, size, cellWidth float64) float64 {
	const padding = 24 // the indent, and room for a font that runs wider
	room, lines := max(cellWidth-padding, padding), 0.0
	for _, line := range wrap(text, size, room) {
		lines += max(1, math.Ceil(pixels(strings.TrimSpace(line), size)/room)) // a word may be longer than a line
	}
	return max(rowHeight, math.Ceil(lines*size*1.32+5))
}

func sum(widths []float64) float64 {
	total := 0.0
	for _, w := range widths {
		total += w
	}
	return total
}
