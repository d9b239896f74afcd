// Package reading holds what the readers of all layouts share: the options, the wording of errors
// and notes, and the reading of values and times.
package reading

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/dataset/limit"
	"anrkernel/internal/measure"
	"anrkernel/internal/phrase"
)

// HeaderDepth is how many rows of a title may stand above a header.
const HeaderDepth = 50

// Job is one load, which may take in several files and sheets.
type Job struct {
	context.Context
	Options
	used map[[2]string]bool
}

// NewJob starts a load.
func NewJob(ctx context.Context, options Options) *Job {
	return &Job{Context: ctx, Options: options, used: map[[2]string]bool{}}
}

// Names reports whether one of an option's values is this name, in any letter case.
func (j *Job) Names(option string, values []string, name string) bool {
	found := false
	for _, value := range values {
		if value != "" && strings.EqualFold(value, name) {
			j.used[[2]string{option, value}], found = true, true
		}
	}
	return found
}

// Skips reports whether the user asked to leave out the column, species or experiment of this name.
func (j *Job) Skips(name string) bool { return j.Names("skip", j.Skip, name) }

// CheckNames refuses an option that named nothing in the data, since it is likely misspelt.
func (j *Job) CheckNames(at anr.Place) error {
	for _, o := range []struct {
		name, thing string
		values      []string
	}{
		{"sheet", "sheet", j.Sheet}, {"skip", "column, species or experiment", j.Skip}, {"by", "column", j.By},
		{"time", "column", []string{j.Time}}, {"cellline", "cell line", []string{j.CellLine}},
		{"conditions", "PEtab measurement table to go with", []string{j.Conditions}},
	} {
		for _, value := range o.values {
			if value != "" && !j.used[[2]string{o.name, value}] {
				return &anr.InputError{Place: at, Cause: fmt.Sprintf("the data have no %s %q", o.thing, value), Mend: fmt.Sprintf("correct or remove the option %s=", o.name)}
			}
		}
	}
	return nil
}

// Reader reads one grid, and gathers what was found in it.
type Reader struct {
	*Job
	*grid.Grid
	// Declared has the species that are more than a name.
	Declared []anr.Species
	Series   []measure.Series
	Notes    []string
	// Measured says that some value so far was not a level.
	Measured bool

	noted map[string]bool
	// marks holds the decimal marks that the grid's numbers show. It is filled when first needed.
	marks map[byte]bool
}

// Reader starts on a grid.
func (j *Job) Reader(g *grid.Grid) *Reader {
	return &Reader{Job: j, Grid: g, Measured: j.Values == "measurements", noted: map[string]bool{}}
}

// Fail words an error at a cell.
func (r *Reader) Fail(at grid.Cell, mend, cause string, args ...any) error {
	return &anr.InputError{Place: r.Place(at), Cause: fmt.Sprintf(cause, args...), Mend: mend}
}

// Note words a sentence about a line. Only the first of each format is kept, so that a habit of the
// file is told once.
func (r *Reader) Note(at grid.Cell, format string, args ...any) {
	if !r.noted[format] {
		r.noted[format] = true
		place := anr.Place{File: r.File, Line: int(at.Line)}
		r.Notes = append(r.Notes, "In "+place.String()+", "+fmt.Sprintf(format, args...))
	}
}

// Quoted lists names for a sentence.
func Quoted(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%.60q", name)
	}
	return phrase.List(quoted)
}

// Header finds the first row near the top that is a header by the given test, and gives it and the
// rows below it, without comments and without repeats of the header.
func (r *Reader) Header(is func(grid.Row) bool) (header grid.Row, body []grid.Row, found bool) {
	rows := r.Rows
	for titles := 0; len(rows) > 0 && titles <= HeaderDepth; rows = rows[1:] {
		if rows[0].Comment {
			continue
		}
		if is(rows[0]) {
			if titles > 0 {
				r.Note(r.Rows[0].Cells[0], "the text above the header in line %d was skipped as a title.", rows[0].Cells[0].Line)
			}
			return rows[0], r.body(rows[0], rows[1:]), true
		}
		titles++
	}
	return grid.Row{}, nil, false
}

func (r *Reader) body(header grid.Row, rows []grid.Row) []grid.Row {
	return r.DropFooter(slices.DeleteFunc(slices.Clone(rows), func(row grid.Row) bool {
		if numbers, _ := row.Census(); row.Comment && numbers > 0 {
			r.Note(row.Cells[0], "the row starts with # and was skipped as a comment, as is any other such row.")
		}
		return row.Comment || slices.EqualFunc(row.Cells, header.Cells, func(a, b grid.Cell) bool { return a.Text == b.Text })
	}))
}

// DropFooter leaves out the text that follows an empty row at the end of a table.
func (r *Reader) DropFooter(rows []grid.Row) []grid.Row {
	end := len(rows)
	for i := len(rows) - 1; i > 0; i-- {
		if numbers, words := rows[i].Census(); numbers > 0 || words > 1 && slices.ContainsFunc(rows[i].Cells, isMark) || isTime(rows[i].Cells[0]) {
			break
		}
		if rows[i].AfterGap {
			end = i
		}
	}
	if end < len(rows) {
		r.Note(rows[end].Cells[0], "the text below the table was skipped.")
	}
	return rows[:end]
}

func isMark(c grid.Cell) bool { return c.Text != "" && grid.Missing(c.Text) }

// CheckWidth makes sure that each value of a row stands under a heading.
func (r *Reader) CheckWidth(header, row grid.Row, allowed func(column int) bool) error {
	for column, c := range row.Cells {
		if c.Text == "" || column < len(header.Cells) && header.Cells[column].Text != "" || allowed != nil && allowed(column) {
			continue
		}
		mend := "name the column in the header, or remove the value"
		if column >= len(header.Cells) && r.Separator == ',' {
			mend += "; a name or number that holds a comma needs double quotes"
		}
		return r.Fail(c, mend, "%.40q stands in a column that has no name", c.Text)
	}
	return r.Err()
}

// CheckSize refuses data that would be too large with a level for each species in each state.
func (r *Reader) CheckSize(states, species int) error {
	at := anr.Place{File: r.File}
	switch {
	case species > limit.Species:
		return limit.Exceeded(at, limit.Species, "species")
	case int64(states)*int64(species) > limit.Cells:
		return limit.Exceeded(at, limit.Cells, "cells")
	}
	return nil
}
