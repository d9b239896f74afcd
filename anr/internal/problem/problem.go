// Package problem states a reconstruction in plain numbers, for the solver's packages to share.
package problem

import "anrkernel/anr/internal/digraph"

// Problem is an experiment graph with its constraints.
type Problem struct {
	Capacity []uint8
	// Levels has, for each state, the level of each measured species.
	Levels                   [][]uint8
	Terminal                 []bool
	Perturbations, Responses []Edge
	// No reaction may match one of Forbidden, and some reaction must match each of Required.
	Forbidden, Required []Pattern
	// Conserved sums have a weight for some measured species; no reaction changes them.
	Conserved [][]Term
}

// Edge joins two states.
type Edge struct{ From, To int }

// Measured is the number of measured species. Hidden species are numbered on from there.
func (p *Problem) Measured() int { return len(p.Capacity) }

// CapacityOf is the highest level of a measured or hidden species.
func (p *Problem) CapacityOf(species int) int {
	if species < len(p.Capacity) {
		return int(p.Capacity[species])
	}
	return 1
}

// Classes groups the states that perturbations join, and that therefore have the same hidden
// levels. Classes are numbered in order of appearance.
func (p *Problem) Classes() (classOf []int, count int) {
	sets := digraph.NewSets(len(p.Levels))
	for _, e := range p.Perturbations {
		sets.Join(e.From, e.To)
	}
	classOf = make([]int, len(p.Levels))
	for x := range classOf {
		if first := sets.Find(x); first < x {
			classOf[x] = classOf[first]
		} else {
			classOf[x] = count
			count++
		}
	}
	return classOf, count
}

// Difference is the change of the measured species along an edge.
func (p *Problem) Difference(e Edge) []Term {
	var terms []Term
	for s, level := range p.Levels[e.From] {
		if change := int(p.Levels[e.To][s]) - int(level); change != 0 {
			terms = append(terms, Term{s, change})
		}
	}
	return terms
}

// Fits reports whether the terms keep every measured species within its capacity.
func (p *Problem) Fits(terms []Term, levels []uint8) bool {
	for _, t := range terms {
		if t.Species >= len(p.Capacity) {
			break
		}
		if after := int(levels[t.Species]) + t.Change; after < 0 || after > int(p.Capacity[t.Species]) {
			return false
		}
	}
	return true
}
