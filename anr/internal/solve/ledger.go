package solve

import (
	"cmp"
	"slices"
	"sync"

	"anrkernel/anr/internal/lattice"
	"anrkernel/anr/internal/problem"
)

// mostBest is how many networks are kept in case the search is stopped.
const mostBest = 10

// ledger keeps the bounds and the best networks. It is safe for concurrent use.
type ledger struct {
	problem  *problem.Problem
	progress func(Bounds)

	mutex  sync.Mutex
	bounds Bounds
	best   []*lattice.Witness
	// shapes describes each of best without naming hidden species: networks whose shapes differ
	// are sure to be different.
	shapes [][]string
}

func (l *ledger) update(change func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	before := l.bounds
	if change(); l.progress != nil && l.bounds != before {
		l.progress(l.bounds)
	}
}

func (l *ledger) proveHidden(least int) { l.update(func() { l.bounds.LeastHidden = least }) }

func (l *ledger) proveChanges(least int) { l.update(func() { l.bounds.LeastChanges = least }) }

// note records the solver's model if it is among the best, and returns its changes.
func (l *ledger) note(m *lattice.Model) int {
	changes := m.Changes()
	l.update(func() {
		b := &l.bounds
		order := cmp.Or(cmp.Compare(m.Hidden, b.Hidden), cmp.Compare(changes, b.Changes))
		if l.best == nil || order < 0 {
			b.Hidden, b.Changes, b.Found, l.best, l.shapes = m.Hidden, changes, 0, nil, nil
		} else if order > 0 || len(l.best) == mostBest {
			return
		}
		w := m.Witness()
		shape := l.shapeOf(w)
		if !slices.ContainsFunc(l.shapes, func(s []string) bool { return slices.Equal(s, shape) }) {
			l.best, l.shapes = append(l.best, w), append(l.shapes, shape)
			b.Found = max(b.Found, len(l.best))
		}
	})
	return changes
}

func (l *ledger) shapeOf(w *lattice.Witness) []string {
	shape := make([]string, len(w.Reactions))
	for i, r := range w.Reactions {
		measured, hidden := l.problem.Split(r)
		balance := 0
		for _, t := range hidden.Terms {
			balance += t.Change
		}
		shape[i] = string(append(measured.AppendKey(nil), byte(len(hidden.Terms)), byte(balance)))
	}
	slices.Sort(shape)
	return shape
}
