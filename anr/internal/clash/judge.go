// Package clash narrows a problem that has no network down to the facts that are to blame.
package clash

import (
	"context"
	"time"

	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/solve"
)

// Verdict is what one try of the solver has proven.
type Verdict int

// A try is unsettled if it ran out of effort, or was stopped.
const (
	Unsettled Verdict = iota
	Fits
	Clashes
)

// Trial is the outcome of one try.
type Trial struct {
	Verdict
	// Hidden is the fewest hidden species with which the problem fits.
	Hidden int
	// Obstacle is set if it clashes with any number of them.
	Obstacle *solve.Obstacle
}

// Judge tries problems with a limited effort that does not depend on the clock. A unit of effort is
// very roughly 50 µs.
type Judge struct {
	// Left is the effort for all tries, and Each the most for one.
	Left, Each int
	// Cut says that some try was left unsettled for want of effort or time.
	Cut bool
	// Err is the first fault of the solver.
	Err error
}

// Spent reports whether no further try can settle anything.
func (j *Judge) Spent(ctx context.Context) bool {
	spent := j.Left <= 0 || j.Err != nil || ctx.Err() != nil
	j.Cut = j.Cut || spent
	return spent
}

// Try looks for one network with at most so many hidden species. It uses p up.
func (j *Judge) Try(ctx context.Context, p *problem.Problem, mostHidden int) Trial {
	if j.Spent(ctx) {
		return Trial{}
	}
	m := &meter{responses: len(p.Responses), weight: 1, left: min(j.Left, j.Each)}
	m.Context, m.cancel = context.WithCancel(ctx)
	defer m.cancel()
	m.free = 2 * (m.responses + fewLooks) // the search for an obstacle takes as many again
	granted := m.left
	answer, err := solve.Solve(m, p, solve.Options{Goal: solve.FewestHidden, MaxHidden: mostHidden, Threads: 1, Progress: m.nextFormula})
	j.Left -= granted - m.left + 2 + len(p.Levels)/50 + m.responses*m.responses/200
	switch {
	case err != nil:
		j.Err = err
	case answer.Obstacle != nil:
		return Trial{Verdict: Clashes, Obstacle: answer.Obstacle}
	case answer.Best != nil:
		return Trial{Verdict: Fits, Hidden: answer.Hidden}
	case answer.Stop == nil:
		return Trial{Verdict: Clashes}
	}
	j.Cut = true
	return Trial{}
}

const (
	// look is the effort between two looks of the solver at its context.
	look = 40
	// fewLooks is how many it takes for any formula, however small.
	fewLooks = 5
)

// meter is a context that ends after a fixed amount of work. The solver looks at its context at fixed
// steps, and a search for the fewest hidden species runs on one goroutine, so the looks measure it.
type meter struct {
	context.Context
	cancel context.CancelFunc
	left   int
	// Building a formula takes a look for each response. So many looks are still to come at the
	// lower price weight.
	responses, free, weight int
	hidden                  int
}

// Deadline reports none, since the solver would take one as leave to search on.
func (*meter) Deadline() (time.Time, bool) { return time.Time{}, false }

func (m *meter) Err() error {
	if m.free > 0 {
		m.free, m.left = m.free-1, m.left-m.weight
	} else {
		m.left -= look
	}
	if m.left < 0 {
		m.cancel()
	}
	return m.Context.Err()
}

func (m *meter) nextFormula(b solve.Bounds) {
	for ; m.hidden < b.Least.Hidden; m.hidden++ {
		m.free, m.weight = m.responses+fewLooks, 3*m.weight
	}
}
