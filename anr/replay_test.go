package anr_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

func TestReplay(t *testing.T) {
	g := load(t, "physarum.csv")
	good := reconstruct(t, g, anr.Options{}).Networks[0]
	if firings, err := anr.Replay(g, good); err != nil || !reflect.DeepEqual(firings, [][]int{{0}, {1}, {2}, {3}, {4}, {2}}) {
		t.Errorf("got %v, %v", firings, err)
	}
	reaction := func(change ...int) anr.Reaction { return anr.Reaction{Change: change} }
	for want, spoil := range map[string]func(n *anr.Network){
		"between x5 and x0 reactions 4 and 5 are both enabled": func(n *anr.Network) { n.Priorities = slices.Delete(n.Priorities, 1, 2) },
		"between x2 and x3 no reaction is enabled":             func(n *anr.Network) { n.Reactions[1] = reaction(-1, -1, 0, 0, 0) },
		"between x1 and x2 reaction 1 fires and leads":         func(n *anr.Network) { n.Reactions[0] = reaction(-1, 0, 1, 1, 0) },
		"before itself":                     func(n *anr.Network) { n.Priorities = append(n.Priorities, anr.Priority{Faster: 2, Slower: 3}) },
		"does not have":                     func(n *anr.Network) { n.Priorities[0].Slower = 5 },
		"reaction 6 is enabled in x4":       func(n *anr.Network) { n.Reactions = append(n.Reactions, reaction(0, 0, -1, 0, 0)) },
		"reaction 6 never fires":            func(n *anr.Network) { n.Reactions = append(n.Reactions, reaction(-1, -1, 0, 0, 0)) },
		"reaction 3 consumes nothing":       func(n *anr.Network) { n.Reactions[2] = reaction(0, 0, 1, 0, 0) },
		"reaction 3 has 1 entries":          func(n *anr.Network) { n.Reactions[2] = reaction(-1) },
		"x0 to x1 changes a hidden species": func(n *anr.Network) { n.HiddenLevels[1] = []int{0, 1} },
		"needs a level of 0 or 1":           func(n *anr.Network) { n.HiddenLevels[4] = []int{0, 2} },
	} {
		n := anr.Network{Reactions: slices.Clone(good.Reactions), Priorities: slices.Clone(good.Priorities), HiddenLevels: slices.Clone(good.HiddenLevels)}
		spoil(&n)
		if _, err := anr.Replay(g, n); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
