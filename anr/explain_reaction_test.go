package anr_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

// questionsFor draws patterns, and takes a reaction of the result by the names that it has there.
func questionsFor(c *tiny, seed uint64, r *anr.Result) map[string]func(anr.Network) bool {
	c.Rand = rand.New(rand.NewPCG(seed, 99))
	questions := map[string]func(anr.Network) bool{}
	for range 3 {
		text, matches := c.pattern()
		questions[text] = func(n anr.Network) bool { return slices.ContainsFunc(bruteReactions(n), matches) }
	}
	if n := r.Networks[c.IntN(len(r.Networks))]; len(n.Reactions) > 0 {
		i := c.IntN(len(n.Reactions))
		forms := (&brute{Graph: r.Graph, laws: &c.laws}).renamings(bruteReactions(n)[i:i+1], len(r.Hidden))
		questions[n.Reactions[i].Equation(r.Names())] = func(n anr.Network) bool {
			return slices.ContainsFunc(bruteReactions(n), func(other bruteReaction) bool {
				return slices.ContainsFunc(forms, func(form []bruteReaction) bool {
					for s, arc := range form[0].arcs {
						if arc != 0 && other.arcs[s] != arc {
							return false
						}
					}
					return form[0].change == other.change
				})
			})
		}
	}
	return questions
}

func TestPresenceAgreesWithTheNetworks(t *testing.T) {
	t.Parallel()
	seen := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*seeds/4; seed++ {
		c, v, e, ok := explained(t, seed, 2)
		if !ok || e.Result.Count.Sign() == 0 || e.Result.Count.Int64() > int64(len(e.Result.Networks)) {
			continue
		}
		r := e.Result
		for text, has := range questionsFor(c, seed, r) {
			p, err := e.Reaction(t.Context(), anr.Line{Text: text})
			if err != nil {
				t.Fatalf("seed %d, %s:\n%s%v", seed, text, c, err)
			}
			having := len(r.Networks) - len(slices.DeleteFunc(slices.Clone(r.Networks), has))
			some := having > 0 && having < len(r.Networks)
			if p.Networks.Int64() != int64(having) || p.AtLeast || some != (p.Reason == "" && p.Clash == nil) {
				t.Fatalf("seed %d:\n%s%s is in %d of %d, but got %+v", seed, c, text, having, len(r.Networks), p)
			}
			if wrong := checkCause(t, v, r, p, seen); wrong != "" {
				t.Fatalf("seed %d:\n%s%s: %s: %+v %+v", seed, c, text, wrong, p, p.Clash)
			}
		}
	}
	if t.Log(seen); min(seen["clash"], seen["price"], seen["simple"]) == 0 {
		t.Errorf("some kind of cause never occurs: %v", seen)
	}
}

// checkCause adds the opposite as a constraint, where a constraint can say it.
func checkCause(t *testing.T, v evidence, r *anr.Result, p *anr.Presence, seen map[string]int) (wrong string) {
	opposite := "forbid " + p.Pattern
	if p.Networks.Sign() == 0 {
		opposite = "require " + p.Pattern
	}
	if strings.Contains(p.Pattern, "h1") || strings.Contains(p.Pattern, "h2") || r.MoreHidden > 0 || p.Reason == "" && p.Clash == nil {
		return ""
	}
	solve := func(v evidence) *anr.Result {
		lines := slices.DeleteFunc(append(slices.Clone(v.lines), opposite), func(line string) bool { return strings.Contains(line, " more ") })
		constraints, err := anr.ParseConstraints(linesOf(lines...), r.Names()[:len(r.Graph.Species)])
		if err != nil {
			return nil // a contradiction
		}
		result := reconstruct(t, &v.graph, anr.Options{Constraints: constraints, Controls: v.controls, MaxHidden: new(len(r.Hidden)), Limit: 1, Threads: 1})
		if result.Count.Sign() == 0 {
			return nil
		}
		return result
	}
	switch other := solve(v); {
	case p.Clash != nil:
		if seen["clash"]++; other != nil || solve(v.only(p.Clash)) != nil {
			return "the clash has a network"
		}
		for _, part := range lessOne(p.Clash) {
			if p.Clash.Minimal && len(part.Sites) == len(p.Clash.Sites) && solve(v.only(part)) == nil {
				return fmt.Sprintf("%+v clashes too", *part)
			}
		}
	case !strings.HasPrefix(p.Reason, "Networks"):
		if seen["simple"]++; other != nil {
			return "there is a network all the same"
		}
	case other == nil:
		return "there is no such network"
	case strings.Contains(p.Reason, "instead"):
		if seen["price"]++; !strings.Contains(p.Reason, fmt.Sprint(other.Changes, " change")) && !strings.Contains(p.Reason, fmt.Sprint(other.Controls, " control")) {
			return fmt.Sprintf("the price is %d changes and %d arcs", other.Changes, other.Controls)
		}
	}
	return ""
}

func TestTraceFollowsTheData(t *testing.T) {
	t.Parallel()
	firings := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds/10; seed++ {
		c, _, e, ok := explained(t, seed, 2)
		if !ok || e.Result.Count.Sign() == 0 {
			continue
		}
		g, n := e.Result.Graph, e.Result.Networks[0]
		for _, path := range g.Experiments {
			moments, err := anr.Trace(g, n, path)
			var states []int
			for i, m := range moments {
				if m.State >= 0 {
					states = append(states, m.State)
				}
				if m.Fires < 0 {
					continue
				}
				firings++
				for s, change := range n.Reactions[m.Fires].Change {
					if moments[i+1].Levels[s] != m.Levels[s]+change {
						err = fmt.Errorf("moment %d does not lead to the next", i)
					}
				}
				for _, other := range m.Enabled {
					if other != m.Fires && !slices.Contains(n.Priorities, anr.Priority{Faster: m.Fires, Slower: other}) {
						err = fmt.Errorf("no priority decides moment %d", i)
					}
				}
			}
			if err != nil || !slices.Equal(states, path.States) {
				t.Fatalf("seed %d:\n%s%s: %+v: %v", seed, c, path.Name, moments, err)
			}
		}
	}
	if firings == 0 {
		t.Error("nothing fired")
	}
}
