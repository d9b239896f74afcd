// Package sbml reads the reactions of SBML Levels 2 and 3, and writes SBML Level 3 Version 1.
package sbml

import (
	"io"
	"slices"
	"strconv"

	"anrkernel/anr"
	"anrkernel/internal/exchange/ident"
	"anrkernel/internal/exchange/xmltree"
	"anrkernel/internal/petri"
)

const (
	// ownSpace is the namespace of anr's annotations.
	ownSpace = "urn:anr:sbml:1"
	// Terms of the Systems Biology Ontology.
	catalystTerm  = "SBO:0000013"
	inhibitorTerm = "SBO:0000020"
)

// Losses says what other programs will miss.
func Losses(n *petri.Net) []string {
	lost := "each species' highest level"
	if len(n.Priorities) > 0 {
		lost = "the priorities, " + lost
	}
	if slices.ContainsFunc(n.Reactions, func(r anr.Reaction) bool { return len(r.Controls) > 0 }) {
		lost += ", the levels at which modifiers act"
	}
	return []string{
		"The reactions have no rate laws, so add those before you simulate the model elsewhere.",
		"SBML has no place for " + lost + ", or which species are hidden or switches. Annotations keep that for anr.",
	}
}

func annotate(e *xmltree.Element, name string, pairs ...string) *xmltree.Element {
	return e.Add("annotation").Add(name, append([]string{"xmlns", ownSpace}, pairs...)...)
}

// list makes a list on first use, as Version 1 allows no empty ones.
func list(e *xmltree.Element, name string) *xmltree.Element {
	if found := e.First(name); found != nil {
		return found
	}
	return e.Add(name)
}

// Write writes a settled net.
func Write(w io.Writer, n *petri.Net) error {
	ids := ident.Pool{}
	species, reactions := ids.ForAll(n.Names()), make([]string, len(n.Reactions))
	for r := range reactions {
		reactions[r] = ids.For(n.Label(r))
	}
	root := xmltree.New("sbml", "xmlns", "http://www.sbml.org/sbml/level3/version1/core", "level", "3", "version", "1")
	model := root.Add("model", "id", ids.For(n.Name), "name", n.Name, "substanceUnits", "item", "extentUnits", "item", "timeUnits", "second")
	notes := model.Add("notes").Add("body", "xmlns", "http://www.w3.org/1999/xhtml")
	for _, sentence := range slices.Concat(n.About, Losses(n)) {
		notes.Add("p").Text = sentence
	}
	cell := ids.For("cell")
	model.Add("listOfCompartments").Add("compartment", "id", cell, "spatialDimensions", "3", "size", "1", "units", "litre", "constant", "true")
	for i, s := range n.Species {
		e := list(model, "listOfSpecies").Add("species", "id", species[i], "name", s.Name, "compartment", cell, "initialAmount", strconv.Itoa(s.Start),
			"hasOnlySubstanceUnits", "true", "boundaryCondition", strconv.FormatBool(s.Input), "constant", "false")
		annotate(e, "levels", "capacity", strconv.Itoa(s.Capacity), "hidden", xmltree.True(s.Hidden), "switch", xmltree.True(s.Switch))
	}
	for i, slower := range n.Slower() {
		e := list(model, "listOfReactions").Add("reaction", "id", reactions[i], "name", n.Label(i), "reversible", "false", "fast", "false")
		if slower != nil {
			priorities := annotate(e, "priorities")
			for _, other := range slower {
				priorities.Add("before", "reaction", reactions[other])
			}
		}
		participants(e, n.Reactions[i], species)
	}
	return xmltree.Write(w, ident.Signature, root)
}

func participants(e *xmltree.Element, r anr.Reaction, species []string) {
	side := func(name string, sign int) {
		for s, change := range r.Change {
			if change*sign > 0 {
				list(e, name).Add("speciesReference", "species", species[s], "stoichiometry", strconv.Itoa(change*sign), "constant", "true")
			}
		}
	}
	side("listOfReactants", -1)
	side("listOfProducts", 1)
	for _, c := range r.Controls {
		term := catalystTerm
		if c.Inhibitor {
			term = inhibitorTerm
		}
		modifier := list(e, "listOfModifiers").Add("modifierSpeciesReference", "species", species[c.Species], "sboTerm", term)
		annotate(modifier, "threshold", "level", strconv.Itoa(c.Level))
	}
}
