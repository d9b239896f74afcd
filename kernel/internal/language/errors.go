package language

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/kernel/internal/cell"
)

// cellError is an error with the spot in the running cell that led to it.
type cellError struct {
	line   cell.Line
	column int
	err    error
}

func (e *cellError) Unwrap() error { return e.err }

// widestQuote is the most characters of a line that an error repeats.
const widestQuote = 100

// Error repeats the line with a mark under the column, since notebooks show no line numbers.
func (e *cellError) Error() string {
	text := []rune(strings.ReplaceAll(e.line.Text, "\t", " "))
	mark := min(e.column-1, len(text))
	start := max(0, mark-widestQuote*3/4)
	text = text[start:min(len(text), start+widestQuote)]
	return anr.Place{Line: e.line.Number, Column: e.column}.String() + ": " + e.err.Error() +
		"\n    " + string(text) + "\n    " + strings.Repeat(" ", mark-start) + "^"
}

// locate points into the statement if the fault is there. A fault in a file or in another cell keeps
// its own place, after that of the command that came upon it.
func (c *call) locate(err error) error {
	spot := c.spotOf(err)
	if c.statement.Word == "" {
		return spot
	}
	// Typography is the likelier cause, and in a table's header it shows only further down.
	suspects := []cell.Line{spot.line}
	if first := slices.IndexFunc(c.statement.Body, func(l cell.Line) bool { return !l.Blank() }); first >= 0 && spot.line != c.statement.Line {
		suspects = append(suspects, c.statement.Body[first])
	}
	for _, line := range suspects {
		if err := cmp.Or(wrongQuotes(line), wrongSigns(line, spot)); err != nil {
			return err
		}
	}
	return spot
}

func (c *call) spotOf(err error) *cellError {
	if spot, located := errors.AsType[*cellError](err); located {
		return spot
	}
	line, column := c.statement.Line, 0
	if fault, ok := errors.AsType[*anr.InputError](err); ok && fault.Place.File == c.statement.Header() {
		if i := fault.Place.Line - line.Number - 1; i >= 0 && i < len(c.statement.Body) {
			line = c.statement.Body[i]
		}
		column, err = fault.Place.Column, refusal(fault.Cause, fault.Mend)
	}
	if column == 0 {
		column = line.Column(line.Indent())
	}
	return &cellError{line, column, err}
}
