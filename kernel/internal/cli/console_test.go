package cli

import (
	"strings"
	"testing"

	"anrkernel/kernel/internal/jupyter"
)

func TestProgressOnlyOnATerminal(t *testing.T) {
	for terminal, want := range map[bool]string{
		false: "",
		true:  "\x1b[?7lone\x1b[?7h\r\x1b[K\x1b[?7ltwo\x1b[?7h\r\x1b[K",
	} {
		var stdout, stderr strings.Builder
		out := Program{Stdout: &stdout, Stderr: &stderr, Terminal: terminal}.console()
		out.Live(jupyter.Bundle{"text/plain": "one"})(jupyter.Bundle{"text/plain": "two"})
		out.Display(jupyter.Bundle{"text/plain": "answer"})
		if stderr.String() != want || stdout.String() != "answer\n" {
			t.Errorf("terminal %v: stdout %q, stderr %q", terminal, stdout.String(), stderr.String())
		}
	}
}
