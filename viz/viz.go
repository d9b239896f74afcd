// Package viz turns experiment graphs and networks into pictures, HTML and plain text.
//
// A picture is never the reason that a result is lost. Where one is too large, or the layout
// program fails, the [Figure] holds a table and a note in its place, and there is no error. The
// only error that a [Renderer] returns is that of an ended context, and the Figure that comes
// with it is still complete but for the picture.
package viz

import (
	"anrkernel/viz/internal/layout"
)

// Figure is one output in up to three forms.
type Figure struct {
	// SVG stands alone; it is empty for an output that is not one picture. HTML shows pictures as
	// <img> with a data URI, as untrusted notebooks demand. Text says the same in words, and does
	// not end in a line break.
	SVG, HTML, Text string
}

// Renderer draws figures, and is safe for concurrent use. A nil Renderer gives Text alone, with
// no layout.
type Renderer struct{ engine *layout.Engine }

// NewRenderer takes the path of the anr-layout program; "" means beside the running executable.
// It starts nothing until the first picture.
func NewRenderer(helper string) *Renderer { return &Renderer{layout.New(helper)} }

// Close ends the layout program, if it runs.
func (r *Renderer) Close() error {
	if r != nil {
		r.engine.Close()
	}
	return nil
}
