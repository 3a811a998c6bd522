package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// maxMessage is far above what the largest grammar takes as JSON.
const maxMessage = 64 << 20

// A stream carries messages under the protocol's headers. Unlike the library's
// own, it answers a message that it cannot decode, and goes on to the next.
type stream struct {
	in      *bufio.Reader
	broken  chan error // gets why no further message can be found
	writing sync.Mutex
	out     io.Writer
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: out, broken: make(chan error, 1)}
}

func (s *stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
}

func (s *stream) ReadObject(message any) error {
	for {
		content, err := s.readContent()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.broken <- err
			}
			return io.EOF
		}
		err = json.Unmarshal(content, message)
		if err == nil {
			return nil
		}
		reflect.ValueOf(message).Elem().SetZero() // it may be half filled
		refusal := &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: err.Error()}
		if !json.Valid(content) {
			refusal.Code = jsonrpc2.CodeParseError
		}
		if err := s.WriteObject(map[string]any{"jsonrpc": "2.0", "id": nil, "error": refusal}); err != nil {
			return err
		}
	}
}

func (s *stream) readContent() ([]byte, error) {
	length := -1
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		field := strings.TrimSpace(string(line))
		if field == "" {
			break
		}
		name, value, found := strings.Cut(field, ":")
		if !found || err != nil || strings.ContainsAny(name, `{" `) {
			return nil, fmt.Errorf("expected a header of the Language Server Protocol, found %.40q", field)
		}
		if strings.EqualFold(name, "Content-Length") {
			length, err = strconv.Atoi(strings.TrimSpace(value))
			if err != nil || length < 0 || length > maxMessage {
				return nil, fmt.Errorf("the header %.40q gives no length from 0 to %d", field, maxMessage)
			}
		}
	}
	if length < 0 {
		return nil, errors.New("a message has no Content-Length header")
	}
	content := make([]byte, length)
	if _, err := io.ReadFull(s.in, content); err != nil {
		return nil, fmt.Errorf("reading a message of %d bytes: %w", length, err)
	}
	return content, nil
}
