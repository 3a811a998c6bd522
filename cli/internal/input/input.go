// Package input reads the files and texts that a command line names.
package input

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/neztrans/neztrans/internal/source"
)

// MaxSize is the size of the largest input, before and after decoding.
const MaxSize = 1 << 30

// A Source is an input that has not been read yet.
type Source struct {
	Name   string // what results and messages call it
	path   string
	reader io.Reader // in place of path
	err    error     // why it cannot be read
}

// File returns the source for a path.
func File(path string) Source { return Source{Name: path, path: path} }

// Stream returns a source that can be read once.
func Stream(name string, r io.Reader) Source { return Source{Name: name, reader: r} }

// Size returns the size of a regular file, and 0 for any other source.
func (s Source) Size() int64 {
	if s.reader == nil {
		if info, err := os.Stat(s.path); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// Read returns the input's bytes, decoded.
func (s Source) Read(ctx context.Context, decode source.Decoder) ([]byte, error) {
	raw, err := s.ReadRaw(ctx, MaxSize)
	if err != nil {
		return nil, err
	}
	data, err := decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	if len(data) > MaxSize {
		return nil, s.tooLarge(MaxSize)
	}
	return data, nil
}

// ReadRaw returns the bytes as they are, or an error if there are more than
// limit. It returns when ctx ends, even from a terminal or a silent pipe.
func (s Source) ReadRaw(ctx context.Context, limit int64) ([]byte, error) {
	type outcome struct {
		data []byte
		err  error
	}
	done := make(chan outcome, 1)
	go func() {
		data, err := s.read(limit)
		done <- outcome{data, err}
	}()
	select {
	case o := <-done:
		return o.data, o.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (s Source) read(limit int64) ([]byte, error) {
	if s.err != nil {
		return nil, s.err
	}
	r, size := s.reader, s.Size()
	if size > limit {
		return nil, s.tooLarge(limit)
	}
	if r == nil {
		f, err := os.Open(s.path)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		r = f
	}
	data, err := readAll(io.LimitReader(r, limit+1), size)
	if err == nil && int64(len(data)) > limit {
		return nil, s.tooLarge(limit)
	}
	return data, err
}

// readAll allocates once if the size is known.
func readAll(r io.Reader, size int64) ([]byte, error) {
	if size == 0 {
		return io.ReadAll(r)
	}
	b := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := b.ReadFrom(r)
	return b.Bytes(), err
}

func (s Source) tooLarge(limit int64) error {
	return fmt.Errorf("%s is larger than the limit of %d MiB", s.Name, limit>>20)
}
