package anr_test

import (
	"path/filepath"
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

func parseConstraints(t testing.TB, g *anr.Graph, lines ...string) (constraints []anr.Constraint) {
	t.Helper()
	for _, line := range lines {
		c, err := anr.ParseConstraint(line, (&anr.Result{Graph: g}).Names(), anr.Place{})
		if err != nil {
			t.Fatal(err)
		}
		constraints = append(constraints, c)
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
