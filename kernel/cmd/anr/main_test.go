package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"anrkernel/anr"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"anr": main}) }

func TestScripts(t *testing.T) {
	data, err := filepath.Abs("../../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", data)
			env.Setenv("NOTEBOOKS", filepath.Join(data, "..", "notebooks"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "physarum": physarum},
	})
}

// status N ARGS... runs anr and expects the exit status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec("anr", args[1:]...); err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// physarum FILE expects JSON with exactly the two networks of the paper's example.
func physarum(ts *testscript.TestScript, _ bool, args []string) {
	var result struct {
		Hidden   []string
		Changes  int
		Count    string
		Complete bool
		Networks []struct {
			Reactions []map[string]int
			Levels    map[string][]int `json:"hidden_levels"`
		}
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &result))
	if len(result.Hidden) != 2 || result.Changes != 5 || result.Count != "2" || !result.Complete || len(result.Networks) != 2 {
		ts.Fatalf("got %+v", result)
	}
	want := []string{
		"fr -> x; r + x -> 0; r -> 0; x -> y; y -> spo",
		"fr -> x + y; r + x + y -> 0; r -> 0; x -> 0; y -> spo",
	}
	for _, network := range result.Networks {
		if len(network.Levels) != 9 {
			ts.Fatalf("hidden levels for %d states, want 9", len(network.Levels))
		}
		for _, xy := range [][2]int{{0, 1}, {1, 0}} {
			var equations []string
			for _, r := range network.Reactions {
				reaction := anr.Reaction{Change: []int{r["fr"], r["r"], r["spo"], r[result.Hidden[xy[0]]], r[result.Hidden[xy[1]]]}}
				equations = append(equations, reaction.Equation([]string{"fr", "r", "spo", "x", "y"}))
			}
			slices.Sort(equations)
			want = slices.DeleteFunc(want, func(w string) bool { return w == strings.Join(equations, "; ") })
		}
	}
	if len(want) > 0 {
		ts.Fatalf("missing %q", want)
	}
}

func TestAFileIsNoTerminal(t *testing.T) {
	f, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if isTerminal(f) {
		t.Error("progress would be written to a file")
	}
}
