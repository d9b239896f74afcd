package anr_test

import (
	"strings"
	"testing"

	"anrkernel/anr"
)

func oddNames() []string {
	return []string{"A", "B", "AB", "Ca²⁺", "p-ERK1/2", `a<b&"c"`, "0", "two words"}
}

func TestConstraintsReadBack(t *testing.T) {
	for line, want := range map[string]string{
		"require ?->A # why":                    "require ? -> A",
		"forbid * + A + A → ∅":                  "forbid 2 A + * -> 0",
		"  conserve A+B + 2 AB":                 "conserve A + B + 2 AB",
		`require Ca²⁺ + "0" -> 3 p-ERK1/2`:      `require Ca²⁺ + "0" -> 3 p-ERK1/2`,
		`forbid "a<b&""c""" -> "two words"+?+?`: `forbid "a<b&""c""" -> "two words" + ? + ?`,
	} {
		for _, text := range []string{line, want} {
			if c, err := anr.ParseConstraint(text, oddNames(), anr.Place{}); err != nil || c.String() != want {
				t.Errorf("%s: got %q, %v", text, c, err)
			}
		}
	}
}

func TestConstraintErrors(t *testing.T) {
	for line, want := range map[string]string{
		"requier A -> B":     `column 3: "requier" is not a kind of constraint; did you mean require?`,
		"require A -> Ab":    `column 16: "Ab" is not a species; did you mean AB?`,
		"require 2A -> B":    "column 11: \"2A\" is not a species; did you mean 2 A, with a space?",
		"require h1 -> B":    "write ? for one",
		"require A B -> 0":   `column 13: "B" is not expected here`,
		"require A <-> B":    "column 13: a reaction needs -> here",
		"require A":          "column 12: a reaction needs -> here",
		"require A -> # all": "column 15: a species is missing here",
		"require 0 A -> B":   `"A" is not expected here`,
		"forbid A + B -> A":  `"A" is on both sides`,
		`forbid "A -> B`:     "column 10: this quote is never closed",
		"conserve A + ?":     "column 16: a species is missing here; write a sum",
		"conserve 0 A":       "0 cannot be an amount",
		"conserve A -> B":    `"->" is not expected here`,
		"":                   "start the line with require",
	} {
		_, err := anr.ParseConstraint(line, oddNames(), anr.Place{Line: 4, Column: 3})
		if err == nil || !strings.HasPrefix(err.Error(), "line 4, ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func FuzzParseConstraint(f *testing.F) {
	f.Add(`require 2 A + ? -> "two words" + *`)
	f.Add("conserve A + 2 B")
	f.Fuzz(func(t *testing.T, line string) {
		c, err := anr.ParseConstraint(line, oddNames(), anr.Place{})
		if err != nil {
			return
		}
		if again, err := anr.ParseConstraint(c.String(), oddNames(), anr.Place{}); err != nil || again.String() != c.String() {
			t.Errorf("%q reads back as %q, %v", c, again, err)
		}
	})
}
