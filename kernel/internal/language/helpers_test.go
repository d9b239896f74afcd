package language

import (
	"context"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"anrkernel/anr"
	"anrkernel/kernel/internal/jupyter"
	"anrkernel/kernel/internal/state"
)

// transcript records outputs as lines of text that start with their channel.
type transcript struct {
	strings.Builder
	onLive func(updates int)
}

func (r *transcript) Stdout(text string)       { r.WriteString("out: " + text) }
func (r *transcript) Stderr(text string)       { r.WriteString("warn: " + text) }
func (r *transcript) Display(b jupyter.Bundle) { r.WriteString("display: " + b["text/plain"] + "\n") }
func (r *transcript) Result(b jupyter.Bundle)  { r.WriteString("result: " + b["text/plain"] + "\n") }
func (r *transcript) Live(first jupyter.Bundle) func(jupyter.Bundle) {
	updates := 0
	update := func(b jupyter.Bundle) {
		r.WriteString("live: " + b["text/plain"] + "\n")
		if updates++; r.onLive != nil {
			r.onLive(updates)
		}
	}
	update(first)
	return update
}

// user drives a session in a folder of its own.
type user struct {
	*testing.T
	*Session
}

func newUser(t *testing.T) user { return user{t, New("test", t.TempDir(), nil)} }

// run expects the cell to succeed, and gives its outputs.
func (u user) run(id, code string) string {
	u.Helper()
	var out transcript
	if err := u.Execute(u.Context(), jupyter.Cell{ID: id, Code: code}, &out); err != nil {
		u.Fatalf("%q failed: %v", code, err)
	}
	return out.String()
}

// fail expects the cell to fail, and gives the error's text.
func (u user) fail(id, code string) string {
	u.Helper()
	err := u.Execute(u.Context(), jupyter.Cell{ID: id, Code: code}, &transcript{})
	if err == nil {
		u.Fatalf("%q did not fail", code)
	}
	return err.Error()
}

func (u user) write(name, content string) {
	u.Helper()
	path := filepath.Join(u.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		u.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		u.Fatal(err)
	}
}

func (u user) wantNames(kind state.Kind, want string) {
	u.Helper()
	if got := strings.Join(u.notebook.View().Names(kind), " "); got != want {
		u.Errorf("%s: got %q, want %q", kind, got, want)
	}
}

func (u user) wantRows(experiment string, want int) {
	u.Helper()
	if d, _ := u.notebook.View().Find(state.Key{Kind: state.Experiment, Name: experiment}); len(d.Table.Rows) != want {
		u.Errorf("%s has %d rows, want %d", experiment, len(d.Table.Rows), want)
	}
}

// has checks that the parts occur in text, in this order.
func (u user) has(text string, parts ...string) {
	u.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			u.Errorf("want %q (of %q) in:\n%s", part, parts, text)
			return
		}
	}
}

func (u user) lacks(text, part string) {
	u.Helper()
	if strings.Contains(text, part) {
		u.Errorf("unwanted %q in:\n%s", part, text)
	}
}

// Tables of the species a and b, to follow an experiment's name.
const (
	decay   = "\na b\n0 0\n1 0\n0 0\n"
	convert = "\na b\n0 0\n1 0\n0 1\n"
	longer  = "\na b\n0 0\n1 0\n0 1\n0 0\n"
)

// stoppedSolver stands for a search that has one network and goes on until it is stopped.
func stoppedSolver(ctx context.Context, g *anr.Graph, options anr.Options) (*anr.Result, error) {
	options.Progress(anr.Progress{Found: 1})
	<-ctx.Done()
	network := anr.Network{Reactions: []anr.Reaction{{Change: []int{-1, 0}}}, HiddenLevels: make([][]int, len(g.States))}
	return &anr.Result{Graph: g, Outcome: anr.Stopped, Count: big.NewInt(1), Networks: []anr.Network{network}}, nil
}
