package anr

import (
	"fmt"
	"slices"

	"anrkernel/internal/phrase"
)

// Condition is a rule of the method that data can break, named by the paper's numeral.
type Condition string

// The conditions that [Graph.Check] tests.
const (
	// OneResponse: no state has two outgoing response edges. Hidden species cannot mend this.
	OneResponse Condition = "I"
	// SameOutcome: states with equal levels lead to terminal states with equal levels.
	SameOutcome Condition = "II"
	// SomethingFalls: on every response edge some species falls.
	SomethingFalls Condition = "III"
	// StaysAtRest: no responding state has the levels of a terminal state.
	StaysAtRest Condition = "VII"
)

// Violation is one place where the measured species alone cannot explain the data.
type Violation struct {
	Condition Condition
	// States are the states at fault, as indices of [Graph.States].
	States []int
	// Responses are the response edges at fault, if any.
	Responses []Edge
	// Explanation is a sentence for the user that names the states.
	Explanation string
}

// Check lists the violations of the validity conditions, in the order I, II, III, VII.
func (g *Graph) Check() []Violation {
	leaving := make([][]Edge, len(g.States))
	for _, e := range g.Responses {
		leaving[e.From] = append(leaving[e.From], e)
	}
	twins := g.twins()
	return slices.Concat(g.forks(leaving), g.splitOutcomes(twins, leaving), g.pureRises(), g.restless(twins, leaving))
}

// twins groups the states by their levels, in order of appearance.
func (g *Graph) twins() [][]int {
	var groups [][]int
	index := map[string]int{}
	key := make([]byte, len(g.Species))
	for x, state := range g.States {
		for s, level := range state.Levels {
			key[s] = byte(level)
		}
		i, known := index[string(key)]
		if !known {
			i = len(groups)
			index[string(key)] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], x)
	}
	return groups
}

func (g *Graph) names(states []int) string {
	names := make([]string, len(states))
	for i, x := range states {
		names[i] = g.States[x].Name
	}
	return phrase.List(names)
}

func (g *Graph) forks(leaving [][]Edge) (found []Violation) {
	for x, edges := range leaving {
		if len(edges) < 2 {
			continue
		}
		var ends []int
		for _, e := range edges {
			ends = append(ends, e.To)
		}
		found = append(found, Violation{OneResponse, append([]int{x}, ends...), edges, fmt.Sprintf(
			"%s responds in more than one way: it goes on to %s. Hidden species cannot mend this; if these are different states, name them differently.",
			g.States[x].Name, g.names(ends))})
	}
	return found
}

// outcomes gives the terminal state that each state leads to, or -1 if its response forks, runs
// in a circle or is not known.
func (g *Graph) outcomes(leaving [][]Edge) []int {
	end := make([]int, len(g.States))
	visited := make([]bool, len(g.States))
	for x := range g.States {
		var trail []int
		for !visited[x] {
			visited[x], end[x] = true, -1
			trail = append(trail, x)
			if len(leaving[x]) == 1 {
				x = leaving[x][0].To
			} else if len(leaving[x]) == 0 && g.States[x].Terminal {
				end[x] = x
			}
		}
		for _, y := range trail {
			end[y] = end[x]
		}
	}
	return end
}

func (g *Graph) splitOutcomes(twins [][]int, leaving [][]Edge) (found []Violation) {
	end := g.outcomes(leaving)
	group := make([]int, len(g.States))
	for i, states := range twins {
		for _, x := range states {
			group[x] = i
		}
	}
	for _, states := range twins {
		var known []int
		var fates []string
		seen := map[int]bool{}
		for _, x := range states {
			if end[x] < 0 {
				continue
			}
			known = append(known, x)
			if seen[group[end[x]]] {
				continue
			}
			seen[group[end[x]]] = true
			if end[x] == x {
				fates = append(fates, g.States[x].Name+" stays at rest")
			} else {
				fates = append(fates, g.States[x].Name+" ends in "+g.States[end[x]].Name)
			}
		}
		if len(fates) > 1 {
			found = append(found, Violation{SameOutcome, known, nil, fmt.Sprintf(
				"%s have the same levels but end differently: %s.", g.names(known), phrase.List(fates))})
		}
	}
	return found
}

func (g *Graph) pureRises() (found []Violation) {
	for _, e := range g.Responses {
		from, to := g.States[e.From], g.States[e.To]
		var rising []string
		falls := false
		for s, level := range from.Levels {
			falls = falls || to.Levels[s] < level
			if to.Levels[s] > level {
				rising = append(rising, g.Species[s].Name)
			}
		}
		if falls {
			continue
		}
		what := "no measured species changes"
		if len(rising) > 0 {
			what = "nothing is used up to make " + phrase.List(rising)
		}
		found = append(found, Violation{SomethingFalls, []int{e.From, e.To}, []Edge{e}, fmt.Sprintf(
			"From %s to %s %s, but every reaction must consume something.", from.Name, to.Name, what)})
	}
	return found
}

func (g *Graph) restless(twins [][]int, leaving [][]Edge) (found []Violation) {
	for _, states := range twins {
		i := slices.IndexFunc(states, func(x int) bool { return g.States[x].Terminal })
		if i < 0 {
			continue
		}
		for _, x := range states {
			switch name := g.States[x].Name; {
			case len(leaving[x]) == 0:
			case g.States[x].Terminal:
				found = append(found, Violation{StaysAtRest, []int{x}, leaving[x], fmt.Sprintf(
					"%s is declared to be at rest, yet it responds. Hidden species cannot mend this.", name)})
			default:
				found = append(found, Violation{StaysAtRest, []int{x, states[i]}, leaving[x], fmt.Sprintf(
					"%s responds, yet it has the same levels as %s, which is at rest.", name, g.States[states[i]].Name)})
			}
		}
	}
	return found
}
