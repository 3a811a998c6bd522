// Package parallel spreads work over all cores and keeps its results in order.
package parallel

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"
)

// budget bounds the total size of the items in hand. An item larger than that
// is worked on alone.
const budget = 64 << 20

// Ordered calls work for 0 to n-1 on all cores, and passes the results to
// yield in order, on the calling goroutine, until that fails or ctx ends. Work
// runs only a little ahead of yield; size gives an item's bytes.
func Ordered[T any](ctx context.Context, n int, size func(int) int64,
	work func(context.Context, int) T, yield func(int, T) error,
) error {
	type job struct {
		weight int64
		result chan T
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	cores := runtime.GOMAXPROCS(0)
	room, busy := semaphore.NewWeighted(budget), semaphore.NewWeighted(int64(cores))
	jobs := make(chan job, 8*cores)
	running.Go(func() {
		defer close(jobs)
		for i := range n {
			j := job{min(size(i), budget), make(chan T, 1)}
			if room.Acquire(ctx, j.weight) != nil || busy.Acquire(ctx, 1) != nil {
				return
			}
			running.Go(func() {
				defer busy.Release(1)
				j.result <- work(ctx, i)
			})
			select {
			case jobs <- j:
			case <-ctx.Done():
				return
			}
		}
	})
	i := 0
	for j := range jobs {
		result := <-j.result
		if ctx.Err() != nil {
			break
		}
		if err := yield(i, result); err != nil {
			return err
		}
		room.Release(j.weight)
		i++
	}
	return context.Cause(ctx)
}
