package viz

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"anrkernel/anr"
	"anrkernel/viz/internal/svg"
)

// net is a Petri net as it is to be shown. Pictures are drawn from this and not from a network,
// so that a net can stand for anything made of species and reactions.
type net struct {
	places      []place
	transitions []transition
}

type place struct {
	name     string
	capacity int
	hidden   bool
}

type transition struct {
	label string
	arcs  []arc
	// before lists the labels of the transitions that this one goes before.
	before []string
}

type arcKind int

const (
	consumes arcKind = iota
	produces
)

type arc struct {
	kind          arcKind
	place, weight int
}

var arcPen = pen{colour: ink, width: 1.2}

// netOf has a place for every species, with its name shortened for a picture.
func netOf(res *anr.Result, n anr.Network) net {
	var out net
	for s, name := range shortNames(res.Names()) {
		p := place{name: name, capacity: 1, hidden: s >= len(res.Graph.Species)}
		if !p.hidden {
			p.capacity = res.Graph.Species[s].Capacity
		}
		out.places = append(out.places, p)
	}
	before := goesBefore(n)
	for i, reaction := range n.Reactions {
		t := transition{label: reactionLabel(i), before: before[i]}
		for s, change := range reaction.Change {
			if change < 0 {
				t.arcs = append(t.arcs, arc{consumes, s, -change})
			} else if change > 0 {
				t.arcs = append(t.arcs, arc{produces, s, change})
			}
		}
		out.transitions = append(out.transitions, t)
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
			drawn := arrow{from: nodeOf[a.place], to: len(d.nodes), pen: arcPen}
			if a.kind == produces {
				drawn.from, drawn.to = drawn.to, drawn.from
			}
			if n.places[a.place].hidden {
				drawn.pen.colour = amber
			}
			if a.weight > 1 {
				drawn.label = strongFont.Centred(strconv.Itoa(a.weight))
			}
			d.arrows = append(d.arrows, drawn)
		}
		label := strongFont.Centred(t.label)
		d.nodes = append(d.nodes, node{Block: reactionBox(label, max(28, label.W+8), 24)})
	}
	return d
}

func (n net) legend() []svg.Block {
	keys := []svg.Block{key(circle(svg.Block{}, 7, false), "measured species")}
	arcs := n.arcs()
	if slices.ContainsFunc(arcs, func(a arc) bool { return n.places[a.place].hidden }) {
		keys = append(keys, key(circle(svg.Block{}, 7, true), "hidden species"))
	}
	keys = append(keys, key(reactionBox(svg.Block{}, 15, 13), "reaction"))
	if slices.ContainsFunc(arcs, func(a arc) bool { return a.weight > 1 }) {
		keys = append(keys, key(svg.Row(2, svg.Centre, arcPen.sample(), strongFont.Text("n")), "amount, if not 1"))
	}
	return keys
}

func (p place) font() svg.Font {
	if p.hidden {
		return hiddenFont
	}
	return bodyFont
}

// label breaks the name into lines that suit a circle, and gives the radius that they need.
func (p place) label() (best svg.Block, radius float64) {
	// A further line, or a chopped word, is worth it only if it saves so many pixels of radius.
	const lineCost, chopCost, leading = 5, 14, -2
	font, lowest := p.font(), math.Inf(1)
	for width := 52.0; width <= 116; width += 8 {
		var lines []svg.Block
		pieces, chopped := breakName(p.name, font, width)
		for _, piece := range pieces {
			lines = append(lines, font.Centred(piece))
		}
		if p.capacity > 1 {
			lines = append(lines, noteFont.Centred("0.."+strconv.Itoa(p.capacity)))
		}
		block, needs, top := svg.Column(leading, svg.Centre, lines...), 0.0, 0.0
		for _, line := range lines {
			reach := math.Abs(top+line.H/2-block.H/2) + line.H/3
			needs, top = max(needs, math.Ceil(math.Hypot(line.W/2, reach))+3), top+line.H+leading
		}
		cost := needs + lineCost*float64(len(pieces))
		if chopped {
			cost += chopCost
		}
		if cost < lowest {
			best, radius, lowest = block, needs, cost
		}
	}
	return best, radius
}

// breakName fills lines of the given width, breaking after punctuation. chopped says that it had
// to break inside a word too.
func breakName(name string, font svg.Font, width float64) (lines []string, chopped bool) {
	for rest := []rune(name); len(rest) > 0; {
		n := 1
		for n < len(rest) && font.Width(string(rest[:n+1])) <= width {
			n++
		}
		if n < len(rest) {
			seam := n
			for seam > 0 && !unicode.IsSpace(rest[seam-1]) && !strings.ContainsRune("_-/:.,+…", rest[seam-1]) {
				seam--
			}
			if seam > 0 {
				n = seam
			} else {
				chopped = true
			}
		}
		lines, rest = append(lines, strings.TrimRight(string(rest[:n]), " ")), rest[n:]
	}
	return lines, chopped
}

func circle(label svg.Block, radius float64, hidden bool) svg.Block {
	fill, outline := paleBlue, pen{colour: blue, width: 1.4}
	if hidden {
		fill, outline = paleAmber, pen{colour: amber, width: 1.4, dashed: true}
	}
	shape := svg.Sprintf(`<circle cx="%[1]s" cy="%[1]s" r="%[1]s" fill="%s" %s/>`, radius, fill, outline.attributes())
	return svg.Block{W: 2 * radius, H: 2 * radius, Markup: shape + label.Around(radius, radius)}
}

func reactionBox(label svg.Block, w, h float64) svg.Block {
	shape := svg.Sprintf(`<rect width="%s" height="%s" fill="%s" %s/>`, w, h, paleGrey, arcPen.attributes())
	return svg.Block{W: w, H: h, Markup: shape + label.Around(w/2, h/2)}
}
