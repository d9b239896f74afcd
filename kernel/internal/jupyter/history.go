package jupyter

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	// Only the newest cells are kept, so that memory stays flat.
	maxHistoryCells = 1000
	maxHistoryBytes = 8 << 20
	// History is not stored between runs, so there is one session.
	thisSession = 1
)

// history holds the executed cells, oldest first.
type history struct {
	entries []entry
	bytes   int
}

type entry struct {
	line          int
	input, output string
}

func (h *history) add(e entry) {
	h.entries = append(h.entries, e)
	h.bytes += len(e.input) + len(e.output)
	for len(h.entries) > maxHistoryCells || h.bytes > maxHistoryBytes && len(h.entries) > 1 {
		h.bytes -= len(h.entries[0].input) + len(h.entries[0].output)
		h.entries[0], h.entries = entry{}, h.entries[1:]
	}
}

func (h *history) answer(r request) (object, error) {
	q := struct {
		Access                  string `json:"hist_access_type"`
		Output, Unique          bool
		Session, Start, Stop, N int
		Pattern                 string
	}{N: maxHistoryCells, Pattern: "*"}
	if err := r.read(&q); err != nil {
		return nil, err
	}
	found := slices.Clone(h.entries)
	switch q.Access {
	case "tail":
	case "range":
		// Session 0 is the current one, and a stop of 0 is none.
		found = slices.DeleteFunc(found, func(e entry) bool {
			return q.Session != 0 && q.Session != thisSession || e.line < q.Start || q.Stop > 0 && e.line >= q.Stop
		})
		q.N = len(found)
	case "search":
		pattern, err := glob(q.Pattern)
		if err != nil {
			return nil, err
		}
		found = slices.DeleteFunc(found, func(e entry) bool { return !pattern.MatchString(e.input) })
		if q.Unique {
			found = newestOfEach(found)
		}
	default:
		return nil, fmt.Errorf("hist_access_type is %q; use tail, range or search", q.Access)
	}
	rows := [][]any{}
	for _, e := range found[len(found)-min(max(q.N, 0), len(found)):] {
		rows = append(rows, e.row(q.Output))
	}
	return object{"history": rows}, nil
}

func (e entry) row(withOutput bool) []any {
	switch {
	case !withOutput:
		return []any{thisSession, e.line, e.input}
	case e.output == "":
		return []any{thisSession, e.line, []any{e.input, nil}}
	}
	return []any{thisSession, e.line, []any{e.input, e.output}}
}

// glob compiles a pattern in which * and ? match any characters, line ends too.
func glob(pattern string) (*regexp.Regexp, error) {
	wildcards := strings.NewReplacer(`\\`, `\\`, `\*`, `.*`, `\?`, `.`)
	return regexp.Compile(`(?s)^` + wildcards.Replace(regexp.QuoteMeta(pattern)) + `$`)
}

func newestOfEach(entries []entry) []entry {
	newest := map[string]int{}
	for _, e := range entries {
		newest[e.input] = e.line
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return newest[e.input] != e.line })
}
