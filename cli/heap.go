package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// startPercent puts the first garbage collection at 64 MiB: Go's threshold is
// 4 MiB at 100 percent, and grows in proportion.
const startPercent = 1600

// delayFirstCollection spares most commands the garbage collector, which would
// otherwise run again and again while a grammar loads into a small heap. After one
// collection the usual pace returns, so large inputs take no more memory. A pace
// that the user or an embedding program has chosen stands.
func delayFirstCollection() {
	const usual = 100
	if os.Getenv("GOGC") != "" {
		return
	}
	if chosen := debug.SetGCPercent(startPercent); chosen != usual {
		debug.SetGCPercent(chosen)
		return
	}
	// Nothing refers to this object, so the first collection finds it.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
