package language

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"anrkernel/anr"
	"anrkernel/kernel/internal/state"
	"anrkernel/viz"
)

const (
	defaultLimit = 1000
	defaultShown = 3
)

func reconstructCommand() command {
	return command{
		word:    "%reconstruct",
		summary: "Finds every network that explains the experiments.",
		details: "It uses as few hidden species as will do, and lets them change in as few responses as will do. " +
			"Networks are numbered smallest first, and the same input gives the same order. " +
			"The stop button or a time-out keeps what was found so far, marked as partial. " +
			"After the stop button the rest of the cell does not run; after a time-out it does.",
		example: "%reconstruct hidden=3 timeout=60s",
		options: []Option{
			numberOption("hidden", "The most hidden species to try. Default: as many as it takes. No more than 7 are ever tried."),
			durationOption("timeout", "Stop after this long, such as 30s, 5m or 1h. Default: 0, which is never."),
			numberOption("limit", fmt.Sprintf("The most networks to list; 0 lists all. All are counted either way. Default: %d.", defaultLimit)),
			numberOption("threads", "The most processor cores to use. Default: 0, which is all."),
			numberOption("show", fmt.Sprintf("How many networks to show at once. Default: %d in a cell, all listed on the command line.", defaultShown)),
		},
		unavailable: []string{"controls"},
		forms:       []form{{run: reconstruct}},
	}
}

func reconstruct(c *call) error {
	g, err := c.graph()
	if err != nil {
		return err
	}
	view := c.notebook.View()
	options := anr.Options{Limit: setting(c, "limit", defaultLimit), Threads: setting(c, "threads", 0)}
	if options.Constraints, err = view.Constraints(); err != nil {
		return err
	}
	if most := setting(c, "hidden", -1); most >= 0 {
		options.MaxHidden = &most
	}
	ctx := c.ctx
	if timeout := setting(c, "timeout", time.Duration(0)); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	res, err := c.solve.watch(ctx, g, options, c.out)
	if err != nil {
		return err
	}
	c.notebook.Result = &state.Result{Result: res, From: view, Constraints: options.Constraints}
	c.partial = c.partial || !res.Complete()
	c.toldOfStop = !res.Complete() && c.ctx.Err() != nil
	return c.present(res)
}

// grace is how long the networks of a stopped search may keep the user waiting.
const grace = 300 * time.Millisecond

// present shows the sentence, the first networks and how to see the rest.
func (c *call) present(res *anr.Result) error {
	shown := defaultShown
	if c.shell {
		shown = len(res.Networks)
	}
	shown = min(setting(c, "show", shown), len(res.Networks))
	if c.renderer != nil {
		shown = min(shown, mostPictures)
	}
	if c.ctx.Err() != nil {
		hurried := *c
		var cancel context.CancelFunc
		hurried.ctx, cancel = context.WithTimeout(context.WithoutCancel(c.ctx), grace)
		defer cancel()
		c = &hurried
	}
	c.out.Display(bundle(viz.Summary(res)))
	shown, err := c.drawNetworks(res, 1, shown)
	if err != nil {
		return err
	}
	if rest := c.howToSeeTheRest(res, shown); rest != "" {
		c.out.Display(plain(rest))
	}
	return nil
}

// drawNetworks shows networks first to last, or until the call is stopped, and gives the last shown.
func (c *call) drawNetworks(res *anr.Result, first, last int) (int, error) {
	for number := first; number <= last; number++ {
		if c.ctx.Err() != nil {
			return number - 1, nil
		}
		err := c.draw(func(r *viz.Renderer) (viz.Figure, error) {
			return r.Network(c.ctx, res, number, res.Networks[number-1])
		})
		if err != nil {
			return 0, err
		}
	}
	return last, nil
}

func (c *call) howToSeeTheRest(res *anr.Result, shown int) string {
	listed, text := len(res.Networks), ""
	switch {
	case shown == listed:
	case c.shell:
		text = fmt.Sprintf("Printed %d of the %d listed networks.\n", shown, listed)
	case shown+1 == listed:
		text = fmt.Sprintf("To see network %d, run %%show network %[1]d\n", listed)
	default:
		text = fmt.Sprintf("To see the next networks, run %%show networks %d..%d\n", shown+1, min(listed, shown+10))
	}
	if unlisted(res) {
		flag := "%reconstruct limit=N"
		if c.shell {
			flag = "--limit N"
		}
		text += fmt.Sprintf("The list holds %d of the %s networks. %s lists N of them, or all if N is 0.", listed, res.Count, flag)
	}
	return text
}

func unlisted(res *anr.Result) bool {
	return res.Count != nil && res.Count.Cmp(big.NewInt(int64(len(res.Networks)))) > 0
}
