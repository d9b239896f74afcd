package language

import (
	"context"
	"fmt"
	"sync"
	"time"

	"anrkernel/anr"
	"anrkernel/kernel/internal/jupyter"
	"anrkernel/viz"
)

// solver runs a reconstruction under a live progress line.
type solver struct {
	reconstruct func(context.Context, *anr.Graph, anr.Options) (*anr.Result, error)
	// tick is the time between updates. A search that ends before the first shows no line, so that
	// stored outputs do not depend on timing.
	tick time.Duration
}

func realSolver() solver { return solver{anr.Reconstruct, 500 * time.Millisecond} }

func (s solver) watch(ctx context.Context, g *anr.Graph, options anr.Options, out jupyter.Output) (*anr.Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // so that the search does not outlive a panic here

	var (
		mu     sync.Mutex
		latest anr.Progress
		res    *anr.Result
	)
	options.Progress = func(p anr.Progress) {
		mu.Lock()
		defer mu.Unlock()
		latest = p
	}
	began, done := time.Now(), make(chan error, 1)
	go func() {
		done <- guard(func() (err error) {
			res, err = s.reconstruct(ctx, g, options)
			return err
		})
	}()

	ticker := time.NewTicker(s.tick)
	defer ticker.Stop()
	var update func(jupyter.Bundle)
	for {
		select {
		case err := <-done:
			if update != nil {
				update(plain(fmt.Sprintf("Searched for %.1f s.", time.Since(began).Seconds())))
			}
			return res, err
		case <-ticker.C:
			mu.Lock()
			known := latest
			mu.Unlock()
			if line := bundle(viz.ProgressLine(known, time.Since(began))); update == nil {
				update = out.Live(line)
			} else {
				update(line)
			}
		}
	}
}
