package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

const (
	quickFix = "quickfix"
	// applyFixCommand carries an edit for a client that takes only commands as code actions.
	applyFixCommand = "neztrans.applyFix"
)

func (r *request) codeActions(ctx context.Context) (any, error) {
	actions := []object{}
	if only := r.params.Context.Only; len(only) > 0 && !slices.Contains(only, quickFix) && !slices.Contains(only, "") {
		return actions, nil
	}
	if r.doc.checkEditable() != nil {
		return actions, nil // editors ask at every move of the cursor, so an error would nag
	}
	a, err := r.analyse(ctx, r.doc)
	if err != nil {
		return nil, err
	}
	start, end := r.doc.offset(r.params.Range.Start), r.doc.offset(r.params.Range.End)
	problems := slices.DeleteFunc(slices.Clone(a.problems), func(p editor.Problem) bool {
		return p.File != r.doc.name() || p.End < start || p.Offset > end
	})
	for _, p := range r.excuseLibrary(ctx, r.doc, problems) {
		for i, fix := range p.Fixes() {
			edit := &workspaceEdit{}
			r.client.addEdits(edit, r.doc, r.doc.editsOf(fix))
			action := object{"title": fix.Title, "kind": quickFix, "diagnostics": []diagnostic{r.diagnostic(r.doc, p)}, "edit": edit}
			if wants := r.client.TextDocument.CodeAction; wants.CodeActionLiteralSupport == nil {
				action = object{"title": fix.Title, "command": applyFixCommand, "arguments": []any{edit}}
			} else if wants.IsPreferredSupport && i == 0 {
				action["isPreferred"] = true
			}
			actions = append(actions, action)
		}
	}
	return actions, nil
}

// editsOf returns the edits of a fix. New lines end as the document's first does.
func (d *document) editsOf(fix nezir.Fix) []textEdit {
	lineEnd := "\n"
	content := d.shown()
	if rest := content[len(firstLine(content)):]; bytes.HasPrefix(rest, []byte("\r\n")) {
		lineEnd = "\r\n"
	} else if len(rest) > 0 {
		lineEnd = string(rest[:1])
	}
	edits := make([]textEdit, len(fix.Splices))
	for i, s := range fix.Splices {
		edits[i] = textEdit{d.rangeOf(editor.Span{Start: s.Start, End: s.End}), strings.ReplaceAll(s.Text, "\n", lineEnd)}
	}
	return edits
}

func (s *server) executeCommand(ctx context.Context, m *jsonrpc2.Request) error {
	var params struct {
		Command   string
		Arguments []json.RawMessage
	}
	if err := decode(m, &params); err != nil {
		return err
	}
	if params.Command != applyFixCommand || len(params.Arguments) != 1 {
		return errors.New("the only command is " + applyFixCommand + ", with an edit as its argument")
	}
	// The client's verdict on the edit is not awaited: it is the client that shows a failure.
	_, err := s.conn.DispatchCall(ctx, "workspace/applyEdit", object{"edit": params.Arguments[0]})
	if err == nil {
		reply(ctx, s.conn, m.ID, nil, nil)
	}
	return err
}
