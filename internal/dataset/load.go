package dataset

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"anrkernel/anr"
	"anrkernel/internal/dataset/facts"
	"anrkernel/internal/dataset/grid"
	"anrkernel/internal/dataset/limit"
	"anrkernel/internal/dataset/table"
	"anrkernel/internal/dataset/text"
)

type format int

const (
	unknownFormat format = iota
	tableFormat
	factsFormat
	// plainFormat is read as a table, but only when asked for by name: in a folder it may be a README.
	plainFormat
	workbookFormat
)

func formatOf(name string) format {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".csv", ".tsv":
		return tableFormat
	case ".lp":
		return factsFormat
	case ".txt", ".tab":
		return plainFormat
	case ".xlsx", ".xlsm", ".xls", ".ods", ".numbers":
		return workbookFormat
	}
	return unknownFormat
}

// Readable reports whether the name has the extension of a data file.
func Readable(name string) bool {
	f := formatOf(name)
	return f == tableFormat || f == factsFormat
}

// Load reads a CSV, TSV or .lp file, or a folder of them. Errors are of type [*anr.InputError],
// or are that of ctx.
func Load(ctx context.Context, path string) (*Data, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	if info.IsDir() {
		return loadFolder(ctx, path)
	}
	return loadFile(ctx, path, info)
}

func checkFile(path string, info fs.FileInfo) error {
	at := anr.Place{File: path}
	switch f := formatOf(path); {
	case f == workbookFormat:
		return &anr.InputError{Place: at, Cause: "workbooks cannot be read", Mend: "save the sheet as CSV"}
	case f == unknownFormat:
		return &anr.InputError{Place: at, Cause: "the name does not say what kind of file this is", Mend: "give a file that ends in .csv, .tsv or .lp, or a folder of them"}
	case !info.Mode().IsRegular():
		return &anr.InputError{Place: at, Cause: "this is not an ordinary file", Mend: "save the data in one"}
	case info.Size() > limit.Bytes:
		return limit.Exceeded(at, limit.Megabytes, "megabytes")
	}
	return nil
}

func loadFile(ctx context.Context, path string, info fs.FileInfo) (*Data, error) {
	if err := checkFile(path, info); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer func() { _ = file.Close() }()
	content, notes, err := text.Read(file, int(info.Size()), path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	d, err := parse(ctx, content, path)
	if err != nil {
		return nil, err
	}
	d.Files, d.Notes = []string{path}, append(notes, d.Notes...)
	return d, nil
}

func parse(ctx context.Context, content, path string) (*Data, error) {
	// macOS gives file names in decomposed form.
	name := norm.NFC.String(stem(filepath.Base(path)))
	if formatOf(path) == factsFormat {
		g, err := facts.Read(ctx, content, path, name)
		if err != nil {
			return nil, err
		}
		return &Data{Species: g.Species, Experiments: g.Experiments, Notes: g.Notes}, nil
	}
	g, err := grid.FromFile(ctx, content, path)
	if err != nil {
		return nil, err
	}
	species, experiments, notes, err := table.Read(g, name)
	if err != nil {
		return nil, err
	}
	return &Data{Species: species, Experiments: experiments, Notes: notes}, nil
}
