package lattice

import "anrkernel/anr/internal/sat"

func (e *encoder) or(lits ...sat.Lit) sat.Lit {
	var open []sat.Lit
	for _, l := range lits {
		if l == sat.True {
			return l
		}
		if l != sat.False {
			open = append(open, l)
		}
	}
	switch len(open) {
	case 0:
		return sat.False
	case 1:
		return open[0]
	}
	some := e.NewLit()
	for _, l := range open {
		e.Add(l.Not(), some)
	}
	e.Add(append(open, some.Not())...)
	return some
}

func (e *encoder) and(a, b sat.Lit) sat.Lit {
	switch {
	case a == sat.False || b == sat.False || a == b.Not():
		return sat.False
	case a == sat.True:
		return b
	case b == sat.True:
		return a
	}
	both := e.NewLit()
	e.Add(both.Not(), a)
	e.Add(both.Not(), b)
	e.Add(both, a.Not(), b.Not())
	return both
}

// levelAfter is the value that a move's threshold has once done says that the move has happened.
// done can hold only if the move happens at all.
func (e *encoder) levelAfter(m *move, done sat.Lit) sat.Lit {
	switch {
	case done == sat.False:
		return m.from
	case m.from == sat.True || m.from == sat.False:
		return done.If(m.from == sat.False)
	}
	level := e.NewLit()
	for _, sign := range [2]bool{true, false} {
		is, from, to := level.If(sign), m.from.If(sign), m.to.If(sign)
		e.Add(done, from.Not(), is)
		e.Add(done.Not(), to.Not(), is)
		e.Add(from.Not(), to.Not(), is)
	}
	return level
}
