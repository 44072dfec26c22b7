package opc

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// This file spells the values of cells for a sheet's XML.

// What a cell holds at most.
const (
	mostLetters = 32767 // in UTF-16
	mostDigits  = 15
)

// InlineText is the element that holds a cell's own text.
func InlineText(text string) string {
	if len(text) > mostLetters {
		text = cutToFit(text)
	}
	var element strings.Builder
	element.WriteString("<is><t")
	if text != strings.Trim(text, " \t\r\n") {
		element.WriteString(` xml:space="preserve"`)
	}
	element.WriteString(">")
	_ = xml.EscapeText(&element, []byte(escape(text))) // a Builder cannot fail
	return strings.ReplaceAll(element.String(), "&#xA;", "\n") + "</t></is>"
}

func cutToFit(text string) string {
	letters := 0
	for at, letter := range text {
		letters += utf16.RuneLen(letter)
		if letters > mostLetters {
			return text[:at]
		}
	}
	return text
}

var startsEscapedLetter = regexp.MustCompile(`^x[0-9A-Fa-f]{4}_`)

// escape keeps a text that holds something like _x000D_ from being read as one character.
func escape(text string) string {
	var escaped strings.Builder
	for {
		before, after, found := strings.Cut(text, "_")
		escaped.WriteString(before)
		switch {
		case !found:
			return escaped.String()
		case startsEscapedLetter.MatchString(after):
			escaped.WriteString("_x005F_")
		default:
			escaped.WriteString("_")
		}
		text = after
	}
}

// AppendNumber spells a finite number with no more digits than Excel keeps. Like Excel, it cuts off the rest.
func AppendNumber(out []byte, number float64) []byte {
	start := len(out)
	out = strconv.AppendFloat(out, number, 'f', -1, 64)
	whole := len(out) // where the whole part ends
	if point := bytes.IndexByte(out[start:], '.'); point >= 0 {
		whole = start + point
	}
	end := len(out) - len(bytes.TrimLeft(out[start:], "-0.")) // at the first significant digit
	if end < whole && whole < end+mostDigits {
		end++ // for the point
	}
	end = min(end+mostDigits, len(out))
	for i := end; i < whole; i++ {
		out[i] = '0'
	}
	return out[:max(end, whole)]
}
