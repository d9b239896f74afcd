package solve

import (
	"context"
	"fmt"
	"slices"

	"anrkernel/anr/internal/digraph"
	"anrkernel/anr/internal/problem"
)

// Clash is the kind of an [Obstacle].
type Clash int

// The ways in which data can defy any number of hidden species.
const (
	// Fork: a state has two responses.
	Fork Clash = iota
	// Restless: whatever drives the response would also fire in a terminal state.
	Restless
	// NothingFalls: a response consumes nothing, and cannot change a hidden species.
	NothingFalls
	// Rivals: responses would have to start with the same reactions, and cannot.
	Rivals
	// Inadmissible: the constraints leave no reactions for a response.
	Inadmissible
	// Unmatched: no reaction that could fire matches a required pattern.
	Unmatched
	// InputMoves: an input changes in a response.
	InputMoves
	// Torn: perturbations tie an unknown level to two different ones.
	Torn
	// KnownRestless: a known reaction is enabled in a terminal state.
	KnownRestless
)

// Obstacle is a proof that no number of hidden species explains the data.
type Obstacle struct {
	Clash
	Responses []problem.Edge
	// State is the terminal or torn one, and Species the input or the torn one.
	State, Species int
	// Constraint is an index of Required or of Known.
	Constraint int
}

// walker is a response part of the way along. Since hidden species change at most once on the way,
// the reactions that it has left find their hidden needs met in every class that it has been in.
type walker struct {
	response problem.Edge
	at       []uint8
	rest     []problem.Term
	// path lists the classes whose hidden levels it has had, the present one last.
	path   []int
	target int
	// moving says that it is known to have a reaction left.
	moving bool
}

// deduction follows what holds however many hidden species there are.
type deduction struct {
	*problem.Problem
	classOf []int
	// same joins the classes that must have equal hidden levels.
	same    digraph.Sets
	walkers []walker
	// starts are the walkers as they set out. What holds of those holds for good.
	starts []walker
	// arcs is the most that a reaction may have.
	arcs   int
	effort *int
}

// mostEffort bounds the comparisons of one deduction. Giving up only means that no proof is found.
const mostEffort = 20_000_000

// findFlaw ties the unknown levels, and looks for what the formulas do not rule out themselves.
func findFlaw(p *problem.Problem) *Obstacle {
	if gap, tied := p.Tie(); !tied {
		return &Obstacle{Clash: Torn, State: gap.State, Species: gap.Species}
	}
	leaving := map[int]problem.Edge{}
	for _, e := range p.Responses {
		if other, forks := leaving[e.From]; forks {
			return &Obstacle{Clash: Fork, Responses: []problem.Edge{other, e}}
		}
		leaving[e.From] = e
	}
	return nil
}

// findObstacle tries to prove that no number of hidden species explains data with no fork.
func findObstacle(ctx context.Context, p *problem.Problem) *Obstacle {
	d := &deduction{Problem: p, effort: new(mostEffort), arcs: p.Controls}
	var classes int
	d.classOf, classes = p.Classes()
	d.same = digraph.NewSets(classes)
	terminalsOf := make([][]int, classes)
	for x, terminal := range p.Terminal {
		if terminal {
			terminalsOf[d.classOf[x]] = append(terminalsOf[d.classOf[x]], x)
		}
	}
	leaving := map[int]problem.Edge{}
	for _, e := range p.Responses {
		leaving[e.From] = e
		if x := slices.IndexFunc(terminalsOf[d.classOf[e.From]], func(x int) bool { return d.alike(e.From, x) }); x >= 0 {
			return &Obstacle{Clash: Restless, Responses: []problem.Edge{e}, State: terminalsOf[d.classOf[e.From]][x]}
		}
		rest, vague := p.Difference(e), false
		for s, input := range p.Input {
			if vague = vague || p.Vague(e, s); input && slices.ContainsFunc(rest, func(t problem.Term) bool { return t.Species == s }) {
				return &Obstacle{Clash: InputMoves, Responses: []problem.Edge{e}, Species: s}
			}
		}
		if !vague {
			d.walkers = append(d.walkers, walker{e, p.Levels[e.From], rest, []int{d.classOf[e.From]}, d.classOf[e.To], true})
		}
	}
	d.starts = slices.Clone(d.walkers)
	for k, known := range p.Known {
		d.arcs = max(d.arcs, len(known.Controls))
		for x, terminal := range p.Terminal {
			if terminal && d.certainlyEnabled(known, x) {
				return &Obstacle{Clash: KnownRestless, State: x, Constraint: k}
			}
		}
	}
	if o := d.joinTwins(leaving); o != nil {
		return o
	}
	if o := d.constrain(ctx); o != nil {
		return o
	}
	return d.refute(ctx)
}

func (d *deduction) certainlyEnabled(r problem.Reaction, state int) bool {
	_, hidden := d.Split(r)
	return hidden.Key() == "" && d.Fits(r.Terms, d.Levels[state], d.Held[state]) &&
		!slices.ContainsFunc(r.Controls, func(c problem.Control) bool { return mayStop(c, d.Levels[state]) })
}

