package anr_test

import (
	"fmt"
	"slices"
	"testing"

	"anrkernel/anr"
	"anrkernel/anr/predict"
)

// recorded writes the states of an outcome as an experiment.
func recorded(g *anr.Graph, trial anr.Trial, states [][]int) anr.Experiment {
	from := g.States[trial.From]
	e := anr.Experiment{Name: "new", Columns: (&anr.Result{Graph: g}).Names(), Rows: []anr.Row{{State: from.Name, Levels: from.Levels}}}
	for _, levels := range states {
		e.Rows = append(e.Rows, anr.Row{Levels: levels})
	}
	for _, s := range trial.Start(g).Held {
		e.Held = append(e.Held, g.Species[s].Name)
	}
	return e
}

// Without hidden species, the survivors of an outcome are just the networks that a new reconstruction
// keeps. Its ends alone leave no fewer, and the ranking promises the worst of these.
func TestSuggestionsRuleOutWhatTheyPromise(t *testing.T) {
	t.Parallel()
	outcomes, promises := 0, 0
	for seed := range 2 * *seeds {
		c := newTiny(seed)
		g, err := anr.NewGraph(c.species, c.experiments)
		if err != nil {
			t.Fatal(err)
		}
		options := anr.Options{MaxHidden: new(0), Threads: 1}
		result := reconstruct(t, g, options)
		if len(result.Networks) < 2 || len(result.Networks) > 50 {
			continue
		}
		panel, err := predict.NewPanel(t.Context(), result, nil, 50, 1)
		if err != nil {
			t.Fatal(err)
		}
		levers := append(predict.UsualLevers(g), predict.Lever{Setting: anr.Setting{Held: true}})
		advice, err := panel.Suggest(t.Context(), predict.Lab{Levers: levers})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.IsSortedFunc(advice.Ranking, func(a, b predict.Suggestion) int { return b.Sure - a.Sure }) {
			t.Fatalf("seed %d: %+v is out of order", seed, advice.Ranking)
		}
		for _, s := range advice.Ranking[:min(len(advice.Ranking), 3)] {
			prediction, err := panel.Predict(t.Context(), s.Trial)
			if err != nil {
				t.Fatal(err)
			}
			_, ifSeen := prediction.Survivors(t.Context())
			mostLeft, mostLeftIfSeen := 0, 0
			for i, o := range prediction.Outcomes {
				var sameEnds []int
				for _, other := range prediction.Outcomes {
					if o.Oscillates == other.Oscillates && (o.Oscillates || slices.Equal(o.States[len(o.States)-1], other.States[len(other.States)-1])) {
						sameEnds = append(sameEnds, other.Networks...)
					}
				}
				slices.Sort(sameEnds)
				if mostLeft, mostLeftIfSeen = max(mostLeft, len(slices.Compact(sameEnds))), max(mostLeftIfSeen, len(ifSeen[i])); o.Oscillates {
					continue
				}
				longer, err := anr.NewGraph(g.Species, append(slices.Clone(c.experiments), recorded(g, s.Trial, o.States)))
				if err != nil {
					t.Fatal(err)
				}
				after, kept := reconstruct(t, longer, options), []int(nil)
				for n, old := range panel.Networks {
					if slices.ContainsFunc(after.Networks, func(n anr.Network) bool { return canonical(vectorsOf(n), 0) == canonical(vectorsOf(old), 0) }) {
						kept = append(kept, n)
					}
				}
				if outcomes++; !slices.Equal(kept, ifSeen[i]) {
					t.Fatalf("seed %d:\n%s%+v with outcome %v leaves %v, not %v", seed, c, s.Trial, o.States, kept, ifSeen[i])
				}
			}
			if got, want := fmt.Sprint(s.Sure, s.SureIfSeen), fmt.Sprint(len(panel.Networks)-mostLeft, len(panel.Networks)-mostLeftIfSeen); got != want {
				t.Fatalf("seed %d:\n%s%+v is sure of %s, not %s", seed, c, s.Trial, want, got)
			}
			promises += min(s.Sure, 1)
		}
	}
	if t.Log(outcomes, promises); min(outcomes, promises) < int(*seeds/50) {
		t.Errorf("only %d outcomes and %d promises were checked", outcomes, promises)
	}
}
