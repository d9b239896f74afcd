package problem

import (
	"encoding/binary"
	"slices"
)

// Term is the change of one species.
type Term struct{ Species, Change int }

// Reaction lists its terms in the order of the species, so the hidden ones come last.
type Reaction struct{ Terms []Term }

// AppendKey appends bytes that only equal reactions share.
func (r Reaction) AppendKey(key []byte) []byte {
	for _, t := range r.Terms {
		key = append(binary.AppendUvarint(key, uint64(t.Species)), byte(t.Change))
	}
	return key
}

// Key is a map key that only equal reactions share.
func (r Reaction) Key() string { return string(r.AppendKey(nil)) }

// Split separates the part of a reaction that concerns measured species from the rest.
func (p *Problem) Split(r Reaction) (measured, hidden Reaction) {
	i := len(r.Terms)
	for i > 0 && r.Terms[i-1].Species >= p.Measured() {
		i--
	}
	return Reaction{r.Terms[:i:i]}, Reaction{r.Terms[i:]}
}

// Mirror reads the hidden species in the bit mask upside down.
func (p *Problem) Mirror(r Reaction, mask uint) Reaction {
	terms := slices.Clone(r.Terms)
	for i, t := range terms {
		if h := t.Species - p.Measured(); h >= 0 && mask>>h&1 == 1 {
			terms[i].Change = -t.Change
		}
	}
	return Reaction{terms}
}

// Rename makes hidden species i the hidden species to[i].
func (p *Problem) Rename(r Reaction, to []int) Reaction {
	terms := slices.Clone(r.Terms)
	for i, t := range terms {
		if h := t.Species - p.Measured(); h >= 0 {
			terms[i].Species = p.Measured() + to[h]
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return a.Species - b.Species })
	return Reaction{terms}
}

// HiddenMask has a bit for each hidden species that the reaction involves.
func (p *Problem) HiddenMask(r Reaction) (mask uint) {
	_, hidden := p.Split(r)
	for _, t := range hidden.Terms {
		mask |= 1 << (t.Species - p.Measured())
	}
	return mask
}

// Consumes reports whether the terms use something up, as every reaction must.
func (p *Problem) Consumes(terms []Term) bool {
	return slices.ContainsFunc(terms, func(t Term) bool { return t.Change < 0 })
}

// Conserves reports whether the terms leave every conserved sum as it is.
func (p *Problem) Conserves(terms []Term) bool {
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
	return p.Consumes(r.Terms) && p.Conserves(r.Terms) &&
		!slices.ContainsFunc(p.Forbidden, func(f Pattern) bool { return p.Matches(f, r) })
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
	return !slices.ContainsFunc(network, func(r Reaction) bool { return !p.Admits(r) })
}
