package language

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"anrkernel/anr"
	"anrkernel/internal/syntax"
	"anrkernel/internal/token"
	"anrkernel/kernel/internal/cell"
	"anrkernel/kernel/internal/jupyter"
)

// spot is a cursor's place in a cell.
type spot struct {
	line cell.Line
	// offset is the cursor's within the line.
	offset int
	// statement is the one that the line belongs to; without one, its Word is empty.
	statement cell.Statement
}

func spotOf(code string, cursor int) spot {
	lines := cell.Lines(code)
	at := spot{line: lines[0]}
	for _, line := range lines {
		if line.Offset <= cursor {
			at.line = line
		}
	}
	at.offset = min(max(cursor-at.line.Offset, 0), len(at.line.Text))
	for _, s := range cell.Split(code) {
		if s.Number <= at.line.Number && at.line.Number <= s.Number+len(s.Body) {
			at.statement = s
		}
	}
	return at
}

func (at spot) inBody() bool { return at.statement.Word != "" && at.line.Number > at.statement.Number }

// Complete offers commands, their words and options, names and files.
func (s *Session) Complete(code string, cursor int) jupyter.Completion {
	at := spotOf(code, cursor)
	start, offers := s.offers(at)
	typed := strings.ToLower(unquote(at.line.Text[start:at.offset]))
	completion := jupyter.Completion{Start: at.line.Offset + start, End: at.line.Offset + at.offset}
	for _, offer := range offers {
		bare := strings.ToLower(unquote(offer))
		// "%exp" finds %%experiment as well as %export, and so does "exp".
		if strings.HasPrefix(bare, typed) || strings.HasPrefix(offer, "%") && strings.HasPrefix(strings.TrimLeft(bare, "%"), strings.TrimPrefix(typed, "%")) {
			completion.Matches = append(completion.Matches, offer)
		}
	}
	// Editors add the closing quote by themselves, and a match brings its own or needs none.
	if strings.Count(at.line.Text[start:at.offset], `"`)%2 == 1 && strings.HasPrefix(at.line.Text[at.offset:], `"`) {
		completion.End++
	}
	return completion
}

// offers gives the start of the unfinished word at the cursor, and all that could stand there.
func (s *Session) offers(at spot) (start int, offers []string) {
	left, indent := at.line.Text[:at.offset], min(at.line.Indent(), at.offset)
	cmd, known := find(at.statement.Word)
	var words []token.Token
	switch {
	case strings.HasPrefix(left[indent:], "#"):
		return at.offset, nil
	case at.inBody():
		words, _ = token.Split(left, syntax.Operators()...)
	case at.statement.Word == "" || at.offset <= at.line.Indent()+len(at.statement.Word):
		for _, cmd := range commands() {
			offers = append(offers, cmd.word)
		}
		return indent, offers
	default:
		words, _ = wordsAfter(at.statement, left, cmd.separators())
	}
	start, end := at.offset, 0
	if last := len(words) - 1; last >= 0 {
		if end = words[last].End; end == at.offset && !words[last].Operator {
			start, words = words[last].Start, words[:last]
		}
	}
	if inComment := strings.Contains(left[end:], "#"); !known || inComment {
		return start, nil
	}
	before := make([]string, len(words))
	for i, word := range words {
		before[i] = word.Text
	}
	typed := unquote(left[start:])
	if !at.inBody() {
		return start, cmd.arguments(s, before, typed)
	} else if cmd.completeBody != nil {
		return start, cmd.completeBody(s, before, typed)
	}
	return start, nil
}

// arguments offers what may follow the words before, on the command's own line.
func (c command) arguments(s *Session, before []string, typed string) (offers []string) {
	if len(before) > 0 && before[len(before)-1] == "=" && c.options != nil {
		return nil
	}
	f := c.forms[0]
	if f.word != "" {
		if len(before) == 0 {
			return c.formWords()
		}
		i := slices.Index(c.formWords(), before[0])
		if i < 0 {
			return nil
		}
		f, before = c.forms[i], before[1:]
	}
	if f.complete != nil && len(before) < f.most {
		offers = f.complete(s, before, typed)
	}
	for _, name := range c.optionNames() {
		if !slices.Contains(before, name) {
			offers = append(offers, name+"=")
		}
	}
	return offers
}

// Inspect describes the species at the cursor, or else the command that the cursor is in.
func (s *Session) Inspect(code string, cursor int) jupyter.Bundle {
	at := spotOf(code, cursor)
	name := at.statement.Word
	words, _ := token.Split(at.line.Text, append(syntax.Operators(), ":", "=")...)
	for _, word := range words {
		if word.Operator || at.offset < word.Start || at.offset > word.End {
			continue
		}
		for _, species := range s.notebook.View().Species() {
			if species.Name == word.Text {
				kind := cmp.Or(strings.Join(rolesOf(species), " and "), "species")
				return plain(fmt.Sprintf("%s is a measured %s with levels 0..%d.", anr.QuoteName(species.Name), kind, species.Capacity))
			}
		}
		if _, isCommand := find(word.Text); isCommand && (name == "" || name == "%help") {
			name = word.Text
		}
	}
	if cmd, found := find(name); found {
		return cmd.manual()
	}
	return nil
}
