package anr

import (
	"fmt"
	"strings"
)

// Place is a position in a file or cell. Lines and columns count from 1; 0 means not known.
type Place struct {
	File         string
	Line, Column int
}

// String gives the known parts, as in "data.csv, line 3, column 2".
func (p Place) String() string {
	var parts []string
	if p.File != "" {
		parts = append(parts, p.File)
	}
	if p.Line > 0 {
		parts = append(parts, fmt.Sprintf("line %d", p.Line))
	}
	if p.Column > 0 {
		parts = append(parts, fmt.Sprintf("column %d", p.Column))
	}
	return strings.Join(parts, ", ")
}

// InputError is a fault in what the user gave: where it is, what is wrong and how to mend it.
// Cause and Mend start in lower case and have no full stop.
type InputError struct {
	Place Place
	Cause string
	Mend  string
}

func (e *InputError) Error() string {
	text := e.Cause
	if place := e.Place.String(); place != "" {
		text = place + ": " + text
	}
	if e.Mend != "" {
		text += "; " + e.Mend
	}
	return text
}
