package anr_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

type knownAnswer struct {
	Hidden, Changes int
	Count           *big.Int
	Digest          string
}

func knownAnswers(t testing.TB) (answers map[string]knownAnswer) {
	t.Helper()
	text, err := os.ReadFile("../testdata/answers.json")
	if err == nil {
		err = json.Unmarshal(text, &answers)
	}
	if err != nil {
		t.Fatal(err)
	}
	return answers
}

// digest is the fingerprint of a set of networks that bench/reference/reference.py prints.
func digest(t *testing.T, result *anr.Result) string {
	t.Helper()
	names := result.Names()
	columns := slices.Concat(slices.Sorted(slices.Values(names[:len(result.Graph.Species)])), result.Hidden)
	var networks [][]vector
	for _, n := range result.Networks {
		var network []vector
		for _, r := range n.Reactions {
			reaction := make(vector, len(columns))
			for i, name := range columns {
				reaction[i] = r.Change[slices.Index(names, name)]
			}
			network = append(network, reaction)
		}
		networks = append(networks, leastForm(network, len(result.Hidden)))
	}
	slices.SortFunc(networks, func(a, b []vector) int { return slices.CompareFunc(a, b, slices.Compare) })
	text, err := json.Marshal(networks)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(string(text), ",", ", "))))[:16]
}

func TestKnownAnswers(t *testing.T) {
	for name, want := range knownAnswers(t) {
		if strings.HasPrefix(name, "frontier/") {
			continue // bench/bench.py generates and checks these
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := reconstruct(t, load(t, name), anr.Options{Limit: 1000})
			if got.Outcome != anr.Solved || len(got.Hidden) != want.Hidden || got.Changes != want.Changes || got.Count.Cmp(want.Count) != 0 {
				t.Fatalf("%s: %d hidden, %d changes, %s networks; want %+v", got.Outcome, len(got.Hidden), got.Changes, got.Count, want)
			}
			if got.LeastHidden != want.Hidden || got.LeastChanges != want.Changes {
				t.Errorf("the lower bounds are %d and %d", got.LeastHidden, got.LeastChanges)
			}
			if want.Digest != "" && digest(t, got) != want.Digest {
				t.Error("the networks are not the known ones")
			}
			distinct := map[string]bool{}
			for _, n := range got.Networks {
				distinct[canonical(vectorsOf(n), want.Hidden)] = true
			}
			if len(distinct) != 1000 && want.Count.Cmp(big.NewInt(int64(len(distinct)))) != 0 {
				t.Errorf("%d different networks are listed", len(distinct))
			}
			if !slices.IsSortedFunc(got.Networks, func(a, b anr.Network) int { return len(a.Reactions) - len(b.Reactions) }) {
				t.Error("the smallest networks are not first")
			}
		})
	}
}

func describe(result *anr.Result, n anr.Network) (lines []string) {
	for _, r := range n.Reactions {
		lines = append(lines, r.Equation(result.Names()))
	}
	for _, p := range n.Priorities {
		lines = append(lines, lines[p.Faster]+" before "+lines[p.Slower])
	}
	return lines
}

func TestPhysarum(t *testing.T) {
	want := [][]string{{
		"fr -> h1", "h1 -> h2", "h2 -> spo", "r + h1 -> 0", "r -> 0",
		"r + h1 -> 0 before h1 -> h2", "r + h1 -> 0 before r -> 0", "r -> 0 before h2 -> spo",
	}, {
		"fr -> h1 + h2", "h1 -> 0", "h2 -> spo", "r + h1 + h2 -> 0", "r -> 0",
		"h1 -> 0 before h2 -> spo",
		"r + h1 + h2 -> 0 before h1 -> 0", "r + h1 + h2 -> 0 before h2 -> spo", "r + h1 + h2 -> 0 before r -> 0",
		"r -> 0 before h2 -> spo",
	}}
	for _, name := range []string{"physarum.lp", "physarum.csv"} {
		result := reconstruct(t, load(t, name), anr.Options{})
		var got [][]string
		for _, n := range result.Networks {
			got = append(got, describe(result, n))
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestAnswerDoesNotDependOnThreads(t *testing.T) {
	for _, name := range []string{"published/budding-yeast.lp", "large/large-06.lp", "many/physarum-and-30-modules.lp"} {
		g := load(t, name)
		one, two := reconstruct(t, g, anr.Options{Limit: 600, Threads: 1}), reconstruct(t, g, anr.Options{Limit: 600, Threads: 2})
		if one.Count.Cmp(two.Count) != 0 || !reflect.DeepEqual(one.Networks, two.Networks) {
			t.Errorf("%s: the results differ", name)
		}
	}
}
