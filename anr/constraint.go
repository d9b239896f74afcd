package anr

import (
	"fmt"
	"slices"
	"strings"

	"anrkernel/internal/phrase"
	"anrkernel/internal/syntax"
)

// The kinds of constraint.
const (
	require = iota + 1
	forbid
	conserve
	knownReaction
	knownPriority
	atMost
	allowRole
	forbidRole
	suspect
	only
	allowMore
)

// The subjects of constraints, as they are written in the singular.
const (
	ofReactants = "reactant"
	ofProducts  = "product"
	ofReactions = "reaction"
	asCatalyst  = "catalyst"
	asInhibitor = "inhibitor"
	asRegulator = "regulator"
	theSmallest = "smallest"
	theMinimal  = "minimal"
	ofChanges   = "change"
	ofHidden    = "hidden species"
)

// largestAmount keeps conserved sums far from overflowing.
const largestAmount = 1_000_000

// Constraint is one line of prior knowledge. [ParseConstraints] makes them.
type Constraint struct {
	keyword int
	// A conserved sum is kept in pattern.reactants. Only a priority has slower.
	pattern, slower pattern
	subject         string
	number          int
	// names is a list of species, and anonymous the ? in it.
	names     []string
	anonymous bool
	place     Place
}

type pattern struct {
	reactants, products side
	needs, unless       []amount
}

// side is one side of a reaction pattern, or a sum.
type side struct {
	named  []amount
	hidden int
	more   bool
}

type amount struct {
	species string
	count   int
}

// Line is a line of text and the place of its first character.
type Line struct {
	Text  string
	Place Place
}

// ParseConstraints reads one constraint from each line that is not blank or a # comment, in the
// forms that docs/knowledge.md lists. Names must be among the measured species, or be declared by a
// "hidden" line anywhere among the lines. Errors are of type [*InputError]. They point into a line,
// or name the constraints that contradict each other.
func ParseConstraints(lines []Line, species []string) ([]Constraint, error) {
	var declarations, constraints []Constraint
	for _, line := range lines {
		if p := newConstraintParser(line, species); p.sees("hidden") {
			c, err := p.line()
			if err != nil {
				return nil, err
			}
			declarations = append(declarations, c)
		}
	}
	names := slices.Concat(species, suspectedNames(declarations))
	for _, line := range lines {
		switch p := newConstraintParser(line, names); {
		case len(p.tokens) == 0:
		case p.sees("hidden"):
			constraints, declarations = append(constraints, declarations[0]), declarations[1:]
		default:
			c, err := p.line()
			if err != nil {
				return nil, err
			}
			constraints = append(constraints, c)
		}
	}
	if _, err := newKnowledge(constraints, species); err != nil {
		return nil, err
	}
	return constraints, nil
}

// isRequirement reports whether the constraint is one of the problem's required patterns, which
// keep the order of the constraints.
func (c Constraint) isRequirement() bool { return c.keyword == require }

// suspectedNames lists the hidden species that the constraints name, each once.
func suspectedNames(constraints []Constraint) (names []string) {
	seen := map[string]bool{}
	for _, c := range constraints {
		for _, name := range c.names {
			if c.keyword == suspect && !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

// String writes the constraint so that [ParseConstraints] reads it back.
func (c Constraint) String() string {
	switch c.keyword {
	case require:
		return "require " + c.pattern.String()
	case forbid:
		return "forbid " + c.pattern.String()
	case conserve:
		return "conserve " + c.pattern.reactants.String()
	case knownReaction:
		return "known " + c.pattern.String()
	case knownPriority:
		return fmt.Sprintf("priority %s before %s", c.pattern, c.slower)
	case atMost:
		return "at most " + phrase.Count(c.number, c.subject)
	case allowRole:
		return "allow " + c.subject + " " + c.list()
	case forbidRole:
		return "forbid " + c.subject + " " + c.list()
	case suspect:
		return "hidden " + c.list()
	case only:
		return "only " + c.subject
	case allowMore:
		return "allow " + phrase.Count(c.number, "more "+c.subject)
	}
	return ""
}

func (c Constraint) list() string {
	names := syntax.Quoted(c.names)
	if c.anonymous {
		names = append(names, "?")
	}
	return strings.Join(names, ", ")
}

func (p pattern) String() string {
	text := p.reactants.String() + " -> " + p.products.String()
	if p.needs != nil {
		text += " needs " + side{named: p.needs}.String()
	}
	if p.unless != nil {
		text += " unless " + side{named: p.unless}.String()
	}
	return text
}

func (s side) String() string {
	var terms []string
	for _, a := range s.named {
		if a.count == 1 {
			terms = append(terms, QuoteName(a.species))
		} else {
			terms = append(terms, fmt.Sprint(a.count, " ", QuoteName(a.species)))
		}
	}
	terms = append(terms, slices.Repeat([]string{"?"}, s.hidden)...)
	if s.more {
		terms = append(terms, "*")
	}
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, " + ")
}
