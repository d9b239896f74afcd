package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/phrase"
)

type timedRow struct {
	grid.Row
	moment
}

// orderByTime sorts each series by its times. Rows with equal times keep their order.
func (r *reader) orderByTime(l *layout, all []*series) error {
	if l.keys[timeKey] < 0 {
		return nil
	}
	if err := r.checkDecimalMarks(l); err != nil {
		return err
	}
	byTime := func(a, b timedRow) int { return cmp.Compare(a.value, b.value) }
	var moved []string
	for _, s := range all {
		rows, err := r.times(l, s)
		if err != nil {
			return err
		}
		if slices.IsSortedFunc(rows, byTime) {
			continue
		}
		slices.SortStableFunc(rows, byTime)
		for i, row := range rows {
			s.rows[i] = row.Row
		}
		moved = append(moved, fmt.Sprintf("%q", s.name))
	}
	if moved != nil {
		r.note(l.cell(l.header, timeKey), "the time column changed the order of the rows of %s. Rows with equal times kept their order.", phrase.List(moved))
	}
	return nil
}

// times reads the times of a series, and gives nothing if it has none at all.
func (r *reader) times(l *layout, s *series) ([]timedRow, error) {
	if !slices.ContainsFunc(s.rows, func(row grid.Row) bool { return l.cell(row, timeKey).Text != "" }) {
		return nil, nil
	}
	unit, _ := timeHeading(l.cell(l.header, timeKey).Text)
	rows := make([]timedRow, len(s.rows))
	model := -1
	for i, row := range s.rows {
		c := l.cell(row, timeKey)
		m, ok := parseTime(c.Text, unit)
		switch rows[i] = (timedRow{row, m}); {
		case c.Text == "":
			return nil, r.fail(c, "give every row a time; the rows before and after the perturbation may both have time 0", "the time is missing")
		case !ok:
			return nil, r.fail(c, "write the time since the perturbation, such as 10, 10 min, 1.5 h or 1:30:00", "%.40q is not a time", c.Text)
		case m.value == 0: // Zero is the same in every unit.
		case model < 0:
			model = i
		case m.scale != rows[model].scale:
			other := l.cell(rows[model].Row, timeKey)
			return nil, r.fail(c, `give every time a unit, or put one in the header, as in "time (min)"`,
				"the time %q cannot be compared with %q in line %d", c.Text, other.Text, other.Line)
		}
	}
	return rows, nil
}

// checkDecimalMarks refuses a time such as 1,500 unless the table shows that its mark is a decimal one.
func (r *reader) checkDecimalMarks(l *layout) error {
	decimal := map[byte]bool{'.': r.Separator == ',' || r.Separator == grid.Spaces}
	var doubtful []grid.Cell
	for _, row := range l.body {
		c := l.cell(row, timeKey)
		c.Text, _ = leadingNumber(c.Text)
		if grid.MayBeThousands(c.Text) {
			doubtful = append(doubtful, c)
		} else if mark := strings.IndexAny(c.Text, ".,"); mark >= 0 {
			decimal[c.Text[mark]] = true
		}
	}
	for _, c := range doubtful {
		if mark := strings.IndexAny(c.Text, ".,"); !decimal[c.Text[mark]] {
			return r.fail(c, fmt.Sprintf("write %s for thousands or %s0 for decimals", c.Text[:mark]+c.Text[mark+1:], c.Text),
				"the mark in the time %s may stand for decimals or for thousands", c.Text)
		}
	}
	return nil
}
