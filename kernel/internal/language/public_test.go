package language

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

func withPublicData(t *testing.T) user {
	dir := filepath.Join("..", "..", "..", "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public data in ../shared/data are absent")
	}
	return user{t, New("test", dir, nil)}
}

// These are the figures of docs/real-data.md.
func TestCarotenoidsFromFileToNetwork(t *testing.T) {
	for _, c := range []struct {
		load, rule string
		count      int
		// found counts the networks that have each published reaction, without its unmeasured products.
		found []int
	}{
		{"", "", 32, []int{4, 8, 0, 0, 0, 0}},
		{"unmeasured=start", "", 1, []int{1, 1, 0, 0, 0, 0}},
		{"unmeasured=start", "noise=0 end=open", 1, []int{1, 1, 1, 1, 0, 0}},
	} {
		u := withPublicData(t)
		u.has(u.run("", "%load experiments petab "+c.load+"\n%discretize "+c.rule+"\n%plot\n%reconstruct"), "Time courses: 5 species in 6 experiments", "Network 1 of")
		published := []string{"bcar -> b10", "bcry -> ohb10", "b10 -> 0", "ohb10 -> 0", "bcry -> b10", "zea -> ohb10"}
		result, found, others := u.notebook.Result, make([]int, len(published)), 0
		for _, n := range result.Networks {
			for _, r := range n.Reactions {
				if i := slices.Index(published, r.Equation(result.Names())); i >= 0 {
					found[i]++
				} else {
					others++
				}
			}
		}
		if !result.Complete() || len(result.Networks) != c.count || !slices.Equal(found, c.found) || c.count == 1 && others > 0 {
			t.Errorf("%s %s: %d networks have the published reactions %v times, and %d others", c.load, c.rule, len(result.Networks), found, others)
		}
	}
}

func TestEGFRFromFileToNetwork(t *testing.T) {
	for line, hidden := range map[string]int{"HepG2": 0, "PriHu": 1} {
		t.Run(line, func(t *testing.T) {
			u := withPublicData(t)
			u.solve.reconstruct = untilFirstNetwork
			out := u.run("", "%load experiments midas/MD-EGFR-ErbB_PCB2009.csv cellline="+line+"\n%discretize switch=all\n%plot levels\n%reconstruct controls=2 timeout=5m")
			u.has(out, "Levels: 18 species in 14 experiments", "the 14 experiments", "Proven: ", "Network 1 of")
			result := u.notebook.Result
			for _, n := range result.Networks {
				if _, err := anr.Replay(result.Graph, n); err != nil {
					t.Error(err)
				}
			}
			if result.LeastHidden > hidden || strings.Contains(out, "No network") {
				t.Errorf("a network with %d hidden species exists, but the output is\n%s", hidden, out)
			}
		})
	}
}

// untilFirstNetwork ends the search as a time-out would, but without depending on the machine's speed.
func untilFirstNetwork(ctx context.Context, g *anr.Graph, options anr.Options) (*anr.Result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options.Progress = func(p anr.Progress) {
		if p.Found > 0 {
			stop()
		}
	}
	return anr.Reconstruct(ctx, g, options)
}
