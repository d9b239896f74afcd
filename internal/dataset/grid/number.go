package grid

import (
	"math"
	"strconv"
	"strings"
)

// Number reads a finite decimal number with a point or a comma as its decimal mark.
func Number(text string) (value float64, ok bool) {
	if len(text) == 1 {
		return float64(text[0] - '0'), text[0] >= '0' && text[0] <= '9'
	}
	text = strings.Map(plainDigit, text)
	// ParseFloat alone would take "inf" and hexadecimal numbers.
	if strings.TrimLeft(text, "0123456789+-.,eE") != "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil && !math.IsInf(value, 0)
}

// plainDigit undoes the typesetter's minus, and the wide digits of East Asian keyboards.
func plainDigit(r rune) rune {
	switch {
	case r == '−':
		return '-'
	case r >= '０' && r <= '９':
		return r - '０' + '0'
	}
	return r
}

// MayBeThousands reports whether the mark in a number could also group thousands, as in 1,000.
func MayBeThousands(number string) bool {
	number = strings.TrimLeft(number, "+-−")
	mark := strings.IndexAny(number, ".,")
	return mark >= 1 && mark <= 3 && number[0] != '0' && len(number) == mark+4 && !strings.ContainsAny(number, "eE")
}

// Census counts the row's cells that hold a number, and those that hold other text. A mark such as
// NA counts as a number, except among nothing but words, where it may be a name.
func (r Row) Census() (numbers, words int) {
	missing := 0
	for _, c := range r.Cells {
		if _, ok := Number(c.Text); ok {
			numbers++
		} else if !Missing(c.Text) {
			words++
		} else if c.Text != "" {
			missing++
		}
	}
	if numbers == 0 && words > 0 {
		return 0, words + missing
	}
	return numbers + missing, words
}
