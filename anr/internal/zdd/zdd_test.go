package zdd

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

type sets [][]int

func normal(all sets) sets {
	all = append(sets{}, all...)
	slices.SortFunc(all, func(a, b []int) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return slices.CompactFunc(all, slices.Equal)
}

func random(rng *rand.Rand, s *Store, items ...int) (f Family, all sets) {
	for range rng.IntN(12) {
		set := slices.DeleteFunc(slices.Clone(items), func(int) bool { return rng.IntN(2) == 0 })
		f, all = s.Union(f, s.Set(set)), append(all, set)
	}
	return f, normal(all)
}

func listed(x *Index) sets {
	all := sets{}
	for rank := range x.Count().Int64() {
		all = append(all, x.At(big.NewInt(rank)))
	}
	return all
}

func TestOperationsAgreeWithLists(t *testing.T) {
	for seed := range uint64(300) {
		rng, s := rand.New(rand.NewPCG(seed, 4)), NewStore(1<<20)
		a, left := random(rng, s, 0, 2, 3, 6)
		b, right := random(rng, s, 1, 4, 5, 7)
		var joined, meeting, avoiding, swapped sets
		swap := func(items []int) (mapped []int) {
			mapped = []int{}
			for _, item := range items {
				mapped = append(mapped, item^1)
			}
			return slices.Sorted(slices.Values(mapped))
		}
		for _, x := range left {
			for _, y := range right {
				set := append([]int{}, slices.Sorted(slices.Values(slices.Concat(x, y)))...)
				joined, swapped = append(joined, set), append(swapped, append([]int{}, swap(set)...))
				if slices.Contains(set, 2) || slices.Contains(set, 5) {
					meeting = append(meeting, set)
				} else {
					avoiding = append(avoiding, set)
				}
			}
		}
		f, marked := s.Join(a, b), []bool{2: true, 5: true, 7: false}
		for name, c := range map[string]struct {
			got  Family
			want sets
		}{
			"union": {s.Union(a, b), slices.Concat(left, right)},
			"minimal": {s.Minimal(f), slices.DeleteFunc(slices.Clone(joined), func(set []int) bool {
				return slices.ContainsFunc(joined, func(other []int) bool {
					return len(other) < len(set) && !slices.ContainsFunc(other, func(item int) bool { return !slices.Contains(set, item) })
				})
			})},
			"join":     {f, joined},
			"meeting":  {s.Meeting(f, marked), meeting},
			"avoiding": {s.Avoiding(f, marked), avoiding},
			"rewrite":  {s.Rewrite(f, []int{0, 0, 1, 1, 1, 1, 2, 2}, func(items []int, _ int) ([]int, int) { return swap(items), 0 }), swapped},
		} {
			if got := listed(s.Index(c.got)); !reflect.DeepEqual(got, normal(c.want)) {
				t.Fatalf("seed %d, %s: got %v, want %v", seed, name, got, normal(c.want))
			}
		}
		x := s.Index(f)
		frequencies := x.Frequencies(8)
		for item := range frequencies {
			without := slices.DeleteFunc(slices.Clone(joined), func(set []int) bool { return slices.Contains(set, item) })
			if got := frequencies[item].Int64(); got != int64(len(joined)-len(without)) {
				t.Fatalf("seed %d: item %d is in %d sets", seed, item, got)
			}
		}
		covered := x.Cover()
		for item := range frequencies {
			if slices.Contains(slices.Concat(covered...), item) != (frequencies[item].Sign() > 0) {
				t.Fatalf("seed %d: %v is no cover", seed, covered)
			}
		}
		if len(normal(slices.Concat(joined, covered))) != len(joined) {
			t.Fatalf("seed %d: %v are not all members", seed, covered)
		}
		if got := x.CountAvoiding([]int{2, 5}); got.Int64() != int64(len(avoiding)) {
			t.Fatalf("seed %d: %s sets avoid the items", seed, got)
		}
	}
}

func TestFullStoreInventsNoSet(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(1, 5)), NewStore(60)
	f, all := None, sets{}
	for range 20 {
		more, its := random(rng, s, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
		f, all = s.Union(f, more), append(all, its...)
	}
	got := listed(s.Index(f))
	if !s.Full() || len(got) == 0 {
		t.Errorf("full: %v, with %d sets", s.Full(), len(got))
	}
	for _, set := range got {
		if !slices.ContainsFunc(all, func(other []int) bool { return slices.Equal(set, other) }) {
			t.Errorf("%v was never added", set)
		}
	}
}
