package playground_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/cli"
	"github.com/neztrans/neztrans/nezir"
)

// TestMain lets the test binary stand for a program that embeds the command line,
// with backends that misbehave.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "playground" {
		cli.Main(
			backend{"pid", func() []byte {
				fmt.Println("this is no reply")
				return []byte(strconv.Itoa(os.Getpid()))
			}},
			backend{"endless", func() []byte {
				_ = os.WriteFile("endless", nil, 0o666) // a test waits for it
				time.Sleep(time.Hour)
				return nil
			}},
			backend{"greedy", func() []byte {
				var held [][]byte
				for range 1 << 10 {
					held = append(held, bytes.Repeat([]byte("x"), 1<<20))
				}
				return held[0]
			}},
			backend{"wordy", func() []byte { return bytes.Repeat([]byte("x"), 33<<20) }},
			backend{"crashing", func() []byte { panic("on purpose") }},
		)
	}
	os.Exit(m.Run())
}

type backend struct {
	name string
	emit func() []byte
}

func (b backend) Name() string                   { return b.name }
func (backend) Toolchains() []backends.Toolchain { return nil }

func (b backend) Emit(*nezir.Program, backends.Options) ([]backends.File, error) {
	return []backends.File{{Name: "out.txt", Data: b.emit()}}, nil
}

// A server is a playground that a test has started, in a folder of its own.
type server struct {
	t   *testing.T
	dir string
	url string // without the final slash
	cmd *exec.Cmd
}

// command returns "neztrans playground", to run in a new folder with the given files.
func command(t *testing.T, files map[string]string, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	check(t, err)
	cmd := exec.Command(self, append([]string{"playground"}, args...)...)
	cmd.Dir = t.TempDir()
	for name, content := range files {
		path := filepath.Join(cmd.Dir, name)
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, []byte(content), 0o666))
	}
	return cmd
}

// serve starts a playground whose time limit, unless args gives one, is out of reach.
func serve(t *testing.T, files map[string]string, args ...string) *server {
	t.Helper()
	return start(t, command(t, files, append([]string{"--port", "0", "--timeout", "5m"}, args...)...))
}

func start(t *testing.T, cmd *exec.Cmd) *server {
	t.Helper()
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() }) // the test may have ended it
	line, err := bufio.NewReader(stdout).ReadString('\n')
	url, isURL := strings.CutSuffix(line, "/\n")
	if err != nil || !isURL || !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("the first line is %q: %v", line, err)
	}
	return &server{t, cmd.Dir, url, cmd}
}

// A response has been read whole.
type response struct {
	status int
	header http.Header
	body   string
}

// send makes a request with the given names and values of headers. Its type is JSON unless they say otherwise.
func (s *server) send(ctx context.Context, method, path, body string, headers ...string) (response, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, strings.NewReader(body))
	if err != nil {
		return response{}, err
	}
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	r, err := http.DefaultClient.Do(request)
	if err != nil {
		return response{}, err
	}
	defer r.Body.Close()
	data, err := io.ReadAll(r.Body)
	return response{r.StatusCode, r.Header, string(data)}, err
}

func (s *server) do(method, path, body string, headers ...string) response {
	s.t.Helper()
	r, err := s.send(s.t.Context(), method, path, body, headers...)
	check(s.t, err)
	return r
}

type args = map[string]any

// ask returns the reply to an operation.
func (s *server) ask(operation string, request args) string {
	s.t.Helper()
	body, err := json.Marshal(request)
	check(s.t, err)
	r := s.do(http.MethodPost, "/api/"+operation, string(body))
	if r.status != http.StatusOK {
		s.t.Fatalf("%s: status %d: %s", operation, r.status, r.body)
	}
	return r.body
}

// expect requires the reply to an operation to hold a text.
func (s *server) expect(operation string, request args, want string) {
	s.t.Helper()
	if got := s.ask(operation, request); !strings.Contains(got, want) {
		s.t.Errorf("%s %.200v\n got %.600s\nwant %s", operation, fmt.Sprint(request), got, want)
	}
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	check(t, json.Unmarshal([]byte(text), &value))
	return value
}

// await returns once a condition holds.
func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
