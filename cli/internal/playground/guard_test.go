package playground_test

import (
	"errors"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestGuards(t *testing.T) {
	t.Parallel()
	s := serve(t, map[string]string{"a.nez": "Secret = 'a'"}, "a.nez")
	port := s.url[strings.LastIndex(s.url, ":"):]
	const get, post = http.MethodGet, http.MethodPost
	for _, c := range []struct {
		want         int
		method, path string
		headers      []string
	}{
		{200, get, "/", nil},
		{200, get, "/api/session", []string{"Host", "localhost" + port}},
		{200, post, "/api/scan", []string{"Origin", s.url, "Sec-Fetch-Site", "same-origin"}},
		{200, post, "/api/scan", []string{"Content-Type", "application/json; charset=utf-8"}},
		{200, get, "/", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}},

		{403, get, "/", []string{"Host", "other.example" + port}},
		{403, get, "/api/session", []string{"Host", "localhost.other.example" + port}},
		{403, get, "/api/session", []string{"Host", "127.0.0.1"}},
		{403, post, "/api/scan", []string{"Host", "other.example" + port, "Origin", "http://other.example" + port}},
		{403, post, "/api/scan", []string{"Origin", "http://other.example"}},
		{403, post, "/api/scan", []string{"Origin", "null"}},
		{403, post, "/api/scan", []string{"Origin", s.url + "0"}},
		{403, http.MethodOptions, "/api/scan", []string{"Origin", "http://other.example"}},
		{403, get, "/api/session", []string{"Origin", "http://other.example"}},
		{403, get, "/api/session", []string{"Sec-Fetch-Site", "same-site"}},
		{403, get, "/api/session", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}},
		{403, get, "/", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "iframe"}},

		{415, post, "/api/scan", []string{"Content-Type", "text/plain"}},
		{415, post, "/api/scan", []string{"Content-Type", "application/x-www-form-urlencoded"}},
		{405, http.MethodPut, "/a.nez", nil},
		{404, get, "/api/scan", nil},
		{404, post, "/api/crosscheck", nil},
		{404, get, "/a.nez", nil},
		{404, get, "/vendor/", nil},
		{404, get, "/%2e%2e/examples/calc.nez", nil},
	} {
		r := s.do(c.method, c.path, "{}", c.headers...)
		if r.status != c.want || c.want != 200 && strings.Contains(r.body, "Secret") {
			t.Errorf("%s %s %q: got %d, want %d: %.80s", c.method, c.path, c.headers, r.status, c.want, r.body)
		}
		policy := r.header.Get("Content-Security-Policy")
		if !strings.Contains(policy, "default-src 'none'") || !strings.Contains(policy, "frame-ancestors 'none'") || strings.Contains(policy, "unsafe") ||
			r.header.Get("X-Content-Type-Options") != "nosniff" || r.header.Get("Access-Control-Allow-Origin") != "" {
			t.Errorf("%s %s %q: the headers are %v", c.method, c.path, c.headers, r.header)
		}
	}
}

func TestEachPageHasItsOwnNonce(t *testing.T) {
	t.Parallel()
	s, seen := serve(t, nil), map[string]bool{}
	for range 2 {
		r := s.do(http.MethodGet, "/", "")
		m := regexp.MustCompile(`style-src 'self' 'nonce-(\w{20,})'$`).FindStringSubmatch(r.header.Get("Content-Security-Policy"))
		if m == nil || seen[m[1]] || !strings.Contains(r.body, m[1]) {
			t.Fatalf("got %v, after %v", r.header, seen)
		}
		seen[m[1]] = true
	}
}

func TestMalformedRequests(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	if r := s.do(http.MethodPost, "/api/parse", `{"grammar": `); r.status != http.StatusBadRequest {
		t.Errorf("got %v", r)
	}
	s.expect("parse", args{"grammar": 1}, `{"error":"json: cannot unmarshal number`)
	s.expect("translate", args{"grammar": "A = 'a'", "target": "cobol"}, `unknown target`)
	s.expect("import", args{"source": args{"notation": "yacc"}}, `unknown notation`)
	for _, operation := range []string{"scan", "check", "examples", "parse", "sample", "diagram", "translate", "recognise", "import"} {
		for _, request := range []args{{}, {"path": "", "grammar": "A\x00 \x00=\x00 \x00(\x00", "width": -1}, {"path": "/", "grammar": "\uFEFFA =\r\n B"}} {
			if got := s.ask(operation, request); strings.Contains(got, "worker process") {
				t.Errorf("%s %v: %s", operation, request, got)
			}
		}
	}
}

func TestRefusalsToStart(t *testing.T) {
	t.Parallel()
	taken := serve(t, nil).url[len("http://127.0.0.1:"):]
	for arguments, want := range map[string]string{
		"--port " + taken:       "choose another with --port",
		"--port 65536":          "--port must be from 0 to 65535",
		"--port 0 --timeout 0s": "--timeout must be positive",
		"--port 0 missing.nez":  "missing.nez",
		"--port 0 bad.nzb":      "bad.nzb",
		"--port 0 a.nez b.nez":  "takes one grammar",
	} {
		cmd := command(t, map[string]string{"bad.nzb": "text"}, strings.Fields(arguments)...)
		stdout, err := cmd.Output()
		exit, _ := errors.AsType[*exec.ExitError](err)
		if exit == nil || exit.ExitCode() != 2 || len(stdout) > 0 || !strings.Contains(string(exit.Stderr), want) {
			t.Errorf("%s: %v, with output %q", arguments, err, stdout)
		}
	}
}
