package anr

import (
	"strconv"
	"strings"
	"unicode"
)

// Reaction changes the levels of some species and consumes at least one.
type Reaction struct {
	// Change has one entry for each measured species and then each hidden one: negative for a
	// reactant, positive for a product.
	Change []int
	// Controls are in the order of their species, which the reaction does not change.
	Controls []Control
}

// Control is an arc that lets a reaction fire only while a species is at Level or above (a
// catalyst), or only while it is below Level (an inhibitor).
type Control struct {
	Species, Level int
	Inhibitor      bool
}

// Inferred is the level that a witness gives to one that is [Unknown] in the graph.
type Inferred struct{ State, Species, Level int }

// Priority says that one reaction goes before another, as indices of [Network.Reactions].
type Priority struct{ Faster, Slower int }

// Network is a set of reactions with one witness of how it explains the data.
type Network struct {
	Reactions []Reaction
	// Priorities are those that the witness's firings force: Faster fires in some state where
	// Slower is enabled too.
	Priorities []Priority
	// HiddenLevels has, for each state of the graph, the level of each hidden species.
	HiddenLevels [][]int
	// Inferred has each unknown level, in the order of the states and then of the species.
	Inferred []Inferred
}

// Equation writes the reaction as in "A + 2 B -> C", with 0 for nothing. names has one entry for
// each of Change, as [Result.Names] gives them.
func (r Reaction) Equation(names []string) string {
	side := func(sign int) string {
		var terms []string
		for s, change := range r.Change {
			if change*sign > 0 {
				terms = append(terms, writeAmount(change*sign, names[s]))
			}
		}
		return writeSum(terms)
	}
	return side(-1) + " -> " + side(1)
}

func writeAmount(count int, name string) string {
	if count == 1 {
		return QuoteName(name)
	}
	return strconv.Itoa(count) + " " + QuoteName(name)
}

func writeSum(terms []string) string {
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, " + ")
}

// QuoteName writes a name so that a cell reads it back: in double quotes where it holds spaces or
// operators or is a number, with any double quote inside it doubled.
func QuoteName(name string) string {
	odd := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`"#%*+,:;<=>?→∅`, r) }
	if strings.Trim(name, "0123456789") != "" && !strings.ContainsFunc(name, odd) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}
