// Package lattice turns a reconstruction with a fixed number of hidden species into a formula.
//
// A response only passes through the states between its two ends, so it is an ordered partition of
// its moves, each a change of one species by one level, and each block of the partition is one
// firing. That leaves a finite set of candidate reactions. Priorities exist exactly when the graph
// "fires here → is enabled here too" has no cycle, which is checked during propagation.
package lattice

import (
	"context"

	"anrkernel/anr/internal/problem"
	"anrkernel/anr/internal/sat"
)

// Options say which networks the models of the formula are.
type Options struct {
	Hidden int
	// Only, unless nil, lists the candidates, and the constraints are taken as met. Otherwise the
	// formula has the networks up to renaming and mirroring of hidden species: see [Model.Mirrored].
	Only []problem.Reaction
}

// Model is the formula with the meaning of its variables.
type Model struct {
	*sat.Solver
	Options
	Problem    *problem.Problem
	Candidates []Candidate
	// Changed has a literal for each response on which a hidden species may change.
	Changed []sat.Lit
	// Mirrored says, for each hidden species, that the network reads it the other way up than
	// Candidates and Levels do.
	Mirrored []sat.Lit
	// Levels has, for each class of states, the level of each hidden species.
	Levels  [][]sat.Lit
	ClassOf []int

	steps []step
	order *priorities
}

// Candidate is a reaction that can fire somewhere.
type Candidate struct {
	problem.Reaction
	// Used holds exactly when it fires.
	Used sat.Lit

	needs   []need
	firings []firing
}

// step is the moment at which one move of a response happens, if it is the first move of its block.
type step struct {
	view
	firings []firing
}

// firing says that a candidate fires at a step.
type firing struct {
	lit             sat.Lit
	step, candidate int32
}

// encoder holds what is needed only while the formula is built.
type encoder struct {
	*Model
	// terminals lists the terminal states of each class.
	terminals [][]int
	catalogue
	clause []sat.Lit
}

// Encode builds the formula. Its only errors are a [*TooLarge] and that of the context.
func Encode(ctx context.Context, p *problem.Problem, options Options) (*Model, error) {
	if err := CheckSize(p, options.Hidden); err != nil {
		return nil, err
	}
	e := encoder{Model: &Model{Solver: sat.New(), Options: options, Problem: p}}
	e.addClasses()
	e.openCatalogue()
	for _, response := range p.Responses {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e.addResponse(response)
	}
	for c := range e.Candidates {
		if c%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		e.requireFiring(&e.Candidates[c])
		e.requireRest(&e.Candidates[c])
	}
	if options.Only == nil {
		e.addConstraints()
		e.breakSymmetry()
	}
	e.order = newPriorities(e.Model)
	e.SetTheory(e.order)
	return e.Model, nil
}

func (e *encoder) addClasses() {
	var classes int
	e.ClassOf, classes = e.Problem.Classes()
	e.terminals = make([][]int, classes)
	for x, terminal := range e.Problem.Terminal {
		if terminal {
			e.terminals[e.ClassOf[x]] = append(e.terminals[e.ClassOf[x]], x)
		}
	}
	e.Levels = make([][]sat.Lit, classes)
	for class := range e.Levels {
		e.Levels[class] = e.newLits(e.Hidden)
	}
}

func (e *encoder) newLits(n int) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		lits[i] = e.NewLit()
	}
	return lits
}

func (e *encoder) requireFiring(c *Candidate) {
	e.clause = append(e.clause[:0], c.Used.Not())
	for _, f := range c.firings {
		e.clause = append(e.clause, f.lit)
	}
	e.Add(e.clause...)
}

// requireRest is condition VII: a used reaction is disabled in every terminal state.
func (e *encoder) requireRest(c *Candidate) {
	_, hidden := e.Problem.Split(c.Reaction)
	if len(hidden.Terms) == 0 {
		return // it would be no candidate otherwise
	}
	for class, levels := range e.Levels {
		if !e.fitsAtRest(c.Reaction, class) {
			continue
		}
		e.clause = append(e.clause[:0], c.Used.Not())
		for _, t := range hidden.Terms {
			e.clause = append(e.clause, levels[t.Species-e.Problem.Measured()].If(t.Change > 0))
		}
		e.Add(e.clause...)
	}
}

// fitsAtRest reports whether the measured species allow a reaction in a terminal state of the class.
func (e *encoder) fitsAtRest(r problem.Reaction, class int) bool {
	for _, x := range e.terminals[class] {
		if e.Problem.Fits(r.Terms, e.Problem.Levels[x]) {
			return true
		}
	}
	return false
}
