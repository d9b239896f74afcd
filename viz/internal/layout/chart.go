package layout

import (
	"context"
	"encoding/json"
	"errors"

	"anrkernel/internal/chart"
)

// Draw gives SVG markup for each of the charts. It treats ctx and a failing program as [Engine.Place] does.
func (e *Engine) Draw(ctx context.Context, charts []chart.Chart) ([]string, error) {
	request, err := json.Marshal(charts)
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	used := e.running != nil
	fragments, err := e.tryCharts(ctx, string(request))
	if err != nil && used && ctx.Err() == nil && !errors.Is(err, ErrTooSlow) {
		fragments, err = e.tryCharts(ctx, string(request))
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && len(fragments) != len(charts) {
		return nil, errors.New("it did not draw every chart")
	}
	return fragments, err
}

func (e *Engine) tryCharts(ctx context.Context, request string) (fragments []string, err error) {
	if e.running == nil {
		if e.running, err = e.start(ctx); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, layoutLimit, ErrTooSlow)
	defer cancel()
	reply, err := e.running.exchange(ctx, request)
	if err == nil {
		err = json.Unmarshal([]byte(reply), &fragments)
	}
	if err != nil {
		e.stop()
	}
	return fragments, err
}
