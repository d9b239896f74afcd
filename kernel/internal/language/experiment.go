package language

import (
	"fmt"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset"
	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/cell"
	"anrkernel/kernel/internal/state"
)

func experimentCommand() command {
	return command{
		word:    "%%experiment",
		summary: "Defines one experiment by the table below it.",
		details: "The first line names the columns: one for each species, and optionally `state` and `time`. " +
			"The first row is the state before the perturbation, the second the state right after it, and the rest the response. " +
			"The last state is at rest, unless it responds in another experiment. " +
			"A state name used before is the same state, so an experiment can branch from another or end in it. " +
			"Rows without a name are all different states. Write `?` for a level that was not measured; the solver chooses it.",
		example: `%%experiment far-red
state  fr  r  spo
x0     0   0  0    # before the perturbation
x1     1   0  0    # right after it
x2     0   0  0
x3     0   0  0
x4     0   0  1    # at rest`,
		terms:     markTerms(),
		operators: markOperators(),
		defines:   true,
		completeBody: func(s *Session, before []string, typed string) []string {
			return append(completeSpecies(s, before, typed), "state", "time")
		},
		forms: []form{{arguments: "[NAME] [open] [rest] [hold=A,B]", most: many, complete: completeMarks, run: defineExperiment}},
	}
}

func completeNames(kind state.Kind) completer {
	return func(s *Session, _ []string, _ string) []string { return quoted(s.notebook.View().Names(kind)) }
}

func defineExperiment(c *call) error {
	marks, err := c.readMarks()
	if err != nil {
		return err
	}
	if len(c.words) > 1 {
		return c.fault(c.words[1], fmt.Sprintf("%q is not expected here", c.words[1].Text),
			"after the name come only open, rest and hold=A,B, so put double quotes round a name that holds spaces")
	}
	body := c.statement.Body
	header := slices.IndexFunc(body, func(l cell.Line) bool { return !l.Blank() })
	if header < 0 {
		return refusal("the experiment has no table", "below this line, in the same cell, name the species and then give one row of levels for each state")
	}
	lines := make([]string, len(body))
	for i, line := range body {
		lines[i] = line.Text
	}
	name := "unnamed"
	if len(c.words) > 0 {
		name = c.words[0].Text
	}
	data, err := dataset.ParseTable(name, strings.Join(lines, "\n"), c.place(body[0], 1))
	if err != nil {
		return err
	}
	definitions := definitionsOf(data)
	d := &definitions[len(definitions)-1]
	d.Headings = c.headings(body[header])
	if err := c.checkHeld(marks, d.Table.Columns); err != nil {
		return err
	}
	for _, mark := range marks.definitions(d.Name) {
		mark.ApplyTo(&d.Table)
	}
	c.nameBlock(d)
	d.Table.Name = d.Name
	done := fmt.Sprintf("Defined %s: %s of %s%s.",
		d.Key, phrase.Count(len(d.Table.Rows), "state"), phrase.List(quoted(d.Table.Columns)), inBrackets(marksOf(d.Table)))
	if err := c.define(definitions, nil, done); err != nil {
		return err
	}
	if len(c.words) > 0 && isMarkWord(c.words[0]) {
		c.warn(fmt.Sprintf("%q is taken as the experiment's name. To use it as a mark, put a name before it.", d.Name))
	}
	c.warn(data.Notes...)
	return nil
}

// headings finds the words of a table's first line, so that an error can point at one.
func (c *call) headings(line cell.Line) map[string]anr.Place {
	places := map[string]anr.Place{}
	words, _ := token.Split(line.Text, ",", ";", ":")
	for _, word := range words {
		places[word.Text] = c.place(line, word.Column)
	}
	return places
}
