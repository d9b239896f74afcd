package dataset

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/dataset/limit"
	"anrkernel/internal/phrase"
)

// isHidden includes the lock files that Excel keeps beside open ones.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")
}

// listFolder gives the folder's data files, sorted by name, and the names of what else it holds.
func listFolder(dir string) (files []fs.FileInfo, skipped []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, cannotRead(dir, err)
	}
	var size int64
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		if !Readable(entry.Name()) || entry.IsDir() {
			skipped = append(skipped, entry.Name())
			continue
		}
		path := filepath.Join(dir, entry.Name())
		info, err := os.Stat(path)
		if err != nil {
			return nil, nil, cannotRead(path, err)
		}
		switch files, size = append(files, info), size+info.Size(); {
		case size > limit.Bytes:
			return nil, nil, limit.Exceeded(anr.Place{File: dir}, limit.Megabytes, "megabytes")
		case len(files) > limit.Files:
			return nil, nil, limit.Exceeded(anr.Place{File: dir}, limit.Files, "files")
		}
	}
	return files, skipped, nil
}

func loadFolder(ctx context.Context, dir string) (*Data, error) {
	files, skipped, err := listFolder(dir)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		cause := "the folder holds no .csv, .tsv or .lp file"
		if len(skipped) > 0 {
			cause += ", only " + phrase.List(skipped)
		}
		return nil, &anr.InputError{Place: anr.Place{File: dir}, Cause: cause, Mend: "save each table there as CSV"}
	}
	u := union{species: map[string]declaration{}, tables: map[string]string{}}
	for _, info := range files {
		d, err := loadFile(ctx, filepath.Join(dir, info.Name()), info)
		if err != nil {
			return nil, err
		}
		if err := u.add(d); err != nil {
			return nil, err
		}
	}
	u.renameClashes()
	if len(skipped) > 0 {
		u.Notes = append(u.Notes, fmt.Sprintf("In %s, only .csv, .tsv and .lp files were read, which leaves out %s.", dir, phrase.List(skipped)))
	}
	return &u.Data, nil
}

// union joins the data of several files.
type union struct {
	Data
	species map[string]declaration
	// tables gives the file of each experiment that a table has named.
	tables map[string]string
	cells  int64
}

type declaration struct {
	index int
	file  string
}

func (u *union) add(d *Data) error {
	file := d.Files[0]
	for _, s := range d.Species {
		if err := u.declare(s, file); err != nil {
			return err
		}
	}
	for _, e := range d.Experiments {
		if u.cells += int64(len(e.Rows)) * int64(len(e.Columns)); u.cells > limit.Cells {
			return limit.Exceeded(e.Place, limit.Cells, "cells")
		}
		if formatOf(file) == factsFormat {
			continue
		}
		if other, taken := u.tables[e.Name]; taken {
			return &anr.InputError{Place: e.Place, Cause: fmt.Sprintf("experiment %q is in both %s and %s", e.Name, other, file), Mend: "rename one, or remove the copy"}
		}
		u.tables[e.Name] = file
	}
	u.Experiments = append(u.Experiments, d.Experiments...)
	u.Files, u.Notes = append(u.Files, file), append(u.Notes, d.Notes...)
	return nil
}

func (u *union) declare(s anr.Species, file string) error {
	first, known := u.species[s.Name]
	switch {
	case !known:
		u.species[s.Name], u.Species = declaration{len(u.Species), file}, append(u.Species, s)
		return nil
	case u.Species[first.index].Capacity == 0:
		u.species[s.Name], u.Species[first.index].Capacity = declaration{first.index, file}, s.Capacity
	case s.Capacity != 0 && s.Capacity != u.Species[first.index].Capacity:
		return &anr.InputError{
			Place: anr.Place{File: file},
			Cause: fmt.Sprintf("%q has levels 0..%d here, but 0..%d in %s", s.Name, s.Capacity, u.Species[first.index].Capacity, first.file),
			Mend:  "give it the same capacity in both",
		}
	}
	joined := &u.Species[first.index]
	joined.Switch, joined.Input = joined.Switch || s.Switch, joined.Input || s.Input
	return nil
}

// renameClashes makes the names that were invented for facts give way to those that users chose.
func (u *union) renameClashes() {
	for i := range u.Experiments {
		if e := &u.Experiments[i]; formatOf(e.Place.File) == factsFormat {
			for u.tables[e.Name] != "" {
				e.Name += "'"
			}
			u.tables[e.Name] = e.Place.File
		}
	}
}
