package lsp

// addEdits adds a document's edits to w, with its version if the client takes one.
func (c *clientCapabilities) addEdits(w *workspaceEdit, d *document, edits []textEdit) {
	if !c.Workspace.WorkspaceEdit.DocumentChanges {
		if w.Changes == nil {
			w.Changes = map[string][]textEdit{}
		}
		w.Changes[d.uri] = edits
		return
	}
	change := documentEdit{Edits: edits}
	change.TextDocument.URI, change.TextDocument.Version = d.uri, d.version
	w.DocumentChanges = append(w.DocumentChanges, change)
}
