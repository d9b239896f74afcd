//go:build eager

package pace

// See pace.go.
const (
	WorkPerPause                       = 50
	FirstReduction, ReductionGrowth    = 2, 1
	FarJump                            = 3
	SmallestStage                      = 1
	ShrinkAfter                        = 0
	SettleAfter                        = 0
	ScoutAfter, ClimbAfter, StallAfter = 1, 2, 20
)
