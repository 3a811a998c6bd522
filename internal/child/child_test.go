//go:build unix

package child

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"
)

// family returns a shell whose own child prints a line and keeps out open.
func family(out *os.File, then string) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", "sleep 120 & echo started; "+then)
	cmd.Stdout = out
	return cmd
}

func TestMain(m *testing.M) {
	if os.Getenv("CHILD_TEST_PARENT") != "" {
		_ = Run(context.Background(), family(os.Stdout, "wait"))
		return
	}
	m.Run()
}

// watch checks that all who hold a pipe are gone after stop.
func watch(t *testing.T, start func(w *os.File), stop func()) {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if err := r.SetReadDeadline(time.Now().Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	start(w)
	if _, err := bufio.NewReader(r).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	stop()
	w.Close()
	if _, err := io.ReadAll(r); err != nil {
		t.Errorf("a descendant lives on: %v", err)
	}
}

func TestDescendantsEndWithTheProgram(t *testing.T) {
	watch(t, func(w *os.File) {
		if err := Run(t.Context(), family(w, "exit")); err != nil {
			t.Error(err)
		}
	}, func() {})
}

func TestDescendantsEndWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := make(chan error)
	watch(t, func(w *os.File) { go func() { done <- Run(ctx, family(w, "wait")) }() }, func() {
		cancel()
		if err := <-done; !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestDescendantsEndWhenWeAreKilled(t *testing.T) {
	parent := exec.Command(os.Args[0])
	parent.Env = append(os.Environ(), "CHILD_TEST_PARENT=1")
	watch(t, func(w *os.File) {
		parent.Stdout = w
		if err := parent.Start(); err != nil {
			t.Fatal(err)
		}
	}, func() {
		_ = parent.Process.Kill()
		_ = parent.Wait()
	})
}
