package anr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
)

const (
	require  = "require"
	forbid   = "forbid"
	conserve = "conserve"

	// largestAmount keeps conserved sums far from overflowing.
	largestAmount = 1_000_000
)

// Constraint is prior knowledge that every network must satisfy.
type Constraint struct {
	keyword string
	// A conserved sum is kept in reactants.
	reactants, products side
	place               Place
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

// ConstraintKeywords lists the words that a constraint can start with.
func ConstraintKeywords() []string { return []string{require, forbid, conserve} }

// ParseConstraint reads one line: "require PATTERN", "forbid PATTERN" or "conserve SUM", with an
// optional # comment. Names must be among species. at is the place of the line's first character;
// errors are of type [*InputError] and point into the line.
//
// A pattern is a reaction such as "A + 2 B -> C". Each ? in it stands for a different hidden
// species, and * for anything else on that side, more of a named species included.
func ParseConstraint(line string, species []string, at Place) (Constraint, error) {
	tokens, closed := token.Split(line, "->", "→", "<->", "=>", "+", "*", "?", "∅")
	p := constraintParser{tokens: tokens, species: species, at: at, end: utf8.RuneCountInString(line) + 1}
	if !closed {
		p.tokens = tokens[len(tokens)-1:]
		return Constraint{}, p.fail("this quote is never closed", `add a " after the name`)
	}
	if len(tokens) > 0 {
		last := tokens[len(tokens)-1]
		p.end = utf8.RuneCountInString(line[:last.End]) + 1
	}
	c, err := p.constraint()
	if err == nil && len(p.tokens) > 0 {
		err = p.fail(fmt.Sprintf("%q is not expected here", p.tokens[0].Text),
			"join species with +, put names with spaces in double quotes, and give one constraint a line")
	}
	if err != nil {
		return Constraint{}, err
	}
	return c, nil
}

type constraintParser struct {
	tokens  []token.Token
	species []string
	at      Place
	end     int
}

func (p *constraintParser) place() Place {
	place, column := p.at, p.end
	if len(p.tokens) > 0 {
		column = p.tokens[0].Column
	}
	place.Column = max(place.Column, 1) + column - 1
	return place
}

func (p *constraintParser) fail(cause, mend string) error { return &InputError{p.place(), cause, mend} }

// take consumes the next token if it is one of the given words or operators.
func (p *constraintParser) take(texts ...string) bool {
	if len(p.tokens) == 0 || p.tokens[0].Quoted || !slices.Contains(texts, p.tokens[0].Text) {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *constraintParser) constraint() (c Constraint, err error) {
	c.place = p.place()
	if len(p.tokens) > 0 {
		c.keyword = p.tokens[0].Text
	}
	if !p.take(ConstraintKeywords()...) {
		mend := "start the line with require, forbid or conserve"
		if meant, found := phrase.Nearest(c.keyword, ConstraintKeywords()); found {
			mend = fmt.Sprintf("did you mean %s?", meant)
		}
		return c, p.fail(fmt.Sprintf("%q is not a kind of constraint", c.keyword), mend)
	}
	if c.reactants, err = p.side(c.keyword != conserve); err != nil || c.keyword == conserve {
		return c, err
	}
	if !p.take("->", "→") {
		if len(p.tokens) > 0 && !p.tokens[0].Operator {
			return c, nil
		}
		return c, p.fail("a reaction needs -> here", "write it as in A + B -> C, with 0 for nothing and one line for each direction")
	}
	if c.products, err = p.side(true); err != nil {
		return c, err
	}
	for _, a := range c.reactants.named {
		if slices.ContainsFunc(c.products.named, func(b amount) bool { return a.species == b.species }) {
			return c, &InputError{c.place, fmt.Sprintf("%q is on both sides, which no reaction matches", a.species), "write only the net change"}
		}
	}
	return c, nil
}

func (p *constraintParser) side(pattern bool) (s side, err error) {
	if pattern && p.take("0", "∅") {
		return s, nil
	}
	for more := true; more; more = p.take("+") {
		switch {
		case pattern && p.take("*"):
			s.more = true
		case pattern && p.take("?"):
			s.hidden++
		default:
			a, err := p.amount(pattern)
			if err != nil {
				return s, err
			}
			if i := slices.IndexFunc(s.named, func(b amount) bool { return a.species == b.species }); i >= 0 {
				s.named[i].count += a.count
			} else {
				s.named = append(s.named, a)
			}
		}
	}
	return s, nil
}

func isNumber(t token.Token) bool { return !t.Quoted && strings.Trim(t.Text, "0123456789") == "" }

func (p *constraintParser) amount(pattern bool) (amount, error) {
	a := amount{count: 1}
	if len(p.tokens) > 1 && isNumber(p.tokens[0]) && !p.tokens[1].Operator {
		var err error
		if a.count, err = strconv.Atoi(p.tokens[0].Text); err != nil || a.count < 1 || a.count > largestAmount {
			return a, p.fail(p.tokens[0].Text+" cannot be an amount", fmt.Sprintf("use a whole number from 1 to %d", largestAmount))
		}
		p.tokens = p.tokens[1:]
	}
	if len(p.tokens) == 0 || p.tokens[0].Operator {
		if pattern {
			return a, p.fail("a species is missing here", "name one, or write 0 for nothing, ? for a hidden species or * for anything")
		}
		return a, p.fail("a species is missing here", "write a sum of measured species, as in A + B + 2 AB")
	}
	if a.species = p.tokens[0].Text; !slices.Contains(p.species, a.species) {
		return a, unknownSpecies(p.place(), a.species, p.species)
	}
	p.tokens = p.tokens[1:]
	return a, nil
}

func unknownSpecies(at Place, name string, species []string) error {
	mend := "the species are " + phrase.List(species)
	bare := strings.TrimLeft(name, "0123456789")
	switch meant, found := phrase.Nearest(name, species); {
	case bare != name && slices.Contains(species, bare):
		mend = fmt.Sprintf("did you mean %s %s, with a space?", strings.TrimSuffix(name, bare), QuoteName(bare))
	case found:
		mend = fmt.Sprintf("did you mean %s?", QuoteName(meant))
	case len(name) > 1 && name[0] == 'h' && strings.Trim(name[1:], "0123456789") == "":
		mend = "hidden species have no fixed names, so write ? for one"
	case len(species) == 0:
		mend = "declare the species or load the experiments first"
	}
	return &InputError{at, fmt.Sprintf("%q is not a species", name), mend}
}

// String writes the constraint so that [ParseConstraint] reads it back.
func (c Constraint) String() string {
	if c.keyword == conserve {
		return c.keyword + " " + c.reactants.String()
	}
	return fmt.Sprintf("%s %s -> %s", c.keyword, c.reactants, c.products)
}

func (s side) String() string {
	var terms []string
	for _, a := range s.named {
		terms = append(terms, writeAmount(a.count, a.species))
	}
	terms = append(terms, slices.Repeat([]string{"?"}, s.hidden)...)
	if s.more {
		terms = append(terms, "*")
	}
	return writeSum(terms)
}
