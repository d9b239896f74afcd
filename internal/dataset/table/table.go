// Package table finds the experiments in a grid of cells: one row for each state and one column
// for each species.
package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/phrase"
)

// Read gives the grid's experiments and the notes for the user. With no experiment column the
// grid is one experiment, called name.
func Read(g *grid.Grid, name string) ([]anr.Species, []anr.Experiment, []string, error) {
	r := reader{Grid: g}
	l, err := r.findLayout()
	if err != nil {
		return nil, nil, nil, err
	}
	all, err := r.series(l, name)
	if err != nil {
		return nil, nil, nil, err
	}
	if err := r.orderByTime(l, all); err != nil {
		return nil, nil, nil, err
	}
	experiments := make([]anr.Experiment, len(all))
	for i, s := range all {
		if experiments[i], err = r.experiment(l, s); err != nil {
			return nil, nil, nil, err
		}
	}
	r.noteCounters(l, experiments)
	r.noteUnknown(experiments)
	return l.declared, experiments, r.notes, nil
}

// reader holds a grid and what the user must be told about it.
type reader struct {
	*grid.Grid
	notes []string
}

func (r *reader) fail(at grid.Cell, mend, cause string, args ...any) error {
	return &anr.InputError{Place: r.Place(at), Cause: fmt.Sprintf(cause, args...), Mend: mend}
}

func (r *reader) note(at grid.Cell, format string, args ...any) {
	place := anr.Place{File: r.File, Line: int(at.Line)}
	r.notes = append(r.notes, "In "+place.String()+", "+fmt.Sprintf(format, args...))
}

// experiment turns the cells of a series into levels.
func (r *reader) experiment(l *layout, s *series) (anr.Experiment, error) {
	e := anr.Experiment{Name: s.name, Columns: l.names, Place: r.Place(s.start), Rows: make([]anr.Row, len(s.rows))}
	for i, row := range s.rows {
		if numbers, words := row.Census(); numbers == 0 && words == 1 && l.cell(row, timeKey).Text == "" && len(l.header.Cells) > 1 {
			return e, r.fail(row.Cells[0], "give its levels, with ? for an unknown one, or remove the row", "the row holds no values")
		}
		levels := make([]int, len(l.species))
		for j, column := range l.species {
			var err error
			if levels[j], err = r.level(row.Cell(column), l.names[j]); err != nil {
				return e, err
			}
		}
		e.Rows[i] = anr.Row{State: strings.Clone(l.cell(row, stateKey).Text), Levels: levels, Place: r.Place(row.Cells[0])}
		held, err := r.held(l.cell(row, holdKey), l.names)
		if err != nil {
			return e, err
		}
		for _, name := range held {
			if !slices.Contains(e.Held, name) {
				e.Held = append(e.Held, name)
			}
		}
		if err := r.status(l.cell(row, statusKey), &e, i); err != nil {
			return e, err
		}
	}
	return e, nil
}

func (r *reader) level(c grid.Cell, species string) (int, error) {
	value, isNumber := grid.Number(c.Text)
	switch {
	case grid.Missing(c.Text):
		return anr.Unknown, nil
	case !isNumber:
		return 0, r.fail(c, `write a whole number such as 0 or 1; every column is a species unless it is called "experiment", "state", "time" or "notes"`,
			"%.40q is not a level of %q", c.Text, species)
	case r.Separator == ',' && strings.Contains(c.Text, ",") && grid.MayBeThousands(c.Text):
		return 0, r.fail(c, "write the level with no comma", "the comma in %q may mark decimals or thousands", c.Text)
	case value != math.Trunc(value):
		return 0, r.fail(c, "turn measurements into levels first, such as 0 for low and 1 for high", "%q has the level %.40s, which is not a whole number", species, c.Text)
	case value < 0 || value > anr.MaxCapacity:
		return 0, r.fail(c, fmt.Sprintf("use whole numbers from 0 to %d, such as 0 for low and 1 for high", anr.MaxCapacity), "%q cannot have the level %.40s", species, c.Text)
	}
	return int(value), nil
}

func (r *reader) noteUnknown(experiments []anr.Experiment) {
	count, first := 0, anr.Place{}
	for _, e := range experiments {
		for _, row := range e.Rows {
			for _, level := range row.Levels {
				if level == anr.Unknown {
					if count++; count == 1 {
						first = row.Place
					}
				}
			}
		}
	}
	if count > 0 {
		r.notes = append(r.notes, fmt.Sprintf("The table has %s, the first in %s.", phrase.Count(count, "unknown level"), first))
	}
}

// noteCounters points out a column of times or row numbers that was not called "time".
func (r *reader) noteCounters(l *layout, experiments []anr.Experiment) {
	if !slices.ContainsFunc(experiments, func(e anr.Experiment) bool { return len(e.Rows) > 2 }) {
		return
	}
	var names []string
	for s, name := range l.names {
		if !slices.ContainsFunc(experiments, func(e anr.Experiment) bool { return !countsUp(e.Rows, s) }) {
			names = append(names, fmt.Sprintf("%q", name))
		}
	}
	if names != nil {
		r.note(l.header.Cells[0], `%s only counts upwards but was read as a species. If it holds times or row numbers, call it "time".`, phrase.List(names))
	}
}

// countsUp lets the first two rows be level, as the times before and after a perturbation are.
func countsUp(rows []anr.Row, species int) bool {
	for i := 1; i < len(rows); i++ {
		if step := rows[i].Levels[species] - rows[i-1].Levels[species]; step < 0 || rows[i-1].Levels[species] < 0 || step == 0 && (i > 1 || len(rows) < 4) {
			return false
		}
	}
	return true
}
