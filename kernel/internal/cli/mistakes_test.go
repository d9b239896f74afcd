package cli

import (
	"io"
	"strings"
	"testing"
)

func TestUsualMistakesSayWhatToDo(t *testing.T) {
	for line, want := range map[string]string{
		"physarum.csv":                 "anr reconstruct FILE",
		"01-physarum.ipynb":            "anr run FILE",
		"jupyter":                      "anr lab",
		"consensus":                    "%consensus goes in a notebook",
		"%reconstruct":                 "did you mean reconstruct?",
		"reconstruct e.csv hidden=2":   "write --hidden 2",
		"reconstruct —json e.csv":      "write --json,",
		"reconstruct my data.csv":      "quotes",
		"reconstruct e.csv --memory 2": "such as 500MB or 2GB",
		"version 2":                    "leave it out",
		"install --no-jupiter":         "did you mean --no-jupyter?",
		"lab --nonsense":               "lab has no flag --nonsense; see `anr lab --help`",
	} {
		var said strings.Builder
		status := Program{Stdout: io.Discard, Stderr: &said}.Run(strings.Fields(line))
		if status != badUsage || !strings.Contains(said.String(), want) {
			t.Errorf("anr %s: status %d and %q, want %q", line, status, said.String(), want)
		}
	}
}
