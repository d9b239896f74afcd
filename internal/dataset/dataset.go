// Package dataset reads experiments from files, folders and the tables typed into cells.
//
// Reading goes in steps, each a package below this one: text turns bytes into text, grid splits
// text into cells, and table finds the layout and the experiments in them. facts reads the
// paper's logic-program facts from text.
package dataset

import (
	"context"
	"errors"

	"anrkernel/anr"
)

// Data is what was read.
type Data struct {
	// Species holds only those that a file declares; tables declare none.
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

// Load reads a CSV, TSV or .lp file, or a folder of them.
func Load(ctx context.Context, path string) (*Data, error) { return nil, errors.ErrUnsupported }

// Find gives the path of the experiments.* file or experiments folder in dir.
func Find(dir string) (string, error) { return "", errors.ErrUnsupported }

// Readable reports whether the name has the extension of a data file.
func Readable(name string) bool { return false }

// ParseTable reads the body of %%experiment NAME; at is the place of its first line.
func ParseTable(name, text string, at anr.Place) (*Data, error) { return nil, errors.ErrUnsupported }
