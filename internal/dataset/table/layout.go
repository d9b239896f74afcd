package table

import (
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/dataset/limit"
	"anrkernel/internal/phrase"
)

// layout says what each column of the grid holds.
type layout struct {
	header grid.Row
	body   []grid.Row
	// keys has the column of each key, or -1.
	keys [keyCount]int
	// species has the column of each of names.
	species  []int
	names    []string
	declared []anr.Species
}

// cell gives the row's cell in a key column, which is empty if the table has no such column.
func (l *layout) cell(row grid.Row, k key) grid.Cell {
	if l.keys[k] < 0 {
		return grid.Cell{}
	}
	return row.Cell(l.keys[k])
}

func (r *reader) findLayout() (*layout, error) {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), isComment)
	if r.Separator == grid.Spaces {
		for i := range rows {
			rows[i] = joinMarks(joinTimeHeading(rows[i]))
		}
	}
	header, err := r.findHeader(rows)
	if err != nil {
		return nil, err
	}
	l := &layout{header: rows[header], body: rows[header+1:], keys: [keyCount]int{-1, -1, -1, -1, -1}}
	if len(l.body) == 0 {
		return nil, r.fail(l.header.Cells[0], "add one row for each state", "the table has a header but no rows")
	}
	if err := r.assignColumns(l); err != nil {
		return nil, err
	}
	if err := r.dropRepeatedHeaders(l); err != nil {
		return nil, err
	}
	if err := r.checkWidths(l); err != nil {
		return nil, err
	}
	if err := r.refuseSummary(l); err != nil {
		return nil, err
	}
	r.noteCommentedRows(l)
	return l, nil
}

func (r *reader) assignColumns(l *layout) error {
	seen := map[string]bool{}
	for column, heading := range l.header.Cells {
		k, isKey := keyOf(heading.Text)
		isKey = isKey && (k < holdKey || !holdsValues(l.body, column))
		s, err := r.species(heading)
		switch {
		case err != nil:
			return err
		case heading.Text == "":
		case isKey && l.keys[k] >= 0, !isKey && seen[s.Name]:
			return r.fail(heading, "remove or rename one", "the table has two columns for %q", heading.Text)
		case isKey:
			l.keys[k] = column
		case heading.Text == "#", slices.Contains([]string{"note", "notes", "comment", "comments", "remark", "remarks"}, strings.ToLower(heading.Text)):
			r.note(heading, "the column %q was skipped.", heading.Text)
		case len(l.species) == limit.Species:
			return limit.Exceeded(r.Place(heading), limit.Species, "species")
		default:
			seen[s.Name] = true
			l.species, l.names = append(l.species, column), append(l.names, s.Name)
			if s != (anr.Species{Name: s.Name}) {
				l.declared = append(l.declared, s)
			}
		}
	}
	if l.species == nil {
		return r.fail(l.header.Cells[0], "add one column for each species", "the table has no species")
	}
	return nil
}

// dropRepeatedHeaders allows for tables that were put below each other.
func (r *reader) dropRepeatedHeaders(l *layout) error {
	repeats := func(row grid.Row) bool {
		return slices.EqualFunc(row.Cells, l.header.Cells, func(a, b grid.Cell) bool { return a.Text == b.Text })
	}
	i := slices.IndexFunc(l.body, repeats)
	if i < 0 {
		return nil
	}
	again := l.body[i].Cells[0]
	if l.keys[experimentKey] < 0 {
		return r.fail(again, `remove it, or tell the experiments apart in a column called "experiment"`, "the header comes again here")
	}
	if l.body = slices.DeleteFunc(l.body, repeats); len(l.body) == 0 {
		return r.fail(again, "add one row for each state", "the table has a header but no rows")
	}
	return nil
}

// checkWidths makes sure that each value stands under a heading.
func (r *reader) checkWidths(l *layout) error {
	width := len(l.header.Cells)
	needed := width
	for needed-1 == l.keys[holdKey] || needed-1 == l.keys[statusKey] {
		needed--
	}
	numbered := l.header.Cells[0].Text == "" && numbersRows(l.body)
	if numbered {
		r.note(l.header.Cells[0], "the first column has no name and only numbers the rows, so it was skipped.")
	}
	for i, row := range l.body {
		if r.Separator == grid.Spaces {
			row = joinTime(row, l.keys[timeKey], width)
			if l.body[i] = row; len(row.Cells) > width || len(row.Cells) < needed {
				return r.fail(row.Cell(width), "give one value for each column, with ? for an unknown level, and put names that hold spaces in double quotes",
					"the row has %s, but the header has %s", phrase.Count(len(row.Cells), "value"), phrase.Count(width, "column"))
			}
		}
		for column, c := range row.Cells {
			if c.Text == "" || column == 0 && numbered || column < width && l.header.Cells[column].Text != "" {
				continue
			}
			mend := "name the column in the header, or remove the value"
			if column >= width && r.Separator == ',' {
				mend += "; a name or number that holds a comma needs double quotes"
			}
			return r.fail(c, mend, "%.40q stands in a column that has no name", c.Text)
		}
	}
	return nil
}

// refuseSummary keeps a spreadsheet's row of totals from becoming a state.
func (r *reader) refuseSummary(l *layout) error {
	c := l.body[len(l.body)-1].Cells[0]
	if slices.Contains([]string{"total", "totals", "sum", "mean", "average"}, strings.ToLower(c.Text)) && (len(l.body) == 1 || l.body[len(l.body)-2].Cells[0].Text != c.Text) {
		return r.fail(c, "remove the row, or rename it if it is a state", "the row %q seems to sum up the others", c.Text)
	}
	return nil
}

// numbersRows knows the index column that R and pandas write.
func numbersRows(rows []grid.Row) bool {
	first, _ := grid.Number(rows[0].Cells[0].Text)
	for i, row := range rows {
		if n, ok := grid.Number(row.Cells[0].Text); !ok || n != first+float64(i) {
			return false
		}
	}
	return first == 0 || first == 1
}

// noteCommentedRows speaks up where a comment could also be a row whose first name starts with #.
func (r *reader) noteCommentedRows(l *layout) {
	last := l.species[len(l.species)-1]
	for _, row := range r.Rows {
		if _, isLevel := grid.Number(row.Cell(last).Text); row.Comment && isLevel && isComment(row) {
			r.note(row.Cells[0], "the row starts with # and was skipped as a comment, as is any other such row. If it is data, put its first cell in double quotes.")
			return
		}
	}
}
