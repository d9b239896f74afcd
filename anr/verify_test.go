package anr_test

import (
	"math/big"
	"strings"
	"testing"

	"anrkernel/anr"
)

func TestVerifyAcceptsWhatTheSolverFindsAndNoRepeats(t *testing.T) {
	t.Parallel()
	solved := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds/2; seed++ {
		r, ok := newTrial(tinyWith(seed, mixture(seed), ""))
		if !ok {
			continue
		}
		result, _ := r.solve(t, anr.Options{Limit: 20, MaxHidden: &r.mostHidden})
		if result == nil {
			continue
		}
		constraints, _ := anr.ParseConstraints(linesOf(r.lines...), r.names[:len(r.species)])
		if err := result.Verify(t.Context(), constraints); err != nil {
			t.Fatalf("seed %d:\n%s%v", seed, r.tiny, err)
		}
		if len(result.Networks) > 0 {
			solved++
			result.Networks, result.Count = append(result.Networks, result.Networks[0]), new(big.Int).Add(result.Count, big.NewInt(1))
			if err := result.Verify(t.Context(), constraints); err == nil || !strings.Contains(err.Error(), "are the same") {
				t.Fatalf("seed %d: a repeated network gave %v", seed, err)
			}
		}
	}
	if solved == 0 {
		t.Error("no case had a network")
	}
}
