// Package dataset reads experiments from files, folders and the tables typed into cells.
//
// Reading goes in steps, each a package below this one: text turns bytes into text, grid splits
// text into cells, and table finds the layout and the experiments in them. facts reads the
// paper's logic-program facts from text.
package dataset

import (
	"context"
	"fmt"

	"anrkernel/anr"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/dataset/limit"
	"anrkernel/internal/dataset/table"
	"anrkernel/internal/dataset/text"
)

// Data is what was read.
type Data struct {
	// Species holds only those that facts declare, or a heading such as "ERK:switch".
	Species     []anr.Species
	Experiments []anr.Experiment
	// Files are the paths that were read, in order.
	Files []string
	// Notes are sentences that the user must be told.
	Notes []string
}

// Graph joins the experiments into their graph.
func (d *Data) Graph() (*anr.Graph, error) {
	return anr.NewGraph(d.Species, d.Experiments)
}

// ParseTable reads the body of %%experiment NAME, which gives exactly one experiment. at is the
// place of the body's first line.
func ParseTable(name, body string, at anr.Place) (*Data, error) {
	if len(body) > limit.Bytes {
		return nil, limit.Exceeded(at, limit.Megabytes, "megabytes")
	}
	g, err := grid.FromCell(context.Background(), text.Clean(body), at)
	if err != nil {
		return nil, err
	}
	if len(g.Rows) == 0 {
		return nil, &anr.InputError{
			Place: at,
			Cause: fmt.Sprintf("experiment %q has no table", name),
			Mend:  "add a line that names the species, and then one line for each state",
		}
	}
	species, experiments, notes, err := table.Read(g, name)
	if err != nil {
		return nil, err
	}
	if len(experiments) > 1 {
		return nil, &anr.InputError{
			Place: experiments[1].Place,
			Cause: fmt.Sprintf("%q starts a second experiment, but %%%%experiment holds only one", experiments[1].Name),
			Mend:  "give each its own %%experiment, or save the table as CSV and use %load experiments",
		}
	}
	experiments[0].Name = name
	return &Data{Species: species, Experiments: experiments, Notes: notes}, nil
}
