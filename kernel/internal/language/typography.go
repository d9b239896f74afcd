package language

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"anrkernel/internal/token"
	"anrkernel/kernel/internal/cell"
)

// wrongQuotes finds words between curly or single quotes. A prime, as in 3'UTR, opens none.
func wrongQuotes(line cell.Line) error {
	const quotes = "“”„«»‘’‚'"
	words, _ := token.Split(line.Text, "=", ",", ":")
	for _, word := range words {
		opening, size := utf8.DecodeRuneInString(word.Text)
		if word.Quoted || !strings.ContainsRune(quotes, opening) ||
			!strings.ContainsAny(line.Text[word.Start+size:words[len(words)-1].End], quotes+`"`) {
			continue
		}
		cause := fmt.Sprintf("the quote %c comes from a word processor", opening)
		if opening == '\'' {
			cause = "single quotes do not enclose a name"
		}
		return &cellError{line, word.Column, refusal(cause, `type straight double quotes (") at both ends`)}
	}
	return nil
}

// wrongSigns finds what a word processor has made of an arrow or a range, in the word that was blamed.
func wrongSigns(line cell.Line, blamed *cellError) error {
	words, _ := token.Split(line.Text)
	for _, word := range words {
		if line != blamed.line || word.Quoted || blamed.column < word.Column || blamed.column >= line.Column(word.End) {
			continue
		}
		for _, sign := range [][2]string{{"–>", "->"}, {"—>", "->"}, {"−>", "->"}, {"…", ".."}} {
			if strings.Contains(word.Text, sign[0]) {
				return &cellError{line, word.Column, refusal(sign[0]+" comes from a word processor", "type "+sign[1]+" in its place")}
			}
		}
	}
	return nil
}
