package playground

import (
	"mime"
	"net/http"
	"slices"
	"strconv"
)

// contentPolicy lets the page load and fetch from its own origin alone. It ends
// in style-src, to which servePage adds a nonce.
const contentPolicy = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
	"script-src 'self'; connect-src 'self'; img-src 'self'; style-src 'self'"

// guard keeps the pages of other sites, which the same browser may be showing,
// away from a handler that listens on a loopback port.
func guard(port int, next http.Handler) http.Handler {
	hosts := []string{"127.0.0.1:" + strconv.Itoa(port), "localhost:" + strconv.Itoa(port)}
	if port == 80 {
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("X-Frame-Options", "DENY")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")

		mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
		switch {
		case !slices.Contains(hosts, r.Host):
			// Another site can make its own name resolve to this address.
			http.Error(w, "the playground answers only at http://"+hosts[0]+"/", http.StatusForbidden)
		case isFromElsewhere(r):
			http.Error(w, "the playground answers only its own page", http.StatusForbidden)
		case r.Method == http.MethodPost && mediaType != "application/json":
			// A form cannot send JSON, and another site's script would have to ask first.
			http.Error(w, "a request must be application/json", http.StatusUnsupportedMediaType)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// isFromElsewhere reports whether a page of another origin made the request, other
// than by a link to the playground that opens in a window of its own.
func isFromElsewhere(r *http.Request) bool {
	if slices.ContainsFunc(r.Header.Values("Origin"), func(origin string) bool { return origin != "http://"+r.Host }) {
		return true
	}
	switch r.Header.Get("Sec-Fetch-Site") {
	case "", "none", "same-origin":
		return false
	}
	isLink := r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
	return !isLink
}
