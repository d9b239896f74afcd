package anr_test

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

// kindOf is the same for a reaction under all namings of the hidden species.
func kindOf(r anr.Reaction, result *anr.Result) string {
	measured := len(result.Graph.Species)
	return fmt.Sprint(r.Change[:measured], slices.Sorted(slices.Values(r.Change[measured:])))
}

func consensusOf(t *testing.T, result *anr.Result) *anr.Consensus {
	t.Helper()
	c, err := result.Consensus(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestConsensusAndRanksAgreeWithTheList(t *testing.T) {
	for _, name := range []string{"physarum.lp", "paper/paper-05.lp", "paper/paper-07.lp", "published/budding-yeast.lp", "many/bell-8.lp"} {
		g := load(t, name)
		all, first := reconstruct(t, g, anr.Options{}), reconstruct(t, g, anr.Options{Limit: 1})
		named, renamed := map[string]int64{}, map[string]int64{}
		for _, n := range all.Networks {
			kinds := map[string]bool{}
			for _, r := range n.Reactions {
				named[r.Equation(all.Names())]++
				kinds[kindOf(r, all)] = true
			}
			for kind := range kinds {
				renamed[kind]++
			}
		}
		c := consensusOf(t, first)
		if !c.Whole || !c.Settled || c.Count.Cmp(all.Count) != 0 || len(c.Shares) != len(named) {
			t.Fatalf("%s: %d shares of %s networks, whole: %v", name, len(c.Shares), c.Count, c.Whole)
		}
		for _, share := range c.Shares {
			equation := share.Equation(all.Names())
			if share.Networks.Int64() != named[equation] || share.AnyNaming.Int64() != renamed[kindOf(share.Reaction, all)] || len(share.Responses) == 0 {
				t.Errorf("%s: %s is in %s networks, %s under any naming, on %v", name, equation, share.Networks, share.AnyNaming, share.Responses)
			}
		}
		for _, rank := range []int{1, len(all.Networks) / 2, len(all.Networks) - 1} {
			n, err := first.Network(t.Context(), big.NewInt(int64(rank)))
			if err != nil || !slices.Equal(equationsOf(all, n), equationsOf(all, all.Networks[rank])) {
				t.Errorf("%s: network %d is not the listed one: %v", name, rank, err)
			}
		}
		if _, err := first.Network(t.Context(), first.Count); err == nil {
			t.Errorf("%s: there is a network past the last", name)
		}
	}
}

func equationsOf(result *anr.Result, n anr.Network) []string {
	return slices.Sorted(slices.Values(describe(result, n)[:len(n.Reactions)]))
}

func TestHugeFamily(t *testing.T) {
	result := reconstruct(t, load(t, "many/modules-40.lp"), anr.Options{Limit: 1})
	// The largest network splits every response into its 3 species.
	last, err := result.Network(t.Context(), new(big.Int).Sub(result.Count, big.NewInt(1)))
	if err != nil || len(last.Reactions) != 120 {
		t.Errorf("the last network has %d reactions: %v", len(last.Reactions), err)
	}
	// Of the 5 partitions of 3 species, 2 have a given one alone, and 1 has any other given block.
	c, fifth := consensusOf(t, result), new(big.Int).Div(result.Count, big.NewInt(5))
	for _, share := range c.Shares {
		want := new(big.Int).Set(fifth)
		if !strings.Contains(share.Equation(result.Names()), "+") {
			want.Lsh(want, 1)
		}
		if share.Networks.Cmp(want) != 0 {
			t.Errorf("%s is in %s networks", share.Equation(result.Names()), share.Networks)
		}
	}
	if len(c.Shares) != 7*40 {
		t.Errorf("%d reactions are possible", len(c.Shares))
	}
}

func TestWideResponseIsCountedExactly(t *testing.T) {
	none, all := strings.Repeat("0", 12), strings.Repeat("1", 12)
	result := reconstruct(t, graphOf(t, "x0 "+none+" > x1 "+all+" > x2 "+none), anr.Options{Limit: 1})
	if bell12 := int64(4213597); !result.Complete() || result.Count.Int64() != bell12 {
		t.Errorf("%s with %s networks", result.Outcome, result.Count)
	}
}

func TestWiderResponseGetsALowerBound(t *testing.T) {
	none, all := strings.Repeat("0", 14), strings.Repeat("1", 14)
	result := reconstruct(t, graphOf(t, "x0 "+none+" > x1 "+all+" > x2 "+none), anr.Options{Limit: 1})
	const bell13, bell14 = 27644437, 190899322
	if n := result.Count.Int64(); result.CountExact() || n < bell13 || n > bell14 || !strings.Contains(result.Reason, "in memory") {
		t.Errorf("%s networks: %s", result.Count, result.Reason)
	}
}

// A reaction that is still enabled after it has fired can only come last, so not every partition of
// this response explains it.
func TestLoneResponseThatEndsHalfway(t *testing.T) {
	g, err := anr.NewGraph(nil, []anr.Experiment{{
		Columns: []string{"A", "B"}, Unperturbed: true, Open: true,
		Rows: []anr.Row{{Levels: []int{2, 2}}, {Levels: []int{1, 1}}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	if result := reconstruct(t, g, anr.Options{}); result.Count.Int64() != 1 || len(result.Networks[0].Reactions) != 1 {
		t.Errorf("%s networks", result.Count)
	}
}

// Wherever counting gives up, the count is a lower bound, and a verdict called settled is right.
func TestCountThatGivesUp(t *testing.T) {
	verdicts := func(result *anr.Result, c *anr.Consensus) map[string]bool {
		certain := map[string]bool{}
		for _, share := range c.Shares {
			certain[kindOf(share.Reaction, result)] = share.AnyNaming.Cmp(c.Count) == 0
		}
		return certain
	}
	g := load(t, "published/budding-yeast.lp")
	whole := reconstruct(t, g, anr.Options{Limit: 1})
	want, settled := verdicts(whole, consensusOf(t, whole)), 0
	for effort := 1000; ; effort += effort / 2 {
		result := reconstruct(t, g, anr.Options{Limit: 1}.WithEffort(effort))
		c := consensusOf(t, result)
		if c.Settled && !maps.Equal(verdicts(result, c), want) {
			t.Errorf("effort %d: wrong verdicts", effort)
		}
		if result.Complete() {
			break
		}
		if result.CountExact() || c.Whole || result.Count.Sign() <= 0 || result.Count.Cmp(whole.Count) > 0 || !strings.Contains(result.Reason, "too many") {
			t.Errorf("effort %d: %s networks: %s", effort, result.Count, result.Reason)
		}
		if c.Settled {
			settled++
		}
	}
	if settled == 0 {
		t.Error("no unfinished count settled its verdicts")
	}
}
