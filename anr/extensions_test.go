package anr_test

import (
	"strings"
	"testing"

	"anrkernel/anr"
)

func TestEachFeatureAgreesWithBruteForce(t *testing.T) {
	for _, f := range features() {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			compare(t, *seeds, func(uint64) []string { return []string{f.name, f.needs} }, []string{f.name}, int(*seeds/100))
		})
	}
}

func TestMixedFeaturesAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	var all []string
	for _, f := range features() {
		all = append(all, f.name)
	}
	compare(t, 3**seeds, mixture, all, int(*seeds/200))
}

// With features the proof that nothing fits can fail. The search must then give up by itself and say
// so. That takes a second or two, so only a few of the graphs that it may happen to are followed.
func TestUnboundedSearchEndsWithAnyFeatures(t *testing.T) {
	t.Parallel()
	seen, long := map[anr.Outcome]int{}, *seeds/500
	for seed := *firstSeed; seed < *firstSeed+*seeds/2; seed++ {
		r, ok := newTrial(tinyWith(seed, mixture(seed), ""))
		if !ok {
			continue
		}
		result, err := r.solve(t, anr.Options{Limit: 1, MaxHidden: &r.mostHidden})
		if result != nil && result.Outcome == anr.NeedsMoreHidden {
			if long == 0 {
				continue
			}
			long--
		}
		if result != nil {
			result, err = r.solve(t, anr.Options{Limit: 1})
		}
		if err != nil {
			t.Fatalf("seed %d:\n%s%v", seed, r.tiny, err)
		}
		if result == nil {
			continue
		}
		var right bool
		switch seen[result.Outcome]++; {
		case r.want.networks != nil:
			right = result.Outcome == anr.Solved && result.Count.Int64() == int64(len(r.want.networks))
		case result.Outcome == anr.Solved:
			right = len(result.Hidden)-r.laws.moreHidden > r.mostHidden
		case result.Outcome == anr.Stopped:
			right = result.LeastHidden > r.mostHidden && (result.Count.Sign() > 0 || strings.Contains(result.Reason, "hidden species"))
		default:
			right = result.Outcome == anr.Unexplainable
		}
		if !right {
			t.Errorf("seed %d:\n%s%s with %d hidden and %s networks: %s", seed, r.tiny, result.Outcome, len(result.Hidden), result.Count, result.Reason)
		}
	}
	if t.Log(seen); min(seen[anr.Solved], seen[anr.Unexplainable]) < int(*seeds/10) {
		t.Errorf("too few searches end in an answer: %v", seen)
	}
}

func TestBoundOnHiddenSpeciesCapsTheAllowance(t *testing.T) {
	g := graphOf(t, "x0 00 > x1 10 > x2 01")
	result := reconstruct(t, g, anr.Options{MaxHidden: new(1), Constraints: parseConstraints(t, g, "allow 3 more hidden species")})
	if len(result.Hidden) != 1 || result.MoreHidden != 1 {
		t.Errorf("got %v, of which %d are allowed beyond the fewest", result.Hidden, result.MoreHidden)
	}
}
