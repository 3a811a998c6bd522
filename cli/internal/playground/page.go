package playground

import (
	"bytes"
	"crypto/rand"
	"embed"
	"net/http"
	"path"

	"github.com/neztrans/neztrans/cli/internal/railroad"
)

//go:embed page
var pageFiles embed.FS

// servePage serves the files of the page.
func servePage(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	data, err := pageFiles.ReadFile("page" + name)
	switch {
	case name == "/railroad.css":
		data = []byte(railroad.CSS)
	case err != nil:
		http.NotFound(w, r)
		return
	case name == "/index.html":
		// CodeMirror adds a <style>, which the policy allows by this nonce.
		nonce := rand.Text()
		data = bytes.Replace(data, []byte("{{nonce}}"), []byte(nonce), 1)
		w.Header().Set("Content-Security-Policy", contentPolicy+" 'nonce-"+nonce+"'")
	}
	w.Header().Set("Content-Type", mediaTypeOf(name)+"; charset=utf-8")
	_, _ = w.Write(data) // it fails if the browser no longer wants it
}

// mediaTypeOf stands in for package mime, which reads the system's tables.
func mediaTypeOf(name string) string {
	switch path.Ext(name) {
	case ".html":
		return "text/html"
	case ".css":
		return "text/css"
	case ".mjs":
		return "text/javascript"
	case ".svg":
		return "image/svg+xml"
	default:
		return "text/plain"
	}
}
