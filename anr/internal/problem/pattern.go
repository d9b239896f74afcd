package problem

import "slices"

// Pattern describes a kind of reaction.
type Pattern struct {
	Reactants, Products Side
	// Controls must be among the reaction's, which may have more.
	Controls []Control
}

// Side describes the reactants or the products.
type Side struct {
	// Named gives a positive amount for some measured or suspected species.
	Named []Term
	// Hidden is a number of different hidden species, other than the named ones.
	Hidden int
	// More allows anything else as well, including more of a named species.
	More bool
}

// Matches reports whether the reaction is of the pattern's kind.
func (p *Problem) Matches(pattern Pattern, r Reaction) bool {
	return p.matchesSide(pattern.Reactants, r, -1) && p.matchesSide(pattern.Products, r, 1) &&
		!slices.ContainsFunc(pattern.Controls, func(c Control) bool { return !slices.Contains(r.Controls, c) })
}

func (p *Problem) matchesSide(side Side, r Reaction, sign int) bool {
	for _, named := range side.Named {
		if changeOf(r.Terms, named.Species)*sign < named.Change {
			return false
		}
	}
	hidden, more := 0, false
	for _, t := range r.Terms {
		switch amount := t.Change * sign; {
		case amount <= 0:
		case t.Species >= p.Measured() && changeOf(side.Named, t.Species) == 0:
			hidden++
		case amount > changeOf(side.Named, t.Species):
			more = true
		}
	}
	return hidden >= side.Hidden && (side.More || !more && hidden == side.Hidden)
}
