package predict

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"anrkernel/anr"
)

func TestOutcomeIsWhatTheMeasuredSpeciesShow(t *testing.T) {
	// A state is two digits: a measured level and a hidden one.
	for want, states := range map[string][]int{
		"[[1] [0]] false 0":    {10, 11, 1, 0},
		"[[2] [1]] false 0":    {20, 10, 11, 10},
		"[[0] [1]] true 0":     {0, 10, 1, 11, 0},
		"[[1] [0]] true 0":     {11, 0, 10, 0},
		"[[2] [0] [1]] true 1": {20, 0, 10, 1, 0},
	} {
		var b anr.Branch
		for _, x := range states {
			b.States = append(b.States, []int{x / 10, x % 10})
		}
		if loop := slices.Index(states, states[len(states)-1]); loop < len(states)-1 {
			b.Ending, b.Loop = anr.Cycles, loop
		}
		if o := outcomeOf(b, 1); fmt.Sprint(o.States, o.Oscillates, o.Loop) != want {
			t.Errorf("%v gives %+v, want %s", states, o, want)
		}
	}
}

func TestSampleIsEvenAndRepeatable(t *testing.T) {
	var drawn [10]int
	for seed := range int64(2000) {
		ranks := drawRanks(big.NewInt(10), 3, seed)
		if ranks[0].Cmp(ranks[1]) >= 0 || ranks[1].Cmp(ranks[2]) >= 0 {
			t.Fatalf("%v are not three different ranks in order", ranks)
		}
		for _, rank := range ranks {
			drawn[rank.Int64()]++
		}
	}
	if slices.Min(drawn[:]) < 520 || slices.Max(drawn[:]) > 680 {
		t.Errorf("uneven: %v", drawn)
	}
	huge := new(big.Int).Lsh(big.NewInt(1), 100)
	if a, b := drawRanks(huge, 20, 1), drawRanks(huge, 20, 1); fmt.Sprint(a) != fmt.Sprint(b) || a[19].BitLen() < 99 {
		t.Errorf("got %v and %v", a, b)
	}
}

// decays has two networks: the first species decays alone, or with the second. So do the others, alone,
// and nothing orders these.
func decays(t *testing.T, species int) *Panel {
	var experiments []anr.Experiment
	var names []string
	for s := range species {
		names = append(names, fmt.Sprint("s", s))
	}
	for s := 1; s < species; s++ {
		none, some := make([]int, species), make([]int, species)
		if some[s] = 1; s == 1 {
			some[0] = 1
		}
		experiments = append(experiments, anr.Experiment{Name: names[s], Columns: names, Rows: []anr.Row{{Levels: none}, {Levels: some}, {Levels: none}}})
	}
	g, err := anr.NewGraph(nil, experiments)
	if err != nil {
		t.Fatal(err)
	}
	res, err := anr.Reconstruct(t.Context(), g, anr.Options{})
	if err != nil {
		t.Fatal(err)
	}
	panel, err := NewPanel(t.Context(), res, nil, 10, 1)
	if err != nil || len(panel.Networks) != 2 {
		t.Fatal(err, res.Count)
	}
	return panel
}

func TestTooManyBranchesRuleNothingOut(t *testing.T) {
	trial := anr.Trial{Changes: []anr.Setting{{Species: 0, Level: 1}}}
	for s := 2; s < 7; s++ {
		trial.Changes = append(trial.Changes, anr.Setting{Species: s, Level: 1})
	}
	// One network has 5! orders, and the other 6!.
	p, err := decays(t, 7).Predict(t.Context(), trial)
	if err != nil {
		t.Fatal(err)
	}
	if s := p.score(t.Context(), 2); !slices.Equal(p.Undecided, []int{1}) || s.Sure+s.SureIfSeen != 0 {
		t.Errorf("undecided %v, %+v", p.Undecided, s)
	}
}

func TestCostsChangeTheRankingAndStopEndsIt(t *testing.T) {
	panel := decays(t, 2)
	for dear := range 2 {
		lab := Lab{Levers: []Lever{{Setting: anr.Setting{Species: 0, Level: 1}}, {Setting: anr.Setting{Species: 1, Level: 1}}}}
		lab.Levers[dear].Cost = 1
		advice, err := panel.Suggest(t.Context(), lab)
		if err != nil || advice.Ranking[0].Sure != 1 || advice.Ranking[0].Changes[0].Species == dear || len(advice.Alike) > 0 {
			t.Errorf("%+v, %v", advice, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := panel.Suggest(ctx, Lab{Levers: UsualLevers(panel.Result.Graph)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
