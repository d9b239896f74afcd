package anr_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"anrkernel/anr"
)

func TestUnexplainableDataGetAReason(t *testing.T) {
	for _, c := range []struct {
		want                     string
		experiments, constraints []string
	}{
		{"x1 has two different responses", []string{"x0 00 > x1 11 > x2 01", "x0 00 > x1 11 > x3 00"}, nil},
		{"from x1 to x2 could also fire in x0", []string{"x0! 100 > x1 101 > x2 011"}, nil},
		{"from x1 to x0 uses nothing up", []string{"x0 1 > x1 0 > x0 1"}, nil},
		{"from x1 to x2 and from x3 to x4 would have to begin", []string{"x0 00 > x1 11 > x2 01", "x0 00 > x3 11 > x4 10"}, nil},
		{"would have to begin", []string{"x0 0 > x1 1 > x2 0 > x0 0", "x0! 0 > x3 1 > x4 0"}, nil},
		{"would have to begin", []string{"x0 0 > x1 1 > x2 1 > x1 1", "x1 1 > x3 1 > x4 0"}, nil},
		{"no reactions that could drive the response from x1 to x2", []string{"x0 00 > x1 10 > x2 01"}, []string{"forbid * -> B + *"}},
		{"no reactions that could drive the response from x1 to x2", []string{"x0 00 > x1 10 > x2 01"}, []string{"conserve A + 2 B"}},
		{`meets the constraint "require B -> A"`, []string{"x0 00 > x1 10 > x2 01"}, []string{"require A -> *", "require B -> A"}},
	} {
		g := graphOf(t, c.experiments...)
		result := reconstruct(t, g, anr.Options{Constraints: parseConstraints(t, g, c.constraints...)})
		if result.Outcome != anr.Unexplainable || !result.Complete() || !strings.Contains(result.Reason, c.want) {
			t.Errorf("%v: %s: %s", c.experiments, result.Outcome, result.Reason)
		}
	}
}

func TestSearchEndsWhereNoProofIsKnown(t *testing.T) {
	g := graphOf(t, "x0 0 > x1 2 > x2 1")
	result := reconstruct(t, g, anr.Options{Constraints: parseConstraints(t, g, "require A -> 0", "require * -> ? + *", "forbid ? + * -> *", "forbid * -> ? + ? + *")})
	if result.Complete() || result.LeastHidden < 4 || len(result.Networks) > 0 || !strings.Contains(result.Reason, "hidden species") {
		t.Errorf("%s with at least %d hidden: %s", result.Outcome, result.LeastHidden, result.Reason)
	}
}

func TestHiddenBound(t *testing.T) {
	result := reconstruct(t, load(t, "physarum.lp"), anr.Options{MaxHidden: new(1)})
	if result.Outcome != anr.NeedsMoreHidden || result.LeastHidden != 2 || result.Count.Sign() != 0 {
		t.Errorf("got %+v", result)
	}
}

func TestHiddenNamesAvoidMeasuredOnes(t *testing.T) {
	g := graphOf(t, "x0 0 > x1 0 > x2 1")
	g.Species[0].Name = "h1"
	if result := reconstruct(t, g, anr.Options{}); strings.Join(result.Names(), " ") != "h1 h2" {
		t.Errorf("got %v", result.Names())
	}
}

// Wherever a search is stopped, it says so, and what it claims is true.
func TestStoppedSearchIsPartialAndSound(t *testing.T) {
	g := load(t, "paper/paper-04.lp")
	whole := reconstruct(t, g, anr.Options{})
	optimal := map[string]bool{}
	for _, n := range whole.Networks {
		optimal[canonical(vectorsOf(n), 2)] = true
	}
	withNetworks := 0
	for stopAt := 1; ; stopAt++ {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		result, err := anr.Reconstruct(ctx, g, anr.Options{Progress: func(anr.Progress) {
			if reports++; reports == stopAt {
				cancel()
			}
		}})
		if cancel(); err != nil {
			t.Fatal(err)
		}
		if result.Complete() {
			if result.Count.Cmp(whole.Count) != 0 || len(result.Networks) != len(whole.Networks) {
				t.Errorf("stop %d: complete with %s networks", stopAt, result.Count)
			}
			break
		}
		if result.Reason != "The search was interrupted." || result.LeastHidden > 2 || result.LeastChanges > whole.Changes {
			t.Errorf("stop %d: %+v", stopAt, result)
		}
		for _, n := range result.Networks {
			if len(result.Hidden) == 2 && result.Changes == whole.Changes && !optimal[canonical(vectorsOf(n), 2)] {
				t.Errorf("stop %d: a network that the whole search lacks", stopAt)
			}
		}
		withNetworks += min(len(result.Networks), 1)
	}
	if withNetworks < 5 {
		t.Errorf("only %d stopped searches kept a network", withNetworks)
	}
}

func TestDeadline(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	result, err := anr.Reconstruct(ctx, load(t, "physarum.lp"), anr.Options{})
	if err != nil || result.Complete() || result.Reason != "The time ran out." || result.LeastHidden != 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestTooWideResponseIsRefused(t *testing.T) {
	none, all := strings.Repeat("0", 24), strings.Repeat("1", 24)
	_, err := anr.Reconstruct(t.Context(), graphOf(t, "x0 "+none+" > x1 "+all+" > x2 "+none), anr.Options{})
	if _, is := errors.AsType[*anr.InputError](err); !is || !strings.Contains(err.Error(), "from x1 to x2, in which 24 species change; add a time point") {
		t.Errorf("got %v", err)
	}
}

func TestEndlessListIsCutAndSaysSo(t *testing.T) {
	result := reconstruct(t, load(t, "many/modules-40.lp"), anr.Options{})
	if result.Complete() || len(result.Networks) != 1000 || !strings.Contains(result.Reason, "set a limit") {
		t.Errorf("%s with %d listed: %s", result.Outcome, len(result.Networks), result.Reason)
	}
}

func TestMemoryBudgetStopsTheSearch(t *testing.T) {
	none, all := strings.Repeat("0", 17), strings.Repeat("1", 17)
	runtime.GC()
	result := reconstruct(t, graphOf(t, "x0 "+none+" > x1 "+all+" > x2 "+none), anr.Options{Limit: 1, Memory: 10 << 20})
	if result.Complete() || !strings.Contains(result.Reason, "memory budget") {
		t.Errorf("%s: %s", result.Outcome, result.Reason)
	}
}

// Each state at rest differs from x1 in another species, so one arc cannot do, and two can.
func TestTooFewArcsBlameNoSingleState(t *testing.T) {
	g := graphOf(t, "x0! 100 > x1 111 > x2 011", "x0 100 > x3 110", "x0 100 > x4 101")
	if result := reconstruct(t, g, anr.Options{Controls: 1}); result.Outcome != anr.Unexplainable || !strings.Contains(result.Reason, "in all of them") {
		t.Errorf("%s: %s", result.Outcome, result.Reason)
	}
	if result := reconstruct(t, g, anr.Options{Controls: 2}); result.Count.Int64() != 1 || result.Controls != 2 {
		t.Errorf("%s networks with %d arcs", result.Count, result.Controls)
	}
}
