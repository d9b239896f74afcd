package lattice

import (
	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/sat"
)

// need is a range of levels in which a species must be for a reaction to be enabled.
type need struct {
	species   int32
	low, high uint8
}

func needsOf(p *problem.Problem, r problem.Reaction) []need {
	needs := make([]need, len(r.Terms))
	for i, t := range r.Terms {
		needs[i] = need{int32(t.Species), uint8(max(-t.Change, 0)), uint8(p.CapacityOf(t.Species) - max(t.Change, 0))}
	}
	return needs
}

func enabled(needs []need, levels []uint8) bool {
	for _, n := range needs {
		if level := levels[n.species]; level < n.low || level > n.high {
			return false
		}
	}
	return true
}

// varies stands, in view.known, for a level that the solver chooses.
const varies = 255

// view is a state in which some levels are up to the solver.
type view struct {
	known []uint8
	open  []gauge
}

// gauge gives a level in unary: it is above base+i when above[i] holds.
type gauge struct {
	species, base int
	above         []sat.Lit
}

func (v *view) atLeast(species, level int) sat.Lit {
	if known := v.known[species]; known != varies {
		return sat.True.If(int(known) >= level)
	}
	i := 0
	for v.open[i].species != species {
		i++
	}
	switch g := &v.open[i]; {
	case level <= g.base:
		return sat.True
	case level > g.base+len(g.above):
		return sat.False
	default:
		return g.above[level-g.base-1]
	}
}

// appendDisabled appends literals of which one holds exactly when the needs are not met. The needs
// in given are taken as met. possible is false if the needs can never be.
func (v *view) appendDisabled(clause []sat.Lit, needs, given []need) (_ []sat.Lit, possible bool) {
	for _, n := range needs {
		low, high := uint8(0), uint8(varies)
		for _, g := range given {
			if g.species == n.species {
				low, high = g.low, g.high
			}
		}
		if n.low > high || n.high < low {
			return clause, false
		}
		for _, miss := range [2]struct {
			open bool
			lit  sat.Lit
		}{
			{n.low > low, v.atLeast(int(n.species), int(n.low)).Not()},
			{n.high < high, v.atLeast(int(n.species), int(n.high)+1)},
		} {
			if miss.open && miss.lit == sat.True {
				return clause, false
			}
			if miss.open && miss.lit != sat.False {
				clause = append(clause, miss.lit)
			}
		}
	}
	return clause, true
}

// read writes the view's open levels into levels, and reports false if some have no value yet.
func (v *view) read(s *sat.Solver, levels []uint8) bool {
	for _, g := range v.open {
		level := g.base
		for _, l := range g.above {
			if s.Open(l) {
				return false
			}
			if s.Holds(l) {
				level++
			}
		}
		levels[g.species] = uint8(level)
	}
	return true
}
