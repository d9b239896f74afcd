package anr_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"anrkernel/anr"
	"anrkernel/internal/dataset"
)

func load(t testing.TB, name string) *anr.Graph {
	t.Helper()
	data, err := dataset.Load(t.Context(), filepath.Join("..", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	g, err := data.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// linesOf numbers the texts from line 1.
func linesOf(texts ...string) (lines []anr.Line) {
	for i, text := range texts {
		lines = append(lines, anr.Line{Text: text, Place: anr.Place{Line: i + 1}})
	}
	return lines
}

func parseConstraints(t testing.TB, g *anr.Graph, lines ...string) []anr.Constraint {
	t.Helper()
	constraints, err := anr.ParseConstraints(linesOf(lines...), (&anr.Result{Graph: g}).Names())
	if err != nil {
		t.Fatal(err)
	}
	return constraints
}

func reconstruct(t testing.TB, g *anr.Graph, options anr.Options) *anr.Result {
	t.Helper()
	result, err := anr.Reconstruct(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// graphOf reads experiments written as "x0 00 > x1 10 > x2 01": a name and a digit for each of the
// species A, B and so on. A ! after a name declares the state to be at rest.
func graphOf(t testing.TB, lines ...string) *anr.Graph {
	t.Helper()
	var experiments []anr.Experiment
	for i, line := range lines {
		e := anr.Experiment{Name: fmt.Sprint("e", i+1)}
		for state := range strings.SplitSeq(line, " > ") {
			name, digits, _ := strings.Cut(state, " ")
			row := anr.Row{State: strings.TrimSuffix(name, "!"), AtRest: strings.HasSuffix(name, "!")}
			for _, digit := range digits {
				row.Levels = append(row.Levels, int(digit-'0'))
			}
			e.Columns, e.Rows = strings.Split("ABCDEFGHIJKLMNOPQRSTUVWXYZ"[:len(digits)], ""), append(e.Rows, row)
		}
		experiments = append(experiments, e)
	}
	g, err := anr.NewGraph(nil, experiments)
	if err != nil {
		t.Fatal(err)
	}
	return g
}
