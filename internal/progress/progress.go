// Package progress keeps a status line at the bottom of a terminal.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// period is how often the line is drawn; work that ends sooner never shows it.
const period = 200 * time.Millisecond

// A Line is a status line. A nil *Line shows nothing. Its methods may be
// called from many goroutines.
type Line struct {
	mu       sync.Mutex
	terminal io.Writer
	columns  int
	timer    *time.Timer // nil once stopped
	text     string
	shown    int // the width of what is on the screen
}

// Start returns a line on w, or nil if w is not a terminal.
func Start(w io.Writer) *Line {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	columns, _, err := term.GetSize(int(f.Fd()))
	if err != nil || columns == 0 {
		columns = 80
	}
	return newLine(w, columns)
}

func newLine(w io.Writer, columns int) *Line {
	l := &Line{terminal: w, columns: columns}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.timer = time.AfterFunc(period, l.draw)
	return l
}

// Set changes the text, which should be ASCII.
func (l *Line) Set(format string, args ...any) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = fmt.Sprintf(format, args...)
}

// Above takes the line off the screen while write prints whole lines.
func (l *Line) Above(write func() error) error {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.erase()
	}
	return write()
}

// Stop removes the line.
func (l *Line) Stop() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
	if l.timer != nil {
		l.timer.Stop()
		l.timer = nil
	}
}

func (l *Line) draw() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.timer == nil {
		return
	}
	text := l.text[:min(len(l.text), l.columns-1)]
	l.shown = max(l.shown, len(text))
	_, _ = fmt.Fprintf(l.terminal, "\r%-*s", l.shown, text)
	l.timer.Reset(period)
}

// erase uses blanks, since not every console knows escape sequences.
func (l *Line) erase() {
	if l.shown > 0 {
		_, _ = io.WriteString(l.terminal, "\r"+strings.Repeat(" ", l.shown)+"\r")
		l.shown = 0
	}
}
