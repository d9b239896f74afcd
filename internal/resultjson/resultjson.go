// Package resultjson writes a reconstruction's result as JSON. The fields are described in
// docs/commands.md.
package resultjson

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"anrkernel/anr"
)

// Document is a result with what it was computed from.
type Document struct {
	Result      *anr.Result
	Constraints []string
	// Stale lists what has changed since the result was computed.
	Stale []string
}

// Write streams the document with its keys in a fixed order, one network a line. If ctx ends, it
// closes the list of networks early, so that what it wrote is still valid, and returns ctx's error.
func Write(ctx context.Context, w io.Writer, d Document) (stop error) {
	out := bufio.NewWriterSize(w, 64<<10)
	line := appendHead(nil, d)
	networks := newNetworkWriter(d.Result)
	for i, n := range d.Result.Networks {
		if stop = ctx.Err(); stop != nil {
			break
		}
		if i > 0 {
			line = append(line, ',')
		}
		line = networks.append(append(line, "\n    "...), n)
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	if len(d.Result.Networks) > 0 {
		line = append(line, "\n  "...)
	}
	if _, err := out.Write(append(line, "]\n}\n"...)); err != nil {
		return err
	}
	return cmp.Or(out.Flush(), stop)
}

func appendHead(b []byte, d Document) []byte {
	res := d.Result
	count, hidden, changes := "0", []string(nil), 0
	// Without a network these two would only say where the search happened to be.
	if res.Count != nil && res.Count.Sign() > 0 {
		count, hidden, changes = res.Count.String(), res.Hidden, res.Changes
	}
	experiments := make([]string, len(res.Graph.Experiments))
	for i, e := range res.Graph.Experiments {
		experiments[i] = e.Name
	}
	b = append(b, "{\n"...)
	for _, field := range []struct{ key, value string }{
		{"format", "1"},
		{"species", list(res.Names()[:len(res.Graph.Species)])},
		{"hidden", list(hidden)},
		{"changes", strconv.Itoa(changes)},
		{"count", quote(count)},
		{"complete", strconv.FormatBool(res.Complete())},
		{"outcome", quote(string(res.Outcome))},
		{"reason", quote(res.Reason)},
		{"least_hidden", strconv.Itoa(res.LeastHidden)},
		{"least_changes", strconv.Itoa(res.LeastChanges)},
		{"experiments", list(experiments)},
		{"constraints", list(d.Constraints)},
		{"stale", list(d.Stale)},
	} {
		b = append(b, `  "`+field.key+`": `+field.value+",\n"...)
	}
	return append(b, `  "networks": [`...)
}

// networkWriter holds the text that all networks of a result share.
type networkWriter struct {
	// keys has `"name": ` for each species.
	keys []string
	// levels is the hidden_levels object; slots says where each state's first digit is in it.
	levels []byte
	slots  []int
}

const levelStride = len("0, ")

func newNetworkWriter(res *anr.Result) networkWriter {
	w := networkWriter{levels: []byte("{")}
	for _, name := range res.Names() {
		w.keys = append(w.keys, quote(name)+": ")
	}
	for x, state := range res.Graph.States {
		w.levels = append(appendComma(w.levels, x), quote(state.Name)+": ["...)
		w.slots = append(w.slots, len(w.levels))
		for h := range res.Hidden {
			w.levels = append(appendComma(w.levels, h), '0')
		}
		w.levels = append(w.levels, ']')
	}
	w.levels = append(w.levels, '}')
	return w
}

func (w networkWriter) append(b []byte, n anr.Network) []byte {
	b = append(b, `{"reactions": [`...)
	for i, r := range n.Reactions {
		b = append(appendComma(b, i), '{')
		written := 0
		for s, change := range r.Change {
			if change != 0 {
				b = appendInt(append(appendComma(b, written), w.keys[s]...), change)
				written++
			}
		}
		b = append(b, '}')
	}
	b = append(b, `], "faster": [`...)
	for i, p := range n.Priorities {
		b = appendInt(append(appendComma(b, i), '['), p.Faster)
		b = append(appendInt(append(b, ", "...), p.Slower), ']')
	}
	b = append(b, `], "hidden_levels": `...)
	start := len(b)
	b = append(b, w.levels...)
	for x, levels := range n.HiddenLevels {
		for h, level := range levels {
			if level != 0 {
				b[start+w.slots[x]+h*levelStride] = '1'
			}
		}
	}
	return append(b, '}')
}

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

// appendComma separates item i of a list from the one before it.
func appendComma(b []byte, i int) []byte {
	if i == 0 {
		return b
	}
	return append(b, ',', ' ')
}

func list(items []string) string {
	b := []byte("[")
	for i, item := range items {
		b = append(appendComma(b, i), quote(item)...)
	}
	return string(b) + "]"
}

// quote writes a JSON string. Bytes that are not UTF-8 become U+FFFD.
func quote(s string) string {
	b := append(make([]byte, 0, len(s)+2), '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r < ' ':
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = append(b, string(r)...)
		}
	}
	return string(append(b, '"'))
}
