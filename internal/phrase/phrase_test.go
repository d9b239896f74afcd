package phrase

import (
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "row"), "1 row"},
		{Count(0, "row"), "0 rows"},
		{Count(2, "hidden species"), "2 hidden species"},
		{List(nil), ""},
		{List([]string{"a"}), "a"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{List(strings.Split("abcdefghij", "")), "a, b, c, d, e, f, g and 3 more"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNearest(t *testing.T) {
	choices := []string{"fr", "r", "spo", "reconstruct"}
	for word, want := range map[string]string{"sop": "spo", "SPO": "spo", "reconstuct": "reconstruct", "q": "", "glucose": ""} {
		if got, found := Nearest(word, choices); got != want || found != (want != "") {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
