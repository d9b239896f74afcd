package invariant_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
	"anrkernel/anr/invariant"
)

func graphOf(t *testing.T, species []anr.Species, experiments ...anr.Experiment) *anr.Graph {
	t.Helper()
	g, err := anr.NewGraph(species, experiments)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// experimentOf reads rows with a digit or ? for each of the species A, B and so on.
func experimentOf(rows string, held ...string) anr.Experiment {
	e := anr.Experiment{Name: rows, Held: held}
	for digits := range strings.FieldsSeq(rows) {
		var row anr.Row
		for _, digit := range digits {
			row.Levels = append(row.Levels, strings.IndexRune("0123456789", digit))
		}
		e.Columns, e.Rows = letters(len(digits)), append(e.Rows, row)
	}
	return e
}

func TestOfData(t *testing.T) {
	input := []anr.Species{{Name: "A", Input: true}}
	for want, g := range map[string]*anr.Graph{
		"[conserve B + 2 C] constant [3] inputs [0] unsure [] whole":       graphOf(t, input, experimentOf("0001 1201 1011")),
		"[conserve A + B] constant [2] inputs [] unsure [] whole":          graphOf(t, nil, experimentOf("001 100 01?", "C")),
		"[conserve A + B] constant [] inputs [] unsure [] whole":           graphOf(t, nil, experimentOf("00 1? 01")),
		"[conserve A + B] constant [] inputs [] unsure [2] partial":        graphOf(t, nil, experimentOf("00? 10? 01?")),
		"[conserve A + B] assumed constant [] inputs [] unsure [] partial": graphOf(t, nil, experimentOf("00 20 ?? 02")),
		// B would have to be a half in the third row.
		"[] constant [] inputs [] unsure [1] partial": graphOf(t, nil, experimentOf("00 20 1? 01")),
	} {
		set := invariant.OfData(t.Context(), g)
		got := fmt.Sprint(set.Lines())
		if len(set.Sums) > 0 && set.Sums[0].Assumed {
			got += " assumed"
		}
		got += fmt.Sprint(" constant ", set.Constant, " inputs ", set.Inputs, " unsure ", set.Unsure, map[bool]string{true: " whole", false: " partial"}[set.Partial == ""])
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// randomData moves molecules between species, and then forgets some levels.
func randomData(t *testing.T, seed uint64) *anr.Graph {
	random := rand.New(rand.NewPCG(seed, 2))
	names := letters(3 + random.IntN(3))
	var species []anr.Species
	for _, name := range names {
		species = append(species, anr.Species{Name: name, Capacity: 2})
	}
	var experiments []anr.Experiment
	var cells []*int
	for i := range 1 + random.IntN(2) {
		e, levels := anr.Experiment{Name: fmt.Sprint(i), Columns: names}, make([]int, len(names))
		for row := range 3 + random.IntN(2) {
			levels = slices.Clone(levels)
			for s := range levels {
				if row < 2 && random.IntN(2) == 0 {
					levels[s] = random.IntN(3)
				}
				cells = append(cells, &levels[s])
			}
			if from, to := random.IntN(len(names)), random.IntN(len(names)); row >= 2 {
				levels[from], levels[to] = max(levels[from]-1, 0), min(levels[to]+1, 2)
			}
			e.Rows = append(e.Rows, anr.Row{Levels: levels})
		}
		experiments = append(experiments, e)
	}
	for range random.IntN(4) {
		*cells[random.IntN(len(cells))] = anr.Unknown
	}
	return graphOf(t, species, experiments...)
}

// completions gives the changes of the responses for each permitted choice of the unknown levels.
func completions(g *anr.Graph) (all [][][]int) {
	var levels [][]int
	for _, state := range g.States {
		levels = append(levels, slices.Clone(state.Levels))
	}
	var choose func(cell int)
	choose = func(cell int) {
		if x, s := cell/len(g.Species), cell%len(g.Species); x < len(g.States) {
			for level := range g.Species[s].Capacity + 1 {
				if given := g.States[x].Levels[s]; given == level || given == anr.Unknown {
					levels[x][s] = level
					choose(cell + 1)
				}
			}
			return
		}
		for _, e := range g.Perturbations {
			for s := range g.Species {
				if min(g.States[e.From].Levels[s], g.States[e.To].Levels[s]) == anr.Unknown && levels[e.From][s] != levels[e.To][s] {
					return
				}
			}
		}
		var changes [][]int
		for _, e := range g.Responses {
			change := slices.Clone(levels[e.To])
			for s := range change {
				change[s] -= levels[e.From][s]
			}
			changes = append(changes, change)
		}
		all = append(all, changes)
	}
	choose(0)
	return all
}

func TestDataAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(1500) {
		g := randomData(t, seed)
		set, choices := invariant.OfData(t.Context(), g), completions(g)
		varies := func(s int) bool {
			return slices.ContainsFunc(choices, func(changes [][]int) bool {
				return !slices.EqualFunc(changes, choices[0], func(a, b []int) bool { return a[s] == b[s] })
			})
		}
		var sure []int
		blurred := false
		for s := range g.Species {
			constant, unsure := !varies(s) && soleSolution(choices[0], []int{s}) != nil, slices.Contains(set.Unsure, s)
			if constant != slices.Contains(set.Constant, s) || unsure && !varies(s) {
				t.Fatalf("seed %d: species %d in %+v", seed, s, set)
			}
			if blurred = blurred || varies(s); !unsure {
				sure = append(sure, s)
			}
		}
		got := written(t, set)
		if !slices.ContainsFunc(choices, func(changes [][]int) bool { return slices.Equal(got, bruteSums(changes, sure)) }) || blurred != (set.Partial != "") {
			t.Fatalf("seed %d: no choice of levels gives %q (%s) for %v", seed, set.Lines(), set.Partial, g.States)
		}
		for _, sum := range set.Sums {
			if sum.Assumed != slices.ContainsFunc(sum.Terms, func(term invariant.Term) bool { return varies(term.Species) }) {
				t.Fatalf("seed %d: %v has Assumed %v", seed, sum.Terms, sum.Assumed)
			}
			seen[fmt.Sprint("blurred ", blurred, ", assumed ", sum.Assumed)]++
		}
	}
	for _, kind := range []string{"blurred false, assumed false", "blurred true, assumed false", "blurred true, assumed true"} {
		if seen[kind] < 40 {
			t.Errorf("too few sums are %s: %v", kind, seen)
		}
	}
}
