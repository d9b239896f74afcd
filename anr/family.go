package anr

import (
	"context"
	"fmt"
	"math/big"

	"anrkernel/anr/internal/solve"
)

// family is the networks of a result, ready to be listed.
type family struct {
	*solve.Family
	*translator
}

// Network gives the network of a rank from 0 to Count-1, whether or not it is listed.
func (r *Result) Network(ctx context.Context, rank *big.Int) (Network, error) {
	switch {
	case rank.Sign() >= 0 && rank.Cmp(big.NewInt(int64(len(r.Networks)))) < 0:
		return r.Networks[rank.Int64()], nil
	case rank.Sign() < 0 || rank.Cmp(r.Count) >= 0:
		return Network{}, fmt.Errorf("there is no network %s among %s", new(big.Int).Add(rank, big.NewInt(1)), r.Count)
	case r.family == nil:
		return Network{}, fmt.Errorf("this result holds only the first %d of its %s networks", len(r.Networks), r.Count)
	}
	networks, err := r.family.networks(ctx, r.family.Family, rank, 1, 1)
	if err != nil {
		return Network{}, err
	}
	return networks[0], nil
}
