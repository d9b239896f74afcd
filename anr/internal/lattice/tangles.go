package lattice

import (
	"slices"

	"anrkernel/anr/internal/digraph"
	"anrkernel/anr/internal/sat"
)

// Rivalry is what is left of the priority graph once most literals are fixed. It tells which open
// choices the priorities tie together although no clause does.
type Rivalry struct {
	*Model
	steps []contest
	// node numbers the candidates within one call of Tangles.
	node []int
}

// contest is a step with the firings and the enabled candidates that are still possible there.
type contest struct {
	firings []firing
	rivals  []rival
	lits    []sat.Lit
}

type rival struct {
	candidate int
	// unless has the literals that would disable it.
	unless []sat.Lit
}

// Tangle is a set of steps whose firings may still form a cycle, with their open literals.
type Tangle struct {
	Steps []int
	Open  []sat.Lit
}

// Rivalry takes stock of the priority graph, and gives the steps that make it up.
func (m *Model) Rivalry() (r *Rivalry, steps []int) {
	r = &Rivalry{m, make([]contest, len(m.steps)), make([]int, len(m.Candidates))}
	var live []int
	for c := range m.Candidates {
		if !m.Fixed(m.Candidates[c].Used.Not()) {
			live = append(live, c)
		}
	}
	// Settled steps only add arcs, so one of them can stand for all at which a candidate fires.
	standIn := map[int32]*contest{}
	for i := range m.steps {
		step, c := &m.steps[i], &r.steps[i]
		for _, f := range step.firings {
			if !m.Fixed(f.lit.Not()) {
				c.firings, c.lits = append(c.firings, f), append(c.lits, f.lit)
			}
		}
		if c.firings == nil {
			continue
		}
		for _, g := range step.open {
			c.lits = append(c.lits, g.above...)
		}
		for _, candidate := range live {
			if unless, possible := step.appendDisabled(nil, m.Candidates[candidate].needs, nil); possible {
				c.rivals = append(c.rivals, rival{candidate, unless})
			}
		}
		if slices.ContainsFunc(c.lits, func(l sat.Lit) bool { return !m.Fixed(l) && !m.Fixed(l.Not()) }) {
			steps = append(steps, i)
		} else if first := standIn[c.firings[0].candidate]; first == nil {
			standIn[c.firings[0].candidate], steps = c, append(steps, i)
		} else {
			first.absorb(m, c.rivals)
		}
	}
	if m.Problem.Priorities == nil {
		return r, steps
	}
	// A known priority acts like a step at which the faster reaction fires whenever it is used.
	for _, a := range live {
		c := contest{firings: []firing{{lit: m.Candidates[a].Used, candidate: int32(a)}}, lits: []sat.Lit{m.Candidates[a].Used}}
		for _, b := range live {
			if m.outranks(int32(a), int32(b)) {
				c.rivals = append(c.rivals, rival{candidate: b})
			}
		}
		r.steps, steps = append(r.steps, c), append(steps, len(r.steps))
	}
	return r, steps
}

func (c *contest) absorb(m *Model, rivals []rival) {
	for _, other := range rivals {
		known := func(r rival) bool { return r.candidate == other.candidate && !m.AnyHolds(r.unless) }
		if !m.AnyHolds(other.unless) && !slices.ContainsFunc(c.rivals, known) {
			c.rivals = append(c.rivals, other)
		}
	}
}

// Tangles finds the tangles among the steps, under the solver's current assignment.
func (r *Rivalry) Tangles(steps []int) (tangles []Tangle) {
	// The graph has the steps first, then the candidates that can fire at them.
	next := make([][]int, len(steps), 2*len(steps))
	var candidates []int32
	fires := make([]bool, len(steps))
	for i, step := range steps {
		for _, f := range r.steps[step].firings {
			if r.Holds(f.lit.Not()) {
				continue
			}
			if r.node[f.candidate] == 0 {
				r.node[f.candidate] = len(next)
				next, candidates = append(next, nil), append(candidates, f.candidate)
			}
			next[r.node[f.candidate]] = append(next[r.node[f.candidate]], i)
			fires[i] = true
		}
	}
	for i, step := range steps {
		for _, rival := range r.steps[step].rivals {
			if n := r.node[rival.candidate]; fires[i] && n != 0 && !r.AnyHolds(rival.unless) {
				next[i] = append(next[i], n)
			}
		}
	}
	for _, candidate := range candidates {
		r.node[candidate] = 0
	}
	for _, members := range digraph.Cycles(next) {
		var t Tangle
		for _, n := range members {
			if n >= len(steps) {
				continue
			}
			t.Steps = append(t.Steps, steps[n])
			for _, l := range r.steps[steps[n]].lits {
				if r.Open(l) {
					t.Open = append(t.Open, l)
				}
			}
		}
		if reactions := len(members) - len(t.Steps); reactions > 1 && t.Open != nil {
			tangles = append(tangles, t)
		}
	}
	return tangles
}
