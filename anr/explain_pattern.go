package anr

import (
	"slices"

	"anrkernel/anr/internal/problem"
)

// question is a pattern that is asked about, in the solver's terms.
type question struct {
	// forms are the pattern under each naming of the hidden species that it calls by name.
	forms []problem.Pattern
	// fixed says that the solver must treat all hidden species as suspected ones, either to match the
	// forms or to have exactly that many. Otherwise ? does for the names, which is much quicker.
	fixed  bool
	hidden int
}

func newQuestion(r *Result, asked pattern) question {
	names, named := r.Names(), len(r.Graph.Species)+r.Suspected
	var used []string
	for _, a := range slices.Concat(asked.reactants.named, asked.products.named, asked.needs, asked.unless) {
		if slices.Contains(names[named:], a.species) {
			used = append(used, a.species)
		}
	}
	odd := func(a amount) bool { return slices.Contains(used, a.species) && a.count > 1 }
	regulates := func(a amount) bool { return slices.Contains(used, a.species) }
	u := question{hidden: len(r.Hidden)}
	u.fixed = r.MoreHidden > 0 || used != nil && r.Suspected > 0 || slices.ContainsFunc(slices.Concat(asked.needs, asked.unless), regulates) ||
		slices.ContainsFunc(slices.Concat(asked.reactants.named, asked.products.named), odd)
	if !u.fixed {
		asked.reactants, asked.products = asked.reactants.unnaming(used), asked.products.unnaming(used)
		used = nil
	}
	var assign func(numbers []int)
	assign = func(numbers []int) {
		if len(numbers) == len(used) {
			u.forms = append(u.forms, asked.numbered(func(name string) int {
				if i := slices.Index(used, name); i >= 0 {
					return numbers[i]
				}
				return slices.Index(names, name)
			}))
			return
		}
		for s := named; s < len(names); s++ {
			if !slices.Contains(numbers, s) {
				assign(append(numbers, s))
			}
		}
	}
	assign(nil)
	return u
}

// unnaming writes ? for the given species.
func (s side) unnaming(names []string) side {
	kept := slices.DeleteFunc(slices.Clone(s.named), func(a amount) bool { return slices.Contains(names, a.species) })
	return side{kept, s.hidden + len(s.named) - len(kept), s.more}
}

func (u question) matches(p *problem.Problem, r Reaction) bool {
	sparse := r.sparse()
	return slices.ContainsFunc(u.forms, func(form problem.Pattern) bool { return p.Matches(form, sparse) })
}

// impose requires the pattern, under any one naming, or forbids it under all.
func (u question) impose(p *problem.Problem, required bool) {
	if required {
		p.Required = append(p.Required, u.forms[0])
	} else {
		p.Forbidden = append(p.Forbidden, u.forms...)
	}
	for ; u.fixed && p.Suspected < u.hidden; p.Suspected++ {
		for _, barred := range []*[]bool{&p.NoCatalyst, &p.NoInhibitor} {
			if *barred != nil {
				*barred = append(*barred, (*barred)[p.Named()])
			}
		}
	}
}
