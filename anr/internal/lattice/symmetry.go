package lattice

import (
	"cmp"
	"iter"
	"slices"

	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/sat"
)

// Firing and resting look the same in a mirror; only which reactions are admitted or required does
// not. So the formula fixes which way up each hidden species is, and leaves the way that the
// network reads it to Mirrored. That spares the search all but one of 2^hidden equal branches.

// mirrorsOf yields the masks, among the hidden species of r, for which test of the mirrored reaction
// gives want.
func (e *encoder) mirrorsOf(r problem.Reaction, test func(problem.Reaction) bool, want bool) iter.Seq[uint] {
	return func(yield func(uint) bool) {
		involved := e.Problem.HiddenMask(r)
		for mask := involved; test(e.Problem.Mirror(r, mask)) != want || yield(mask); mask = (mask - 1) & involved {
			if mask == 0 {
				return
			}
		}
	}
}

// reading lists literals that say that a candidate is used, and read through the mask.
func (e *encoder) reading(c *Candidate, mask uint) []sat.Lit {
	lits := []sat.Lit{c.Used}
	for h := range members(uint64(e.Problem.HiddenMask(c.Reaction))) {
		lits = append(lits, e.Mirrored[h].If(mask>>h&1 == 1))
	}
	return lits
}

func (e *encoder) addConstraints() {
	p := e.Problem
	e.Mirrored = e.newLits(e.Hidden)
	for i := range e.Candidates {
		c := &e.Candidates[i]
		if measured, _ := p.Split(c.Reaction); len(p.Forbidden) == 0 && p.Consumes(measured.Terms) {
			continue
		}
		for mask := range e.mirrorsOf(c.Reaction, p.Admits, false) {
			e.clause = e.clause[:0]
			for _, l := range e.reading(c, mask) {
				e.clause = append(e.clause, l.Not())
			}
			e.Add(e.clause...)
		}
	}
	for _, pattern := range p.Required {
		var ways []sat.Lit
		for i := range e.Candidates {
			c := &e.Candidates[i]
			for mask := range e.mirrorsOf(c.Reaction, func(r problem.Reaction) bool { return p.Matches(pattern, r) }, true) {
				way := sat.True
				for _, l := range e.reading(c, mask) {
					way = e.and(way, l)
				}
				ways = append(ways, way)
			}
		}
		e.Add(ways...)
	}
}

// mostSorted bounds the chain of comparisons, which would otherwise tie independent parts together.
const mostSorted = 24

// breakSymmetry puts every hidden species at 0 in one class, and sorts them by their levels in some
// others.
func (e *encoder) breakSymmetry() {
	if e.Hidden == 0 || len(e.Levels) == 0 {
		return
	}
	classes := e.contestedClasses()
	for _, l := range e.Levels[classes[0]] {
		e.Add(l.Not())
	}
	for h := range e.Hidden - 1 {
		tied := sat.True
		for _, class := range classes[1:] {
			a, b := e.Levels[class][h], e.Levels[class][h+1]
			e.Add(tied.Not(), a, b.Not())
			// Left open, the literal can be read as false.
			still := e.NewDefined()
			e.Add(tied.Not(), a, still)
			e.Add(tied.Not(), b.Not(), still)
			tied = still
		}
	}
}

// contestedClasses ranks the classes by how many others they must differ from, because the
// measured part of a response of one fits in a terminal state of the other. The search spends its
// time on these.
func (e *encoder) contestedClasses() []int {
	rivals := make([]int, len(e.Levels))
	type tally struct{ responses, restingClasses int }
	tallies := map[string]*tally{}
	var differences []problem.Reaction
	ofResponse := make([]*tally, len(e.Problem.Responses))
	for i, response := range e.Problem.Responses {
		difference := problem.Reaction{Terms: e.Problem.Difference(response)}
		key := difference.Key()
		if tallies[key] == nil {
			tallies[key] = &tally{}
			differences = append(differences, difference)
		}
		ofResponse[i] = tallies[key]
		ofResponse[i].responses++
	}
	for _, difference := range differences {
		t := tallies[difference.Key()]
		for class := range rivals {
			if e.fitsAtRest(difference, class) {
				rivals[class] += t.responses
				t.restingClasses++
			}
		}
	}
	for i, response := range e.Problem.Responses {
		rivals[e.ClassOf[response.From]] += ofResponse[i].restingClasses
	}
	classes := make([]int, len(rivals))
	for class := range classes {
		classes[class] = class
	}
	slices.SortStableFunc(classes, func(a, b int) int { return cmp.Compare(rivals[b], rivals[a]) })
	return classes[:min(len(classes), mostSorted)]
}
