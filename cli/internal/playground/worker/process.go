package worker

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"

	"github.com/neztrans/neztrans/internal/child"
)

// A process is a running program that has called Serve, or is about to.
type process struct {
	ctx    context.Context
	kill   context.CancelCauseFunc
	stdin  io.Writer
	stdout io.Reader

	ended  chan struct{} // closed once the fields below are set
	err    error
	stderr firstBytes
}

func start(ctx context.Context, cmd *exec.Cmd) (*process, error) {
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, errors.Join(err, stdin.Close())
	}
	p := &process{stdin: stdin, stdout: stdout, ended: make(chan struct{})}
	p.ctx, p.kill = context.WithCancelCause(ctx)
	cmd.Stderr = &p.stderr
	go func() {
		p.err = child.Run(p.ctx, cmd)
		p.kill(p.err)
		_, _ = stdin.Close(), stdout.Close() // in case it never started
		close(p.ended)
	}()
	return p, nil
}

func (p *process) hasEnded() bool { return p.ctx.Err() != nil }

func (p *process) exchange(messages [][]byte, maxReply int) ([]byte, error) {
	for _, message := range messages {
		if err := writeMessage(p.stdin, message); err != nil {
			return nil, p.failure(err)
		}
	}
	reply, err := readMessage(p.stdout, maxReply)
	if err != nil {
		return nil, p.failure(err)
	}
	return reply, nil
}

// failure waits for the end of a process whose exchange failed, and tells why it did.
func (p *process) failure(err error) error {
	if errors.Is(err, ErrReply) {
		p.kill(err)
	}
	<-p.ended
	exit, exited := errors.AsType[*exec.ExitError](p.err)
	switch {
	case exited && exit.ExitCode() == exitOutOfMemory:
		return ErrMemory
	case exited || p.err == nil:
		line, _, _ := bytes.Cut(p.stderr, []byte("\n"))
		return fmt.Errorf("the worker process ended without an answer: %s", cmp.Or(string(line), fmt.Sprint(p.err)))
	default:
		return p.err
	}
}

// firstBytes is a writer that keeps the start of what it is given.
type firstBytes []byte

func (b *firstBytes) Write(data []byte) (int, error) {
	const most = 500
	*b = append(*b, data[:min(len(data), most-len(*b))]...)
	return len(data), nil
}
