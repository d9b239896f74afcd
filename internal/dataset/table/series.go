package table

import (
	"strings"

	"anrkernel/internal/dataset/grid"
)

// series is the rows of one experiment, with their cells still as text.
type series struct {
	name  string
	start grid.Cell
	rows  []grid.Row
}

// series groups the rows by experiment, in order of appearance.
func (r *reader) series(l *layout, name string) ([]*series, error) {
	var all []*series
	var current *series
	if l.keys[experimentKey] < 0 {
		current = &series{name: name, start: l.header.Cells[0]}
		all = append(all, current)
	}
	byName := map[string]*series{}
	var gapNoted, returnNoted bool
	for i, row := range l.body {
		cell := l.cell(row, experimentKey)
		switch known := byName[cell.Text]; {
		case cell.Text == "" && current == nil:
			return nil, r.fail(cell, "name it here; the rows below may leave the cell blank", "the first row names no experiment")
		case cell.Text == "":
			if row.AfterGap && i > 0 && !gapNoted {
				gapNoted = true
				r.note(row.Cells[0], `the rows after the empty one were read as more of experiment %q. If they are another, name it in a column called "experiment".`, current.name)
			}
		case known == nil:
			current = &series{name: strings.Clone(cell.Text), start: cell}
			byName[cell.Text], all = current, append(all, current)
		case known != current:
			if current = known; l.keys[timeKey] < 0 && !returnNoted {
				returnNoted = true
				r.note(cell, "experiment %q comes again after another, and its rows were joined to the earlier ones. If this is a new run, give it a new name.", known.name)
			}
		}
		current.rows = append(current.rows, row)
	}
	r.noteLookalikes(all)
	return all, nil
}

// noteLookalikes catches an experiment that a spreadsheet's automatic capitals have cut in two.
func (r *reader) noteLookalikes(all []*series) {
	seen := map[string]string{}
	for _, s := range all {
		folded := strings.ToLower(strings.Join(strings.Fields(s.name), ""))
		if other, found := seen[folded]; found {
			r.note(s.start, "%q and %q were read as two experiments. If they are one, spell them alike.", other, s.name)
			return
		}
		seen[folded] = s.name
	}
}
