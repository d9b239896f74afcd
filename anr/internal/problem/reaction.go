package problem

import (
	"encoding/binary"
	"slices"
)

// Term is the change of one species.
type Term struct{ Species, Change int }

// Control is a catalyst arc (Species ≥ Level) or an inhibitor arc (Species < Level).
type Control struct {
	Species, Level int
	Inhibitor      bool
}

// Reaction lists its terms and its controls in the order of the species, so hidden ones come last.
type Reaction struct {
	Terms    []Term
	Controls []Control
}

// AppendKey appends bytes that only equal reactions share.
func (r Reaction) AppendKey(key []byte) []byte {
	for _, t := range r.Terms {
		key = append(binary.AppendUvarint(key, uint64(t.Species)), byte(t.Change))
	}
	for _, c := range r.Controls {
		key = append(binary.AppendUvarint(key, uint64(c.Species)), 0, byte(c.Signed()))
	}
	return key
}

// Signed is the level, negative for an inhibitor.
func (c Control) Signed() int {
	if c.Inhibitor {
		return -c.Level
	}
	return c.Level
}

// Key is a map key that only equal reactions share.
func (r Reaction) Key() string { return string(r.AppendKey(nil)) }

// Named is the number of measured and suspected species. All later ones are anonymous.
func (p *Problem) Named() int { return p.Measured() + p.Suspected }

// SplitAt separates the part of a reaction that concerns the species below one from the rest.
func (r Reaction) SplitAt(species int) (below, rest Reaction) {
	t, c := len(r.Terms), len(r.Controls)
	for t > 0 && r.Terms[t-1].Species >= species {
		t--
	}
	for c > 0 && r.Controls[c-1].Species >= species {
		c--
	}
	return Reaction{r.Terms[:t:t], r.Controls[:c:c]}, Reaction{r.Terms[t:], r.Controls[c:]}
}

// Split separates the part of a reaction that concerns measured species from the rest.
func (p *Problem) Split(r Reaction) (measured, hidden Reaction) { return r.SplitAt(p.Measured()) }

// Mirror reads the anonymous species in the bit mask upside down.
func (p *Problem) Mirror(r Reaction, mask uint) Reaction {
	if mask == 0 {
		return r
	}
	r = Reaction{slices.Clone(r.Terms), slices.Clone(r.Controls)}
	_, anonymous := r.SplitAt(p.Named())
	for i, t := range anonymous.Terms {
		if mask>>(t.Species-p.Named())&1 == 1 {
			anonymous.Terms[i].Change = -t.Change
		}
	}
	for i, c := range anonymous.Controls {
		anonymous.Controls[i].Inhibitor = c.Inhibitor != (mask>>(c.Species-p.Named())&1 == 1)
	}
	return r
}

// Rename makes anonymous species i the anonymous species to[i].
func (p *Problem) Rename(r Reaction, to []int) Reaction {
	r = Reaction{slices.Clone(r.Terms), slices.Clone(r.Controls)}
	_, anonymous := r.SplitAt(p.Named())
	for i, t := range anonymous.Terms {
		anonymous.Terms[i].Species = p.Named() + to[t.Species-p.Named()]
	}
	for i, c := range anonymous.Controls {
		anonymous.Controls[i].Species = p.Named() + to[c.Species-p.Named()]
	}
	slices.SortFunc(anonymous.Terms, func(a, b Term) int { return a.Species - b.Species })
	slices.SortFunc(anonymous.Controls, func(a, b Control) int { return a.Species - b.Species })
	return r
}

// HiddenMask has a bit for each anonymous species that the reaction involves.
func (p *Problem) HiddenMask(r Reaction) (mask uint) {
	_, anonymous := r.SplitAt(p.Named())
	for _, t := range anonymous.Terms {
		mask |= 1 << (t.Species - p.Named())
	}
	for _, c := range anonymous.Controls {
		mask |= 1 << (c.Species - p.Named())
	}
	return mask
}

// Consumes reports whether the terms use something up, as every reaction must.
func (p *Problem) Consumes(terms []Term) bool {
	return slices.ContainsFunc(terms, func(t Term) bool { return t.Change < 0 || t.Species < len(p.Switch) && p.Switch[t.Species] })
}

// conserves reports whether the terms leave every conserved sum as it is.
func (p *Problem) conserves(terms []Term) bool {
	for _, weights := range p.Conserved {
		sum := 0
		for _, w := range weights {
			sum += w.Change * changeOf(terms, w.Species)
		}
		if sum != 0 {
			return false
		}
	}
	return true
}

// Admits reports whether a network may hold the reaction.
func (p *Problem) Admits(r Reaction) bool {
	reactants, products := 0, 0
	for _, t := range r.Terms {
		if t.Species < len(p.Input) && p.Input[t.Species] {
			return false
		}
		reactants, products = reactants+max(-t.Change, 0), products+max(t.Change, 0)
	}
	return p.Consumes(r.Terms) && p.conserves(r.Terms) && !exceeds(reactants, p.MostReactants) && !exceeds(products, p.MostProducts) &&
		!slices.ContainsFunc(r.Controls, p.Bars) &&
		!slices.ContainsFunc(p.Forbidden, func(f Pattern) bool { return p.Matches(f, r) })
}

func exceeds(n int, most *int) bool { return most != nil && n > *most }

// Bars reports whether the constraints rule the arc out.
func (p *Problem) Bars(c Control) bool {
	barred := p.NoCatalyst
	if c.Inhibitor {
		barred = p.NoInhibitor
	}
	return barred != nil && barred[min(c.Species, p.Named())]
}

// Outranks reports whether a known priority puts a before b, a different reaction.
func (p *Problem) Outranks(a, b Reaction) bool {
	return slices.ContainsFunc(p.Priorities, func(pair [2]Pattern) bool { return p.Matches(pair[0], a) && p.Matches(pair[1], b) })
}

func changeOf(terms []Term, species int) int {
	for _, t := range terms {
		if t.Species == species {
			return t.Change
		}
	}
	return 0
}

// Allows reports whether a network meets the constraints.
func (p *Problem) Allows(network []Reaction) bool {
	for _, pattern := range p.Required {
		if !slices.ContainsFunc(network, func(r Reaction) bool { return p.Matches(pattern, r) }) {
			return false
		}
	}
	for _, known := range p.Known {
		if !slices.ContainsFunc(network, func(r Reaction) bool { return r.Key() == known.Key() }) {
			return false
		}
	}
	return !exceeds(len(network), p.MostReactions) && !slices.ContainsFunc(network, func(r Reaction) bool { return !p.Admits(r) })
}

// Mirrorable reports whether firing and resting look the same with a hidden species read upside
// down. Known priorities spoil that, since a pattern need not match a mirrored reaction.
func (p *Problem) Mirrorable() bool { return len(p.Priorities) == 0 }

// Kind is a map key that a reaction shares with its renamings alone.
func (p *Problem) Kind(r Reaction) string {
	named, anonymous := r.SplitAt(p.Named())
	var roles [4]byte
	for _, t := range anonymous.Terms {
		roles[max(t.Change, 0)]++
	}
	for _, c := range anonymous.Controls {
		roles[2+max(c.Signed(), 0)]++
	}
	return string(named.AppendKey(roles[:]))
}
