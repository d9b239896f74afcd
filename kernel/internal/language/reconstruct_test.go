package language

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"anrkernel/anr"
	"anrkernel/kernel/internal/jupyter"
	"anrkernel/kernel/internal/state"
	"anrkernel/viz"
)

func TestStopKeepsThePartialResultAndEndsTheCell(t *testing.T) {
	u := newUser(t)
	u.solve = solver{stoppedSolver, time.Millisecond}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	out := transcript{onLive: func(updates int) {
		if updates == 3 { // the line goes on ticking although the solver is silent
			stop()
		}
	}}
	err := u.Execute(ctx, jupyter.Cell{ID: "1", Code: "%%experiment x" + decay + "%reconstruct\n%echo later"}, &out)
	if err != nil {
		t.Errorf("the stop is announced again: %v", err)
	}
	u.has(out.String(), "live: Searching", "live: Searching", "live: Searching", "live: Searched for", "display: Partial result", "a -> 0", "warn: The rest of this cell")
	u.lacks(out.String(), "later")
	u.wantNames(state.Experiment, "x")
	u.has(u.run("2", "%show network 1"), "Partial result", "a -> 0")
	u.has(u.run("2", "%export json r.json"), "warn: This result is partial")
}

func TestStopOutsideASearchIsAnError(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if err := newUser(t).Execute(ctx, jupyter.Cell{Code: "%list"}, &transcript{}); !errors.Is(err, ErrStopped) {
		t.Errorf("got %v", err)
	}
}

func TestTimeOutLetsTheCellGoOn(t *testing.T) {
	u := newUser(t)
	u.solve = solver{stoppedSolver, time.Hour}
	out := u.run("", "%%experiment x"+decay+"%reconstruct timeout=1ms\n%echo later")
	u.has(out, "Partial result", "later")
	u.lacks(out, "live:")
	if !u.Partial() {
		t.Error("the session does not remember the partial result")
	}
}

func TestPanicBecomesAnErrorAndKeepsTheLastResult(t *testing.T) {
	u := newUser(t)
	u.run("", "%%experiment x"+decay+"%reconstruct")
	u.solve.reconstruct = func(context.Context, *anr.Graph, anr.Options) (*anr.Result, error) { panic("boom") }
	u.has(u.fail("", "\n%reconstruct"), "line 2, column 1: internal error: boom")
	u.has(u.run("", "%show network 1"), "a -> 0")
	if err := u.Execute(t.Context(), jupyter.Cell{Code: "%echo to no output"}, nil); err == nil {
		t.Error("a panic outside the solver went unnoticed")
	}
}

func TestWithoutLayoutProgramTheWordsStillAppear(t *testing.T) {
	u := newUser(t)
	u.renderer = viz.NewRenderer(filepath.Join(u.dir, "missing"))
	defer func() { _ = u.renderer.Close() }()
	u.has(u.run("", "%%experiment x"+decay+"%reconstruct"), "1 network explains", "a -> 0")
}

func TestResultSaysWhenItsInputHasChanged(t *testing.T) {
	u := newUser(t)
	u.run("1", "%%experiment x"+convert)
	u.run("r", "%reconstruct")
	u.run("1", "%%experiment x # the same, in other words\nb a\n0 0\n0 1\n1 0")
	u.run("s", "%species a b")
	u.lacks(u.run("", "%show network 1"), "out of date")

	u.run("1", "%%experiment x"+decay)
	u.run("s", "%species a:0..2 b")
	u.run("c", "%%constraints known\nforbid b -> a")
	const changes = "experiment x was changed, constraints known were added and species a was changed"
	for _, command := range []string{"%show network 1", "%list", "%export json r.json"} {
		u.has(u.run("", command), "warn: This result is out of date: "+changes)
	}
	exported, _ := os.ReadFile(filepath.Join(u.dir, "r.json"))
	u.has(string(exported), `"constraints": []`, `"stale": ["experiment x was changed", `, `{"a": -1, "b": 1}`)

	u.run("1", "%%experiment x"+convert)
	u.run("s", "")
	u.run("c", "")
	u.lacks(u.run("", "%show network 1"), "out of date")
	u.has(u.run("", "%drop experiment x\n%show network 1"), "experiment x was removed", "a -> b")
}

func TestResultSaysWhenItsFileHasChanged(t *testing.T) {
	u := newUser(t)
	u.write("e.csv", head+fileX)
	u.run("", "%load experiments e.csv\n%reconstruct")
	u.write("e.csv", head+fileX+"\n")
	u.has(u.run("", "%show network 1"), "out of date", "e.csv was changed after it was loaded", "%load")
	u.has(u.run("", "%reconstruct"), "warn: ", "e.csv was changed after it was loaded")
	u.lacks(u.run("", "%load experiments e.csv\n%show network 1"), "warn:")
}

func TestInputStaysProtectedAfterReset(t *testing.T) {
	u := newUser(t)
	u.write("e.txt", head+fileX)
	u.run("", "%load experiments e.txt\n%reset\n%%experiment x"+decay+"%reconstruct")
	u.has(u.fail("", "%export json ./e.txt"), "one of your input files")
}
