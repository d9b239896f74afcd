package language

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"anrkernel/anr"
	"anrkernel/internal/exchange"
	"anrkernel/internal/petri"
	"anrkernel/internal/phrase"
	"anrkernel/internal/syntax"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/state"
	"anrkernel/viz"
)

func networkCommand() command {
	return command{
		word:    "%%network",
		summary: "Defines a network of your own, one reaction a line.",
		details: "Species that the experiments do not measure are hidden. The reactions are R1, R2 and so on, in their order. " +
			"Its name stands for it in `%test`, `%assume`, `%%generate`, `%show network`, `%simulate`, `%compare` and `%export`. " +
			"`%load network` reads one from PNML or SBML.",
		terms: [][2]string{
			{"A + 2 B -> C needs E unless I", "A reaction, with any catalysts and inhibitors. `<->` gives both directions."},
			{"binding: A + B -> AB", "A reaction with a name."},
			{"priority R1 before R2, R3", "Known priorities. A reaction is its number, its name or its equation."},
			{"start A=1 Ca=2", "Start levels, for simulations and exports. The others start at 0."},
			{"species Ca:0..3 ERK:switch", "Ranges and kinds, as in `%species`. Default: those of the experiments."},
			{"hidden X Y:0..2", "The same, for species that are not measured."},
		},
		example: `%%network mine
hidden x y
fr -> x
x -> y
y -> spo
r + x -> 0
r -> 0
priority R4 before R2, R5
priority R5 before R3`,
		defines: true,
		completeBody: func(s *Session, before []string, typed string) []string {
			if len(before) == 0 {
				return append(completeSpecies(s, before, typed), "hidden", "priority", "species", "start")
			}
			return append(completeSpecies(s, before, typed), "before", "needs", "unless")
		},
		forms: []form{{arguments: "NAME", least: 1, most: 1, complete: completeNames(state.Network), run: defineNetwork}},
	}
}

func (c *call) bodyLines() (lines []anr.Line) {
	for _, line := range c.statement.Body {
		if !line.Blank() {
			lines = append(lines, anr.Line{Text: line.Text, Place: c.place(line, 1)})
		}
	}
	return lines
}

// isFreeName reports whether commands could tell a network of this name from their other words.
func isFreeName(name string) bool {
	return strings.Trim(name, "0123456789,.") != "" && !slices.Contains([]string{"all", "from", "overwrite"}, name)
}

func (c *call) checkNetworkName(word token.Token) error {
	if !isFreeName(word.Text) {
		return c.fault(word, fmt.Sprintf("%q cannot name a network, as commands read it otherwise", word.Text), "choose a name such as mine")
	}
	return nil
}

func defineNetwork(c *call) error {
	if err := c.checkNetworkName(c.words[0]); err != nil {
		return err
	}
	net, notes, err := petri.Parse(c.words[0].Text, c.placeOf(c.words[0]), c.bodyLines())
	if err != nil {
		return err
	}
	d := state.Definition{Key: state.Key{Kind: state.Network, Name: net.Name}, Net: net}
	if err := c.define([]state.Definition{d}, nil, fmt.Sprintf("Defined %s: %s.", d.Key, describeNet(net))); err != nil {
		return err
	}
	c.warn(slices.Concat(notes, net.Differences(c.notebook.View().Species()))...)
	return nil
}

func describeNet(n *petri.Net) string {
	text := fmt.Sprintf("%s of %s (%s)", phrase.Count(len(n.Reactions), "reaction"), phrase.Count(len(n.Species), "species"), phrase.List(syntax.Quoted(n.Names())))
	arcs := 0
	for _, r := range n.Reactions {
		arcs += len(r.Controls)
	}
	var parts []string
	if arcs > 0 {
		parts = append(parts, phrase.Count(arcs, "control arc"))
	}
	if len(n.Priorities) == 1 {
		parts = append(parts, "1 priority")
	} else if len(n.Priorities) > 1 {
		parts = append(parts, phrase.Count(len(n.Priorities), "priorities"))
	}
	if parts != nil {
		text += ", with " + phrase.List(parts)
	}
	return text
}

// fileAndRest splits the line afresh, since a file's name may hold the operators of %load experiments.
func (c *call) fileAndRest(most int, usage string) ([]token.Token, error) {
	words, _ := wordsAfter(c.statement, c.statement.Text, nil)
	if words = words[1:]; len(words) > most {
		return nil, c.fault(words[most], fmt.Sprintf("%q is not expected here", words[most].Text), "write "+usage+", with double quotes round a name that holds spaces")
	}
	if len(words) == 0 {
		return nil, refusal("the file is missing", "write "+usage)
	}
	return words, nil
}

