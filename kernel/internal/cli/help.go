package cli

import (
	"fmt"
	"strings"

	"anrkernel/kernel/internal/language"
)

func (sub subcommand) synopsis() string {
	return strings.TrimSpace("anr " + sub.name + " " + sub.arguments)
}

func spell(flag language.Option) string {
	return strings.TrimSpace("--" + flag.Name + " " + flag.Placeholder)
}

func (sub subcommand) usage() string {
	text := sub.synopsis()
	for _, flag := range sub.flags {
		text += " [" + spell(flag) + "]"
	}
	if sub.readsData {
		text += " [DATA FLAGS]"
	}
	return text
}

func (sub subcommand) manual() string {
	text := "usage: " + sub.usage() + "\n\n" + sub.summary + "\n"
	if sub.flags != nil {
		text += "\n"
	}
	for _, flag := range sub.flags {
		text += fmt.Sprintf("  %-14s %s\n", spell(flag), flag.Help)
	}
	if sub.readsData {
		text += "\nData flags:\n"
		for _, flag := range language.DataFlags() {
			text += fmt.Sprintf("  %-23s %s\n", spell(flag), flag.Help)
		}
	}
	return text
}

func overview() string {
	text := "anr reconstructs reaction networks from perturbation experiments.\n\nusage:\n"
	for _, sub := range subcommands() {
		text += fmt.Sprintf("  %-27s %s\n", sub.synopsis(), sub.summary)
	}
	return text + fmt.Sprintf("  %-27s %s\n", "anr help [COMMAND]", "Explains a command and its flags.") +
		"\nExit status: 0 answered, 1 bad input, 2 bad usage, 3 stopped early with a partial result.\n"
}
