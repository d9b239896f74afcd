package viz

import (
	"slices"
	"strconv"

	"anrkernel/anr"
	"anrkernel/viz/internal/svg"
)

// net is a Petri net as it is to be shown. Pictures are drawn from this and not from a network,
// so that a net can stand for anything made of species and reactions.
type net struct {
	places      []place
	transitions []transition
}

type transition struct {
	label string
	arcs  []arc
	// before lists the labels of the transitions that this one goes before.
	before []string
	// share is set if only some networks have the reaction.
	share string
	// owner is set if only one of two compared networks has the reaction.
	owner *owner
}

// owner is one of two compared networks, with the look of what it alone has.
type owner struct {
	name, fill string
	pen        pen
}

type arcKind int

const (
	consumes arcKind = iota
	produces
	catalyses
	inhibits
)

type arc struct {
	kind arcKind
	// weight is an amount, or the level of a control arc.
	place, weight int
}

var (
	arcPen   = pen{colour: ink, width: 1.2}
	faintPen = pen{colour: faintGrey, width: 0.9}
)

func arcsOf(reaction anr.Reaction) (arcs []arc) {
	for s, change := range reaction.Change {
		if change < 0 {
			arcs = append(arcs, arc{consumes, s, -change})
		} else if change > 0 {
			arcs = append(arcs, arc{produces, s, change})
		}
	}
	for _, c := range reaction.Controls {
		kind := catalyses
		if c.Inhibitor {
			kind = inhibits
		}
		arcs = append(arcs, arc{kind, c.Species, c.Level})
	}
	return arcs
}

func netOf(res *anr.Result, n anr.Network) net {
	out, before := net{places: placesOf(res)}, goesBefore(n)
	for i, reaction := range n.Reactions {
		out.transitions = append(out.transitions, transition{label: reactionLabel(i), arcs: arcsOf(reaction), before: before[i]})
	}
	return out
}

func (n net) arcs() (all []arc) {
	for _, t := range n.transitions {
		all = append(all, t.arcs...)
	}
	return all
}

// diagram leaves out the places that no arc touches.
func (n net) diagram() diagram {
	var d diagram
	shown := make([]bool, len(n.places))
	for _, a := range n.arcs() {
		shown[a.place] = true
	}
	// Circles are alike as far as that is cheap; only a long name gets a larger one.
	const smallest, largestShared = 17, 26
	labels, radii, shared := make([]svg.Block, len(n.places)), make([]float64, len(n.places)), float64(smallest)
	for s, p := range n.places {
		if shown[s] {
			labels[s], radii[s] = p.label()
			shared = max(shared, min(radii[s], largestShared))
		}
	}
	nodeOf := make([]int, len(n.places))
	for s, p := range n.places {
		if shown[s] {
			nodeOf[s], d.nodes = len(d.nodes), append(d.nodes, node{circle(labels[s], max(radii[s], shared), p.hidden), true})
		}
	}
	for _, t := range n.transitions {
		for _, a := range t.arcs {
			drawn := arrow{from: nodeOf[a.place], to: len(d.nodes), pen: t.pen(n.places[a.place].hidden)}
			label := strconv.Itoa(a.weight)
			switch a.kind {
			case consumes:
			case produces:
				drawn.from, drawn.to = drawn.to, drawn.from
			case catalyses:
				drawn.pen.head, label = dotHead, "≥"+label
			case inhibits:
				drawn.pen.head, label = ringHead, "<"+label
			}
			if a.weight > 1 {
				drawn.label = strongFont.Centred(label)
			}
			d.arrows = append(d.arrows, drawn)
		}
		d.nodes = append(d.nodes, node{Block: t.box()})
	}
	return d
}

// pen draws the transition's arc to a place.
func (t transition) pen(hidden bool) pen {
	if t.owner != nil {
		return t.owner.pen
	}
	p, colour := arcPen, amber
	if t.share != "" {
		p, colour = faintPen, faintAmber
	}
	if hidden {
		p.colour = colour
	}
	return p
}

func (t transition) box() svg.Block {
	if t.owner != nil {
		label := strongFont.Centred(t.label)
		return filledBox(label, max(28, label.W+8), 24, t.owner.fill, t.owner.pen)
	}
	if t.share == "" {
		label := strongFont.Centred(t.label)
		return reactionBox(label, max(28, label.W+8), 24, true)
	}
	label := svg.Column(-1, svg.Centre, noteFont.Centred(t.label), noteFont.Centred(t.share))
	return reactionBox(label, label.W+8, label.H+4, false)
}

// legend takes the keys for the net's boxes.
func (n net) legend(boxes ...svg.Block) []svg.Block {
	keys := []svg.Block{key(circle(svg.Block{}, 7, false), "measured species")}
	arcs := n.arcs()
	if slices.ContainsFunc(arcs, func(a arc) bool { return n.places[a.place].hidden }) {
		keys = append(keys, key(circle(svg.Block{}, 7, true), "hidden species"))
	}
	keys = append(keys, boxes...)
	if slices.ContainsFunc(arcs, func(a arc) bool { return a.weight > 1 && a.kind < catalyses }) {
		keys = append(keys, key(svg.Row(2, svg.Centre, arcPen.sample(), strongFont.Text("n")), "amount, if not 1"))
	}
	for _, control := range []struct {
		kind             arcKind
		head             head
		meaning, atLevel string
	}{
		{catalyses, dotHead, "catalyst: needed, not used up", " (≥n: at level n or above)"},
		{inhibits, ringHead, "inhibitor: must be absent", " (<n: below level n)"},
	} {
		if slices.ContainsFunc(arcs, func(a arc) bool { return a.kind == control.kind && a.weight > 1 }) {
			control.meaning += control.atLevel
		}
		if slices.ContainsFunc(arcs, func(a arc) bool { return a.kind == control.kind }) {
			p := arcPen
			p.head = control.head
			keys = append(keys, key(p.sample(), control.meaning))
		}
	}
	return keys
}

func reactionBox(label svg.Block, w, h float64, certain bool) svg.Block {
	if !certain {
		return filledBox(label, w, h, white, faintPen)
	}
	return filledBox(label, w, h, paleGrey, arcPen)
}

func filledBox(label svg.Block, w, h float64, fill string, outline pen) svg.Block {
	shape := svg.Sprintf(`<rect width="%s" height="%s" fill="%s" %s/>`, w, h, fill, outline.attributes())
	return svg.Block{W: w, H: h, Markup: shape + label.Around(w/2, h/2)}
}

func reactionKey(certain bool, meaning string) svg.Block {
	return key(reactionBox(svg.Block{}, 15, 13, certain), meaning)
}
