package viz

import (
	"math/big"
	"slices"
	"strconv"

	"anrkernel/anr"
)

func reactionLabel(i int) string { return "R" + strconv.Itoa(i+1) }

// goesBefore gives, for each reaction, the labels of those that it goes directly before: the
// priorities without any that follow from the others.
func goesBefore(n anr.Network) [][]string {
	slower := make([][]int, len(n.Reactions))
	for _, p := range n.Priorities {
		slower[p.Faster] = append(slower[p.Faster], p.Slower)
	}
	labels := make([][]string, len(slower))
	below := make([]*big.Int, len(slower))
	var visit func(i int) *big.Int
	visit = func(i int) *big.Int {
		if below[i] != nil {
			return below[i]
		}
		below[i] = new(big.Int)
		for _, j := range slower[i] {
			below[i].Or(below[i], visit(j))
		}
		slices.Sort(slower[i])
		for _, j := range slower[i] {
			if below[i].Bit(j) == 0 {
				labels[i] = append(labels[i], reactionLabel(j))
				below[i].SetBit(below[i], j, 1)
			}
		}
		return below[i]
	}
	for i := range slower {
		visit(i)
	}
	return labels
}
