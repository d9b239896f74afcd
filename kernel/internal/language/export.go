package language

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"anrkernel/internal/atomicfile"
	"anrkernel/internal/dataset"
	"anrkernel/internal/phrase"
)

func exportCommand() command {
	isJSON := func(name string) bool { return strings.EqualFold(filepath.Ext(name), ".json") }
	return command{
		word:    "%export",
		summary: "Writes the last result to a file.",
		details: "The file holds every listed network, in the JSON that `anr reconstruct --json` prints. " +
			"It is written whole or not at all, and never over a notebook or a data file.",
		example:     "%export json result.json",
		unavailable: []string{"pnml", "sbml", "andl", "dot", "svg", "csv"},
		forms:       []form{{word: "json", arguments: "FILE", least: 1, most: 1, complete: completeFiles(isJSON), run: exportJSON}},
	}
}

func exportJSON(c *call) error {
	result, err := c.result()
	if err != nil {
		return err
	}
	path := c.pathOf(c.words[0])
	if err := c.writeFile(path, func(w io.Writer) error { return c.WriteJSON(c.ctx, w) }); err != nil {
		return err
	}
	what := phrase.Count(len(result.Networks), "network")
	if unlisted(result.Result) {
		what = fmt.Sprintf("%d of the %s networks", len(result.Networks), result.Count)
	}
	c.say("Wrote %s to %s.", what, path)
	if !result.Complete() {
		c.warn("This result is partial, as it was stopped early. The file says so.")
	}
	c.warnIfStale()
	return nil
}

// writeFile blames the call's first word for any failure.
func (c *call) writeFile(path string, write func(io.Writer) error) error {
	const otherName = "choose another name, such as result.json"
	word, target := c.words[0], path
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		target = linked
	}
	if c.notebook.IsInput(path) {
		return c.fault(word, path+" is one of your input files", otherName)
	}
	if dataset.Readable(target) || strings.EqualFold(filepath.Ext(target), ".ipynb") {
		return c.fault(word, path+" has the name of a data file or notebook", otherName)
	}
	perm := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil {
		if perm = info.Mode().Perm(); perm&0o200 == 0 {
			return c.fault(word, path+" is read-only", otherName)
		}
	}
	err := atomicfile.Write(path, perm, write)
	failure, isFileError := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return c.fault(word, "there is no folder "+filepath.Dir(path), "create it, or choose another place")
	case isFileError:
		return c.fault(word, fmt.Sprintf("%s cannot be written: %v", path, failure.Err), "choose another name or place")
	}
	return err
}
