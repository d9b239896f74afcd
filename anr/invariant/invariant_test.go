package invariant_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
	"anrkernel/anr/invariant"
)

func letters(n int) (names []string) {
	for s := range n {
		names = append(names, fmt.Sprint(string(rune('A'+s%26)), strings.Repeat("'", s/26)))
	}
	return names
}

func ofChanges(ctx context.Context, changes ...[]int) *invariant.Set {
	var n anr.Network
	for _, change := range changes {
		n.Reactions = append(n.Reactions, anr.Reaction{Change: change})
	}
	return invariant.OfNetwork(ctx, letters(len(changes[0])), len(changes[0]), n)
}

// soleSolution gives the weights on the species that no change alters, if they are positive and
// unique up to a factor. That is so exactly for the minimal invariants.
func soleSolution(changes [][]int, species []int) []*big.Rat {
	var rows [][]*big.Rat
	for _, change := range changes {
		var row []*big.Rat
		for _, s := range species {
			row = append(row, big.NewRat(int64(change[s]), 1))
		}
		rows = append(rows, row)
	}
	last := len(species) - 1
	for column := range last {
		pivot := slices.IndexFunc(rows[min(column, len(rows)):], func(row []*big.Rat) bool { return row[column].Sign() != 0 })
		if pivot < 0 {
			return nil
		}
		rows[column], rows[column+pivot] = rows[column+pivot], rows[column]
		for i, row := range rows {
			factor := new(big.Rat).Quo(row[column], rows[column][column])
			for j := range row {
				if i != column {
					row[j].Sub(row[j], new(big.Rat).Mul(factor, rows[column][j]))
				}
			}
		}
	}
	var weights []*big.Rat
	for i, row := range rows {
		if i < last && row[last].Sign()*row[i].Sign() < 0 {
			weights = append(weights, new(big.Rat).Neg(new(big.Rat).Quo(row[last], row[i])))
		} else if i < last || row[last].Sign() != 0 {
			return nil
		}
	}
	return append(weights, big.NewRat(1, 1))
}

// bruteSums tries every set of two or more of the species.
func bruteSums(changes [][]int, among []int) (sums []string) {
	for mask := range 1 << len(among) {
		var species []int
		for i, s := range among {
			if mask>>i&1 == 1 {
				species = append(species, s)
			}
		}
		if len(species) < 2 {
			continue
		}
		if weights := soleSolution(changes, species); weights != nil {
			sums = append(sums, fmt.Sprint(species, weights))
		}
	}
	slices.Sort(sums)
	return sums
}

// written gives the sums as bruteSums does, and checks that their weights are in lowest terms.
func written(t *testing.T, set *invariant.Set) (sums []string) {
	t.Helper()
	for _, sum := range set.Sums {
		var species []int
		var weights []*big.Rat
		divisor := new(big.Int)
		for _, term := range sum.Terms {
			species = append(species, term.Species)
			weights = append(weights, new(big.Rat).SetFrac(term.Weight, sum.Terms[len(sum.Terms)-1].Weight))
			divisor.GCD(nil, nil, divisor, term.Weight)
		}
		if divisor.Int64() != 1 || sum.Terms[0].Weight.Sign() <= 0 {
			t.Errorf("%v is not in lowest positive terms", sum.Terms)
		}
		sums = append(sums, fmt.Sprint(species, weights))
	}
	slices.Sort(sums)
	return sums
}

func TestNetworksAgreeWithBruteForce(t *testing.T) {
	several := 0
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 1))
		all := []int{0, 1, 2, 3, 4, 5, 6}[:2+random.IntN(6)]
		changes := make([][]int, 1+random.IntN(4))
		for i := range changes {
			for range all {
				changes[i] = append(changes[i], []int{-3, -2, -1, -1, 0, 0, 0, 0, 1, 1, 2, 3}[random.IntN(12)])
			}
		}
		set := ofChanges(t.Context(), changes...)
		constant := slices.DeleteFunc(slices.Clone(all), func(s int) bool { return soleSolution(changes, []int{s}) == nil })
		if got, want := written(t, set), bruteSums(changes, all); !slices.Equal(got, want) || !slices.Equal(set.Constant, constant) || set.Partial != "" {
			t.Fatalf("seed %d: %v gives %v and constant %v, want %v and %v", seed, changes, got, set.Constant, want, constant)
		}
		if len(set.Sums) > 2 {
			several++
		}
	}
	if several < 100 {
		t.Errorf("only %d networks have several sums", several)
	}
}

func TestLinesCanBePasted(t *testing.T) {
	names := []string{"A", "two words", "needs", "E", "h1", "h2"}
	set := invariant.OfNetwork(t.Context(), names, 4, anr.Network{Reactions: []anr.Reaction{
		{Change: []int{-2, 1, 0, 0, 0, 0}, Controls: []anr.Control{{Species: 3, Level: 1}}},
		{Change: []int{0, 0, -1, 0, 0, 1}},
	}})
	want := []string{"hidden h2", `conserve A + 2 "two words"`, `conserve "needs" + h2`}
	if !slices.Equal(set.Lines(), want) || !slices.Equal(set.Constant, []int{3, 4}) {
		t.Errorf("got %q and constant %v", set.Lines(), set.Constant)
	}
	var lines []anr.Line
	for _, text := range set.Lines() {
		lines = append(lines, anr.Line{Text: text})
	}
	if _, err := anr.ParseConstraints(lines, names[:4]); err != nil {
		t.Error(err)
	}
}

func TestWeightsAreExact(t *testing.T) {
	const steps = 12
	changes := make([][]int, steps)
	for i := range changes {
		changes[i] = make([]int, steps+1)
		changes[i][i], changes[i][i+1] = -100, 1
	}
	lines := ofChanges(t.Context(), changes...).Lines()
	if len(lines) != 1 || !strings.HasPrefix(lines[0], "# conserve A + 100 B") || !strings.HasSuffix(lines[0], " + 1"+strings.Repeat("00", steps)+" M") {
		t.Errorf("got %q", lines)
	}
}

// chainOfPairs has 2^n sums of n species, and beside them one of two.
func chainOfPairs(n int) (changes [][]int) {
	for i := range n {
		change := make([]int, 2*n+2)
		if i < n-1 {
			copy(change[2*i:], []int{-1, -1, 1, 1})
		} else {
			copy(change[2*n:], []int{-1, 1})
		}
		changes = append(changes, change)
	}
	return changes
}

func TestLimit(t *testing.T) {
	if set := ofChanges(t.Context(), chainOfPairs(10)...); len(set.Sums) != 1025 || set.Partial != "" {
		t.Errorf("%d sums: %s", len(set.Sums), set.Partial)
	}
	set := ofChanges(t.Context(), chainOfPairs(40)...)
	if len(set.Sums) != 1 || len(set.Sums[0].Terms) != 2 || !strings.Contains(set.Partial, "limit of 2000 sums, so any with more than 10 species") {
		t.Errorf("%d sums: %s", len(set.Sums), set.Partial)
	}
}

func TestStoppedSearchSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if set := ofChanges(ctx, chainOfPairs(3)...); len(set.Sums) > 0 || !strings.Contains(set.Partial, "stopped") {
		t.Errorf("got %+v", set)
	}
}
