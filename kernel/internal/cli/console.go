package cli

import (
	"fmt"
	"io"
	"strings"

	"anrkernel/kernel/internal/jupyter"
)

// console prints the text form of each output: results to standard output, and progress and
// warnings to standard error.
type console struct {
	program Program
	// muted leaves standard output to the JSON.
	muted bool
	// live says that a progress line is on the screen; spaced that a blank line is due.
	live, spaced bool
	// err is the first failure to print a result.
	err error
}

func (p Program) console() *console { return &console{program: p} }

func (c *console) Stdout(text string) {
	c.erase()
	if c.muted || c.err != nil {
		return
	}
	if c.spaced {
		text, c.spaced = "\n"+text, false
	}
	_, c.err = io.WriteString(c.program.Stdout, text)
}

func (c *console) Stderr(text string) {
	c.erase()
	fmt.Fprint(c.program.Stderr, text)
}

func (c *console) Display(b jupyter.Bundle) {
	c.Stdout(strings.TrimRight(b["text/plain"], "\n") + "\n")
	c.spaced = true
}

func (c *console) Result(b jupyter.Bundle) { c.Display(b) }

func (c *console) Live(first jupyter.Bundle) func(jupyter.Bundle) {
	update := func(b jupyter.Bundle) {
		if c.program.Terminal {
			c.erase()
			// Wrapping is off meanwhile, as only one row can be erased.
			fmt.Fprint(c.program.Stderr, "\x1b[?7l", b["text/plain"], "\x1b[?7h")
			c.live = true
		}
	}
	update(first)
	return update
}

func (c *console) erase() {
	if c.live {
		fmt.Fprint(c.program.Stderr, "\r\x1b[K")
		c.live = false
	}
}

// close removes any progress line, and reports whether all results were printed.
func (c *console) close() error {
	c.erase()
	return c.err
}
