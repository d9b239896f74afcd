package main

import (
	"os/exec"
	"strings"
	"testing"
)

// The protocol is tested from the other end, in viz/internal/layout.

func TestOnlyThisProgramLinksGraphviz(t *testing.T) {
	for program, want := range map[string]bool{".": true, "../anr": false} {
		packages, err := exec.Command("go", "list", "-deps", program).Output()
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Contains(string(packages), "go-graphviz"); got != want {
			t.Errorf("%s links go-graphviz: %t", program, got)
		}
	}
}
