package language

import (
	"fmt"
	"slices"
	"strconv"

	"anrkernel/anr"
	"anrkernel/internal/token"
)

// clause is name=value, or name=value,value where a value may have a :suffix. The commands that set
// species read these and not options, since any species may stand before the =.
type clause struct {
	name   token.Token
	values []clauseValue
}

type clauseValue struct {
	token.Token
	suffix *token.Token
}

func clauseOperators() []string { return []string{"=", ",", ":"} }

// clauses holds those of a command's own words by name, and those that name species in order.
type clauses struct {
	*call
	own     map[string]clause
	species []clause
}

// readClauses takes the command's own names from keys. A species with such a name goes in quotes.
func (c *call) readClauses(words []token.Token, keys []string, example string) (*clauses, error) {
	all := &clauses{call: c, own: map[string]clause{}}
	startsClause := func(words []token.Token) bool {
		return len(words) > 1 && !words[0].Operator && isOperator(words[1], "=")
	}
	for len(words) > 0 {
		if !startsClause(words) {
			return nil, c.fault(words[0], fmt.Sprintf("%q is not expected here", words[0].Text), "write name=value, as in "+example)
		}
		next := clause{name: words[0]}
		for words = words[1:]; len(words) > 0 && (next.values == nil || isOperator(words[0], ",")); {
			if next.values != nil && startsClause(words[1:]) {
				words = words[1:]
				break
			}
			if len(words) < 2 || words[1].Operator || startsClause(words[1:]) {
				return nil, c.fault(words[0], "a value is missing after this", "write name=value, as in "+example)
			}
			value := clauseValue{Token: words[1]}
			if words = words[2:]; len(words) > 1 && isOperator(words[0], ":") {
				value.suffix, words = &words[1], words[2:]
			}
			next.values = append(next.values, value)
		}
		switch _, twice := all.own[next.name.Text]; {
		case next.name.Quoted || !slices.Contains(keys, next.name.Text):
			all.species = append(all.species, next)
		case twice:
			return nil, c.fault(next.name, next.name.Text+"= is given twice", "keep one")
		default:
			all.own[next.name.Text] = next
		}
	}
	return all, nil
}

func (c *call) refuseSuffix(values ...clauseValue) error {
	for _, v := range values {
		if v.suffix != nil {
			return c.fault(*v.suffix, fmt.Sprintf("%q is not expected here", ":"+v.suffix.Text), "remove it, or put double quotes round a name that holds a colon")
		}
	}
	return nil
}

// single gives the value of a clause that takes one, or nil if the clause is not there.
func (all *clauses) single(name string) (*token.Token, error) {
	values := all.own[name].values
	if len(values) == 0 {
		return nil, nil
	}
	if len(values) > 1 {
		return nil, all.fault(values[1].Token, name+"= takes one value", "keep one")
	}
	return &values[0].Token, all.refuseSuffix(values...)
}

func (all *clauses) number(name string, otherwise, least, most int) (int, error) {
	word, err := all.single(name)
	if word == nil || err != nil {
		return otherwise, err
	}
	n, err := strconv.Atoi(word.Text)
	if err != nil || n < least || n > most {
		return 0, all.fault(*word, fmt.Sprintf("%s= cannot be %q", name, word.Text), fmt.Sprintf("give a whole number from %d to %d", least, most))
	}
	return n, nil
}

// completeClauses offers keys and species before an =, and states or species after it.
func completeClauses(keys []string) completer {
	return func(s *Session, before []string, typed string) (offers []string) {
		species := completeSpecies(s, before, typed)
		if len(before) == 0 || !slices.Contains(clauseOperators(), before[len(before)-1]) {
			for _, name := range slices.Concat(keys, species) {
				offers = append(offers, name+"=")
			}
			return offers
		}
		var name string
		for i, word := range before[1:] {
			if word == "=" {
				name = before[i]
			}
		}
		switch name {
		case "hold", "knockout", "perturb":
			return species
		case "sampling":
			return []string{"every", "some"}
		case "from":
			if g, err := s.notebook.View().Graph(); err == nil {
				for _, x := range g.States {
					offers = append(offers, anr.QuoteName(x.Name))
				}
			}
		}
		return offers
	}
}
