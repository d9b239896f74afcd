//go:build unix

package jupyter

import (
	"context"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// TestMain lets the test binary stand in for a kernel's executable.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "kernel" {
		if err := Serve(context.Background(), os.Args[2], fake{}, os.Stderr); err != nil {
			panic(err)
		}
		return
	}
	m.Run()
}

func TestSIGINTStopsOnlyTheCell(t *testing.T) {
	r := start(t)
	cell := r.send(r.shell, "execute_request", nil, object{"code": "wait"})
	r.until(is("stream"))
	must(t, syscall.Kill(os.Getpid(), syscall.SIGINT))
	reply, _, err := r.await(r.ctx, cell)
	must(t, err)
	has(t, reply, `{"status":"error"}`)
	r.stillWorks()
}

func TestKernelLeavesWithItsParent(t *testing.T) {
	parent := exec.CommandContext(t.Context(), "sleep", "60")
	must(t, parent.Start())
	t.Setenv("JPY_PARENT_PID", strconv.Itoa(parent.Process.Pid))
	r := start(t)
	r.stillWorks()
	must(t, parent.Process.Kill())
	_ = parent.Wait()
	r.awaitExit()
}

func TestTry(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	self, err := os.Executable()
	must(t, err)
	argv := []string{self, "kernel", "{connection_file}"}
	outputs, err := Try(ctx, argv, t.TempDir(), []string{"print a", "live 5"})
	must(t, err)
	equal(t, outputs, [][]Bundle{{text("a")}, {text("5")}})

	_, err = Try(ctx, argv, t.TempDir(), []string{"print a", "fail badly"})
	equal(t, err.Error(), "cell 2: badly")

	_, err = Try(ctx, []string{"sh", "-c", "echo broken >&2; exit 3"}, t.TempDir(), nil)
	equal(t, strings.HasSuffix(err.Error(), "the kernel ended (exit status 3); it said: broken"), true)
}
