package witness

import (
	"math/big"
	"slices"
)

// Order is a strict partial order on reactions. It has a bit for each that a reaction goes before.
type Order []big.Int

// NewOrder closes the pairs under transitivity. It reports false if they run in a circle.
func NewOrder(reactions int, pairs [][2]int) (Order, bool) {
	o := make(Order, reactions)
	for _, pair := range pairs {
		o[pair[0]].SetBit(&o[pair[0]], pair[1], 1)
	}
	for via := range o {
		for r := range o {
			if o.Before(r, via) {
				o[r].Or(&o[r], &o[via])
			}
		}
		if o.Before(via, via) {
			return nil, false
		}
	}
	return o, true
}

// Before reports whether a goes before b.
func (o Order) Before(a, b int) bool { return o[a].Bit(b) == 1 }

// Admits reports whether the order can be extended by the pairs.
func (o Order) Admits(pairs [][2]int) bool {
	// A pair that leads to no other one is on no cycle.
	for left := slices.Clone(pairs); len(left) > 0; {
		before := len(left)
		for i := len(left) - 1; i >= 0; i-- {
			end := left[i][1]
			if !slices.ContainsFunc(left, func(next [2]int) bool { return next[0] == end || o.Before(end, next[0]) }) {
				left = slices.Delete(left, i, i+1)
			}
		}
		if len(left) == before {
			return false
		}
	}
	return true
}
