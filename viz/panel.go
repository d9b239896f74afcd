package viz

import (
	"slices"
	"strconv"
	"strings"

	"anrkernel/anr"
	"anrkernel/viz/internal/svg"
)

const (
	// equationRoom and priorityRoom are the widths, in pixels, at which the panel's columns wrap.
	equationRoom, priorityRoom = 250, 120
	priorityHeading            = "goes before"
)

func (n net) hasPriorities() bool {
	return slices.ContainsFunc(n.transitions, func(t transition) bool { return len(t.before) > 0 })
}

// panel sets the equations and priorities of some of the net's transitions as a ruled table.
func (n net) panel(transitions []transition) svg.Block {
	rows := [][3]svg.Block{{{}, strongFont.Text("reaction"), {}}}
	if n.hasPriorities() {
		rows[0][2] = strongFont.Text(priorityHeading)
	}
	labelFont := svg.Font{Size: bodyFont.Size, Colour: ink, Bold: true}
	for _, t := range transitions {
		rows = append(rows, [3]svg.Block{
			labelFont.Text(t.label),
			svg.Paragraph(equationRoom, slices.Concat(n.side(t, consumes, ""), n.side(t, produces, "→"))...),
			svg.Paragraph(priorityRoom, listWords(bodyFont, t.before)...),
		})
	}
	var widths [3]float64
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cell.W)
		}
	}
	lefts := [3]float64{4, widths[0] + 14, widths[0] + widths[1] + 32}
	out := svg.Block{W: lefts[2] + widths[2] + 4}
	var b strings.Builder
	rule := func(p pen) { b.WriteString(svg.Sprintf("<path d=\"M0 %sh%s\" %s/>\n", out.H, out.W, p.attributes())) }
	rule(outlinePen)
	for k, row := range rows {
		for i, cell := range row {
			b.WriteString(cell.At(lefts[i], out.H+3))
		}
		out.H += max(row[0].H, row[1].H, row[2].H) + 6
		if k == 0 || k == len(rows)-1 {
			rule(outlinePen)
		} else {
			rule(pen{colour: ruleGrey, width: 0.4})
		}
	}
	out.Markup = b.String()
	return out
}

// widePanel deals the transitions into two tables side by side, for use under a wide net.
func (n net) widePanel() svg.Block {
	half := (len(n.transitions) + 1) / 2
	if half < 4 {
		return n.panel(n.transitions)
	}
	return svg.Row(28, svg.Start, n.panel(n.transitions[:half]), n.panel(n.transitions[half:]))
}

// side writes the reactants or the products of an equation, after sign.
func (n net) side(t transition, kind arcKind, sign string) []svg.Word {
	words := bodyFont.Words(sign)
	start := len(words)
	for _, a := range t.arcs {
		if a.kind != kind {
			continue
		}
		if len(words) > start {
			words = append(words, svg.Word{Text: "+", Font: bodyFont})
		}
		p := n.places[a.place]
		term := anr.QuoteName(p.name)
		if a.weight > 1 {
			term = strconv.Itoa(a.weight) + " " + term
		}
		words = append(words, svg.Word{Text: term, Font: p.font()})
	}
	if len(words) == start {
		words = append(words, svg.Word{Text: "∅", Font: bodyFont})
	}
	return words
}
