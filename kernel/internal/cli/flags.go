package cli

import (
	"fmt"
	"slices"
	"strings"

	"anrkernel/internal/phrase"
	"anrkernel/kernel/internal/language"
)

// parse takes flags before and after the file, as --name value or --name=value. Package flag would
// stop at the file, and suggests nothing for a misspelt name.
func (sub subcommand) parse(args []string) (file string, given language.Settings, err error) {
	var files, names []string
	for _, flag := range sub.flags {
		names = append(names, flag.Name)
	}
	given = language.Settings{}
	for len(args) > 0 {
		arg := args[0]
		if args = args[1:]; arg == "--" {
			files = append(files, args...)
			break
		}
		if !strings.HasPrefix(arg, "-") || arg == "-" {
			files = append(files, arg)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		i := slices.Index(names, name)
		switch {
		case i < 0:
			return "", nil, sub.unknownFlag(name, names)
		case sub.flags[i].Placeholder == "" && hasValue:
			return "", nil, fmt.Errorf("--%s takes no value", name)
		case sub.flags[i].Placeholder == "":
			given[name] = true
			continue
		case !hasValue && len(args) == 0:
			return "", nil, fmt.Errorf("--%s needs a value", name)
		case !hasValue:
			value, args = args[0], args[1:]
		}
		if err := sub.flags[i].Set(given, value); err != nil {
			return "", nil, fmt.Errorf("--%s cannot be %q; %w", name, value, err)
		}
	}
	switch wanted := len(strings.Fields(sub.arguments)); {
	case len(files) < wanted:
		return "", nil, fmt.Errorf("%s needs a file", sub.name)
	case len(files) > wanted:
		return "", nil, fmt.Errorf("%q is not expected here", files[wanted])
	}
	return strings.Join(files, ""), given, nil
}

func (sub subcommand) unknownFlag(name string, names []string) error {
	if meant, found := phrase.Nearest(name, names); found {
		return fmt.Errorf("%s has no flag --%s; did you mean --%s?", sub.name, name, meant)
	}
	return fmt.Errorf("%s has no flag --%s", sub.name, name)
}
