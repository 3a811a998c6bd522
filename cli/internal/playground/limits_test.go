package playground_test

import (
	"context"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
)

const small = "A = { 'a' #A }"

func translation(target string) args { return args{"grammar": small, "target": target} }

// workerID returns the process that translates.
func (s *server) workerID() int {
	s.t.Helper()
	reply := decode[struct{ Files []struct{ Text string } }](s.t, s.ask("translate", translation("pid")))
	if len(reply.Files) != 1 {
		s.t.Fatalf("got %v", reply)
	}
	id, err := strconv.Atoi(reply.Files[0].Text)
	check(s.t, err)
	return id
}

// translateForever makes a request that ends with ctx, and passes on its status.
func (s *server) translateForever(ctx context.Context, statuses chan<- int) {
	r, _ := s.send(ctx, http.MethodPost, "/api/translate", `{"grammar": "A = 'a'", "target": "endless"}`)
	statuses <- r.status
}

func (s *server) awaitEndlessTranslation() {
	await(s.t, "the translation has begun", func() bool {
		_, err := os.Stat(filepath.Join(s.dir, "endless"))
		return err == nil
	})
}

func TestAnEndlessParseIsStopped(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	s := serve(t, nil, "--timeout", "2s")
	quadratic := args{"grammar": "S = (&(('ab' / 'a')* !.) .)*", "input": strings.Repeat("a", 1<<20)}
	s.expect("parse", quadratic, `{"error":"parsing was stopped at the time limit of 2s`)
	// On a busy machine, even this may take longer than the limit.
	await(t, "a short parse succeeds", func() bool { return strings.Contains(s.ask("parse", args{"grammar": small, "input": "a"}), `"tree"`) })
}

func TestAWorkerThatFailsIsReplaced(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	s := serve(t, nil)
	last := s.workerID()
	if again := s.workerID(); again != last {
		t.Errorf("worker %d was replaced by %d for no reason", last, again)
	}
	for target, want := range map[string]string{
		"greedy":   "translating was stopped at the memory limit of 512 MiB",
		"wordy":    "translating gave a result that is larger than the limit of 32 MiB",
		"crashing": "translating failed: the worker process ended without an answer: panic: on purpose",
	} {
		s.expect("translate", translation(target), want)
		next := s.workerID()
		if next == last {
			t.Errorf("%s: worker %d still runs", target, last)
		}
		last = next
	}
}

func TestTheMemoryOfAParseIsBounded(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	s := serve(t, nil)
	s.expect("parse", args{"grammar": "S = { (&$({ $({ . })* }) .)* }", "input": strings.Repeat("a", 20_000)}, "parsing was stopped at the memory limit")
	s.expect("parse", args{"grammar": small, "input": "a"}, `"tree"`)
}

func TestSizesAreBounded(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	s.expect("parse", args{"grammar": "S = .*", "input": strings.Repeat("a", 2<<20)}, `"tree"`)
	s.expect("parse", args{"grammar": "S = .*", "input": strings.Repeat("a", 2<<20+1)}, "the input is larger than the playground's limit of 2 MiB")
	s.expect("parse", args{"grammar": "S = { $({ . })* }", "input": strings.Repeat("a", 500_000)}, "accepted, but its tree has more than")
	if r := s.do(http.MethodPost, "/api/scan", strings.Repeat(" ", 8<<20-1)+"{}"); r.status != http.StatusRequestEntityTooLarge {
		t.Errorf("got %v", r)
	}
}

func TestACancelledRequestFreesItsWorker(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	first := s.workerID()
	ctx, cancel := context.WithCancel(t.Context())
	go s.translateForever(ctx, make(chan int, 1))
	s.awaitEndlessTranslation()
	s.expect("parse", args{"grammar": small, "input": "a"}, `"tree"`) // on another worker
	cancel()
	if s.workerID() == first {
		t.Error("the worker still runs")
	}
}

func TestRequestsAtOnceAreBounded(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	ctx, cancel := context.WithCancel(t.Context())
	statuses := make(chan int, 17)
	for range cap(statuses) {
		go s.translateForever(ctx, statuses)
	}
	if status := <-statuses; status != http.StatusServiceUnavailable {
		t.Errorf("got status %d", status)
	}
	cancel()
	await(t, "requests are taken again", func() bool { return s.do(http.MethodPost, "/api/scan", "{}").status == http.StatusOK })
}
