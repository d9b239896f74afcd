package language

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/phrase"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/cell"
)

const (
	notPython   = "this notebook runs network reconstruction commands, not Python"
	pythonMend  = "%help lists them; for Python, use a notebook with a Python kernel"
	unavailable = "is not available in this version"
)

// parse fills in the call's words and settings, and finds the form to run.
func (c *call) parse() (form, error) {
	cmd, err := commandOf(c.statement)
	if err != nil {
		return form{}, err
	}
	words, closed := wordsAfter(c.statement, c.statement.Text, cmd.separators())
	if !closed {
		return form{}, c.fault(words[len(words)-1], "this quote is never closed", `add the closing "`)
	}
	if words, err = c.readOptions(cmd, words); err != nil {
		return form{}, err
	}
	f := cmd.forms[0]
	if f.word != "" {
		if f, err = c.chooseForm(cmd, words); err != nil {
			return form{}, err
		}
		words = words[1:]
	}
	c.words = words
	return f, c.countWords(cmd, f)
}

// wordsAfter splits what follows the command word in line, which starts like the statement.
func wordsAfter(s cell.Statement, line string, operators []string) (words []token.Token, closed bool) {
	start := s.Indent() + len(s.Word)
	words, closed = token.Split(line[start:], operators...)
	for i := range words {
		words[i].Start += start
		words[i].End += start
		words[i].Column += s.Column(start) - 1
	}
	return words, closed
}

func commandOf(s cell.Statement) (command, error) {
	if s.Word == "" {
		return command{}, strayText(strings.TrimSpace(s.Text))
	}
	cmd, found := find(s.Word)
	switch name := strings.TrimLeft(s.Word, "%"); {
	case found && cmd.word == s.Word:
		return cmd, nil
	case found:
		return cmd, refusal(s.Word+" has the wrong number of percent signs", "write "+cmd.word)
	case slices.Contains([]string{"matplotlib", "pip", "conda", "time", "timeit", "load_ext", "bash", "python", "cd", "pwd", "ls"}, name):
		return cmd, refusal(s.Word+" belongs to Python notebooks; "+notPython, pythonMend)
	default:
		mend := "%help lists the commands, and # starts a comment"
		if meant, found := nearestCommand(name); found {
			mend = "did you mean " + meant + "?"
		}
		return cmd, refusal("there is no command "+s.Word, mend)
	}
}

func nearestCommand(name string) (word string, found bool) {
	meant, found := phrase.Nearest(name, commandNames())
	cmd, _ := find(meant)
	return cmd.word, found
}

// strayText guesses what a line outside any command was meant to be.
func strayText(text string) error {
	first := strings.Fields(text)[0]
	python := regexp.MustCompile(`^(!|(import|def|class|for|while|if|with|print)\b|from \S+ import\b|[\pL_][\w.]*(\(|\[|\s*=)|\d+\s*[-+*/]\s*\d)`)
	const cause = "this line is not part of a command"
	if python.MatchString(text) {
		return refusal("this looks like Python, but "+notPython, pythonMend)
	}
	if slices.ContainsFunc(anr.ConstraintForms(), func(f [2]string) bool { return strings.HasPrefix(f[0], first+" ") }) {
		return refusal(cause, "put a line %%constraints NAME above it")
	}
	if slices.Contains([]string{"state", "time"}, strings.ToLower(first)) {
		return refusal(cause, "put a line %%experiment NAME above a table")
	}
	if meant, found := nearestCommand(first); found {
		return refusal(cause, "did you mean "+meant+"?")
	}
	return refusal(cause, "commands start with % (%help lists them), and comments with #")
}

func isOperator(word token.Token, text string) bool { return word.Operator && word.Text == text }

// readOptions takes each name=value out of words.
func (c *call) readOptions(cmd command, words []token.Token) (rest []token.Token, err error) {
	c.settings = Settings{}
	for i := 0; i < len(words); i++ {
		name := words[i]
		if cmd.options == nil || i+1 == len(words) || !isOperator(words[i+1], "=") {
			rest = append(rest, name)
			continue
		}
		known := slices.Index(cmd.optionNames(), name.Text)
		switch {
		case known < 0:
			return nil, c.fault(name, fmt.Sprintf("%s has no option %q", cmd.word, name.Text), choose(name.Text, cmd.optionNames(), "%s="))
		case c.settings[name.Text] != nil:
			return nil, c.fault(name, name.Text+"= is given twice", "keep one")
		case i+2 == len(words) || i+3 < len(words) && isOperator(words[i+3], "="):
			return nil, c.fault(name, name.Text+"= has no value", "give "+cmd.options[known].wants)
		}
		i += 2
		if err := cmd.options[known].Set(c.settings, words[i].Text); err != nil {
			return nil, c.fault(words[i], fmt.Sprintf("%s= cannot be %q", name.Text, words[i].Text), err.Error())
		}
	}
	return rest, nil
}

// choose words the mend for something that is not among the choices, each written by format.
func choose(typed string, choices []string, format string) string {
	if meant, found := phrase.Nearest(typed, choices); found {
		return "did you mean " + fmt.Sprintf(format, meant) + "?"
	}
	written := make([]string, len(choices))
	for i, choice := range choices {
		written[i] = fmt.Sprintf(format, choice)
	}
	if len(written) == 1 {
		return "write " + written[0]
	}
	return "choose from " + phrase.List(written)
}

func (c *call) chooseForm(cmd command, words []token.Token) (form, error) {
	var typed string
	if len(words) > 0 {
		typed = words[0].Text
	}
	if i := slices.Index(cmd.formWords(), typed); i >= 0 {
		return cmd.forms[i], nil
	}
	mend := choose(typed, cmd.formWords(), "%s")
	if len(cmd.forms) == 1 {
		mend = "write " + cmd.usage(cmd.forms[0])
	}
	switch {
	case len(words) == 0:
		return form{}, refusal(fmt.Sprintf("%s does not say what to %s", cmd.word, cmd.name()), mend)
	case slices.Contains(cmd.unavailable, typed):
		return form{}, c.fault(words[0], cmd.word+" "+typed+" "+unavailable, mend)
	default:
		return form{}, c.fault(words[0], fmt.Sprintf("%s does not know %q", cmd.word, typed), mend)
	}
}

func (c *call) countWords(cmd command, f form) error {
	usage := "write " + cmd.usage(f)
	if len(c.words) < f.least {
		return refusal(strings.TrimSpace(cmd.word+" "+f.word)+" needs more after it", usage)
	}
	if len(c.words) <= f.most {
		return nil
	}
	extra := c.words[f.most]
	if strings.Contains(f.arguments, "NAME") || strings.Contains(f.arguments, "FILE") {
		usage += ", with double quotes round a name that holds spaces"
	}
	return c.fault(extra, fmt.Sprintf("%q is not expected here", extra.Text), usage)
}
