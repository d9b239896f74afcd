package anr

import (
	"slices"
	"strconv"

	"anrkernel/anr/internal/problem"
)

func (g *Graph) speciesNames() []string {
	names := make([]string, len(g.Species))
	for s, species := range g.Species {
		names[s] = species.Name
	}
	return names
}

// newProblem states the graph and the constraints for the solver.
func newProblem(g *Graph, constraints []Constraint) (*problem.Problem, error) {
	p := &problem.Problem{}
	for _, s := range g.Species {
		p.Capacity = append(p.Capacity, uint8(s.Capacity))
	}
	for _, state := range g.States {
		levels := make([]uint8, len(state.Levels))
		for s, level := range state.Levels {
			levels[s] = uint8(level)
		}
		p.Levels, p.Terminal = append(p.Levels, levels), append(p.Terminal, state.Terminal)
	}
	for _, e := range g.Perturbations {
		p.Perturbations = append(p.Perturbations, problem.Edge(e))
	}
	for _, e := range g.Responses {
		p.Responses = append(p.Responses, problem.Edge(e))
	}
	names := g.speciesNames()
	for _, c := range constraints {
		var sides [2]problem.Side
		for i, s := range [2]side{c.reactants, c.products} {
			sides[i] = problem.Side{Hidden: s.hidden, More: s.more}
			for _, a := range s.named {
				species := slices.Index(names, a.species)
				if species < 0 {
					return nil, unknownSpecies(c.place, a.species, names)
				}
				sides[i].Named = append(sides[i].Named, problem.Term{Species: species, Change: a.count})
			}
		}
		switch pattern := (problem.Pattern{Reactants: sides[0], Products: sides[1]}); c.keyword {
		case require:
			p.Required = append(p.Required, pattern)
		case forbid:
			p.Forbidden = append(p.Forbidden, pattern)
		case conserve:
			p.Conserved = append(p.Conserved, sides[0].Named)
		}
	}
	return p, nil
}

// hiddenNames gives h1, h2 and so on, passing over the names of measured species.
func hiddenNames(g *Graph, n int) []string {
	names, taken := make([]string, 0, n), g.speciesNames()
	for i := 1; len(names) < n; i++ {
		if name := "h" + strconv.Itoa(i); !slices.Contains(taken, name) {
			names = append(names, name)
		}
	}
	return names
}
