package anr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"anrkernel/anr/internal/solve"
	"anrkernel/internal/phrase"
	"anrkernel/internal/syntax"
	"anrkernel/internal/token"
)

// constraintParser reads one line. Its tokens are those that are still to be read.
type constraintParser struct {
	tokens  []token.Token
	closed  bool
	species []string
	at      Place
	// end is the column after the last token.
	end int
}

func newConstraintParser(line Line, species []string) *constraintParser {
	p := &constraintParser{species: species, at: line.Place, end: 1}
	p.tokens, p.closed = token.Split(line.Text, append(syntax.Operators(), "<->", "=>")...)
	if n := len(p.tokens); n > 0 {
		p.end += utf8.RuneCountInString(line.Text[:p.tokens[n-1].End])
	}
	return p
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

// sees reports whether the next token is one of the given words or operators.
func (p *constraintParser) sees(texts ...string) bool {
	return len(p.tokens) > 0 && !p.tokens[0].Quoted && slices.Contains(texts, p.tokens[0].Text)
}

func (p *constraintParser) take(texts ...string) bool {
	seen := p.sees(texts...)
	if seen {
		p.tokens = p.tokens[1:]
	}
	return seen
}

// takeNoun takes one of the words, in the singular or the plural.
func (p *constraintParser) takeNoun(words ...string) (string, bool) {
	for _, word := range words {
		if p.take(word, word+"s") {
			return word, true
		}
	}
	return "", false
}

// expect takes one of the words, or says how the line should go on.
func (p *constraintParser) expect(example string, words ...string) (string, error) {
	if word, found := p.takeNoun(words...); found {
		return word, nil
	}
	if len(p.tokens) == 0 {
		return "", p.fail("the line ends too soon", "write "+example)
	}
	mend := "write " + example
	if meant, found := phrase.Nearest(p.tokens[0].Text, words); found {
		mend = fmt.Sprintf("did you mean %s?", meant)
	}
	return "", p.unexpected(mend)
}

func (p *constraintParser) unexpected(mend string) error {
	return p.fail(fmt.Sprintf("%q is not expected here", p.tokens[0].Text), mend)
}

func (p *constraintParser) checkQuotes() error {
	if p.closed {
		return nil
	}
	p.tokens = p.tokens[len(p.tokens)-1:]
	return p.fail("this quote is never closed", `add a " after the name`)
}

func (p *constraintParser) line() (Constraint, error) {
	if err := p.checkQuotes(); err != nil {
		return Constraint{}, err
	}
	c := Constraint{place: p.place()}
	if err := p.constraint(&c); err != nil {
		return Constraint{}, err
	}
	if len(p.tokens) == 0 {
		return c, nil
	}
	mend := "give one constraint a line"
	switch c.keyword {
	case allowRole, forbidRole, suspect:
		mend = "put commas between species and names with spaces in double quotes, and " + mend
	case require, forbid, conserve, knownReaction, knownPriority:
		mend = "join species with +, put names with spaces in double quotes, and " + mend
	}
	return Constraint{}, p.unexpected(mend)
}

func (p *constraintParser) constraint(c *Constraint) (err error) {
	switch {
	case p.take("require"):
		c.keyword = require
		c.pattern, err = p.pattern(false)
	case p.take("forbid"):
		err = p.forbid(c)
	case p.take("conserve"):
		c.keyword = conserve
		c.pattern.reactants, err = p.sum(false, "write a sum of named species, as in A + B + 2 AB")
	case p.take("known"):
		c.keyword = knownReaction
		c.pattern, err = p.pattern(true)
	case p.take("priority"):
		err = p.priority(c)
	case p.take("at"):
		err = p.atMost(c)
	case p.take("allow"):
		err = p.allow(c)
	case p.take("hidden"):
		err = p.suspects(c)
	case p.take("only"):
		c.keyword = only
		c.subject, err = p.expect("only smallest or only minimal", theSmallest, theMinimal)
	default:
		var word string
		if len(p.tokens) > 0 {
			word = p.tokens[0].Text
		}
		mend := "start the line with require, forbid, conserve, known, priority, at most, allow, hidden or only"
		if meant, found := phrase.Nearest(word, syntax.FirstWords()); found && meant != "at" {
			mend = fmt.Sprintf("did you mean %s?", meant)
		}
		err = p.fail(fmt.Sprintf("%q is not a kind of constraint", word), mend)
	}
	return err
}

// forbid tells a role from a pattern by the arrow, so that a species may be called "inhibitor".
func (p *constraintParser) forbid(c *Constraint) (err error) {
	arrow := func(t token.Token) bool { return t.Operator && strings.ContainsAny(t.Text, ">→") }
	if !slices.ContainsFunc(p.tokens, arrow) {
		var found bool
		if c.subject, found = p.takeNoun(asCatalyst, asInhibitor, asRegulator); found {
			c.keyword = forbidRole
			return p.regulators(c)
		}
	}
	c.keyword = forbid
	c.pattern, err = p.pattern(false)
	return err
}

func (p *constraintParser) priority(c *Constraint) (err error) {
	c.keyword = knownPriority
	if c.pattern, err = p.pattern(false); err != nil {
		return err
	}
	if _, err = p.expect("two patterns, as in priority A -> B before A -> C", "before"); err != nil {
		return err
	}
	c.slower, err = p.pattern(false)
	return err
}

func (p *constraintParser) atMost(c *Constraint) (err error) {
	const example = "at most 2 reactants, at most 2 products or at most 10 reactions"
	c.keyword = atMost
	if _, err = p.expect(example, "most"); err != nil {
		return err
	}
	if c.number, err = p.number("a bound", 0); err != nil {
		return err
	}
	c.subject, err = p.expect(example, ofReactants, ofProducts, ofReactions)
	return err
}

func (p *constraintParser) allow(c *Constraint) (err error) {
	const example = "allow 1 more change, allow 1 more hidden species, or a role and its species, as in allow catalyst A, B"
	if len(p.tokens) == 0 || !isNumber(p.tokens[0]) {
		c.keyword = allowRole
		if c.subject, err = p.expect(example, asCatalyst, asInhibitor, asRegulator); err != nil {
			return err
		}
		return p.regulators(c)
	}
	c.keyword = allowMore
	at := p.place()
	if c.number, err = p.number("an allowance", 0); err != nil {
		return err
	}
	if _, err = p.expect(example, "more"); err != nil {
		return err
	}
	if c.subject, err = p.expect(example, ofChanges, "hidden"); err != nil || c.subject == ofChanges {
		return err
	}
	p.take("species")
	if c.subject = ofHidden; c.number > solve.MostHidden {
		return &InputError{at, fmt.Sprintf("a network can have at most %d hidden species", solve.MostHidden), "allow fewer"}
	}
	return nil
}

func (p *constraintParser) regulators(c *Constraint) error {
	for more := true; more; more = p.take(",") {
		if p.take("?") {
			c.anonymous = true
			continue
		}
		name, err := p.name("list species with commas between them, and ? for the unnamed hidden ones")
		if err != nil {
			return err
		}
		c.names = append(c.names, name)
	}
	return nil
}

func (p *constraintParser) suspects(c *Constraint) error {
	c.keyword = suspect
	for more := true; more; more = p.take(",") {
		if !p.seesName() || isNumber(p.tokens[0]) || p.tokens[0].Text == "" {
			return p.fail("a name is missing here", "name the unmeasured species that you suspect, as in hidden X, Y")
		}
		name := p.tokens[0].Text
		if slices.Contains(p.species, name) {
			return measuredSuspect(p.place(), name)
		}
		c.names, p.tokens = append(c.names, name), p.tokens[1:]
	}
	return nil
}

func measuredSuspect(at Place, name string) error {
	return &InputError{at, fmt.Sprintf("%q is a measured species", name), "give the hidden species a name of its own"}
}

func isNumber(t token.Token) bool { return !t.Quoted && strings.Trim(t.Text, "0123456789") == "" }

func (p *constraintParser) number(what string, least int) (int, error) {
	mend := fmt.Sprintf("use a whole number from %d to %d", least, largestAmount)
	if len(p.tokens) == 0 {
		return 0, p.fail("a number is missing here", mend)
	}
	n, err := strconv.Atoi(p.tokens[0].Text)
	if err != nil || n < least || n > largestAmount {
		return 0, p.fail(p.tokens[0].Text+" cannot be "+what, mend)
	}
	p.tokens = p.tokens[1:]
	return n, nil
}
