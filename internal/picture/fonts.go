package picture

import (
	"fmt"
	"image"
	"strings"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// pen is a size and weight of type.
type pen struct {
	size int
	bold bool
}

// typeset turns text into pixels. Each letter comes from the first font that has
// it: the built-in one, then the system's.
type typeset struct {
	regular, bold *opentype.Font
	system        *systemFonts
	fontOf        map[rune]*opentype.Font // nil: no font has the letter
	faces         map[faceKey]font.Face
}

type faceKey struct {
	font *opentype.Font
	size int
}

func newTypeset(system *systemFonts) (*typeset, error) {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("reading the built-in font: %w", err)
	}
	bold, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, fmt.Errorf("reading the built-in font: %w", err)
	}
	return &typeset{regular, bold, system, map[rune]*opentype.Font{}, map[faceKey]font.Face{}}, nil
}

// unjoined are the scripts that read correctly when set letter by letter from
// the left. Arabic, Hebrew, Thai and the scripts of India do not.
var unjoined = []*unicode.RangeTable{
	unicode.Common, unicode.Latin, unicode.Cyrillic, unicode.Greek, unicode.Armenian, unicode.Georgian,
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Bopomofo, unicode.Ethiopic,
}

// writable returns text as one line that can be drawn, or false if it cannot.
func (t *typeset) writable(text string) (string, bool) {
	text = strings.Map(func(letter rune) rune {
		switch {
		case unicode.IsSpace(letter) || unicode.IsControl(letter):
			return ' '
		case unicode.In(letter, unicode.Cf, unicode.Variation_Selector):
			return -1
		}
		return letter
	}, norm.NFC.String(text))
	for _, letter := range text {
		if t.find(letter) == nil {
			return "", false
		}
	}
	text = strings.Join(strings.Fields(text), " ")
	return text, text != ""
}

func (t *typeset) find(letter rune) *opentype.Font {
	found, known := t.fontOf[letter]
	if known {
		return found
	}
	if hasLetter(t.regular, letter) {
		found = t.regular
	} else if unicode.In(letter, unjoined...) {
		found = t.system.with(letter)
	}
	t.fontOf[letter] = found
	return found
}

func hasLetter(f *opentype.Font, letter rune) bool {
	glyph, err := f.GlyphIndex(nil, letter)
	if err != nil || glyph == 0 {
		return false
	}
	_, err = f.LoadGlyph(nil, glyph, fixed.I(12), nil)
	return err == nil
}

func (t *typeset) face(letter rune, p pen) font.Face {
	key := faceKey{t.find(letter), p.size}
	if key.font == nil || key.font == t.regular {
		key.font = t.regular
		if p.bold {
			key.font = t.bold
		}
	}
	if t.faces[key] == nil {
		// NewFace only stores its options; it has no way to fail.
		t.faces[key], _ = opentype.NewFace(key.font, &opentype.FaceOptions{Size: float64(p.size), DPI: 72})
	}
	return t.faces[key]
}

func (t *typeset) width(text string, p pen) int {
	var width fixed.Int26_6
	for _, letter := range text {
		advance, _ := t.face(letter, p).GlyphAdvance(letter)
		width += advance
	}
	return width.Ceil()
}

// mask is a line of text, with its capitals in the middle of its height.
func (t *typeset) mask(text string, p pen) *image.Alpha {
	height := p.size * 3 / 2
	mask := image.NewAlpha(image.Rect(0, 0, t.width(text, p)+1, height))
	drawer := font.Drawer{Dst: mask, Src: image.Opaque, Dot: fixed.P(0, height/2+p.size*3/8)}
	for _, letter := range text {
		drawer.Face = t.face(letter, p)
		drawer.DrawString(string(letter))
	}
	return mask
}

// shorten makes text fit a width by leaving out its middle: names that begin
// alike mostly differ at the end.
func (t *typeset) shorten(text string, p pen, width int) string {
	letters := []rune(text)
	for keep := min(len(letters)-1, 4*width/p.size); keep > 0 && t.width(text, p) > width; keep-- {
		text = string(letters[:keep-keep/2]) + "…" + string(letters[len(letters)-keep/2:])
	}
	return text
}

// wrap breaks text into lines between words.
func (t *typeset) wrap(text string, p pen, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && t.width(lines[last]+" "+word, p) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, t.shorten(word, p, width))
		}
	}
	return lines
}
