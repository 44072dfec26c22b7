package diag

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest finds the name that typed is most likely a slip for, for "did you
// mean". It finds none when more than about a third of the letters differ.
func Nearest(typed string, names []string) (string, bool) {
	typed = strings.ToLower(typed)
	length := utf8.RuneCountInString(typed)
	nearest, least := "", length/3+2
	for _, name := range names {
		if gap := utf8.RuneCountInString(name) - length; gap >= least || -gap >= least {
			continue
		}
		if distance := levenshtein.ComputeDistance(typed, strings.ToLower(name)); distance < least && distance < length {
			nearest, least = name, distance
		}
	}
	return nearest, nearest != ""
}
