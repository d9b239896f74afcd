package anr_test

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"anrkernel/anr"
)

// This brute force follows the definitions in docs/method.md word for word, and shares nothing
// with the solver. It tries every choice of hidden levels and every way through every response.

type vector = []int

// rule is a constraint as a test of a whole network.
type rule func(network []vector) bool

type bruteAnswer struct {
	hidden, changes int
	networks        map[string]bool
}

func bruteForce(g *anr.Graph, rules []rule, mostHidden int) *bruteAnswer {
	for hidden := range mostHidden + 1 {
		var best *bruteAnswer
		for x := range extensions(g, hidden) {
			if best != nil && x.changes > best.changes {
				break
			}
			if !x.valid() {
				continue
			}
			x.explain(0, nil, func(network []vector) {
				if slices.ContainsFunc(rules, func(holds rule) bool { return !holds(network) }) {
					return
				}
				if best == nil {
					best = &bruteAnswer{hidden, x.changes, map[string]bool{}}
				}
				best.networks[canonical(network, hidden)] = true
			})
		}
		if best != nil {
			return best
		}
	}
	return nil
}

// extension is a graph with levels for its hidden species.
type extension struct {
	*anr.Graph
	capacity vector
	levels   []vector
	changes  int
}

// extensions yields those that keep XI, fewest changes first. Each is valid until the next.
func extensions(g *anr.Graph, hidden int) iter.Seq[*extension] {
	x := &extension{Graph: g}
	for _, s := range g.Species {
		x.capacity = append(x.capacity, s.Capacity)
	}
	x.capacity = append(x.capacity, slices.Repeat(vector{1}, hidden)...)
	for _, state := range g.States {
		x.levels = append(x.levels, slices.Concat(state.Levels, make(vector, hidden)))
	}
	// A choice has the hidden levels of all states as its digits.
	digit := func(choice, state int) int { return choice >> (state * hidden) & (1<<hidden - 1) }
	differ := func(choice int, edges []anr.Edge) (n int) {
		for _, e := range edges {
			if digit(choice, e.From) != digit(choice, e.To) {
				n++
			}
		}
		return n
	}
	byChanges := make([][]int, len(g.Responses)+1)
	for choice := range 1 << (hidden * len(g.States)) {
		if differ(choice, g.Perturbations) == 0 {
			changes := differ(choice, g.Responses)
			byChanges[changes] = append(byChanges[changes], choice)
		}
	}
	return func(yield func(*extension) bool) {
		for x.changes = range byChanges {
			for _, choice := range byChanges[x.changes] {
				for state, levels := range x.levels {
					for h := range hidden {
						levels[len(g.Species)+h] = digit(choice, state) >> h & 1
					}
				}
				if !yield(x) {
					return
				}
			}
		}
	}
}

func (x *extension) valid() bool {
	next := slices.Repeat([]int{-1}, len(x.States))
	for _, e := range x.Responses {
		if next[e.From] >= 0 || slices.Min(minus(x.levels[e.To], x.levels[e.From])) >= 0 {
			return false // I, III
		}
		next[e.From] = e.To
	}
	end := func(state int) vector {
		for range x.States {
			if x.States[state].Terminal {
				return x.levels[state]
			}
			if next[state] >= 0 {
				state = next[state]
			}
		}
		return nil
	}
	for a := range x.States {
		for b := range a {
			if slices.Equal(x.levels[a], x.levels[b]) && end(a) != nil && end(b) != nil && !slices.Equal(end(a), end(b)) {
				return false // II
			}
		}
	}
	return true
}

func minus(a, b vector) vector {
	difference := make(vector, len(a))
	for i := range a {
		difference[i] = a[i] - b[i]
	}
	return difference
}

func (x *extension) enabled(reaction, state vector) bool {
	for s, change := range reaction {
		if state[s]+change < 0 || state[s]+change > x.capacity[s] {
			return false
		}
	}
	return true
}

type bruteFiring struct{ state, reaction vector }

