package clash

import (
	"testing"

	"anrkernel/anr/internal/problem"
)

// chain has n responses in a row with no measured change, each of which needs hidden levels of its own.
func chain(n int) *problem.Problem {
	p := &problem.Problem{Capacity: []uint8{1}, Switch: []bool{false}, Input: []bool{false}, Held: make([][]int, n+1), Terminal: make([]bool, n+1)}
	for x := range n + 1 {
		if p.Levels = append(p.Levels, []uint8{0}); x > 0 {
			p.Responses = append(p.Responses, problem.Edge{From: x - 1, To: x})
		}
	}
	p.Terminal[n] = true
	return p
}

func TestEffortIsTheSameEveryTime(t *testing.T) {
	for _, want := range []struct {
		responses, hidden int
		Verdict
	}{{3, 2, Fits}, {4, 2, Clashes}, {16, 4, Unsettled}} {
		var left [2]int
		for i := range left {
			j := Judge{Left: 100_000, Each: 4_000}
			got := j.Try(t.Context(), chain(want.responses), want.hidden)
			if left[i] = j.Left; got.Verdict != want.Verdict || j.Cut != (want.Verdict == Unsettled) || j.Err != nil {
				t.Errorf("%+v: got %+v from %+v", want, got, j)
			}
		}
		if left[0] != left[1] || left[0] < 95_000 {
			t.Errorf("%+v: the effort left is %v", want, left)
		}
	}
}
