package lsp

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

// typingPause is how long the text must rest before it is checked.
const typingPause = 100 * time.Millisecond

// notified handles a notification. One that it does not know is no error.
func (s *server) notified(ctx context.Context, m *jsonrpc2.Request) error {
	switch m.Method {
	case "initialized":
		return s.watchFiles(ctx)
	case "$/cancelRequest":
		var params struct{ ID jsonrpc2.ID }
		if err := decode(m, &params); err != nil {
			return err
		}
		if cancel, running := s.cancels.Load(params.ID); running {
			cancel.(context.CancelFunc)()
		}
	case "textDocument/didOpen", "textDocument/didChange", "textDocument/didClose":
		return s.synchronize(ctx, m)
	case "workspace/didChangeWorkspaceFolders":
		var params struct {
			Event struct{ Added, Removed []workspaceFolder }
		}
		if err := decode(m, &params); err != nil {
			return err
		}
		s.changeFolders(params.Event.Added, params.Event.Removed)
		s.recheck(ctx, 0)
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.disk.refresh()
		s.recheck(ctx, typingPause)
	}
	return nil
}

func (s *server) synchronize(ctx context.Context, m *jsonrpc2.Request) error {
	var params struct {
		TextDocument struct {
			URI, Text string
			Version   int
		}
		ContentChanges []struct {
			Range *textRange
			Text  string
		}
	}
	if err := decode(m, &params); err != nil {
		return err
	}
	uri, version := params.TextDocument.URI, &params.TextDocument.Version
	d, pause := s.open[uri], time.Duration(0)
	switch {
	case m.Method == "textDocument/didOpen":
		s.open[uri] = newDocument(placeOf(uri), []byte(params.TextDocument.Text), version, s.encoding)
	case d == nil:
		return fmt.Errorf("%s is not open", uri)
	case m.Method == "textDocument/didClose":
		delete(s.open, uri)
	default:
		for _, change := range params.ContentChanges {
			content := []byte(change.Text)
			if r := change.Range; r != nil { // not asked for, but some clients send only these
				start := d.contentOffset(r.Start)
				content = slices.Concat(d.content[:start], content, d.content[max(start, d.contentOffset(r.End)):])
			}
			d = d.withContent(content, version)
		}
		s.open[uri], pause = d, typingPause
	}
	s.recheck(ctx, pause)
	return nil
}

func (s *server) changeFolders(added, removed []workspaceFolder) {
	s.folders = slices.Clone(s.folders) // views hold the old ones
	for _, f := range removed {
		s.folders = slices.DeleteFunc(s.folders, func(folder string) bool { return folder == pathOf(f.URI, runtime.GOOS) })
	}
	for _, f := range added {
		if folder := pathOf(f.URI, runtime.GOOS); folder != "" {
			s.folders = append(s.folders, folder)
		}
	}
}
