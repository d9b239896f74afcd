// Package setup installs the kernel for one user, opens the tutorials, diagnoses and uninstalls.
package setup

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime"
	"strings"

	"anrkernel/internal/phrase"
)

// ErrUsage is wrapped by every error about a command's flags or arguments.
var ErrUsage = errors.New("bad usage")

// parse reads the flags of a command that takes nothing else. If it printed help, done is true.
func parse(flags *flag.FlagSet, purpose string, args []string, stdout io.Writer) (done bool, err error) {
	flags.SetOutput(io.Discard)
	err = flags.Parse(args)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(stdout, "anr %s: %s\n", flags.Name(), purpose)
		flags.VisitAll(func(f *flag.Flag) {
			value, usage := flag.UnquoteUsage(f)
			fmt.Fprintf(stdout, "  --%-17s %s\n", strings.TrimSpace(f.Name+" "+value), usage)
		})
		return true, nil
	}
	if err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if err != nil {
		return true, misuse(flags, reword(flags, err))
	}
	return false, nil
}

// reword offers the nearest flag for an unknown one, which package flag names only in its text.
func reword(flags *flag.FlagSet, err error) error {
	typed, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return err
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) { names = append(names, f.Name) })
	if meant, found := phrase.Nearest(typed, names); found {
		return fmt.Errorf("%s has no flag --%s (did you mean --%s?)", flags.Name(), typed, meant)
	}
	return fmt.Errorf("%s has no flag --%s", flags.Name(), typed)
}

func misuse(flags *flag.FlagSet, cause error) error {
	return fmt.Errorf("%w: %w; see `anr %s --help`", ErrUsage, cause, flags.Name())
}

// quoted writes a word so that it can be pasted into a shell.
func quoted(word string) string {
	if runtime.GOOS == "windows" {
		return `"` + word + `"`
	}
	if !strings.ContainsAny(word, " \t\n'\"$`\\&;|<>()[]{}*?!#~") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
