package crosscheck

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/neztrans/neztrans/internal/progress"
)

// A progressLog shows what the targets are doing: in one changing line on a terminal,
// and anywhere else in a plain line for each change.
type progressLog struct {
	log     io.Writer
	line    *progress.Line // nil unless log is a terminal
	targets int

	mu   sync.Mutex
	busy []activity
	done int
}

type activity struct{ target, doing string }

func newProgressLog(log io.Writer, targets int) *progressLog {
	if log == nil {
		log = io.Discard
	}
	return &progressLog{log: log, line: progress.Start(log), targets: targets}
}

func (b *progressLog) begin(target, doing string) { b.update(activity{target, doing}, false) }

func (b *progressLog) finish(target, summary string) { b.update(activity{target, summary}, true) }

func (b *progressLog) update(a activity, finished bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.line == nil {
		_, _ = fmt.Fprintf(b.log, "%s: %s\n", a.target, a.doing)
		return
	}
	b.busy = slices.DeleteFunc(b.busy, func(other activity) bool { return other.target == a.target })
	if finished {
		b.done++
	} else {
		b.busy = append(b.busy, a)
	}
	parts := []string{fmt.Sprintf("%d/%d done", b.done, b.targets)}
	for _, a := range b.busy {
		parts = append(parts, a.target+": "+a.doing)
	}
	b.line.Set("%s", strings.Join(parts, "; "))
}
