//go:build unix

package cli

import (
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// interrupter presses Ctrl-C when it is first written to.
type interrupter struct{ text strings.Builder }

func (w *interrupter) Write(p []byte) (int, error) {
	if w.text.Len() == 0 {
		arrived := make(chan os.Signal, 1)
		signal.Notify(arrived, os.Interrupt)
		defer signal.Stop(arrived)
		if err := syscall.Kill(os.Getpid(), syscall.SIGINT); err != nil {
			return 0, err
		}
		<-arrived
		time.Sleep(200 * time.Millisecond) // for the program's own handler, which has it too
	}
	return w.text.Write(p)
}

func TestCtrlCEndsARunWithStatus3(t *testing.T) {
	file := filepath.Join(t.TempDir(), "cells.anr")
	if err := os.WriteFile(file, []byte("%echo first\n%echo second\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	var stdout interrupter
	var stderr strings.Builder
	status := Program{Stdout: &stdout, Stderr: &stderr}.Run([]string{"run", file})
	if status != partial || stdout.text.String() != "first\n" || !strings.Contains(stderr.String(), "stopped") {
		t.Errorf("status %d, stdout %q, stderr %q", status, stdout.text.String(), stderr.String())
	}
}
