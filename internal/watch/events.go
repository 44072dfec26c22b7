package watch

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"
)

// keptEvents is how many of each kind the status file shows. Trouble is counted
// apart, so that a busy day does not push it out of sight.
const keptEvents = 10

// event is a line of the status file's history. Each is a file of its own, so
// that several watchers can add theirs without a lock.
type event struct {
	Time    time.Time `json:"time"`
	Text    string    `json:"text"`
	Trouble bool      `json:"trouble,omitempty"`
}

func news(format string, args ...any) event {
	return event{Time: time.Now(), Text: plain(fmt.Sprintf(format, args...))}
}

func trouble(format string, args ...any) event {
	e := news(format, args...)
	e.Trouble = true
	return e
}

// plain keeps a name from a workbook from forging a line of the log or the status.
func plain(text string) string {
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

// recentEvents returns the newest events first, and removes those that are too old to show.
func (f *folder) recentEvents() (troubles, others []event) {
	entries, _ := os.ReadDir(f.path(eventsDir))
	for _, entry := range slices.Backward(entries) {
		path := f.path(eventsDir + "/" + entry.Name())
		data, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		var e event
		switch err := json.Unmarshal(data, &e); {
		case err == nil && e.Trouble && len(troubles) < keptEvents:
			troubles = append(troubles, e)
		case err == nil && !e.Trouble && len(others) < keptEvents:
			others = append(others, e)
		default:
			_ = os.Remove(path)
		}
	}
	newestFirst := func(a, b event) int { return b.Time.Compare(a.Time) }
	slices.SortStableFunc(troubles, newestFirst)
	slices.SortStableFunc(others, newestFirst)
	return troubles, others
}
