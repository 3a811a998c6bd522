// Package worker answers requests in another process, since Go can neither stop
// a goroutine nor cap its memory. A process that passes a limit is killed, and
// the next request starts a new one.
//
// The parent writes a setup message and then requests to the process's standard
// input, and reads one reply to each from its standard output.
package worker

import (
	"context"
	"errors"
	"os/exec"
	"time"
)

// Limits bound each request.
type Limits struct {
	Time   time.Duration
	Memory int // bytes that the process may hold
	Reply  int // bytes
}

// The ways in which a request can pass a limit.
var (
	ErrBusy   = errors.New("earlier requests kept the worker busy")
	ErrTime   = errors.New("out of time")
	ErrMemory = errors.New("out of memory")
	ErrReply  = errors.New("the reply is too large")
)

// grace is how long a cancelled request may still run. Most end within it, which
// saves the process and all that it has cached.
const grace = 500 * time.Millisecond

// A Worker runs one request at a time, in a process that starts on demand.
type Worker struct {
	ctx     context.Context
	command func() *exec.Cmd
	setup   []byte
	limits  Limits
	idle    chan *process // holds the process, or nil for none, unless a request has it
}

// New returns a worker whose processes are made by command, and must call Serve.
// None runs once ctx has ended.
func New(ctx context.Context, command func() *exec.Cmd, setup []byte, limits Limits) *Worker {
	w := &Worker{ctx, command, setup, limits, make(chan *process, 1)}
	w.idle <- nil
	return w
}

// Call waits for its turn and returns the reply to a request.
func (w *Worker) Call(ctx context.Context, request []byte) (reply []byte, err error) {
	var p *process
	select {
	case p = <-w.idle:
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case <-time.After(2 * w.limits.Time):
		return nil, ErrBusy
	}
	defer func() { w.idle <- p }()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}

	messages := [][]byte{request}
	if p == nil || p.hasEnded() {
		p, err = start(w.ctx, w.command())
		if err != nil {
			return nil, err
		}
		messages = [][]byte{encodeSize(w.limits.Memory), w.setup, request}
	}

	var failed error
	exchanged := make(chan struct{})
	go func() {
		reply, failed = p.exchange(messages, w.limits.Reply)
		close(exchanged)
	}()
	// Killing the process closes its pipes, which ends the exchange.
	timeout, cancelled := time.After(w.limits.Time), ctx.Done()
	var graceOver <-chan time.Time
	for {
		select {
		case <-exchanged:
			return reply, failed
		case <-cancelled:
			cancelled, graceOver = nil, time.After(grace)
		case <-graceOver:
			p.kill(context.Cause(ctx))
		case <-timeout:
			p.kill(ErrTime)
		}
	}
}

// Close kills the process, once it has no request, and waits until it has gone.
func (w *Worker) Close() {
	p := <-w.idle
	if p != nil {
		p.kill(context.Canceled)
		<-p.ended
	}
	w.idle <- nil
}