func loadNetworkForm() form {
	return form{
		word: "network", help: "A network of your own, from PNML, SBML or `%export json`. It is called after the file, unless a name follows.",
		arguments: "FILE [NAME]", least: 1, most: many, run: loadNetwork,
		complete: completeFiles(func(name string) bool { return hasExtension(name, ".pnml", ".sbml", ".xml", ".json") }),
	}
}

func loadNetwork(c *call) error {
	words, err := c.fileAndRest(2, "%load network FILE [NAME]")
	if err != nil {
		return err
	}
	path := c.pathOf(words[0])
	name := norm.NFC.String(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if len(words) > 1 {
		if name, err = words[1].Text, c.checkNetworkName(words[1]); err != nil {
			return err
		}
	} else if !isFreeName(name) {
		name = "network-" + name
	}
	loaded, err := exchange.Load(c.ctx, path)
	if err != nil {
		return &cellError{c.statement.Line, words[0].Column, err}
	}
	var definitions []state.Definition
	var names []string
	for i, net := range loaded.Nets {
		if net.Name = name; len(loaded.Nets) > 1 {
			net.Name += "-" + strconv.Itoa(i+1)
		}
		definitions = append(definitions, state.Definition{Key: state.Key{Kind: state.Network, Name: net.Name}, Net: net, File: path})
		names = append(names, net.Name)
	}
	done := fmt.Sprintf("Loaded network %s from %s (%s): %s.", anr.QuoteName(name), path, loaded.Format, describeNet(loaded.Nets[0]))
	if len(names) > 1 {
		done = fmt.Sprintf("Loaded %d networks from %s (%s): %s.", len(names), path, loaded.Format, phrase.List(syntax.Quoted(names)))
	}
	if err := c.define(definitions, state.NewSource(path, []string{path}), done); err != nil {
		return err
	}
	c.warn(slices.Concat(loaded.Notes, loaded.Nets[0].Differences(c.notebook.View().Species()))...)
	return nil
}

// ownNetwork finds a network by name, and warns if its file has changed.
func (c *call) ownNetwork(word token.Token) (*petri.Net, error) {
	view := c.notebook.View()
	d, found := view.Find(state.Key{Kind: state.Network, Name: word.Text})
	if found {
		for _, change := range c.notebook.ChangedNetworkFile(d.File) {
			c.warn(change + ". Run %load network again to use it as it is now.")
		}
		return d.Net, nil
	}
	names, mend := view.Names(state.Network), "define one with %%network or %load network"
	if names != nil {
		mend = choose(word.Text, syntax.Quoted(names), "%s")
	}
	if networkNumber(word.Text) != nil {
		return nil, c.fault(word, "this command takes a network of your own, not one of the result", mend)
	}
	return nil, c.fault(word, fmt.Sprintf("%q is not a network's number or the name of one of your own", word.Text), mend)
}

func (c *call) ownFigure(net *petri.Net) figureFunc {
	measured := c.notebook.View().Species()
	settled := net.Settle(measured)
	own := viz.Own{Title: "Network " + net.Name, Start: settled.StartLevels(), Network: anr.Network{Reactions: net.Reactions, Priorities: net.Priorities}}
	for i := range settled.Species {
		s := &settled.Species[i]
		s.Hidden = s.Hidden || measured != nil && !slices.ContainsFunc(measured, func(m anr.Species) bool { return m.Name == s.Name })
		own.Species, own.Hidden = append(own.Species, s.Species), append(own.Hidden, s.Hidden)
	}
	own.Lines = append([]string{"%%network " + anr.QuoteName(net.Name)}, settled.Lines()...)
	return func(r *viz.Renderer) (viz.Figure, error) { return r.Own(c.ctx, own) }
}

// showNetwork takes a number, a range or a name.
func showNetwork(c *call) error {
	if _, own := c.notebook.View().Find(state.Key{Kind: state.Network, Name: c.words[0].Text}); !own && (!isFreeName(c.words[0].Text) || c.notebook.View().All(state.Network) == nil) {
		return showNetworks(c)
	}
	net, err := c.ownNetwork(c.words[0])
	if err != nil {
		return err
	}
	return c.draw(c.ownFigure(net))
}
