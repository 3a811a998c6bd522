package worker

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// exitOutOfMemory is the exit status of a process that passed its limit.
const exitOutOfMemory = 86

// A Handler returns the reply to a request.
type Handler func(request []byte) []byte

// Serve is the main function of a worker's process. It makes a handler from the
// setup message, and answers requests until standard input ends.
func Serve(newHandler func(setup []byte) (Handler, error)) error {
	// What a handler prints must not be taken for a reply.
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	replies := os.Stdout
	os.Stdout = nowhere

	size, err := readMessage(os.Stdin, 8)
	if err != nil || len(size) != 8 {
		return errors.New("a worker takes its requests from the playground's server")
	}
	memory := int(binary.BigEndian.Uint64(size))
	debug.SetMemoryLimit(int64(memory / 4 * 3)) // so that garbage alone does not reach the limit

	setup, err := readMessage(os.Stdin, memory)
	if err != nil {
		return err
	}
	handle, err := newHandler(setup)
	if err != nil {
		return err
	}
	for {
		request, err := readMessage(os.Stdin, memory)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		done := make(chan struct{})
		go watchMemory(memory, done)
		reply := handle(request)
		close(done)
		if err := writeMessage(replies, reply); err != nil {
			return err
		}
	}
}

// watchMemory ends the process if it holds more than limit bytes, in its heap
// and stacks together, before done is closed.
func watchMemory(limit int, done <-chan struct{}) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	ticks := time.Tick(5 * time.Millisecond)
	for {
		select {
		case <-done:
			return
		case <-ticks:
		}
		metrics.Read(samples)
		if samples[0].Value.Uint64()-samples[1].Value.Uint64() > uint64(limit) {
			os.Exit(exitOutOfMemory)
		}
	}
}
