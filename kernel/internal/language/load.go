package language

import (
	"cmp"
	"fmt"
	"slices"

	"anrkernel/internal/dataset"
	"anrkernel/internal/phrase"
	"anrkernel/kernel/internal/state"
)

func loadCommand() command {
	return command{
		word:    "%load",
		summary: "Reads experiments from a file or folder.",
		details: "The file is a CSV or TSV table, or the paper's facts (`.lp`); of a folder, all such files are read. " +
			"A table has the columns of `%%experiment`, with `experiment` in front. " +
			"With no file, the command looks for `experiments.*` or a folder `experiments` beside the notebook. " +
			"Loading a file again replaces all that came from it.",
		example: "%load experiments physarum.csv",
		defines: true,
		forms: []form{{
			word: "experiments", arguments: "[FILE]", most: 1, complete: completeFiles(dataset.Readable), run: loadExperiments,
		}},
	}
}

func loadExperiments(c *call) error {
	if len(c.words) == 0 {
		path, err := dataset.Find(cmp.Or(c.dir, "."))
		if err != nil {
			return err
		}
		return c.load(path)
	}
	if err := c.load(c.pathOf(c.words[0])); err != nil {
		return &cellError{c.statement.Line, c.words[0].Column, err}
	}
	return nil
}

func (c *call) load(path string) error {
	data, err := dataset.Load(c.ctx, path)
	if err != nil {
		return err
	}
	definitions := definitionsOf(data)
	for i, d := range definitions {
		if definitions[i].File = path; slices.Contains(data.Files, d.Place.File) {
			definitions[i].File = d.Place.File
		}
	}
	done := fmt.Sprintf("Loaded %s from %s.", describeData(data), path)
	if err := c.define(definitions, state.NewSource(path, data.Files), done); err != nil {
		return err
	}
	c.warn(data.Notes...)
	return nil
}

func definitionsOf(data *dataset.Data) (definitions []state.Definition) {
	for _, s := range data.Species {
		definitions = append(definitions, state.Definition{
			Key: state.Key{Kind: state.Species, Name: s.Name}, FromData: true,
			Capacity: s.Capacity, Role: state.Role{Given: s.Switch || s.Input, Switch: s.Switch, Input: s.Input},
		})
	}
	for _, e := range data.Experiments {
		definitions = append(definitions, state.Definition{Key: state.Key{Kind: state.Experiment, Name: e.Name}, Table: e, Place: e.Place})
	}
	return definitions
}

func describeData(data *dataset.Data) string {
	var names, species []string
	for _, e := range data.Experiments {
		names, species = append(names, e.Name), e.Columns
	}
	return fmt.Sprintf("%s (%s) on %s (%s)",
		phrase.Count(len(names), "experiment"), phrase.List(quoted(names)),
		phrase.Count(len(species), "species"), phrase.List(quoted(species)))
}
