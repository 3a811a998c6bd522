package lsp

import (
	"context"
	"reflect"
	"sync"
)

// published is what the client was last told of each URI.
type published struct {
	sync.Mutex
	byURI map[string]report
}

type report struct {
	doc         *document
	diagnostics []diagnostic
}

const publishMethod = "textDocument/publishDiagnostics"

// publish sends diagnostics, unless their round has ended or the client has them.
func (s *server) publish(ctx context.Context, d *document, diagnostics []diagnostic) {
	s.published.Lock()
	defer s.published.Unlock()
	last := s.published.byURI[d.uri]
	if ctx.Err() != nil || last.doc == d && reflect.DeepEqual(last.diagnostics, diagnostics) {
		return
	}
	s.published.byURI[d.uri] = report{d, diagnostics}
	s.notify(ctx, publishMethod, object{"uri": d.uri, "version": d.version, "diagnostics": diagnostics})
}

func (s *server) clearClosed(ctx context.Context, open map[string]*document) {
	s.published.Lock()
	defer s.published.Unlock()
	for uri := range s.published.byURI {
		if open[uri] == nil && ctx.Err() == nil {
			delete(s.published.byURI, uri)
			s.notify(ctx, publishMethod, object{"uri": uri, "diagnostics": []diagnostic{}})
		}
	}
}
