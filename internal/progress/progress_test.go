package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		l := newLine(&screen, 5)
		tick := func() {
			time.Sleep(period)
			synctest.Wait()
		}
		l.Set("%s", "too long")
		tick()
		_ = l.Above(func() error {
			screen.WriteString("result\n")
			return nil
		})
		l.Set("%d", 42)
		tick()
		l.Stop()
		tick()
		if want := "\rtoo \r    \rresult\n\r42\r  \r"; screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	})
}

func TestNoLineOffATerminal(t *testing.T) {
	if Start(new(strings.Builder)) != nil {
		t.Error("a log got a status line")
	}
}
