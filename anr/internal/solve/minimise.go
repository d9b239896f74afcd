package solve

import (
	"context"
	"slices"

	"anrkernel/anr/internal/sat"
)

// wish is a literal that the search would like to hold. One that bounds a counter gives way to the
// next higher bound when it cannot.
type wish struct {
	lit     sat.Lit
	counter *sat.Counter
	atMost  int
}

// minimiser finds the fewest of some literals that must hold, by relaxing unsatisfiable cores
// (OLL; Andres et al. 2012).
type minimiser struct {
	*sat.Solver
	wishes []wish
	// later are the wishes from new cores. They wait until the others can all hold, so that the
	// first cores are disjoint and cheap.
	later       []wish
	least, best int
	// onModel is called with each model and returns its cost; onBound with each new lower bound.
	onModel func() int
	onBound func(least int)
}

// run starts from a model of cost best. When it reports true, least is the minimum, and clauses
// have been added that leave exactly the models of that cost.
func (m *minimiser) run(ctx context.Context, costs []sat.Lit) bool {
	for _, l := range costs {
		m.wishes = append(m.wishes, wish{lit: l.Not()})
	}
	for m.least < m.best {
		switch m.Solve(ctx, litsOf(m.wishes)...) {
		case sat.Unknown:
			return false
		case sat.Satisfiable:
			m.best = min(m.best, m.onModel())
			m.wishes, m.later = append(m.wishes, m.later...), nil
		case sat.Unsatisfiable:
			m.relax(m.Failed())
			m.least++
			m.onBound(m.least)
		}
	}
	for _, w := range slices.Concat(m.wishes, m.later) {
		m.Add(w.lit)
	}
	return true
}

func litsOf(wishes []wish) []sat.Lit {
	lits := make([]sat.Lit, len(wishes))
	for i, w := range wishes {
		lits[i] = w.lit
	}
	return lits
}

// relax lets one wish of the core go unmet.
func (m *minimiser) relax(core []sat.Lit) {
	unmet := make([]sat.Lit, len(core))
	for i, l := range core {
		unmet[i] = l.Not()
		at := slices.IndexFunc(m.wishes, func(w wish) bool { return w.lit == l })
		if w := m.wishes[at]; w.counter != nil {
			m.wishFor(w.counter, w.atMost+1)
		}
		m.wishes = slices.Delete(m.wishes, at, at+1)
	}
	m.Add(unmet...)
	m.wishFor(m.NewCounter(unmet), 1)
}

func (m *minimiser) wishFor(counter *sat.Counter, atMost int) {
	if l := counter.AtMost(atMost); l != sat.True {
		m.later = append(m.later, wish{l, counter, atMost})
	}
}
