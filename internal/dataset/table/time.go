package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"anrkernel/internal/dataset/grid"
)

// secondsIn gives the length of a unit of time, or 0 if the word is none.
func secondsIn(unit string) float64 {
	switch strings.TrimSuffix(strings.ToLower(unit), ".") {
	case "µs", "μs", "us":
		return 1e-6
	case "ms", "msec":
		return 1e-3
	case "s", "sec", "secs", "second", "seconds":
		return 1
	case "m", "min", "mins", "minute", "minutes", "'", "′":
		return 60
	case "h", "hr", "hrs", "hour", "hours":
		return 3600
	case "d", "day", "days":
		return 24 * 3600
	case "w", "wk", "week", "weeks":
		return 7 * 24 * 3600
	}
	return 0
}

// timeHeading knows "time", also with a unit as in "Time (min)" or "time_h".
func timeHeading(heading string) (unit float64, isTime bool) {
	if len(heading) < len("time") || !strings.EqualFold(heading[:len("time")], "time") {
		return 0, false
	}
	rest := strings.ToLower(heading[len("time"):])
	rest = strings.TrimPrefix(strings.TrimLeft(rest, " _-"), "point")
	if rest == "" || rest == "s" && len(heading) == len("times") {
		return 0, true
	}
	unit = secondsIn(strings.TrimPrefix(strings.Trim(rest, " _-./,()[]"), "in "))
	return unit, unit > 0
}

// scale tells apart times that cannot be compared with each other.
type scale int

const (
	unitless scale = iota
	inSeconds
	// twoPartClock is a time such as 1:30, which may be hours or minutes.
	twoPartClock
)

type moment struct {
	value float64
	scale scale
}

// leadingNumber splits "10 min" into "10" and "min".
func leadingNumber(text string) (number, rest string) {
	rest = strings.TrimLeft(text, "0123456789.,+-−")
	return text[:len(text)-len(rest)], strings.TrimSpace(rest)
}

// parseTime reads "10", "10 min", "1 h 30 min" or "1:30:00". unit is the heading's, or 0.
func parseTime(text string, unit float64) (m moment, ok bool) {
	if value, ok := grid.Number(text); ok {
		if unit > 0 {
			return moment{value * unit, inSeconds}, true
		}
		return moment{value, unitless}, true
	}
	sign := 1.0
	for _, minus := range [...]string{"-", "−"} {
		if rest, negative := strings.CutPrefix(text, minus); negative {
			sign, text = -1, rest
		}
	}
	if strings.Contains(text, ":") {
		m, ok = parseClock(text)
	} else {
		m, ok = parseDuration(text)
	}
	m.value *= sign
	return m, ok
}

func parseClock(text string) (m moment, ok bool) {
	parts := strings.SplitN(text, ":", 3)
	for i, part := range parts {
		value, ok := grid.Number(part)
		if !ok || value < 0 || i > 0 && value >= 60 {
			return m, false
		}
		m.value = m.value*60 + value
	}
	if m.scale = inSeconds; len(parts) == 2 {
		m.scale = twoPartClock
	}
	return m, true
}

func parseDuration(text string) (m moment, ok bool) {
	for text != "" {
		number, rest := leadingNumber(text)
		text = strings.TrimLeftFunc(rest, func(r rune) bool { return !unicode.IsDigit(r) })
		unit := secondsIn(strings.TrimSpace(rest[:len(rest)-len(text)]))
		value, isNumber := grid.Number(number)
		if !isNumber || unit == 0 || value < 0 {
			return m, false
		}
		m.value, ok = m.value+value*unit, true
	}
	// Rounding keeps 1.1 h and 66 min equal.
	return moment{math.Round(m.value*1e9) / 1e9, inSeconds}, ok
}

// joinTimeHeading mends "time (min)" in a table that is split at spaces.
func joinTimeHeading(row grid.Row) grid.Row {
	for i := 0; i+1 < len(row.Cells); i++ {
		if unit := row.Cells[i+1].Text; strings.IndexAny(unit, "([") == 0 {
			if _, isTime := timeHeading(row.Cells[i].Text + " " + unit); isTime {
				return join(row, i, 2)
			}
		}
	}
	return row
}

// joinTime mends "10 min" in a row that was split at spaces and so is wider than the header.
func joinTime(row grid.Row, column, width int) grid.Row {
	extra := len(row.Cells) - width
	if column < 0 || extra <= 0 {
		return row
	}
	joined := join(row, column, extra+1)
	if _, ok := parseTime(joined.Cells[column].Text, 0); ok {
		return joined
	}
	return row
}

func join(row grid.Row, from, count int) grid.Row {
	var texts []string
	for _, c := range row.Cells[from : from+count] {
		texts = append(texts, c.Text)
	}
	row.Cells = slices.Concat(row.Cells[:from+1], row.Cells[from+count:])
	row.Cells[from].Text = strings.Join(texts, " ")
	return row
}
