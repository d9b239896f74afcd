package anr_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

func TestContradictionsNameAllTheirLines(t *testing.T) {
	for _, block := range []string{
		"require A -> B; forbid A -> B",
		"forbid A + * -> *; require 2 A + ? + * -> B needs C",
		"known A -> B needs C; forbid * -> * needs C",
		"require X -> A; forbid ? -> A",
		"known A -> B; conserve A + 2 B",
		"require A -> *; conserve A",
		"require A -> ?; conserve A + B",
		"require A -> * needs B; conserve A + B",
		"at most 1 reactant; require A + ? + * -> *",
		"known A -> 2 B; at most 1 product",
		"known A -> B; known A -> B needs C; at most 1 reaction",
		"require A -> *; at most 2 reactions; known C -> 0; require * -> A",
		"at most 0 reactions; require * -> *",
		"known A -> B needs C; allow catalyst X, ?",
		"forbid regulator C; require * -> * unless C",
		"allow catalyst A, ?; forbid regulator ?",
		"allow regulator A; forbid catalyst A; forbid inhibitor A",
		"allow 1 more change; allow 2 more changes",
		"allow 1 more hidden species; allow 0 more hidden species",
		"known A -> B; known A -> C; priority A -> * before A -> *",
		"require A -> *; require B -> *; priority A -> * before B -> *; priority B -> * before A -> *",
		"known A -> 0; known B -> 0; require C -> ?; priority A -> 0 before B -> 0; priority B -> * before C -> *; priority * -> ? before A -> 0",
	} {
		texts := strings.Split(block, "; ")
		_, err := anr.ParseConstraints(linesOf(append(texts, "hidden X", "only minimal")...), []string{"A", "B", "C"})
		refusal, is := errors.AsType[*anr.InputError](err)
		if !is || refusal.Place.Line != len(texts) || !strings.HasPrefix(refusal.Cause, "“"+texts[len(texts)-1]+"” contradicts") {
			t.Errorf("%s: got %v", block, err)
			continue
		}
		for i, text := range texts[:len(texts)-1] {
			if !strings.Contains(refusal.Cause, fmt.Sprintf("“%s” (line %d)", text, i+1)) {
				t.Errorf("%q does not name line %d", refusal, i+1)
			}
		}
	}
}

func TestNearContradictionsPass(t *testing.T) {
	for _, block := range []string{
		"require A -> *; forbid A -> B",
		"require A -> B; forbid A -> B needs C",
		"require A -> ?; conserve A + X",
		"known A -> B; known A -> B; require A -> *; at most 1 reaction; at most 2 reactions",
		"known A -> B needs C; allow catalyst X; allow regulator C; allow inhibitor A",
		"allow regulator A; forbid inhibitor A",
		"allow 1 more change; allow 1 more changes; allow 2 more hidden species",
		"priority A -> B before A -> C; priority A -> C before A -> B; known A -> B",
		"require A -> *; require * -> B; priority A -> * before * -> B; priority * -> B before A -> *",
	} {
		if _, err := anr.ParseConstraints(linesOf(strings.Split(block+"; hidden X", "; ")...), []string{"A", "B", "C"}); err != nil {
			t.Errorf("%s: %v", block, err)
		}
	}
}

// holdFor reports whether some order of the network meets the laws.
func (l *laws) holdFor(network []bruteReaction) bool {
	x := &extension{brute: &brute{laws: l}}
	var d draft
	for _, r := range network {
		d, _ = x.with(d, r)
	}
	return x.feasible(d, d.arcs) && !slices.ContainsFunc(network, func(r bruteReaction) bool { return !l.permits(r) }) &&
		!slices.ContainsFunc(l.some, func(m matcher) bool { return !slices.ContainsFunc(network, m) })
}

