package anr

import (
	"context"
	"errors"
)

// Options shape a reconstruction. The zero value asks for every network.
type Options struct {
	Constraints []Constraint
	// MaxHidden is the most hidden species to try; nil sets no bound.
	MaxHidden *int
	// Limit is the most networks to list; 0 lists all. It does not affect the count.
	Limit int
	// Threads is the most processor cores to use; 0 uses all. It does not affect the answer.
	Threads int
	// Progress, if set, is told whenever more is known. Calls may be frequent and never overlap.
	Progress func(Progress)
}

// Progress is what a running reconstruction knows so far.
type Progress struct {
	// LeastHidden and LeastChanges are the proven lower bounds.
	LeastHidden, LeastChanges int
	// Found is a lower bound on the networks with Hidden species and Changes changes, the best yet.
	Found, Hidden, Changes int
}

// Reconstruct finds every network that explains the graph. When ctx ends first, it returns what
// it has found with the outcome [Stopped], and no error.
func Reconstruct(ctx context.Context, g *Graph, options Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
