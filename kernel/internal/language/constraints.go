package language

import (
	"fmt"

	"anrkernel/anr"
	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/state"
)

func constraintsCommand() command {
	return command{
		word:    "%%constraints",
		summary: "States what you already know, one constraint a line.",
		details: "Every network must satisfy all blocks of constraints. " +
			"The fewest hidden species and changes are taken among the networks that do, so a constraint can bring new networks to light.\n\n" +
			"- `require PATTERN`: some reaction matches the pattern.\n" +
			"- `forbid PATTERN`: no reaction matches it.\n" +
			"- `conserve A + B + 2 AB`: no reaction changes this sum.\n\n" +
			"A pattern is a reaction such as `A + 2 B -> C`, with `0` for nothing. " +
			"Each `?` in it is a different hidden species. " +
			"`*` is anything else on that side, more of a named species included; a side without `*` must match exactly.",
		example: `%%constraints prior
require ? -> spo           # one hidden species alone turns into spo
forbid r + * -> spo + *    # nothing that uses r makes spo`,
		defines: true,
		completeBody: func(s *Session, before []string, typed string) []string {
			if len(before) == 0 {
				return anr.ConstraintKeywords()
			}
			return completeSpecies(s, before, typed)
		},
		forms: []form{{arguments: "[NAME]", most: 1, complete: completeNames(state.Constraints), run: defineConstraints}},
	}
}

func defineConstraints(c *call) error {
	block := state.Definition{Key: state.Key{Kind: state.Constraints}}
	known := c.notebook.View().SpeciesNames()
	for _, line := range c.statement.Body {
		if line.Blank() {
			continue
		}
		rule, species := state.Rule{Text: line.Text, Place: c.place(line, 1)}, known
		if known == nil {
			species = namesIn(line.Text)
		}
		if _, err := anr.ParseConstraint(rule.Text, species, rule.Place); err != nil {
			return err
		}
		block.Rules = append(block.Rules, rule)
	}
	c.nameBlock(&block)
	done := fmt.Sprintf("Defined %s: %s.", block.Key, phrase.Count(len(block.Rules), "constraint"))
	if known == nil && block.Rules != nil {
		done += " No species are known yet, so the names will be checked when the constraints are used."
	}
	return c.define([]state.Definition{block}, nil, done)
}

// namesIn lists the words of a line that could be species, so that its form can be checked before any are known.
func namesIn(line string) (names []string) {
	words, _ := token.Split(line, state.Operators()...)
	for _, word := range words {
		if word.Quoted || !word.Operator && anr.QuoteName(word.Text) == word.Text {
			names = append(names, word.Text)
		}
	}
	return names
}
