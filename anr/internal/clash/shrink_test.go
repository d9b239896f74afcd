package clash

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestShrinkKeepsAClashHoweverOftenTheTestIsUnsettled(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		all, shaky := random.Perm(20), seed%2 == 1
		cores := [][]int{random.Perm(20)[:1+random.IntN(5)], random.Perm(20)[:1+random.IntN(5)]}
		clashes := func(set []int) bool {
			return slices.ContainsFunc(cores, func(core []int) bool { return len(Without(core, set)) == 0 })
		}
		tries := 0
		kept, doubtful := Shrink(all, [][]int{all[:7], all[7:]}, func() bool { return shaky && tries > 15 }, func(set []int) Verdict {
			if tries++; shaky && random.IntN(4) == 0 {
				return Unsettled
			} else if clashes(set) {
				return Clashes
			}
			return Fits
		})
		if !clashes(kept) || !shaky && doubtful != nil {
			t.Fatalf("seed %d: kept %v of %v, doubting %v", seed, kept, cores, doubtful)
		}
		for _, member := range Without(kept, doubtful) {
			if clashes(Without(kept, []int{member})) {
				t.Fatalf("seed %d: %d of %v is not needed", seed, member, kept)
			}
		}
	}
}
