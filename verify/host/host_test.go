package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/tree"
)

// The test binary doubles as a build tool and a driver that misbehave on
// request. Real toolchains are run by the shared suite.
func TestMain(m *testing.M) {
	switch {
	case os.Getenv("HOST_TEST_CHILD") == "":
		m.Run()
	case os.Args[1] == "build":
		if text, _ := os.ReadFile("g.txt"); string(text) == "broken" {
			fmt.Println("g.txt:1: no good")
			os.Exit(1)
		} else if string(text) == "hang" {
			hang()
		}
	default:
		os.Exit(drive(os.Args[2:]))
	}
}

// hang waits to be killed, with a temporary file open.
func hang() {
	_, _ = os.CreateTemp("", "litter")
	time.Sleep(time.Hour)
}

// drive does what each input says, or else rejects it with its start rule and
// its place in this process as the message.
func drive(args []string) (status int) {
	start := "default"
	for n := 1; len(args) > 0; args = args[1:] {
		if args[0] == "--start" {
			start, args = args[1], args[1:]
			continue
		}
		file := args[0]
		switch text, _ := os.ReadFile(file); string(text) {
		case "crash":
			fmt.Fprint(os.Stderr, "last \x1bwords")
			return 3
		case "quit":
			return 0
		case "hang":
			hang()
		case "garbage":
			fmt.Println("hello")
		case "skip":
			continue
		case "leak":
			status = 23
		}
		failure := &tree.Failure{Kind: tree.Syntax, Message: fmt.Sprint(start, n)}
		_ = tree.WriteJSON(os.Stdout, file, tree.Result{Failure: failure})
		n++
	}
	return status
}

func testHost(t *testing.T) Host {
	t.Setenv("NEZTRANS_CACHE", filepath.Join(t.TempDir(), "é cache"))
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	plan := backends.Plan{Build: [][]string{{self, "build"}}, Run: []string{self, "run"}, Env: []string{"HOST_TEST_CHILD=1"}}
	return Host{Name: "tool", Tool: backends.Tool{Version: "1", Plan: func([]string, backends.Options) backends.Plan { return plan }}}
}

func buildText(ctx context.Context, h Host, text string) (*Driver, error) {
	return h.Build(ctx, []backends.File{{Name: "g.txt", Data: []byte(text)}}, backends.Options{Name: "g"})
}

func TestCache(t *testing.T) {
	h := testHost(t)
	var log bytes.Buffer
	h.Log = &log
	for _, c := range []struct{ version, text, log, err string }{
		{"1", "a", "building g for tool (1)\n", ""},
		{"1", "a", "", ""},
		{"1", "b", "building g for tool (1)\n", ""},
		{"2", "a", "building g for tool (2)\n", ""},
		{"2", "broken", "building g for tool (2)\n", "g.txt:1: no good"},
		{"2", "broken", "building g for tool (2)\n", "g.txt:1: no good"},
	} {
		log.Reset()
		h.Tool.Version = c.version
		_, err := buildText(t.Context(), h, c.text)
		if log.String() != c.log || (err != nil) != (c.err != "") || !strings.Contains(fmt.Sprint(err), c.err) {
			t.Errorf("%+v: logged %q: %v", c, &log, err)
		}
	}
}

func TestRacingBuildsLeaveOneAndOldBuildsGo(t *testing.T) {
	h := testHost(t)
	old, err := buildText(t.Context(), h, "old")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(old.dir, time.Time{}, time.Now().Add(-2*keepUnused)); err != nil {
		t.Fatal(err)
	}
	var builds sync.WaitGroup
	for range 4 {
		builds.Go(func() {
			if d, err := buildText(t.Context(), h, "new"); err != nil || !exists(filepath.Join(d.dir, "g.txt")) {
				t.Errorf("no build: %v", err)
			}
		})
	}
	builds.Wait()
	if entries, _ := os.ReadDir(filepath.Dir(old.dir)); len(entries) != 1 || exists(old.dir) {
		t.Errorf("the cache holds %v", entries)
	}
}

func TestRun(t *testing.T) {
	d, err := buildText(t.Context(), testHost(t), "")
	if err != nil {
		t.Fatal(err)
	}
	for script, want := range map[string][]string{
		"a A:a A:a B:a a": {"syntax: default1", "syntax: A2", "syntax: A3", "syntax: B4", "syntax: default1"},
		"a crash A:a":     {"syntax: default1", "crash: tool crashed on crash: exit status 3\n  last \\x1Bwords", "syntax: A1"},
		"quit a":          {"crash: tool crashed on quit: exit status 0", "syntax: default1"},
		"a leak":          {"syntax: default1", "crash: tool crashed on leak: exit status 23"},
		"garbage a":       {"crash: tool printed no valid result on garbage: at byte 0: expected '{'\n  hello", "syntax: default1"},
		"skip a":          {"crash: tool printed no valid result on skip: the result is for another file", "syntax: default1"},
	} {
		var inputs []Input
		for word := range strings.FieldsSeq(script) {
			start, text, ok := strings.Cut(word, ":")
			if !ok {
				start, text = "", word
			}
			inputs = append(inputs, Input{Name: text, Start: start, Data: []byte(text)})
		}
		results, err := runAll(t, d, inputs, Config{})
		if err != nil || !slices.EqualFunc(results, want, func(r tree.Result, want string) bool {
			return strings.HasPrefix(fmt.Sprintf("%s: %s", r.Failure.Kind, r.Failure.Message), want)
		}) {
			t.Errorf("%s: %v", script, err)
			for i, r := range results {
				t.Logf("got %+v, want %q", r.Failure, want[i])
			}
		}
	}
}

func TestHang(t *testing.T) {
	d, err := buildText(t.Context(), testHost(t), "")
	if err != nil {
		t.Fatal(err)
	}
	inputs := []Input{{Name: "slow", Data: []byte("hang")}, {Data: []byte("hang")}}
	results, err := runAll(t, d, inputs, Config{Timeout: 50 * time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range []string{"slow", "input 2"} {
		want := tree.Failure{Kind: tree.Timeout, Message: "tool timed out on " + name + ": no result after 50ms"}
		if !reflect.DeepEqual(*results[i].Failure, want) {
			t.Errorf("got %+v, want %+v", results[i].Failure, want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = d.Each(ctx, append([]Input{{}}, inputs...), Config{}, func(int, tree.Result) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestInterruptLeavesNoTemporaryFile(t *testing.T) {
	h := testHost(t)
	d, err := buildText(t.Context(), h, "")
	if err != nil {
		t.Fatal(err)
	}
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	t.Setenv("TMP", temp)
	for name, run := range map[string]func(context.Context) error{
		"build": func(ctx context.Context) error {
			_, err := buildText(ctx, h, "hang")
			return err
		},
		"run": func(ctx context.Context) error {
			return d.Each(ctx, []Input{{Data: []byte("hang")}}, Config{}, func(int, Result) error { return nil })
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			defer cancel()
			for ctx.Err() == nil {
				above, _ := filepath.Glob(filepath.Join(temp, "litter*"))
				below, _ := filepath.Glob(filepath.Join(temp, "*", "litter*"))
				if len(above)+len(below) > 0 {
					return
				}
				time.Sleep(5 * time.Millisecond)
			}
		}()
		err := run(ctx)
		if left, _ := os.ReadDir(temp); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("%s: got %v, and left %v", name, err, left)
		}
	}
}

func runAll(t *testing.T, p Parser, inputs []Input, c Config) (results []Result, err error) {
	err = p.Each(t.Context(), inputs, c, func(_ int, r Result) error {
		results = append(results, r)
		return nil
	})
	return results, err
}
