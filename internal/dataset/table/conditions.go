package table

import (
	"fmt"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
)

// held reads a cell of the hold column.
func (r *reader) held(c grid.Cell, species []string) ([]string, error) {
	if slices.Contains(species, c.Text) {
		return []string{strings.Clone(c.Text)}, nil
	}
	if grid.Missing(c.Text) {
		return nil, nil
	}
	var names []string
	words, _ := token.Split(c.Text, ",", ";")
	for _, word := range words {
		switch {
		case slices.Contains(species, word.Text):
			names = append(names, strings.Clone(word.Text))
		case !word.Operator && word.Text != "+":
			mend := "name the species that are held, with commas between them, or write - for none"
			if meant, found := phrase.Nearest(word.Text, species); found {
				mend = fmt.Sprintf("did you mean %q?", meant)
			}
			return nil, r.fail(c, mend, "%.40q in the hold column is not a species of this table", word.Text)
		}
	}
	return names, nil
}

// status reads the cell of the status column for row i of e.
func (r *reader) status(c grid.Cell, e *anr.Experiment, i int) error {
	if grid.Missing(c.Text) {
		return nil
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(c.Text), func(r rune) bool { return strings.ContainsRune(" ,;", r) }) {
		switch {
		case word == "at":
		case word == "rest":
			e.Rows[i].AtRest = true
		case word == "open" && i == len(e.Rows)-1:
			e.Open = true
		case word == "open":
			return r.fail(c, "move it to the last row of the experiment", "only the end of an experiment can be open")
		case word == "unperturbed" && i == 0:
			e.Unperturbed = true
		case word == "unperturbed":
			return r.fail(c, "move it to the first row of the experiment", "only the start of an experiment can be unperturbed")
		default:
			return r.fail(c, "write rest, open or unperturbed, or - for none; call the column notes to skip it", "%.40q is not a status", c.Text)
		}
	}
	if e.Open && e.Rows[i].AtRest {
		return r.fail(c, "keep one", "a state cannot be both open and at rest")
	}
	return nil
}
