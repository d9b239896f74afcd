package anr_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"anrkernel/anr"
)

var seeds = flag.Uint64("seeds", 4000, "the number of random graphs in each comparison with the brute force")

// tiny is a random graph with constraints, both as the solver and as the brute force take them.
type tiny struct {
	*rand.Rand
	species     []anr.Species
	names       []string
	experiments []anr.Experiment
	rows        []anr.Row
	lines       []string
	rules       []rule
}

func newTiny(seed uint64) *tiny {
	c := &tiny{Rand: rand.New(rand.NewPCG(seed, 3))}
	for s := range 1 + c.IntN(3) {
		c.names = append(c.names, string(rune('A'+s)))
		c.species = append(c.species, anr.Species{Name: c.names[s], Capacity: 1 + c.IntN(4)/3 + c.IntN(20)/19})
	}
	for responses := 1 + c.IntN(4); responses > 0 && len(c.rows) < 7 && len(c.experiments) < 4; {
		responses -= c.addExperiment(responses)
	}
	return c
}

// after gives a new state near another, or now and then one that was seen before.
func (c *tiny) after(row anr.Row, revisit, fall int) anr.Row {
	if len(c.rows) > 0 && c.IntN(100) < revisit {
		return c.rows[c.IntN(len(c.rows))]
	}
	next := anr.Row{State: fmt.Sprint("x", len(c.rows)), Levels: slices.Clone(row.Levels)}
	for s, species := range c.species {
		if c.IntN(2) == 0 {
			next.Levels[s] = c.IntN(species.Capacity + 1)
		}
	}
	if s := c.IntN(len(c.species)); c.IntN(100) < fall {
		next.Levels[s] = max(row.Levels[s]-1, 0)
	} else if fall == 0 {
		next.Levels[s] = (row.Levels[s] + 1) % (c.species[s].Capacity + 1)
	}
	c.rows = append(c.rows, next)
	return next
}

func (c *tiny) addExperiment(most int) (responses int) {
	before := c.after(anr.Row{Levels: make([]int, len(c.species))}, 75, 50)
	before.AtRest = c.IntN(8) == 0
	rows := []anr.Row{before, c.after(before, 3, 0)}
	for responses = min(most, (2+c.IntN(8))/3, max(9-len(c.rows), 0)); len(rows) < 2+responses; {
		rows = append(rows, c.after(rows[len(rows)-1], 5, 70))
	}
	c.experiments = append(c.experiments, anr.Experiment{Name: fmt.Sprint("e", len(c.experiments)), Columns: c.names, Rows: rows})
	return responses
}

// side writes one side of a pattern over the species with the given role, and tests for it.
func (c *tiny) side(roles []int, sign int) (string, func(vector) bool) {
	var terms []string
	wanted := make([]int, len(roles))
	for s, role := range roles {
		if role == sign {
			wanted[s] = 1 + c.IntN(c.species[s].Capacity)*c.IntN(2)
			terms = append(terms, strings.TrimPrefix(fmt.Sprint(wanted[s], " ", c.names[s]), "1 "))
		}
	}
	hidden, more := c.IntN(8)/5+c.IntN(12)/11, c.IntN(3) > 0
	if terms = append(terms, slices.Repeat([]string{"?"}, hidden)...); more {
		terms = append(terms, "*")
	}
	if len(terms) == 0 {
		terms = []string{"0"}
	}
	return strings.Join(terms, " + "), func(r vector) bool {
		hiddenHere := 0
		for s, change := range r {
			amount := max(change*sign, 0)
			if s >= len(wanted) {
				hiddenHere += amount
			} else if amount < wanted[s] || !more && amount > wanted[s] {
				return false
			}
		}
		return hiddenHere == hidden || more && hiddenHere > hidden
	}
}

func (c *tiny) addConstraint() {
	roles := make([]int, len(c.species))
	for s := range roles {
		roles[s] = []int{-1, -1, 0, 0, 0, 1}[c.IntN(6)]
	}
	if c.IntN(8) == 0 {
		a, b, weight := c.IntN(len(roles)), c.IntN(len(roles)), 1+c.IntN(2)
		c.lines = append(c.lines, fmt.Sprintf("conserve %s + %d %s", c.names[a], weight, c.names[b]))
		c.rules = append(c.rules, func(network []vector) bool {
			return !slices.ContainsFunc(network, func(r vector) bool { return r[a]+weight*r[b] != 0 })
		})
		return
	}
	reactants, takes := c.side(roles, -1)
	products, gives := c.side(roles, 1)
	keyword := []string{"require", "forbid"}[c.IntN(2)]
	c.lines = append(c.lines, keyword+" "+reactants+" -> "+products)
	c.rules = append(c.rules, func(network []vector) bool {
		return slices.ContainsFunc(network, func(r vector) bool { return takes(r) && gives(r) }) == (keyword == "require")
	})
}

func (c *tiny) build(t *testing.T) (*anr.Graph, anr.Options) {
	t.Helper()
	g, err := anr.NewGraph(c.species, c.experiments)
	if err != nil {
		t.Fatal(err)
	}
	return g, anr.Options{Constraints: parseConstraints(t, g, c.lines...)}
}

func (c *tiny) String() string {
	var text strings.Builder
	fmt.Fprintln(&text, c.species, strings.Join(c.lines, "; "))
	for _, e := range c.experiments {
		for _, row := range e.Rows {
			fmt.Fprint(&text, row.State, row.Levels, map[bool]string{true: "(at rest)"}[row.AtRest], " ")
		}
		text.WriteString("\n")
	}
	return text.String()
}

func TestAgreesWithBruteForce(t *testing.T) {
	for name, constraints := range map[string]int{"unconstrained": 0, "constrained": 2} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			seen := map[string]int{}
			for seed := range *seeds {
				c := newTiny(seed)
				for range min(constraints, 1+c.IntN(2)) {
					c.addConstraint()
				}
				g, options := c.build(t)
				options.MaxHidden = new(2)
				if len(g.States) <= 4 {
					options.MaxHidden = new(3)
				}
				result := reconstruct(t, g, options)
				if wrong := disagreement(result, bruteForce(g, c.rules, *options.MaxHidden)); wrong != "" {
					t.Fatalf("seed %d:\n%s%s", seed, c, wrong)
				}
				seen[fmt.Sprint(result.Outcome, len(result.Hidden))]++
			}
			t.Log(seen)
			for _, kind := range []string{"solved0", "solved1", "solved2", "unexplainable0", "needs-more-hidden0"} {
				if seen[kind] < int(*seeds/400) {
					t.Errorf("too few graphs are %s: %v", kind, seen)
				}
			}
		})
	}
}

// With no bound on the hidden species, the search must end in networks or in a proof.
func TestUnboundedSearchEndsWithAnAnswer(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		c := newTiny(seed)
		g, options := c.build(t)
		options.Limit = 1
		if result := reconstruct(t, g, options); result.Outcome != anr.Solved && result.Outcome != anr.Unexplainable {
			t.Errorf("seed %d: %s: %s\n%s", seed, result.Outcome, result.Reason, c)
		}
	}
}