func mayStop(c problem.Control, levels []uint8) bool {
	return levels[c.Species] == problem.Unknown || int(levels[c.Species]) >= c.Level == c.Inhibitor
}

// alike reports whether two states are known to have the same measured levels and holds.
func (d *deduction) alike(a, b int) bool {
	for s, level := range d.Levels[a] {
		if level != d.Levels[b][s] || level == problem.Unknown && d.ChoiceAt(a, s) != d.ChoiceAt(b, s) {
			return false
		}
	}
	return slices.Equal(d.Held[a], d.Held[b])
}

// differ reports whether two states are known to differ.
func (d *deduction) differ(a, b int) bool {
	for s, level := range d.Levels[a] {
		if other := d.Levels[b][s]; level != other && max(level, other) != problem.Unknown {
			return true
		}
	}
	return false
}

// joinTwins is condition II: states that are equal in every species come to rest in equal states,
// or else both oscillate.
func (d *deduction) joinTwins(leaving map[int]problem.Edge) *Obstacle {
	const unseen, circles = -2, -1
	end := slices.Repeat([]int{unseen}, len(d.Levels))
	var follow func(x int) int
	follow = func(x int) int {
		if e, responds := leaving[x]; !responds {
			end[x] = x
		} else if end[x] == unseen {
			end[x] = circles
			end[x] = follow(e.To)
		}
		return end[x]
	}
	type twin struct {
		class        int
		levels, held string
	}
	for again := true; again; {
		again = false
		first := map[twin]problem.Edge{}
		for _, e := range d.Responses {
			key := twin{d.same.Find(d.classOf[e.From]), string(d.Levels[e.From]), fmt.Sprint(d.Held[e.From])}
			other, known := first[key]
			switch a, b := follow(e.From), end[other.From]; {
			case a != circles && !d.Terminal[a] || slices.Contains(d.Levels[e.From], problem.Unknown):
			case !known:
				first[key] = e
			case a == b:
			case a == circles || b == circles || d.differ(a, b):
				return &Obstacle{Clash: Rivals, Responses: []problem.Edge{other, e}}
			default:
				again = d.same.Join(d.classOf[a], d.classOf[b]) || again
			}
		}
	}
	return nil
}

func (d *deduction) clone() *deduction {
	c := *d
	c.same, c.walkers = slices.Clone(d.same), slices.Clone(d.walkers)
	return &c
}

func (d *deduction) class(w *walker) int { return d.same.Find(w.path[len(w.path)-1]) }

// pure reports whether the walker's remaining reactions leave all hidden species alone.
func (d *deduction) pure(w *walker) bool { return d.class(w) == d.same.Find(w.target) }

// reaches reports whether the hidden levels of a class enable the walker's remaining reactions.
func (d *deduction) reaches(w *walker, class int) bool {
	class = d.same.Find(class)
	return d.pure(w) || slices.ContainsFunc(w.path, func(c int) bool { return d.same.Find(c) == class })
}

// disturbs finds a terminal state in which terms, as part of the walker's rest, would be enabled.
// With control arcs that is known only of its first reaction, and only in its own class.
func (d *deduction) disturbs(w *walker, terms []problem.Term) (terminal int, found bool) {
	*d.effort -= len(d.Terminal)
	var reached []int
	for x, terminal := range d.Terminal {
		if !terminal || !d.Fits(terms, d.Levels[x], d.Held[x]) {
			continue
		}
		if d.arcs == 0 && d.reaches(w, d.classOf[x]) {
			return x, true
		}
		if d.arcs > 0 && d.same.Find(d.classOf[x]) == d.class(w) {
			reached = append(reached, x)
		}
	}
	if !slices.Equal(terms, w.rest) || d.separable(w.at, reached, d.arcs) {
		return 0, false
	}
	return reached[0], true
}

// separable reports whether a few arcs could allow a reaction at some levels, and stop it in all the
// terminal states.
func (d *deduction) separable(levels []uint8, terminals []int, arcs int) bool {
	if *d.effort -= len(levels); len(terminals) == 0 || *d.effort < 0 {
		return true
	}
	for s := 0; s < len(levels) && arcs > 0; s++ {
		for level := 1; level <= d.CapacityOf(s); level++ {
			for _, inhibitor := range [2]bool{false, true} {
				arc := problem.Control{Species: s, Level: level, Inhibitor: inhibitor}
				stops := func(x int) bool { return mayStop(arc, d.Levels[x]) }
				allows := levels[s] == problem.Unknown || !mayStop(arc, levels)
				if allows && !d.Bars(arc) && stops(terminals[0]) && d.separable(levels, slices.DeleteFunc(slices.Clone(terminals), stops), arcs-1) {
					return true
				}
			}
		}
	}
	return false
}

