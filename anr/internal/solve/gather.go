package solve

import (
	"context"
	"slices"
	"time"

	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/zdd"
)

const (
	// mostNodes bounds the memory of a family, at about 150 bytes a node.
	mostNodes = 4_000_000
	// settleAfter is the number of branchings at which a count may well stay unfinished.
	settleAfter = 5000
	// grace is how long a stopped search may still take to sort out what it has found.
	grace = 200 * time.Millisecond
)

// gathering collects the networks of a formula whose models all belong to the answer.
type gathering struct {
	*search
	*descent
	// samples are networks that show, between them, what is in some networks but not in all.
	samples [][]problem.Reaction
	settled bool
}

func (s *search) gather(ctx context.Context, d *descent, answer *Answer) error {
	g := gathering{search: s, descent: d}
	d.Drift()
	asked := slices.Concat(slices.Concat(d.Levels, d.Chosen)...)
	for _, c := range d.Candidates {
		asked = append(asked, c.Used)
	}
	surveyed := survey(ctx, d.Solver, asked, g.keep)
	u := newUniverse(s.Problem, d.Hidden, slices.Concat(g.samples...))
	store := zdd.NewStore(mostNodes)
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, store.Close) })()
	family, whole := zdd.None, false
	if surveyed {
		d.Compact()
		g.settled = u.anonymous == 0
		family, whole = enumerate(ctx, d.Model, u, store, s.Branchings, func(n int) { g.onBranch(ctx, u, n) })
	}
	if !whole {
		family = g.withSamples(store, u, family)
	}
	if family = u.networks(store, family); store.Full() {
		whole, store = false, zdd.NewStore(mostNodes)
		family = u.networks(store, g.withSamples(store, u, zdd.None))
	}
	answer.Family = &Family{
		Whole:    whole,
		Settled:  whole || g.settled && !s.Minimal,
		universe: u,
		index:    store.Index(family),
		changes:  s.bounds.Changes + answer.MoreChanges,
		loose:    d.loose,
	}
	switch {
	case whole:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return ErrTooMany
}

func (g *gathering) keep() {
	if !g.loose {
		g.search.note(g.Model)
	}
	g.samples = append(g.samples, g.Witness().Reactions)
}

func (g *gathering) withSamples(store *zdd.Store, u *universe, family zdd.Family) zdd.Family {
	for _, reactions := range g.samples {
		family = store.Union(family, store.Set(u.itemsOf(reactions)))
	}
	return family
}

func (g *gathering) onBranch(ctx context.Context, u *universe, branchings int) {
	if branchings%256 == 0 && !g.loose && !g.search.Minimal {
		g.count(branchings / u.symmetries())
	}
	if branchings == min(settleAfter, g.Branchings) && !g.settled {
		// The survey saw the reactions as the formula has them, not as the networks read them.
		g.Focus(nil)
		g.settled = survey(ctx, g.Solver, g.Presence(), g.keep)
	}
}
