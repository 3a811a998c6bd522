package lsp

import (
	"context"
	"slices"

	"github.com/sourcegraph/jsonrpc2"
)

func (s *server) initialize(conn *jsonrpc2.Conn, m *jsonrpc2.Request) (any, error) {
	if s.conn != nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is initialized already"}
	}
	var params struct {
		Capabilities     clientCapabilities
		RootURI          string
		WorkspaceFolders []workspaceFolder
	}
	if err := decode(m, &params); err != nil {
		return nil, err
	}
	s.conn, s.client, s.encoding = conn, params.Capabilities, utf16Units
	offered := s.client.General.PositionEncodings
	if i := slices.IndexFunc(offered, encoding.isKnown); i >= 0 {
		s.encoding = offered[i]
	}
	if len(params.WorkspaceFolders) == 0 {
		params.WorkspaceFolders = []workspaceFolder{{params.RootURI}}
	}
	s.changeFolders(params.WorkspaceFolders, nil)
	return object{"capabilities": s.capabilities(), "serverInfo": object{"name": "neztrans", "version": s.version}}, nil
}

func (s *server) capabilities() object {
	const wholeText = 1 // grammars are small, and a copy that is always replaced cannot drift
	offer := object{
		"positionEncoding":           s.encoding,
		"textDocumentSync":           object{"openClose": true, "change": wholeText, "save": true},
		"codeActionProvider":         true,
		"completionProvider":         object{"triggerCharacters": []string{"<", "#", "$"}},
		"definitionProvider":         true,
		"documentFormattingProvider": true,
		"documentHighlightProvider":  true,
		"documentSymbolProvider":     true,
		"hoverProvider":              true,
		"referencesProvider":         true,
		"renameProvider":             true,
		"semanticTokensProvider":     object{"legend": legend(), "full": true},
		"workspace":                  object{"workspaceFolders": object{"supported": true, "changeNotifications": true}},
	}
	if s.client.TextDocument.Rename.PrepareSupport {
		offer["renameProvider"] = object{"prepareProvider": true}
	}
	if s.client.TextDocument.CodeAction.CodeActionLiteralSupport != nil {
		offer["codeActionProvider"] = object{"codeActionKinds": []string{quickFix}}
	} else {
		offer["executeCommandProvider"] = object{"commands": []string{applyFixCommand}}
	}
	return offer
}

// watchFiles asks the client to tell of changes to grammars on disk.
func (s *server) watchFiles(ctx context.Context) error {
	if !s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return nil
	}
	_, err := s.conn.DispatchCall(ctx, "client/registerCapability", object{"registrations": []object{{
		"id": "grammars", "method": "workspace/didChangeWatchedFiles",
		"registerOptions": object{"watchers": []object{{"globPattern": "**/*" + extension}}},
	}}})
	return err
}
