// Package solve finds the fewest hidden species, then the fewest changes, and then all networks.
package solve

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"anrkernel/anr/internal/lattice"
	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/sat"
	"anrkernel/anr/internal/zdd"
)

const (
	// MostHidden is the most hidden species that can be searched with.
	MostHidden = 7
	// Unless asked for, hidden species beyond usualHidden get a limited number of conflicts. That
	// ends the search on the rare data that are unexplainable without a known obstacle.
	usualHidden        = 3
	conflictsPerHidden = 50_000
	// mostNodes bounds the memory of a family, at about 150 bytes a node.
	mostNodes = 4_000_000
)

// Why a search stops, other than by its context or a [*lattice.TooLarge].
var (
	ErrGaveUp  = errors.New("gave up on more hidden species")
	ErrTooMany = errors.New("too many networks to count")
)

// Options shape a search.
type Options struct {
	// MaxHidden is negative if there is no bound.
	MaxHidden int
	// Branchings is how many networks may be told apart one by one while counting.
	Branchings int
	Threads    int
	Progress   func(Bounds)
}

// Bounds are what is known of the answer.
type Bounds struct {
	LeastHidden, LeastChanges, LeastControls int
	// At least Found networks have Hidden species, Changes changes and Controls control arcs.
	Hidden, Changes, Controls, Found int
}

// Answer is the outcome of a search. With no networks, no Obstacle and no Stop, MaxHidden was too low.
type Answer struct {
	Bounds
	// Best has a few of the best networks found, and Family more of them once both minima are proven.
	Best   []*lattice.Witness
	Family *Family
	// Settled says that a reaction is in all, some or none of the networks exactly if that is so in
	// Family, even if that is not whole.
	Settled  bool
	Obstacle *Obstacle
	// Stop says why the answer is partial.
	Stop error
}

type search struct {
	*problem.Problem
	Options
	*ledger
}

// Solve searches until it has the answer or ctx ends.
func Solve(ctx context.Context, p *problem.Problem, options Options) *Answer {
	s := search{p, options, &ledger{problem: p, progress: options.Progress}}
	answer := &Answer{}
	answer.Stop = s.run(ctx, answer)
	answer.Bounds, answer.Best = s.bounds, s.best
	return answer
}

func (s *search) run(ctx context.Context, answer *Answer) error {
	if answer.Obstacle = findFork(s.Problem); answer.Obstacle != nil {
		return nil
	}
	for hidden := 0; s.MaxHidden < 0 || hidden <= s.MaxHidden; hidden++ {
		if hidden > MostHidden {
			return ErrGaveUp
		}
		m, err := s.findNetwork(ctx, hidden)
		if m != nil {
			return s.optimise(ctx, m, answer)
		}
		if hidden == 0 {
			if answer.Obstacle = findObstacle(ctx, s.Problem); answer.Obstacle != nil {
				return nil
			}
		}
		if err != nil {
			return err
		}
		s.proveHidden(hidden + 1)
	}
	return nil
}

// findNetwork returns the formula with a model, or nil if there is none.
func (s *search) findNetwork(ctx context.Context, hidden int) (*lattice.Model, error) {
	m, err := lattice.Encode(ctx, s.Problem, lattice.Options{Hidden: hidden})
	if err != nil {
		return nil, err
	}
	var q sat.Query
	if s.MaxHidden < 0 && hidden > usualHidden {
		q.Conflicts = conflictsPerHidden
	}
	switch status := m.Ask(ctx, q); {
	case status == sat.Satisfiable:
		return m, nil
	case status == sat.Unsatisfiable:
		return nil, nil
	case ctx.Err() == nil:
		return nil, ErrGaveUp
	default:
		return nil, ctx.Err()
	}
}

func (s *search) optimise(ctx context.Context, m *lattice.Model, answer *Answer) error {
	note := func() int { return s.note(m) }
	fewest := minimiser{Solver: m.Solver, best: note(), onModel: note, onBound: s.proveChanges}
	if !fewest.run(ctx, m.Changed) {
		return ctx.Err()
	}
	return s.gather(ctx, m, answer)
}

// gather collects the networks of a formula whose models are all optimal.
func (s *search) gather(ctx context.Context, m *lattice.Model, answer *Answer) error {
	var samples [][]problem.Reaction
	keep := func() {
		s.note(m)
		samples = append(samples, m.Witness().Reactions)
	}
	asked := slices.Concat(m.Levels...)
	for _, c := range m.Candidates {
		asked = append(asked, c.Used)
	}
	surveyed := survey(ctx, m.Solver, asked, keep)
	possible := slices.Concat(samples...)
	u := newUniverse(s.Problem, m.Hidden, possible)
	store := zdd.NewStore(mostNodes)
	e := enumerator{Model: m, store: store, branchings: s.Branchings, cut: true, onBranch: func() {}}
	family := zdd.None
	if surveyed {
		m.Compact()
		family = e.enumerate(ctx, u)
	}
	if !e.cut {
		family = u.networks(store, family)
	}
	if !e.cut && !store.Full() {
		answer.Family, answer.Settled = &Family{true, u, store.Index(family), s.bounds.Changes}, true
		return nil
	}
	for _, reactions := range samples {
		family = store.Union(family, store.Set(u.itemsOf(reactions)))
	}
	answer.Family = &Family{false, u, store.Index(u.networks(store, family)), s.bounds.Changes}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return ErrTooMany
}

// contain turns a panic into an error, since no caller could recover it from another goroutine.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v\n%s", cause, debug.Stack())
	}
}
