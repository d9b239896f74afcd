package viz

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"anrkernel/anr"
)

// program is the anr-layout that the tests build.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "viz-test-")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	program = filepath.Join(dir, "anr-layout")
	if out, err := exec.Command("go", "build", "-o", program, "anrkernel/kernel/cmd/anr-layout").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, out))
	}
	// Keep out of the user's own cache.
	if err := errors.Join(os.Setenv("XDG_CACHE_HOME", dir), os.Setenv("HOME", dir)); err != nil {
		panic(err)
	}
	m.Run()
}

func renderer(t *testing.T, path string) *Renderer {
	r := NewRenderer(path)
	t.Cleanup(func() {
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func row(state string, levels ...int) anr.Row { return anr.Row{State: state, Levels: levels} }

func reactions(changes ...[]int) (all []anr.Reaction) {
	for _, change := range changes {
		all = append(all, anr.Reaction{Change: change})
	}
	return all
}

func priorities(pairs ...[2]int) (all []anr.Priority) {
	for _, pair := range pairs {
		all = append(all, anr.Priority{Faster: pair[0], Slower: pair[1]})
	}
	return all
}

// physarum is the paper's example with its two networks.
func physarum() *anr.Result {
	columns := []string{"fr", "r", "spo"}
	g := must(anr.NewGraph(nil, []anr.Experiment{
		{Name: "far-red", Columns: columns, Rows: []anr.Row{
			row("x0", 0, 0, 0), row("x1", 1, 0, 0), row("x2", 0, 0, 0), row("x3", 0, 0, 0), row("x4", 0, 0, 1)}},
		{Name: "early-red", Columns: columns, Rows: []anr.Row{row("x2", 0, 0, 0), row("x5", 0, 1, 0), row("x0", 0, 0, 0)}},
		{Name: "late-red", Columns: columns, Rows: []anr.Row{
			row("x3", 0, 0, 0), row("x6", 0, 1, 0), row("x7", 0, 0, 0), row("x8", 0, 0, 1)}},
	}))
	return &anr.Result{
		Graph: g, Outcome: anr.Solved, Hidden: []string{"h1", "h2"}, Changes: 5, LeastHidden: 2, LeastChanges: 5, Count: big.NewInt(2),
		Networks: []anr.Network{{
			Reactions: reactions([]int{-1, 0, 0, 1, 0}, []int{0, 0, 0, -1, 1}, []int{0, 0, 1, 0, -1},
				[]int{0, -1, 0, -1, 0}, []int{0, -1, 0, 0, 0}),
			Priorities:   priorities([2]int{3, 1}, [2]int{3, 4}, [2]int{4, 2}),
			HiddenLevels: [][]int{{0, 0}, {0, 0}, {1, 0}, {0, 1}, {0, 0}, {1, 0}, {0, 1}, {0, 1}, {0, 0}},
		}, {
			Reactions: reactions([]int{-1, 0, 0, 1, 1}, []int{0, 0, 0, -1, 0}, []int{0, 0, 1, 0, -1},
				[]int{0, -1, 0, -1, -1}, []int{0, -1, 0, 0, 0}),
			Priorities:   priorities([2]int{3, 1}, [2]int{3, 2}, [2]int{3, 4}, [2]int{1, 2}, [2]int{4, 2}),
			HiddenLevels: [][]int{{0, 0}, {0, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 1}, {0, 1}, {0, 1}, {0, 0}},
		}},
	}
}

// cascade is one experiment in which each species turns into amount of the next, with its network.
func cascade(amount int, names ...string) *anr.Result {
	e := anr.Experiment{Name: names[0], Columns: names, Rows: []anr.Row{row("before", make([]int, len(names))...)}}
	var n anr.Network
	for s, name := range names {
		levels := make([]int, len(names))
		levels[s] = amount
		e.Rows = append(e.Rows, row(name, levels...))
		if s > 0 {
			change := make([]int, len(names))
			change[s-1], change[s] = -amount, amount
			n.Reactions = append(n.Reactions, anr.Reaction{Change: change})
		}
	}
	return &anr.Result{
		Graph: must(anr.NewGraph(nil, []anr.Experiment{e})), Outcome: anr.Solved, Count: big.NewInt(1), Networks: []anr.Network{n},
	}
}

func numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("s", i)
	}
	return names
}

var oddNames = []string{
	"Ca²⁺", `a<b&"c"`, "p-ERK1/2", `back\slash\N`, "bell\a\x00\x1b[2J\n", "</text><script>alert(1)</script>", "$x$",
	"細胞周期", "bad\xff\uffff\u202e", strings.Repeat("long", 500) + "A" + strings.Repeat("name", 9), strings.Repeat("long", 500) + "B" + strings.Repeat("name", 9),
}

// document is what a strict XML parser finds in an SVG or in our HTML.
type document struct {
	elements []xml.StartElement
	// texts has the content of each SVG text element.
	texts []string
}

func parse(t *testing.T, markup string) (d document) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(markup))
	if strings.HasPrefix(markup, "<div") {
		decoder.Strict, decoder.AutoClose = false, []string{"img"}
	}
	for inText := false; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return d
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, markup)
		}
		switch token := token.(type) {
		case xml.StartElement:
			d.elements = append(d.elements, token.Copy())
			if token.Name.Local == "text" {
				inText, d.texts = true, append(d.texts, "")
			}
		case xml.EndElement:
			inText = inText && token.Name.Local != "text"
		case xml.CharData:
			if inText {
				d.texts[len(d.texts)-1] += string(token)
			}
		}
	}
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%.3000s", want, text)
		}
	}
}
