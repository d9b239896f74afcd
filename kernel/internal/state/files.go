package state

import (
	"io/fs"
	"os"
	"slices"
)

// Source is a file or folder as it was when it was loaded.
type Source struct {
	path  string
	files []file
}

type file struct {
	path string
	// info is nil if the file could not be looked at.
	info fs.FileInfo
}

// NewSource records a path that was just loaded, and the files that were read for it.
func NewSource(path string, files []string) *Source {
	s := &Source{path: path}
	for _, path := range files {
		info, _ := os.Stat(path)
		s.files = append(s.files, file{path, info})
	}
	return s
}

// sameFile sees through other spellings of a path, links and letter case.
func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

func (s *Source) sameAs(other *Source) bool { return s != nil && sameFile(s.path, other.path) }

// supplier gives a test of whether loading s reads a path, which looks at each path only once.
// A nil source reads nothing.
func (s *Source) supplier() func(path string) bool {
	known := map[string]bool{"": false}
	if s != nil {
		for _, f := range s.files {
			known[f.path] = true
		}
	}
	return func(path string) bool {
		if _, asked := known[path]; !asked && s != nil {
			info, err := os.Stat(path)
			known[path] = sameFile(s.path, path) ||
				err == nil && slices.ContainsFunc(s.files, func(f file) bool { return os.SameFile(f.info, info) })
		}
		return known[path]
	}
}

// reload brings earlier loads of e's files up to date, so that nothing outlives its removal from a
// file. It leaves its argument as it is.
func reload(entries []entry, e entry) (updated []entry, reloaded bool) {
	reread := e.source.supplier()
	superseded := func(path string) bool {
		reloaded = reloaded || reread(path)
		return reread(path)
	}
	for _, old := range entries {
		switch {
		case old.source == nil:
		case old.source.sameAs(e.source):
			old.source, old.definitions, reloaded = e.source, e.definitions, true
		default: // a folder and a file in it
			old.definitions = slices.DeleteFunc(slices.Clone(old.definitions), func(d Definition) bool { return superseded(d.File) })
			old.source = &Source{old.source.path, slices.DeleteFunc(slices.Clone(old.source.files), func(f file) bool { return superseded(f.path) })}
		}
		if len(old.definitions) > 0 {
			updated = append(updated, old)
		}
	}
	return updated, reloaded
}

// ChangedFiles says which loaded files are no longer as they were read, a clause for each.
func (n *Notebook) ChangedFiles() []string {
	return n.changedFiles(func(e entry) bool { return !e.isNetwork() })
}

// ChangedNetworkFile does the same for the file of a network, on which no result depends.
func (n *Notebook) ChangedNetworkFile(path string) []string {
	return n.changedFiles(func(e entry) bool { return e.isNetwork() && e.source.path == path })
}

func (e entry) isNetwork() bool { return len(e.definitions) > 0 && e.definitions[0].Kind == Network }

func (n *Notebook) changedFiles(wanted func(entry) bool) (changes []string) {
	seen := map[string]bool{}
	for _, e := range n.entries {
		if e.source == nil || e.retired || !wanted(e) {
			continue
		}
		for _, f := range e.source.files {
			if f.info == nil || !f.info.Mode().IsRegular() || seen[f.path] {
				continue
			}
			seen[f.path] = true
			if now, err := os.Stat(f.path); err != nil {
				changes = append(changes, f.path+" was moved or deleted after it was loaded")
			} else if now.Size() != f.info.Size() || !now.ModTime().Equal(f.info.ModTime()) {
				changes = append(changes, f.path+" was changed after it was loaded")
			}
		}
	}
	return changes
}

// Protect marks a file as the user's input, which no export may overwrite.
func (n *Notebook) Protect(path string) {
	if !slices.Contains(n.inputs, path) {
		n.inputs = append(n.inputs, path)
	}
}

// IsInput reports whether path is a file that was ever loaded or protected.
func (n *Notebook) IsInput(path string) bool {
	return slices.ContainsFunc(n.inputs, func(input string) bool { return sameFile(input, path) })
}
