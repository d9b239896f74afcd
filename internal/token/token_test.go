package token

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		line    string
		texts   []string
		columns []int
		closed  bool
	}{
		{"  Ca²⁺ p-ERK1/2 # why", []string{"Ca²⁺", "p-ERK1/2"}, []int{3, 8}, true},
		{`"a # b"+"say ""hi"""->x`, []string{"a # b", "+", `say "hi"`, "->", "x"}, []int{1, 8, 9, 21, 23}, true},
		{"e\u0301 \"\"", []string{"é", ""}, []int{1, 4}, true},
		{`a "b c`, []string{"a", "b c"}, []int{1, 3}, false},
		{`"`, []string{""}, []int{1}, false},
	} {
		tokens, closed := Split(c.line, "->", "+")
		var texts []string
		var columns []int
		for _, token := range tokens {
			texts, columns = append(texts, token.Text), append(columns, token.Column)
		}
		if !slices.Equal(texts, c.texts) || !slices.Equal(columns, c.columns) || closed != c.closed {
			t.Errorf("%s: got %q at %v, closed %v", c.line, texts, columns, closed)
		}
	}
}
