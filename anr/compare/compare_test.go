package compare

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"anrkernel/anr"
)

// randomNet has one measured species and three anonymous ones.
func randomNet(random *rand.Rand) Net {
	n := Net{Hidden: 3, Anonymous: 3}
	for s := range 4 {
		n.Species = append(n.Species, anr.Species{Name: fmt.Sprint("s", s), Capacity: 1})
	}
	for seen := map[string]bool{}; len(n.Reactions) < 6; {
		r := anr.Reaction{Change: make([]int, 4)}
		for s := range r.Change {
			if r.Change[s] = random.IntN(3) - 1; r.Change[s] == 0 && random.IntN(6) == 0 {
				r.Controls = append(r.Controls, anr.Control{Species: s, Level: 1, Inhibitor: random.IntN(2) == 0})
			}
		}
		if !seen[fmt.Sprint(r)] {
			seen[fmt.Sprint(r)], n.Reactions = true, append(n.Reactions, r)
		}
	}
	return n
}

// turned moves species s to to[s], upside down if it has a bit in flips.
func turned(n Net, to []int, flips int) Net {
	out := n
	out.Reactions = nil
	for _, r := range n.Reactions {
		moved := anr.Reaction{Change: make([]int, 4)}
		for s, change := range r.Change {
			moved.Change[to[s]] = change * (1 - 2*(flips>>s&1))
		}
		for _, c := range r.Controls {
			moved.Controls = append(moved.Controls, anr.Control{Species: to[c.Species], Level: 1, Inhibitor: c.Inhibitor != (flips>>c.Species&1 == 1)})
		}
		slices.SortFunc(moved.Controls, func(a, b anr.Control) int { return a.Species - b.Species })
		out.Reactions = append(out.Reactions, moved)
	}
	return out
}

func TestFindsTheBestRenamingAndMirror(t *testing.T) {
	renamings := [][]int{{0, 1, 2, 3}, {0, 1, 3, 2}, {0, 2, 1, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {0, 3, 2, 1}}
	mirrors := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		a, b := randomNet(random), randomNet(random)
		if seed%2 == 0 {
			b = turned(a, renamings[random.IntN(6)], 2*random.IntN(8))
		}
		plain, flipped := 0, 0
		for _, to := range renamings {
			for flips := 0; flips < 16; flips += 2 {
				shared := 0
				for _, r := range turned(b, to, flips).Reactions {
					if slices.ContainsFunc(a.Reactions, func(other anr.Reaction) bool { return fmt.Sprint(r) == fmt.Sprint(other) }) {
						shared++
					}
				}
				if flipped = max(flipped, shared); flips == 0 {
					plain = max(plain, shared)
				}
			}
		}
		c, err := Networks(t.Context(), a, b)
		if err != nil {
			t.Fatal(err)
		}
		if c.Mirrors() != (flipped == 6 && plain < 6) || !c.Mirrors() && c.Shared() != plain || max(c.Shared(), c.SharedIfMirrored) != flipped {
			t.Fatalf("seed %d: %+v; want %d shared, and %d if mirrored", seed, c, plain, flipped)
		}
		if c.Mirrors() {
			mirrors++
		}
	}
	if mirrors < 100 {
		t.Errorf("only %d mirror images", mirrors)
	}
}

func TestHiddenSpeciesMatchesOneThatTheOtherNames(t *testing.T) {
	species := func(names ...string) (all []anr.Species) {
		for _, name := range names {
			all = append(all, anr.Species{Name: name, Capacity: 1})
		}
		return all
	}
	found := Net{Species: species("fr", "h1"), Hidden: 1, Anonymous: 1, Reactions: []anr.Reaction{{Change: []int{-1, 1}}}}
	typed := Net{Species: species("h1", "Pfr", "fr"), Reactions: []anr.Reaction{{Change: []int{-1, 0, 0}}, {Change: []int{0, 1, -1}}}}
	for want, pair := range map[string][2]Net{"[-1 1 0] [-1 0]": {found, typed}, "[2 1] [1]": {typed, found}} {
		if c, err := Networks(t.Context(), pair[0], pair[1]); err != nil || fmt.Sprint(c.Species, c.Reactions) != want {
			t.Errorf("got %+v, %v; want %s", c, err, want)
		}
	}
}
