package anr

import (
	"errors"
	"fmt"
	"slices"
)

// Replay runs a network through the experiments, using its witness and nothing of the solver. If the
// network explains them, it gives the reactions that fire on each of [Graph.Responses], in order.
// Otherwise the error says where it first fails.
func Replay(g *Graph, n Network) (firings [][]int, err error) {
	s, err := newSimulator(g, n)
	if err != nil {
		return nil, err
	}
	for _, e := range g.Perturbations {
		if !slices.Equal(s.hiddenLevels(e.From), s.hiddenLevels(e.To)) {
			return nil, fmt.Errorf("the perturbation from %s to %s changes a hidden species", g.States[e.From].Name, g.States[e.To].Name)
		}
	}
	for x, state := range g.States {
		if !state.Terminal {
			continue
		}
		if s.enter(x); len(s.enabled()) > 0 {
			return nil, fmt.Errorf("reaction %d is enabled in %s, which is at rest", s.enabled()[0]+1, state.Name)
		}
	}
	fired := make([]bool, len(n.Reactions))
	firings = make([][]int, len(g.Responses))
	for i, e := range g.Responses {
		if firings[i], err = s.respond(e); err != nil {
			return nil, fmt.Errorf("between %s and %s %w", g.States[e.From].Name, g.States[e.To].Name, err)
		}
		for _, r := range firings[i] {
			fired[r] = true
		}
	}
	if r := slices.Index(fired, false); r >= 0 {
		return nil, fmt.Errorf("reaction %d never fires", r+1)
	}
	return firings, nil
}

// effect is what a reaction does to one species, with the levels at which it can.
type effect struct{ species, change, lowest, highest int }

type simulator struct {
	graph   *Graph
	network Network
	hidden  int
	effects [][]effect
	// outranks[i][j] says that reaction i goes before reaction j, directly or by way of others.
	outranks [][]bool
	levels   []int
	buffer   []int
}

func newSimulator(g *Graph, n Network) (*simulator, error) {
	s := &simulator{graph: g, network: n, effects: make([][]effect, len(n.Reactions))}
	if len(n.HiddenLevels) > 0 {
		s.hidden = len(n.HiddenLevels[0])
	}
	odd := func(levels []int) bool {
		return len(levels) != s.hidden || slices.ContainsFunc(levels, func(level int) bool { return level != 0 && level != 1 })
	}
	if len(n.HiddenLevels) > 0 && len(n.HiddenLevels) != len(g.States) || slices.ContainsFunc(n.HiddenLevels, odd) {
		return nil, errors.New("every state needs a level of 0 or 1 for each hidden species")
	}
	all := make([]effect, 0, 4*len(n.Reactions))
	for i, r := range n.Reactions {
		if len(r.Change) != len(g.Species)+s.hidden {
			return nil, fmt.Errorf("reaction %d has %d entries for %d species", i+1, len(r.Change), len(g.Species)+s.hidden)
		}
		start, consumes := len(all), false
		for species, change := range r.Change {
			if change == 0 {
				continue
			}
			capacity := 1
			if species < len(g.Species) {
				capacity = g.Species[species].Capacity
			}
			all = append(all, effect{species, change, -change, capacity - change})
			consumes = consumes || change < 0
		}
		if s.effects[i] = all[start:]; !consumes {
			return nil, fmt.Errorf("reaction %d consumes nothing", i+1)
		}
	}
	return s, s.rank()
}

// rank closes the priorities under transitivity.
func (s *simulator) rank() error {
	n := len(s.effects)
	slower := make([][]int, n)
	for _, p := range s.network.Priorities {
		if min(p.Faster, p.Slower) < 0 || max(p.Faster, p.Slower) >= n {
			return errors.New("a priority names a reaction that the network does not have")
		}
		slower[p.Faster] = append(slower[p.Faster], p.Slower)
	}
	s.outranks = make([][]bool, n)
	cells := make([]bool, n*n)
	var queue []int
	for i := range n {
		s.outranks[i] = cells[i*n : (i+1)*n]
		for queue = append(queue[:0], i); len(queue) > 0; {
			last := queue[len(queue)-1]
			queue = queue[:len(queue)-1]
			for _, j := range slower[last] {
				if !s.outranks[i][j] {
					s.outranks[i][j] = true
					queue = append(queue, j)
				}
			}
		}
		if s.outranks[i][i] {
			return fmt.Errorf("the priorities put reaction %d before itself", i+1)
		}
	}
	return nil
}

func (s *simulator) hiddenLevels(state int) []int {
	if s.hidden == 0 {
		return nil
	}
	return s.network.HiddenLevels[state]
}

func (s *simulator) enter(state int) {
	s.levels = append(append(s.levels[:0], s.graph.States[state].Levels...), s.hiddenLevels(state)...)
}

// enabled lists the reactions that can fire. The slice is valid until the next call.
func (s *simulator) enabled() []int {
	s.buffer = s.buffer[:0]
reactions:
	for r, effects := range s.effects {
		for _, e := range effects {
			if level := s.levels[e.species]; level < e.lowest || level > e.highest {
				continue reactions
			}
		}
		s.buffer = append(s.buffer, r)
	}
	return s.buffer
}

func (s *simulator) fastest() (int, error) {
	enabled := s.enabled()
	if len(enabled) == 0 {
		return 0, errors.New("no reaction is enabled")
	}
	fastest := enabled[0]
	for _, r := range enabled {
		if s.outranks[r][fastest] {
			fastest = r
		}
	}
	for _, r := range enabled {
		if r != fastest && !s.outranks[fastest][r] {
			return 0, fmt.Errorf("reactions %d and %d are both enabled, and neither goes first", fastest+1, r+1)
		}
	}
	return fastest, nil
}

func (s *simulator) respond(e Edge) (fired []int, err error) {
	s.enter(e.From)
	measured, hidden := s.graph.States[e.To].Levels, s.hiddenLevels(e.To)
	for fired == nil || !slices.Equal(s.levels[:len(measured)], measured) || !slices.Equal(s.levels[len(measured):], hidden) {
		r, err := s.fastest()
		if err != nil {
			return nil, err
		}
		for _, effect := range s.effects[r] {
			var goal int
			if effect.species < len(measured) {
				goal = measured[effect.species]
			} else {
				goal = hidden[effect.species-len(measured)]
			}
			if s.levels[effect.species] += effect.change; (goal-s.levels[effect.species])*effect.change < 0 {
				return nil, fmt.Errorf("reaction %d fires and leads elsewhere", r+1)
			}
		}
		fired = append(fired, r)
	}
	return fired, nil
}
