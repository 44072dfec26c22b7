package value

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"xlsched/internal/shop"
)

// typedDate is a date in text. Where day and month can be exchanged, it has two readings.
type typedDate struct {
	readings  [MonthFirst + 1]time.Time // by order; zero where there is no such day
	isOrdered bool                      // it spells day and month as numbers before the year
	hasTime   bool
	hasZone   bool
	shortYear bool
}

const clockPattern = `(\d{1,2})(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?|uhr|hrs|h)?`

var (
	clockText  = regexp.MustCompile(`^` + clockPattern + `$`)
	timeOfDate = regexp.MustCompile(`^(.*\d)(?:t|\.?,? (?:at |- )?)(\d{1,2}(?:[:.h]\d\d| ?[ap]\.?m).*?) ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$`)
	datePart   = regexp.MustCompile(`\d+(?:st|nd|rd|th)?|\pL+`)
	dateGaps   = regexp.MustCompile(`^[\d\pL ,./-]+$`)

	asianDate = strings.NewReplacer("年", "-", "月", "-", "日", " ")

	monthNames = [12]string{
		"january januar janvier enero", "february februar février febrero", "march märz mrz mars marzo", "april avril abril",
		"may mai mayo", "june juni juin junio", "july juli juillet julio", "august août agosto",
		"september septembre septiembre", "october oktober octobre octubre", "november novembre noviembre", "december dezember décembre diciembre",
	}
)

// parseClock reads a time of day in plain form: "6:00", "06.00", "6 pm", "24:00".
func parseClock(text string) (shop.Time, bool) {
	switch text {
	case "midnight":
		return 0, true
	case "noon":
		return 12 * shop.Hour, true
	}
	parts := clockText.FindStringSubmatch(text)
	if parts == nil || parts[0] == parts[1] {
		return 0, false
	}
	hour, minute, second, millis := digits(parts[1]), digits(parts[2]), digits(parts[3]), digits((parts[4] + "000")[:3])
	if half := parts[5]; half != "" {
		if hour > 12 {
			return 0, false
		}
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	clock := shop.Time(hour)*shop.Hour + shop.Time(minute)*shop.Minute + shop.Time(second)*shop.Second + shop.Time(millis)
	return clock, minute < 60 && second < 60 && clock <= shop.Day
}

func digits(text string) int {
	number, _ := strconv.Atoi(text) // 0 where it is absent
	return number
}

// parseDate reads a date in plain form, with or without a time.
func parseDate(text string) (date typedDate, ok bool) {
	const longest = 60
	if len(text) > longest {
		return date, false
	}
	if strings.Contains(text, "年") {
		text = plain(asianDate.Replace(text))
	}
	var clock shop.Time
	if parts := timeOfDate.FindStringSubmatch(text); parts != nil {
		if clock, date.hasTime = parseClock(parts[2]); date.hasTime {
			text, date.hasZone = parts[1], parts[3] != ""
		}
	}
	numbers, month, ok := dateFields(text)
	if !ok {
		return date, false
	}
	date.fill(numbers, month)
	for order, reading := range date.readings {
		if contradictsWeekday(text, reading) {
			date.readings[order] = time.Time{}
		} else if !reading.IsZero() {
			date.readings[order] = reading.Add(time.Duration(clock) * time.Millisecond)
		}
	}
	return date, !date.readings[DayFirst].IsZero() || !date.readings[MonthFirst].IsZero()
}

// contradictsWeekday reports whether the text begins with the name of another day than the date's.
func contradictsWeekday(text string, date time.Time) bool {
	day, isNamed := weekday(datePart.FindString(text))
	return isNamed && day != date.Weekday()
}

// dateFields finds three numbers, or two and a month's name.
func dateFields(text string) (numbers []string, month int, ok bool) {
	if !dateGaps.MatchString(text) {
		return nil, 0, false
	}
	for _, part := range datePart.FindAllString(text, -1) {
		_, isWeekday := weekday(part)
		switch named := monthOf(part); {
		case part[0] <= '9':
			numbers = append(numbers, strings.TrimRight(part, "stndrh"))
		case named > 0 && month == 0:
			month = named
		case !isWeekday && part != "of" && part != "de":
			return nil, 0, false
		}
	}
	return numbers, month, month == 0 && len(numbers) == 3 || month > 0 && len(numbers) == 2
}

func monthOf(word string) int {
	if len(word) < 3 {
		return 0
	}
	return 1 + slices.IndexFunc(monthNames[:], func(names string) bool { return strings.Contains(" "+names, " "+word) })
}

func (d *typedDate) fill(numbers []string, month int) {
	only := func(date time.Time) { d.readings[DayFirst], d.readings[MonthFirst] = date, date }
	year := numbers[len(numbers)-1]
	switch {
	case len(numbers[0]) == 4 && month > 0:
		only(calendarDay(numbers[0], month, digits(numbers[1])))
		return
	case len(numbers[0]) == 4:
		only(calendarDay(numbers[0], digits(numbers[1]), digits(numbers[2])))
		return
	case len(year) == 2:
		year, d.shortYear = "20"+year, true
	}
	if month > 0 {
		only(calendarDay(year, month, digits(numbers[0])))
		return
	}
	d.isOrdered = true
	d.readings[DayFirst] = calendarDay(year, digits(numbers[1]), digits(numbers[0]))
	d.readings[MonthFirst] = calendarDay(year, digits(numbers[0]), digits(numbers[1]))
}

// calendarDay is zero for a day that does not exist.
func calendarDay(year string, month, day int) time.Time {
	if len(year) != 4 || digits(year) < 1900 || month > 12 || day > 31 {
		return time.Time{}
	}
	date := time.Date(digits(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month {
		return time.Time{}
	}
	return date
}
