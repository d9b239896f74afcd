package language

import (
	"fmt"
	"strconv"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/state"
)

func speciesCommand() command {
	return command{
		word:    "%species",
		summary: "Declares what you measured, and its levels.",
		details: "A species has the levels 0 and 1, unless a range such as `Ca:0..3` follows its name. " +
			"Declaring is optional: a species that only occurs as a column gets the highest level seen, and at least 1. " +
			"Names may be any text, in double quotes where they hold spaces or operators.",
		example:   `%species fr r spo Ca:0..3 "protein kinase A"`,
		operators: []string{":", ",", "="},
		defines:   true,
		forms:     []form{{arguments: "NAME[:0..N] ...", least: 1, most: many, complete: completeSpecies, run: declareSpecies}},
	}
}

func completeSpecies(s *Session, _ []string, _ string) []string {
	return quoted(s.notebook.View().SpeciesNames())
}

func quoted(names []string) []string {
	written := make([]string, len(names))
	for i, name := range names {
		written[i] = anr.QuoteName(name)
	}
	return written
}

func declareSpecies(c *call) error {
	var definitions []state.Definition
	var names []string
	seen := map[string]bool{}
	for i := 0; i < len(c.words); i++ {
		name, capacity := c.words[i], 1
		switch {
		case isOperator(name, ",") && i > 0:
			continue
		case name.Operator || name.Text == "":
			return c.fault(name, "a name is missing here", "write NAME or NAME:0..3, with double quotes round a name that holds : , or =")
		case seen[name.Text]:
			return c.fault(name, fmt.Sprintf("species %q is declared twice", name.Text), "keep one")
		}
		if i+1 < len(c.words) && isOperator(c.words[i+1], ":") {
			i = min(i+2, len(c.words)-1)
			var err error
			if capacity, err = c.capacity(name.Text, c.words[i]); err != nil {
				return err
			}
		}
		seen[name.Text] = true
		names = append(names, withLevels(name.Text, capacity))
		definitions = append(definitions, state.Definition{
			Key: state.Key{Kind: state.Species, Name: name.Text}, Capacity: capacity, Place: c.placeOf(name),
		})
	}
	return c.define(definitions, nil, fmt.Sprintf("Declared %s: %s.", phrase.Count(len(names), "species"), phrase.List(names)))
}

func withLevels(name string, capacity int) string {
	if capacity == 1 {
		return anr.QuoteName(name)
	}
	return fmt.Sprintf("%s:0..%d", anr.QuoteName(name), capacity)
}

func (c *call) capacity(name string, levels token.Token) (int, error) {
	if levels.Text == "switch" {
		return 0, c.fault(levels, ":switch "+unavailable, "declare the on form and the off form as two species")
	}
	top, fromZero := strings.CutPrefix(levels.Text, "0..")
	capacity, err := strconv.Atoi(top)
	if !fromZero || err != nil || capacity < 1 || capacity > anr.MaxCapacity {
		return 0, c.fault(levels, fmt.Sprintf("%q is not a range of levels", levels.Text),
			fmt.Sprintf("levels run from 0 to a highest level of 1 to %d, as in %s", anr.MaxCapacity, withLevels(name, 3)))
	}
	return capacity, nil
}
