package solve

import (
	"context"
	"slices"

	"anrkernel/anr/internal/sat"
)

// survey finds, for each literal, a model in which it holds and one in which it does not, or else
// fixes it. It calls onModel with each model, and reports false if it was stopped.
func survey(ctx context.Context, s *sat.Solver, lits []sat.Lit, onModel func()) bool {
	if s.Solve(ctx) != sat.Satisfiable {
		return false
	}
	unseen := make([]sat.Lit, len(lits))
	for i, l := range lits {
		unseen[i] = l.If(!s.Holds(l))
	}
	for {
		onModel()
		unseen = slices.DeleteFunc(unseen, func(l sat.Lit) bool { return s.Holds(l) || s.Fixed(l.Not()) })
		s.Prefer(unseen)
		switch s.Ask(ctx, sat.Query{SomeOf: unseen}) {
		case sat.Unknown:
			return false
		case sat.Unsatisfiable:
			// With no assumptions, each of them was refuted outright.
			return true
		case sat.Satisfiable:
		}
	}
}
