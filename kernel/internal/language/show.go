package language

import (
	"fmt"
	"strconv"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/phrase"
	"anrkernel/kernel/internal/state"
	"anrkernel/viz"
)

// mostPictures keeps one command from freezing the browser.
const mostPictures = 100

func showCommand() command {
	return command{
		word:    "%show",
		summary: "Shows the experiments, networks or definitions.",
		details: "Networks come from the last `%reconstruct`. If that was stopped early, or its input has changed since, the output says so. " +
			fmt.Sprintf("One command draws at most %d networks.", mostPictures),
		example: "%show network 2",
		forms: []form{
			{word: "experiments", help: "The experiment graph. `%check` draws it with its violations marked.", run: showExperiments},
			{word: "network", arguments: "N", least: 1, most: 1, help: "One network.", complete: completeNumbers, run: showNetworks},
			{word: "networks", arguments: "[A..B]", most: 1, help: "Networks A to B, or all that are listed.", run: showNetworks},
			{word: "species", help: "Each species with its levels.", run: showSpecies},
			{word: "constraints", help: "The constraints in force.", run: showConstraints},
		},
	}
}

func showExperiments(c *call) error {
	g, err := c.graph()
	if err != nil {
		return err
	}
	return c.draw(func(r *viz.Renderer) (viz.Figure, error) { return r.Experiments(c.ctx, g, nil) })
}

func completeNumbers(s *Session, _ []string, _ string) (numbers []string) {
	if result := s.notebook.Result; result != nil {
		for i := range min(len(result.Networks), mostPictures) {
			numbers = append(numbers, strconv.Itoa(i+1))
		}
	}
	return numbers
}

func showNetworks(c *call) error {
	result, err := c.result()
	if err != nil {
		return err
	}
	c.warnIfStale()
	first, last, err := c.networkRange(result.Result)
	if err != nil {
		return err
	}
	if c.renderer != nil && last-first >= mostPictures {
		return refusal(fmt.Sprintf("%d networks are too many to draw at once", last-first+1),
			fmt.Sprintf("run %%show networks %d..%d, or get them all with %%export json FILE", first, first+mostPictures-1))
	}
	if !result.Complete() {
		c.out.Display(bundle(viz.Summary(result.Result)))
	}
	_, err = c.drawNetworks(result.Result, first, last)
	return err
}

func (c *call) warnIfStale() {
	changes, mend := c.notebook.Stale(), "Run %reconstruct again."
	if changes == nil {
		return
	}
	if c.notebook.ChangedFiles() != nil {
		mend = "Run %load experiments and %reconstruct again."
	}
	c.warn("This result is out of date: " + phrase.List(changes) + ". " + mend)
}

// networkRange reads N or A..B. A range may reach past the last network.
func (c *call) networkRange(res *anr.Result) (first, last int, err error) {
	listed := len(res.Networks)
	if listed == 0 {
		return 0, 0, refusal("the last %reconstruct found no network", "change what it advised, and run it again")
	}
	if len(c.words) == 0 {
		return 1, listed, nil
	}
	word := c.words[0]
	from, to, isRange := strings.Cut(word.Text, "..")
	if !isRange {
		to = from
	}
	first, badFirst := strconv.Atoi(from)
	last, badLast := strconv.Atoi(to)
	switch {
	case badFirst != nil || badLast != nil || first < 1 || last < first:
		return 0, 0, c.fault(word, fmt.Sprintf("%q is not a network's number or a range of them", word.Text), "count from 1, as in 2 or 2..5")
	case first > listed && unlisted(res):
		return 0, 0, c.fault(word, fmt.Sprintf("the list holds only %d of the %s networks", listed, res.Count),
			fmt.Sprintf("run %%reconstruct limit=%d first", last))
	case first > listed:
		return 0, 0, c.fault(word, fmt.Sprintf("there is no network %d", first), "the result has "+phrase.Count(listed, "network"))
	}
	return first, min(last, listed), nil
}

func showSpecies(c *call) error {
	view := c.notebook.View()
	rows := [][]string{{"species", "levels", "from"}}
	for _, s := range view.Species() {
		source := "the levels seen"
		if d, declared := view.Find(state.Key{Kind: state.Species, Name: s.Name}); declared {
			source = d.Source()
		}
		rows = append(rows, []string{anr.QuoteName(s.Name), fmt.Sprintf("0..%d", s.Capacity), source})
	}
	if len(rows) == 1 {
		rows = [][]string{{"No species are defined."}}
	}
	c.out.Display(plain(columns(rows)))
	return nil
}

func showConstraints(c *call) error {
	var lines []string
	for _, block := range c.notebook.View().All(state.Constraints) {
		lines = append(lines, "%%"+block.String())
		for _, rule := range block.Rules {
			lines = append(lines, strings.TrimSpace(rule.Text))
		}
	}
	if lines == nil {
		lines = []string{"No constraints are defined."}
	}
	c.out.Display(plain(strings.Join(lines, "\n")))
	return nil
}
