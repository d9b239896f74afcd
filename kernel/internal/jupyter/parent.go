package jupyter

import (
	"context"
	"strconv"
	"time"
)

const parentPoll = 500 * time.Millisecond

// awaitParent tells whether the process that JPY_PARENT_PID names went before ctx ended.
func awaitParent(ctx context.Context, variable string) (gone bool) {
	parent, err := strconv.Atoi(variable)
	if err != nil || parent <= 0 {
		return false
	}
	isGone := watchProcess(parent)
	ticker := time.NewTicker(parentPoll)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
			if isGone() {
				return true
			}
		}
	}
}
