package stored

import (
	"math"
	"time"

	"xlsched/internal/shop"
)

// Days1904 is how much lower a date's serial is in a workbook that counts from 1904.
const Days1904 = 1462

// epoch is the Unix time, in milliseconds, of serial 0.
func epoch(date1904 bool) int64 {
	if date1904 {
		return time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC).UnixMilli()
	}
	return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).UnixMilli()
}

// Serial is the number that a cell holds for a date. It has the fifteen digits
// that spreadsheets keep, and is rounded up, by under a hundredth of a
// millisecond, because LibreOffice shows 08:00:59.99999 as 08:00.
func Serial(date time.Time, date1904 bool) float64 {
	const steps = 1e10 // in a day
	since := date.UnixMilli() - epoch(date1904)
	days, rest := since/int64(shop.Day), since%int64(shop.Day)
	return (float64(days)*steps + math.Ceil(float64(rest*(steps/1000))/float64(shop.Day/1000))) / steps
}

func fromSerial(serial float64, date1904 bool) time.Time {
	return time.UnixMilli(epoch(date1904) + int64(math.Round(serial*float64(shop.Day)))).UTC()
}
