package anr

import (
	"fmt"
	"slices"
	"strings"

	"anrkernel/internal/phrase"
	"anrkernel/internal/syntax"
)

// pattern reads a reaction with its arcs. An exact one has no ? or *.
func (p *constraintParser) pattern(exact bool) (r pattern, err error) {
	start := p.place()
	if r.reactants, err = p.side(exact); err != nil {
		return r, err
	}
	if !p.take("->", "→") {
		if p.seesName() {
			return r, p.unexpected("join species with +, and put names with spaces in double quotes")
		}
		return r, p.fail("a reaction needs -> here", "write it as in A + B -> C, with 0 for nothing and one line for each direction")
	}
	if r.products, err = p.side(exact); err != nil {
		return r, err
	}
	for {
		var arcs *[]amount
		switch {
		case r.needs == nil && p.take("needs"):
			arcs = &r.needs
		case r.unless == nil && p.take("unless"):
			arcs = &r.unless
		default:
			return r, r.checkRoles(start)
		}
		sum, err := p.sum(false, "name each regulator, as in S -> P needs E + 2 F unless I")
		if err != nil {
			return r, err
		}
		*arcs = sum.named
	}
}

// checkRoles refuses a species that has two parts in one reaction.
func (r pattern) checkRoles(at Place) error {
	const firstArcs = 2
	roles := map[string]int{}
	for role, amounts := range [][]amount{r.reactants.named, r.products.named, r.needs, r.unless} {
		for _, a := range amounts {
			earlier, twice := roles[a.species]
			switch {
			case !twice:
				roles[a.species] = role
			case role < firstArcs:
				return &InputError{at, fmt.Sprintf("%q is on both sides, which no reaction matches", a.species),
					"write only the net change, and a catalyst as in S -> P needs E"}
			case earlier < firstArcs:
				return &InputError{at, fmt.Sprintf("%q cannot control a reaction that changes it", a.species), "keep one of the two"}
			default:
				return &InputError{at, fmt.Sprintf("%q cannot be both catalyst and inhibitor of one reaction", a.species), "keep one of the two"}
			}
		}
	}
	return nil
}

func (p *constraintParser) side(exact bool) (side, error) {
	switch {
	case p.take("0", "∅"):
		return side{}, nil
	case exact:
		return p.sum(false, "a known reaction is exact, so name each species or write 0 for nothing; require takes ? and *")
	}
	return p.sum(true, "name one, or write 0 for nothing, ? for a hidden species or * for anything")
}

// sum reads terms joined by +. missing is the mend for a term that is not a species.
func (p *constraintParser) sum(wildcards bool, missing string) (s side, err error) {
	for more := true; more; more = p.take("+") {
		switch {
		case wildcards && p.take("*"):
			s.more = true
		case wildcards && p.take("?"):
			s.hidden++
		default:
			if s.named, err = p.addAmount(s.named, missing); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

func (p *constraintParser) addAmount(sum []amount, missing string) (_ []amount, err error) {
	a, at := amount{count: 1}, p.place()
	if len(p.tokens) > 1 && isNumber(p.tokens[0]) && !p.tokens[1].Operator {
		if a.count, err = p.number("an amount", 1); err != nil {
			return nil, err
		}
	}
	if a.species, err = p.name(missing); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(sum, func(b amount) bool { return a.species == b.species })
	if i < 0 {
		return append(sum, a), nil
	}
	if sum[i].count += a.count; sum[i].count > largestAmount {
		return nil, &InputError{at, fmt.Sprintf("the amounts of %q add up to more than %d", a.species, largestAmount), "use smaller ones"}
	}
	return sum, nil
}

func (p *constraintParser) seesName() bool {
	return len(p.tokens) > 0 && !p.tokens[0].Operator && (p.tokens[0].Quoted || !syntax.IsJoiningWord(p.tokens[0].Text))
}

func (p *constraintParser) name(missing string) (string, error) {
	if !p.seesName() {
		if len(p.tokens) > 0 && slices.Contains(p.species, p.tokens[0].Text) {
			missing = "write the species as " + QuoteName(p.tokens[0].Text) + ", in double quotes"
		}
		return "", p.fail("a species is missing here", missing)
	}
	name := p.tokens[0].Text
	if !slices.Contains(p.species, name) {
		return "", unknownSpecies(p.place(), name, p.species)
	}
	p.tokens = p.tokens[1:]
	return name, nil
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
		mend = "hidden species have no fixed names, so write ? for one, or declare it by a line hidden " + name
	case len(species) == 0:
		mend = "declare the species or load the experiments first"
	}
	return &InputError{at, fmt.Sprintf("%q is not a species", name), mend}
}

func readPattern(line Line, names []string) (pattern, error) {
	p := newConstraintParser(line, names)
	if err := p.checkQuotes(); err != nil {
		return pattern{}, err
	}
	read, err := p.pattern(false)
	if err == nil && len(p.tokens) > 0 {
		err = p.unexpected("join species with +, put names with spaces in double quotes, and give one reaction")
	}
	return read, err
}