// tidy draws the conclusions that concern one walker at a time, and retires those that have arrived.
func (d *deduction) tidy() *Obstacle {
	for again := true; again; {
		again = false
		for _, walker := range slices.Concat(d.starts, d.walkers) {
			w := &walker
			again = d.straighten(append(slices.Clip(w.path), w.target)) || again
			switch terminal, disturbs := d.disturbs(w, w.rest); {
			case !w.moving && disturbs:
				again = d.same.Join(d.class(w), w.target) || again
			case w.moving && d.pure(w) && !d.Consumes(w.rest):
				return &Obstacle{Clash: NothingFalls, Responses: []problem.Edge{w.response}}
			case w.moving && disturbs:
				return &Obstacle{Clash: Restless, Responses: []problem.Edge{w.response}, State: terminal}
			}
		}
	}
	d.walkers = slices.DeleteFunc(d.walkers, func(w walker) bool { return !w.moving && d.pure(&w) })
	return nil
}

// straighten is condition VI: hidden levels that a response returns to, it has never left.
func (d *deduction) straighten(path []int) (joined bool) {
	for k := 1; k < len(path); k++ {
		returns := func(later int) bool { return d.same.Find(later) == d.same.Find(path[k-1]) }
		if slices.ContainsFunc(path[k:], returns) {
			joined = d.same.Join(path[k-1], path[k]) || joined
		}
	}
	return joined
}

// lockstep finds walkers each of which has all that is left of the one before it enabled. The
// priorities make them fire the same reactions until one of them arrives.
func (d *deduction) lockstep() []int {
	if d.arcs > 0 {
		return nil
	}
	*d.effort -= len(d.walkers) * len(d.walkers) / 8
	next := make([][]int, len(d.walkers))
	for a := range d.walkers {
		for b := range d.walkers {
			if v, w := &d.walkers[a], &d.walkers[b]; a != b && v.moving && w.moving && d.Fits(v.rest, w.at, d.Held[w.response.From]) && d.reaches(v, d.class(w)) {
				next[a] = append(next[a], b)
			}
		}
	}
	if groups := digraph.Cycles(next); groups != nil {
		return slices.Sorted(slices.Values(groups[0]))
	}
	return nil
}

// refute finds an obstacle in every case that is left open, and returns the first.
func (d *deduction) refute(ctx context.Context) *Obstacle {
	if *d.effort < 0 || ctx.Err() != nil {
		return nil
	}
	if o := d.tidy(); o != nil {
		return o
	}
	var cases []func(*deduction)
	var first *Obstacle
	if group := d.lockstep(); group != nil {
		rivals := &Obstacle{Clash: Rivals}
		for _, i := range group {
			rivals.Responses = append(rivals.Responses, d.walkers[i].response)
			if !slices.ContainsFunc(group, func(k int) bool { return !within(d.walkers[i].rest, d.walkers[k].rest) }) {
				cases = append(cases, func(d *deduction) { d.arrive(i, group) })
			}
		}
		first = rivals
	} else if i := slices.IndexFunc(d.walkers, func(w walker) bool { return !w.moving }); i >= 0 {
		cases = append(cases,
			func(d *deduction) { d.same.Join(d.class(&d.walkers[i]), d.walkers[i].target) },
			func(d *deduction) { d.walkers[i].moving = true })
	}
	for _, assume := range cases {
		c := d.clone()
		assume(c)
		o := c.refute(ctx)
		if o == nil {
			return nil
		}
		if first == nil {
			first = o
		}
	}
	return first
}

// arrive lets one walker of a group reach its end, and takes the others along.
func (d *deduction) arrive(first int, group []int) {
	leader := d.walkers[first]
	if slices.ContainsFunc(group, func(i int) bool { return d.pure(&d.walkers[i]) }) {
		d.same.Join(d.class(&leader), leader.target)
		if !d.Consumes(leader.rest) {
			return // the leader stays, for tidy to refute
		}
	}
	for _, i := range group {
		w := &d.walkers[i]
		w.at, w.rest = slices.Clone(w.at), subtract(w.rest, leader.rest)
		for _, t := range leader.rest {
			w.at[t.Species] += uint8(t.Change)
		}
		w.moving = len(w.rest) > 0
		switch {
		case d.pure(&leader):
		case d.class(w) == d.class(&leader):
			w.path = append(slices.Clip(w.path), leader.target)
		default:
			w.path = append(slices.Clip(w.path), len(d.same))
			d.same = append(d.same, int32(len(d.same)))
		}
	}
}

// within reports whether part goes some of the way that whole goes.
func within(part, whole []problem.Term) bool {
	for _, t := range part {
		i := slices.IndexFunc(whole, func(u problem.Term) bool { return u.Species == t.Species })
		if i < 0 || t.Change*whole[i].Change < 0 || t.Change*t.Change > whole[i].Change*whole[i].Change {
			return false
		}
	}
	return true
}

func subtract(whole, part []problem.Term) (rest []problem.Term) {
	for _, t := range whole {
		if i := slices.IndexFunc(part, func(u problem.Term) bool { return u.Species == t.Species }); i >= 0 {
			t.Change -= part[i].Change
		}
		if t.Change != 0 {
			rest = append(rest, t)
		}
	}
	return rest
}
