// Package invariant finds conserved sums: the minimal non-negative P-invariants of a network, and
// those that experiments allow. Every conserved sum with positive weights is a combination of them.
package invariant

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"anrkernel/anr"
)

// Set is the conserved sums over some species, which are given as indices of Names.
type Set struct {
	Names []string
	// Sums have two or more species each, the shortest first. None has all the species of another.
	Sums []Sum
	// Constant species never change, and Inputs are set by the experimenter alone. Unsure species are
	// left out because of their unknown levels. No sum has any of these.
	Constant, Inputs, Unsure []int
	// Partial is a sentence that says why there may be further sums. It is empty if there are none.
	Partial string

	measured int
}

// Sum is a weighted sum of levels. Its weights have no common divisor.
type Sum struct {
	// Terms are in the order of their species.
	Terms []Term
	// Assumed says that the sum holds only if unknown levels are chosen to suit it. One choice suits
	// all sums of a set.
	Assumed bool
}

// Term is a species with a positive weight.
type Term struct {
	Species int
	Weight  *big.Int
}

// OfNetwork finds the sums that no reaction changes. names has an entry for each species, as
// [anr.Result.Names] gives them, and the first of them are measured. If ctx ends first, or the search
// would have to hold too many sums, the set is partial.
func OfNetwork(ctx context.Context, names []string, measured int, n anr.Network) *Set {
	set := &Set{Names: names, measured: measured}
	var changes [][]int
	for _, r := range n.Reactions {
		changes = append(changes, r.Change)
	}
	var changing []int
	for s := range names {
		if slices.ContainsFunc(changes, func(change []int) bool { return change[s] != 0 }) {
			changing = append(changing, s)
		} else {
			set.Constant = append(set.Constant, s)
		}
	}
	set.Sums, set.Partial = minimalSums(ctx, changing, changes)
	return set
}

// line writes a sum as a constraint, as in "conserve A + B + 2 AB".
func (s *Set) line(sum Sum) string {
	var terms []string
	for _, t := range sum.Terms {
		term := anr.QuoteName(s.Names[t.Species])
		if weight := t.Weight.String(); weight != "1" {
			term = weight + " " + term
		}
		terms = append(terms, term)
	}
	return "conserve " + strings.Join(terms, " + ")
}

// Lines writes all sums as constraints, such as "conserve A + B + 2 AB". A first line declares the
// hidden species in them, and a sum whose weights are too large for a constraint becomes a comment.
func (s *Set) Lines() (lines []string) {
	used := make([]bool, len(s.Names))
	for _, sum := range s.Sums {
		line := s.line(sum)
		var names []string
		for _, t := range sum.Terms {
			used[t.Species], names = true, append(names, s.Names[t.Species])
		}
		if _, err := anr.ParseConstraints([]anr.Line{{Text: line}}, names); err != nil {
			line = "# " + line
		}
		lines = append(lines, line)
	}
	var hidden []string
	for species := s.measured; species < len(used); species++ {
		if used[species] {
			hidden = append(hidden, anr.QuoteName(s.Names[species]))
		}
	}
	if hidden != nil {
		lines = slices.Insert(lines, 0, "hidden "+strings.Join(hidden, ", "))
	}
	return lines
}
