package anr_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

func TestNewGraphJoinsStatesByName(t *testing.T) {
	g, err := anr.NewGraph([]anr.Species{{Name: "B", Capacity: 3}}, []anr.Experiment{
		{Name: "e", Columns: []string{"A", "B"}, Rows: []anr.Row{{Levels: []int{0, 0}}, {State: "x", Levels: []int{2, 0}}}},
		{Name: "f", Columns: []string{"B", "A"}, Unperturbed: true, Rows: []anr.Row{{State: "x", Levels: []int{0, 2}}, {State: "e.0", Levels: []int{0, 0}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	want := &anr.Graph{
		Species:       []anr.Species{{Name: "B", Capacity: 3}, {Name: "A", Capacity: 2}},
		States:        []anr.State{{Name: "e.0'", Levels: []int{0, 0}}, {Name: "x", Levels: []int{0, 2}}, {Name: "e.0", Levels: []int{0, 0}, Terminal: true}},
		Perturbations: []anr.Edge{{From: 0, To: 1}},
		Responses:     []anr.Edge{{From: 1, To: 2}},
		Experiments:   []anr.Path{{Name: "e", States: []int{0, 1}}, {Name: "f", States: []int{1, 2}, Unperturbed: true}},
	}
	if !reflect.DeepEqual(g, want) {
		t.Errorf("got %+v", g)
	}
}

func TestNewGraphRefuses(t *testing.T) {
	rows := func(levels ...int) (rows []anr.Row) {
		for i, level := range levels {
			rows = append(rows, anr.Row{State: "x", Levels: []int{level}, Place: anr.Place{Line: i + 1}})
		}
		return rows
	}
	a := []string{"A"}
	for want, e := range map[string]anr.Experiment{
		`line 2: state "x" has A = 1 here, but 0`:   {Columns: a, Rows: rows(0, 1)},
		`line 1: "A" has level 2, but is declared`:  {Columns: a, Rows: rows(2, 2)},
		`line 1: "A" cannot have level -2`:          {Columns: a, Rows: rows(-2, 0)},
		`has 1 row; give the state before`:          {Columns: a, Rows: rows(0)},
		`has no column for species "A"`:             {Columns: []string{"B"}, Rows: rows(0, 0)},
		`has two columns for "A"`:                   {Columns: []string{"A", "A"}, Rows: rows(0, 0)},
		`line 1: the row has 1 level for 2 columns`: {Columns: []string{"A", "B"}, Rows: rows(0, 0)},
	} {
		_, err := anr.NewGraph([]anr.Species{{Name: "A", Capacity: 1}}, []anr.Experiment{e})
		if _, is := errors.AsType[*anr.InputError](err); !is || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		graph *anr.Graph
		want  []string
	}{
		{graphOf(t, "x0 00 > x1 10 > x2 01"), nil},
		{graphOf(t, "x0 00 > x1 10 > x2 01 > x1 10"), nil},
		{graphOf(t, "x0 00 > x1 11 > x2 01", "x0 00 > x1 11 > x3 10"), []string{"I x1 x2 x3"}},
		{graphOf(t, "x0 00 > x1 11 > x2 01", "x0 00 > x3 11 > x4 10"), []string{"II x1 x3"}},
		{graphOf(t, "x0 00 > x1 10 > x2 11"), []string{"III x1 x2"}},
		{graphOf(t, "x0 00 > x1 10 > x2 01 > x3 10"), []string{"VII x1 x3"}},
		{graphOf(t, "x0 00 > x1! 10 > x2 01"), []string{"VII x1"}},
		{load(t, "physarum.csv"), []string{
			"II x0 x2 x3 x7", "II x5 x6", "III x2 x3", "III x3 x4", "III x7 x8", "VII x2 x0", "VII x3 x0", "VII x7 x0",
		}},
	} {
		var got []string
		for _, v := range c.graph.Check() {
			line := string(v.Condition)
			for _, x := range v.States {
				name := c.graph.States[x].Name
				if line += " " + name; !strings.Contains(v.Explanation, name) {
					t.Errorf("%q does not name %s", v.Explanation, name)
				}
			}
			got = append(got, line)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestCheckAgreesWithTheDefinitions(t *testing.T) {
	for seed := range uint64(2000) {
		c := newTiny(seed)
		g, _ := c.build(t)
		broken := slices.ContainsFunc(g.Check(), func(v anr.Violation) bool { return v.Condition != anr.StaysAtRest })
		restless := slices.ContainsFunc(g.Responses, func(e anr.Edge) bool { return g.States[e.From].Terminal })
		for x := range extensions(g, 0) {
			if !restless && x.valid() == broken {
				t.Fatalf("seed %d:\n%s%s", seed, c, fmt.Sprint(g.Check()))
			}
		}
	}
}
