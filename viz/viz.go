// Package viz turns experiment graphs and networks into pictures, HTML and plain text.
package viz

import (
	"context"
	"errors"
	"time"

	"anrkernel/anr"
)

// Figure is one output in three forms.
type Figure struct{ SVG, HTML, Text string }

// Renderer draws figures. A nil Renderer gives Text alone.
type Renderer struct{}

// NewRenderer takes the path of anr-layout; "" means beside the running executable.
func NewRenderer(helper string) *Renderer { return &Renderer{} }

// Close ends the layout process.
func (r *Renderer) Close() error { return nil }

// Experiments draws the graph.
func (r *Renderer) Experiments(ctx context.Context, g *anr.Graph, violations []anr.Violation) (Figure, error) {
	return Figure{}, errors.ErrUnsupported
}

// Check reports on the graph's validity.
func (r *Renderer) Check(ctx context.Context, g *anr.Graph) (Figure, error) {
	return Figure{}, errors.ErrUnsupported
}

// Network draws one network; number counts from 1.
func (r *Renderer) Network(ctx context.Context, res *anr.Result, number int, n anr.Network) (Figure, error) {
	return Figure{}, errors.ErrUnsupported
}

// Summary is the opening sentence of a result.
func Summary(res *anr.Result) Figure { return Figure{} }

// ProgressLine says what a running reconstruction knows.
func ProgressLine(p anr.Progress, elapsed time.Duration) Figure { return Figure{} }
