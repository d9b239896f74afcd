package viz

import (
	"context"
	"slices"
	"strconv"

	"anrkernel/anr"
	"anrkernel/viz/internal/svg"
)

const (
	// widestLevels is the most room, in pixels, that a state may take to show every level.
	widestLevels = 130
	// mostInState is how many species a state names when it cannot show every level.
	mostInState = 16
)

var (
	outlinePen      = pen{colour: ink, width: 1}
	responsePen     = pen{colour: ink, width: 1.3}
	perturbationPen = pen{colour: blue, width: 1.3, dashed: true}
	faultPen        = pen{colour: vermilion, width: 2.6}
)

// drawExperiments draws the experiment graph with its title and legend.
func (r *Renderer) drawExperiments(ctx context.Context, title string, g *anr.Graph, marks faults) (svg.Block, error) {
	nodes, notes := stateNodes(g, marks)
	ways, err := r.drawings(ctx, diagram{nodes, stateArrows(g, marks)})
	if err != nil {
		return svg.Block{}, err
	}
	keys := []svg.Block{
		key(perturbationPen.sample(), "perturbation"),
		key(responsePen.sample(), "response"),
		key(stateBox(svg.Block{W: 10, H: 2}, true, outlinePen), "at rest"),
	}
	for _, c := range marks.conditions {
		keys = append(keys, key(faultFont.Text(string(c)), breach(c)))
	}
	return sheet(title, bestFit(pack(pageWidth, ways[0]), pack(pageWidth, ways[1])), keys, notes), nil
}

func stateArrows(g *anr.Graph, marks faults) []arrow {
	takenBy := map[anr.Edge][]string{}
	for _, path := range g.Experiments {
		if !path.Unperturbed && len(path.States) > 1 {
			e := anr.Edge{From: path.States[0], To: path.States[1]}
			takenBy[e] = append(takenBy[e], shorten(path.Name))
		}
	}
	var arrows []arrow
	for _, e := range g.Responses {
		a := arrow{from: e.From, to: e.To, pen: responsePen, straight: true}
		if broken := marks.responses[e]; broken != nil {
			a.pen, a.label = faultPen, faultFont.Centred(commas(broken))
		}
		arrows = append(arrows, a)
	}
	for _, e := range g.Perturbations {
		label := svg.Font{Size: noteFont.Size, Colour: blue}.Centred(commas(atMost(2, takenBy[e])))
		arrows = append(arrows, arrow{from: e.From, to: e.To, pen: perturbationPen, label: label})
	}
	return arrows
}

// stateNodes draws every state, and says in notes how to read them.
func stateNodes(g *anr.Graph, marks faults) (nodes []node, notes []string) {
	species, stateNames := shortNames(speciesNames(g)), make([]string, len(g.States))
	for x, state := range g.States {
		stateNames[x] = state.Name
	}
	stateNames = shortNames(stateNames)
	narrow := levelColumns(species, g.States[0]).W <= widestLevels
	before := soleSources(g)
	for x, state := range g.States {
		var body svg.Block
		switch {
		case narrow:
			body = levelColumns(species, state)
		case before[x] < 0:
			body = speciesList(presentSpecies(species, state))
		default:
			body = speciesList(changedSpecies(g, species, before[x], x))
		}
		outline, broken := outlinePen, marks.states[x]
		if broken != nil {
			outline = faultPen
		}
		head := svg.Row(7, svg.Centre, strongFont.Centred(stateNames[x]), faultFont.Text(commas(broken)))
		nodes = append(nodes, node{Block: stateBox(svg.Column(2, svg.Centre, head, body), state.Terminal, outline)})
	}
	if !narrow {
		note := "↑ rose and ↓ fell since the state before"
		if slices.ContainsFunc(g.Species, func(s anr.Species) bool { return s.Capacity > 1 }) {
			note += ", to the level given"
		}
		notes = []string{note + ". A state written with = lists every level above 0."}
	}
	return nodes, notes
}

// soleSources gives the one earlier state that leads to each state, or -1 where "what changed"
// would have no single meaning. Only earlier ones count, so that every circle of states has one
// that shows its levels.
func soleSources(g *anr.Graph) []int {
	source, reached := slices.Repeat([]int{-1}, len(g.States)), make([]bool, len(g.States))
	for _, e := range slices.Concat(g.Perturbations, g.Responses) {
		source[e.To] = -1
		if !reached[e.To] && e.From < e.To {
			source[e.To] = e.From
		}
		reached[e.To] = true
	}
	return source
}

// levelColumns sets each level under the name of its species, with those above 0 in bold.
func levelColumns(species []string, state anr.State) svg.Block {
	columns := make([]svg.Block, len(species))
	for s, level := range state.Levels {
		font := svg.Font{Size: strongFont.Size, Colour: grey}
		if level > 0 {
			font = strongFont
		}
		columns[s] = svg.Column(0, svg.Centre, noteFont.Centred(species[s]), font.Centred(strconv.Itoa(level)))
	}
	return svg.Row(7, svg.Start, columns...)
}

// speciesList wraps a list so that a longer one grows both ways.
func speciesList(items []string) svg.Block {
	items = atMost(mostInState, items)
	width := 80.0
	if len(items) > 6 {
		width = 150
	}
	words := make([]svg.Word, len(items))
	for i, item := range items {
		words[i] = svg.Word{Text: item, Font: detailFont}
	}
	return svg.Paragraph(width, words...)
}

// stateBox frames a state; one at rest is shaded and framed twice.
func stateBox(content svg.Block, atRest bool, outline pen) svg.Block {
	w, h := content.W+18, content.H+14
	fill, inner := white, ""
	if atRest {
		fill = paleGrey
		inner = svg.Sprintf(`<rect x="3.5" y="3.5" width="%s" height="%s" rx="3" fill="none" %s/>`, w-7, h-7, outlinePen.attributes())
	}
	frame := svg.Sprintf(`<rect width="%s" height="%s" rx="6" fill="%s" %s/>`, w, h, fill, outline.attributes())
	return svg.Block{W: w, H: h, Markup: frame + inner + content.Around(w/2, h/2)}
}
