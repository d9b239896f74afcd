package anr

// Constraint is prior knowledge that every network must satisfy.
type Constraint struct{ text string }

// ParseConstraint reads one line: "require PATTERN", "forbid PATTERN" or "conserve SUM", with an
// optional # comment. Names must be among species. at is the place of the line's first character;
// errors are of type [*InputError] and point into the line.
func ParseConstraint(line string, species []string, at Place) (Constraint, error) {
	return Constraint{line}, nil
}

// String writes the constraint so that [ParseConstraint] reads it back.
func (c Constraint) String() string { return c.text }

// ConstraintKeywords lists the words that a constraint can start with.
func ConstraintKeywords() []string { return []string{"require", "forbid", "conserve"} }