// addAbout adds a constraint whose patterns are close to the network's reactions.
func (c *tiny) addAbout(network []bruteReaction) {
	pattern := func() (string, matcher) {
		r := network[c.IntN(len(network))]
		for s := range r.change {
			if s >= len(c.names) || c.IntN(4) == 0 {
				r.change[s], r.arcs[s] = 0, 0
			}
		}
		return c.patternOf(r, false)
	}
	text, matches := pattern()
	switch r := network[c.IntN(len(network))]; c.IntN(12) {
	case 0, 1, 2:
		c.declare("require "+text, func(l *laws) { l.some = append(l.some, matches) })
	case 3, 4:
		c.restrict("forbid "+text, func(r bruteReaction) bool { return !matches(r) })
	case 5, 6:
		slower, isSlower := pattern()
		c.declare("priority "+text+" before "+slower, func(l *laws) { l.before = append(l.before, [2]matcher{matches, isSlower}) })
	case 7:
		if exact, _ := c.patternOf(r, true); r.change[len(c.names)] == 0 && r.change[len(c.names)+1] == 0 {
			c.lines = append(c.lines, "known "+exact)
		}
	case 8:
		c.addSum(c.IntN(len(c.names)), c.IntN(len(c.names)), int8(1+c.IntN(2)))
	case 9:
		c.addSize("reactants", -1, c.IntN(4))
	case 10:
		c.addSize("products", 1, c.IntN(4))
	default:
		c.declare(fmt.Sprintf("at most %d reactions", len(network)), func(l *laws) { l.mostReactions = new(len(network)) })
	}
}

// Constraints are drawn at random and kept if one network meets them all. None may then be refused.
func TestSatisfiableConstraintsAreNeverRefused(t *testing.T) {
	t.Parallel()
	refused := 0
	for seed := range *seeds {
		c := tinyWith(seed, []string{"suspected", "regulators"}, "")
		c.Rand = rand.New(rand.NewPCG(seed, 5))
		var network []bruteReaction
		for range 20 {
			r := c.sketch(true)
			r.change[len(c.names)], r.change[len(c.names)+1] = int8(c.IntN(3)-1)*int8(c.IntN(2)), int8(c.IntN(5)/4)
			if len(network) <= int(seed%3) && c.laws.permits(r) && !slices.Contains(network, r) {
				network = append(network, r)
			}
		}
		parse := func() error {
			_, err := anr.ParseConstraints(linesOf(c.lines...), c.names[:len(c.species)])
			return err
		}
		for i := 0; i < 40 && network != nil; i++ {
			lines, laws := c.lines, c.laws
			if c.addAbout(network); !c.laws.holdFor(network) {
				if i > 35 && parse() != nil {
					refused++
				}
				c.lines, c.laws = lines, laws
			}
		}
		if err := parse(); err != nil {
			t.Fatalf("seed %d: %v meets\n%s\nbut: %v", seed, network, strings.Join(c.lines, "\n"), err)
		}
	}
	if refused < int(*seeds/4) {
		t.Errorf("only %d of the constraints that were not kept make a contradiction", refused)
	}
}

func TestKnownReactionsMustFitTheSpecies(t *testing.T) {
	g := graphWith(t, []anr.Species{{Name: "A", Input: true}}, "x0 000 > x1 110 > x2 101")
	for line, want := range map[string]string{
		"known 0 -> B":           "consumes nothing",
		"known A + B -> C":       "changes A, which is an input",
		"known B -> 2 C":         "has 2 C, but C has levels 0..1; use a smaller amount, or declare C:0..2",
		"known B -> C needs 2 X": "has 2 X, but X has levels 0..1",
	} {
		_, err := anr.Reconstruct(t.Context(), g, anr.Options{Constraints: parseConstraints(t, g, "hidden X", line)})
		if _, is := errors.AsType[*anr.InputError](err); !is || !strings.HasPrefix(err.Error(), "line 2, column 1: “"+line+"” "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestConstraintsReadApartAreCheckedTogether(t *testing.T) {
	g := graphOf(t, "x0 00 > x1 10 > x2 01")
	constraints := slices.Concat(parseConstraints(t, g, "known A -> B"), parseConstraints(t, g, "conserve A"))
	if _, err := anr.Reconstruct(t.Context(), g, anr.Options{Constraints: constraints}); err == nil || !strings.Contains(err.Error(), "contradicts") {
		t.Errorf("got %v", err)
	}
}
