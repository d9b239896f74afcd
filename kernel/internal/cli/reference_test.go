package cli

import (
	"flag"
	"os"
	"strings"
	"testing"

	"anrkernel/kernel/internal/language"
)

var update = flag.Bool("update", false, "write docs/commands.md")

func commandLineReference() string {
	text := "| Command | Does |\n|:--|:--|\n"
	flags := ""
	for _, sub := range subcommands() {
		text += "| `" + sub.synopsis() + "` | " + sub.summary + " |\n"
		if sub.flags != nil {
			flags += "\n| Flag of `anr " + sub.name + "` | Means |\n|:--|:--|\n"
		}
		for _, flag := range sub.flags {
			flags += "| `" + spell(flag) + "` | " + flag.Help + " |\n"
		}
	}
	flags += "\n| Data flag of `anr reconstruct` and `anr check` | Means |\n|:--|:--|\n"
	for _, flag := range language.DataFlags() {
		flags += "| `" + spell(flag) + "` | " + flag.Help + " |\n"
	}
	return text + "| `anr help [COMMAND]` | Explains a command and its flags. |\n" + flags
}

func TestReferencePageIsCurrent(t *testing.T) {
	const page = "../../../docs/commands.md"
	template, err := os.ReadFile("testdata/commands.template.md")
	if err != nil {
		t.Fatal(err)
	}
	want := "<!-- Generated from the command table and kernel/internal/cli/testdata/commands.template.md by\n" +
		"     go test ./kernel/internal/cli -run Reference -update -->\n" +
		strings.NewReplacer("{{commands}}\n", language.Reference(), "{{command line}}\n", commandLineReference()).Replace(string(template))
	if *update {
		if err := os.WriteFile(page, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(page); err != nil || string(got) != want {
		t.Errorf("docs/commands.md is stale (%v); run go test ./kernel/internal/cli -run Reference -update", err)
	}
}
