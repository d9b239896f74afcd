// Package jupyter speaks the Jupyter messaging protocol on behalf of an [Interpreter]. It knows
// nothing of the language in the cells.
package jupyter

import "context"

// Interpreter is a language behind the protocol. Calls never overlap, except that Info may be
// called at any time. Positions in code are byte offsets.
type Interpreter interface {
	Info() Info
	// Execute runs a cell. ctx ends when the user presses stop.
	Execute(ctx context.Context, cell Cell, out Output) error
	Complete(code string, cursor int) Completion
	// Inspect gives the help for what is at the cursor, or nil.
	Inspect(code string, cursor int) Bundle
	IsComplete(code string) Readiness
}

// Info describes the kernel and its language to front ends.
type Info struct {
	Implementation, Version, Banner                   string
	Language, MIMEType, FileExtension, CodeMirrorMode string
	PygmentsLexer                                     string
}

// Cell is one piece of code to run.
type Cell struct {
	Code string
	// ID stays the same when the user edits the cell and runs it again. Not every client sends one.
	ID string
}

// Bundle is one output in several forms, by MIME type.
type Bundle map[string]string

// Output receives what a cell shows, at once and in order.
type Output interface {
	Stdout(text string)
	Stderr(text string)
	Display(Bundle)
	// Live shows a bundle that later calls of update replace in place.
	Live(first Bundle) (update func(Bundle))
	// Result shows the value of the cell.
	Result(Bundle)
}

// Completion offers Matches in place of code[Start:End].
type Completion struct {
	Matches    []string
	Start, End int
}

// Readiness tells a console whether Enter should run the code.
type Readiness string

// The answers to an is_complete_request.
const (
	Complete   Readiness = "complete"
	Incomplete Readiness = "incomplete"
	Invalid    Readiness = "invalid"
)
