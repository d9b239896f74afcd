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

func TestReplayExtensions(t *testing.T) {
	// C turns A into B unless D is there. Nothing makes the switch E, and F is an input.
	g := graphWith(t, []anr.Species{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D", Capacity: 2}, {Name: "E", Switch: true}, {Name: "F", Input: true}},
		"x0! 100100 > x1 1?1100 > x2 ?11100", "x0 100100 > x3 101200", "x0 100100 > x4 101100 holding B", "x0 100100 > x5 100101 > x6 100111")
	network := func() anr.Network {
		return anr.Network{
			Reactions: []anr.Reaction{
				{Change: []int{-1, 1, 0, 0, 0, 0}, Controls: []anr.Control{{Species: 2, Level: 1}, {Species: 3, Level: 2, Inhibitor: true}}},
				{Change: []int{0, 0, 0, 0, 1, 0}, Controls: []anr.Control{{Species: 5, Level: 1}}},
				{Change: []int{0, -1, 0, 0, -1, 0}},
			},
			Inferred: []anr.Inferred{{State: 1, Species: 1, Level: 0}, {State: 2, Species: 0, Level: 0}},
		}
	}
	known := network().Reactions[2]
	if firings, err := anr.Replay(g, network(), known); err != nil || !reflect.DeepEqual(firings, [][]int{{0}, {1}}) {
		t.Errorf("got %v, %v", firings, err)
	}
	for want, spoil := range map[string]func(n *anr.Network){
		"reaction 1 is enabled in x0":              func(n *anr.Network) { n.Reactions[0].Controls = n.Reactions[0].Controls[1:] },
		"reaction 1 is enabled in x3":              func(n *anr.Network) { n.Reactions[0].Controls = n.Reactions[0].Controls[:1] },
		"reaction 1 is enabled in x4":              func(n *anr.Network) { n.Reactions[0].Change[1] = 0 },
		"between x1 and x2 no reaction is enabled": func(n *anr.Network) { n.Reactions[0].Controls[1].Level = 1 },
		"level 3, which is out of range":           func(n *anr.Network) { n.Reactions[0].Controls[1].Level = 3 },
		"at most one for each":                     func(n *anr.Network) { n.Reactions[0].Controls[1].Species = 2 },
		"arc on a species that it changes":         func(n *anr.Network) { n.Reactions[0].Controls[0].Species = 0 },
		"reaction 2 changes the input F":           func(n *anr.Network) { n.Reactions[1] = anr.Reaction{Change: []int{0, 0, 0, 0, 1, -1}} },
		"reaction 3 never fires":                   func(n *anr.Network) { n.Reactions[2].Controls = []anr.Control{{Species: 0, Level: 1}} },
		"from x0 to x1 changes B":                  func(n *anr.Network) { n.Inferred[0].Level = 1 },
		"reaction 1 fires and leads elsewhere":     func(n *anr.Network) { n.Inferred[1].Level = 1 },
		"A in x2 cannot have level 2":              func(n *anr.Network) { n.Inferred[1].Level = 2 },
		"A in x2 is unknown":                       func(n *anr.Network) { n.Inferred = n.Inferred[:1] },
		"A in x3 is inferred, but has a level":     func(n *anr.Network) { n.Inferred[1].State = 3 },
		"that the graph does not have":             func(n *anr.Network) { n.Inferred[1].State = 7 },
	} {
		n := network()
		spoil(&n)
		if _, err := anr.Replay(g, n, known); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkReplay(b *testing.B) {
	g := load(b, "large/large-06.lp")
	n := reconstruct(b, g, anr.Options{Limit: 1}).Networks[0]
	for b.Loop() {
		if _, err := anr.Replay(g, n); err != nil {
			b.Fatal(err)
		}
	}
}
