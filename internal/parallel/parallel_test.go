package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestLaterWorkMayFinishFirst(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	third := make(chan struct{})
	var got []int
	err := Ordered(t.Context(), 4, func(int) int64 { return 1 },
		func(_ context.Context, i int) int {
			switch i {
			case 0:
				<-third
			case 2:
				close(third)
			}
			return 10 * i
		},
		func(i, result int) error {
			got = append(got, i, result)
			return nil
		})
	if want := []int{0, 0, 1, 10, 2, 20, 3, 30}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v: %v", got, want, err)
	}
}

func TestLargeItemsGoAloneAndAnErrorStopsAll(t *testing.T) {
	stop := errors.New("stop")
	var started atomic.Int32
	err := Ordered(t.Context(), 1000, func(int) int64 { return 2 * budget },
		func(context.Context, int) int32 { return started.Add(1) },
		func(i int, _ int32) error {
			if i == 4 {
				return stop
			}
			return nil
		})
	if !errors.Is(err, stop) || started.Load() != 5 {
		t.Errorf("started %d, want 5: %v", started.Load(), err)
	}
}
