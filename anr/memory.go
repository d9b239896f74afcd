package anr

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"
)

// DefaultMemory is the budget of a search, in bytes, unless [Options.Memory] sets another.
const DefaultMemory = 4_000_000_000

const memoryCheckEvery = 20 * time.Millisecond

var errOutOfMemory = errors.New("the memory budget is spent")

func heapBytes(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// withinMemory gives a context that ends once the heap has grown by the budget. The heap is the whole
// program's, as Go does not tell what each goroutine holds.
func withinMemory(ctx context.Context, budget int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		const allocated, live = "/memory/classes/heap/objects:bytes", "/gc/heap/live:bytes"
		ticks := time.NewTicker(memoryCheckEvery)
		defer ticks.Stop()
		for start := heapBytes(live); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks.C:
			}
			if heapBytes(allocated)-start < budget {
				continue
			}
			// Any closer to the budget, and the search would do little but collect garbage.
			if runtime.GC(); heapBytes(live)-start > budget/4*3 {
				cancel(errOutOfMemory)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}
