package load

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"xlsched/internal/xlsx/read/grid"
)

var (
	isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$`)

	dateFormat     = grid.ParseFormat("yyyy-mm-dd")
	dateTimeFormat = grid.ParseFormat("yyyy-mm-dd hh:mm")
	clockFormat    = grid.ParseFormat("h:mm")
	elapsedFormat  = grid.ParseFormat("[h]:mm")
)

// isoValue reads a cell of type d, which spells a date, a time or a duration.
func isoValue(text string) grid.Value {
	serial := func(days float64, shown *grid.Format) grid.Value {
		return grid.Value{Kind: grid.Number, Number: days, Format: shown}
	}
	if parts := isoDuration.FindStringSubmatch(text); parts != nil {
		days := 0.0
		for i, perDay := range []float64{1, 24, 24 * 60, 24 * 60 * 60} {
			count, _ := strconv.ParseFloat(parts[i+1], 64) // 0 where it is absent
			days += count / perDay
		}
		return serial(days, elapsedFormat)
	}
	wall := strings.TrimSuffix(text, "Z")
	if date, err := time.Parse(time.DateOnly, wall); err == nil {
		return serial(grid.Serial(date), dateFormat)
	}
	if !strings.Contains(wall, "-") {
		wall = "1899-12-30T" + strings.TrimPrefix(wall, "T")
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04"} {
		date, err := time.Parse(layout, wall)
		if err != nil {
			continue
		}
		const march1900 = 61
		switch days := grid.Serial(date.Round(time.Millisecond)); {
		case days >= march1900:
			return serial(days, dateTimeFormat)
		case days >= 1:
			return serial(days-1, clockFormat) // Excel's first weeks count from the last day of 1899
		default:
			return serial(days, clockFormat)
		}
	}
	return grid.TextValue(text)
}