// explain continues the firings so far through the responses from the given one on.
func (x *extension) explain(response int, firings []bruteFiring, found func([]vector)) {
	if response == len(x.Responses) {
		found(reactionsOf(firings)) // IX
		return
	}
	goal := x.levels[x.Responses[response].To]
	var walk func(state vector, firings []bruteFiring)
	walk = func(state vector, firings []bruteFiring) {
		for _, next := range between(state, goal) { // VI
			reaction := minus(next, state)
			more := append(slices.Clip(firings), bruteFiring{state, reaction})
			switch {
			case slices.Min(reaction) >= 0 || !x.rests(reaction) || !x.orderable(more):
			case slices.Equal(next, goal):
				x.explain(response+1, more, found)
			default:
				walk(next, more)
			}
		}
	}
	walk(x.levels[x.Responses[response].From], firings)
}

func between(a, b vector) []vector {
	states := []vector{{}}
	for s := range a {
		var longer []vector
		for _, state := range states {
			for level := min(a[s], b[s]); level <= max(a[s], b[s]); level++ {
				longer = append(longer, append(slices.Clip(state), level))
			}
		}
		states = longer
	}
	return states
}

// rests is VII.
func (x *extension) rests(reaction vector) bool {
	for i, state := range x.States {
		if state.Terminal && x.enabled(reaction, x.levels[i]) {
			return false
		}
	}
	return true
}

// orderable is IV, V and VIII. The fastest reaction is one that fires wherever it is enabled; the
// next fastest does so in the remaining states, and so on.
func (x *extension) orderable(firings []bruteFiring) bool {
	for rest := slices.Clone(firings); len(rest) > 0; {
		i := slices.IndexFunc(rest, func(f bruteFiring) bool {
			return !slices.ContainsFunc(rest, func(other bruteFiring) bool {
				return x.enabled(f.reaction, other.state) && !slices.Equal(f.reaction, other.reaction)
			})
		})
		if i < 0 {
			return false
		}
		fastest := rest[i].reaction
		rest = slices.DeleteFunc(rest, func(f bruteFiring) bool { return slices.Equal(f.reaction, fastest) })
	}
	return true
}

func reactionsOf(firings []bruteFiring) (network []vector) {
	for _, f := range firings {
		network = append(network, f.reaction)
	}
	slices.SortFunc(network, slices.Compare)
	return slices.CompactFunc(network, slices.Equal)
}

// leastForm sorts a network under the naming of its hidden species that puts it first.
func leastForm(network []vector, hidden int) []vector {
	var least []vector
	var rename func(network []vector, from int)
	rename = func(network []vector, from int) {
		if from == hidden || len(network) == 0 {
			slices.SortFunc(network, slices.Compare)
			if least == nil || slices.CompareFunc(network, least, slices.Compare) < 0 {
				least = network
			}
			return
		}
		for h := from; h < hidden; h++ {
			var swapped []vector
			for _, r := range network {
				r = slices.Clone(r)
				a, b := len(r)-hidden+from, len(r)-hidden+h
				r[a], r[b] = r[b], r[a]
				swapped = append(swapped, r)
			}
			rename(swapped, from+1)
		}
	}
	rename(slices.Clone(network), 0)
	return least
}

func canonical(network []vector, hidden int) string { return fmt.Sprint(leastForm(network, hidden)) }

func vectorsOf(n anr.Network) (network []vector) {
	for _, r := range n.Reactions {
		network = append(network, r.Change)
	}
	return network
}

// disagreement says how a result differs from the brute force's answer, or nothing.
func disagreement(result *anr.Result, want *bruteAnswer) string {
	if want == nil {
		if len(result.Networks) > 0 || result.Count.Sign() > 0 || result.Outcome == anr.Solved || !result.Complete() {
			return fmt.Sprintf("%s with %s networks, but there is none", result.Outcome, result.Count)
		}
		return ""
	}
	got := map[string]bool{}
	for _, n := range result.Networks {
		got[canonical(vectorsOf(n), len(result.Hidden))] = true
	}
	if result.Outcome != anr.Solved || len(result.Hidden) != want.hidden || result.Changes != want.changes ||
		!maps.Equal(got, want.networks) || len(result.Networks) != len(got) || result.Count.Int64() != int64(len(got)) {
		return fmt.Sprintf("%s (%s), %d hidden, %d changes, count %s:\n%v\nwant %d hidden, %d changes:\n%v",
			result.Outcome, result.Reason, len(result.Hidden), result.Changes, result.Count, slices.Sorted(maps.Keys(got)),
			want.hidden, want.changes, slices.Sorted(maps.Keys(want.networks)))
	}
	return ""
}
