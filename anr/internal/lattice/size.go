package lattice

import (
	"fmt"

	"anrkernel/anr/internal/problem"
)

const (
	// MostMoves is the most changes by one level, hidden ones included, in one response.
	MostMoves = 64
	// MostFirings bounds the memory of a formula, at roughly 600 bytes for each possible firing.
	MostFirings = 2_000_000
)

// TooLarge says that a formula would pass the limits.
type TooLarge struct {
	// Widest is the response with the most possible firings.
	Widest problem.Edge
	// Firings estimates those of all responses together.
	Firings float64
}

func (e *TooLarge) Error() string {
	return fmt.Sprintf("the responses allow %.3g firings, and the limit is %d", e.Firings, MostFirings)
}

// CheckSize estimates the formula without building it.
func CheckSize(p *problem.Problem, hidden int) error {
	var size TooLarge
	widest, tooLong := 0.0, false
	for _, response := range p.Responses {
		firings, moves := 1.0, hidden
		for range hidden {
			firings *= 3
		}
		for _, t := range p.Difference(response) {
			n := max(t.Change, -t.Change)
			firings *= float64(1 + n*(n+1)/2)
			moves += n
		}
		// The clauses that order the moves weigh about a tenth of a firing each.
		firings += float64(moves*moves*moves) / 10
		size.Firings += firings
		if !tooLong && (firings > widest || moves > MostMoves) {
			widest, size.Widest, tooLong = firings, response, moves > MostMoves
		}
	}
	if tooLong || size.Firings > MostFirings {
		return &size
	}
	return nil
}
