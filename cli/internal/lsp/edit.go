package lsp

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
)

// checkEditable returns an error if an editor may see other lines or characters in
// a document than the server does, so that an edit could damage the file.
func (d *document) checkEditable() error {
	isOpen := d.version != nil
	isMarkedUTF16 := bytes.HasPrefix(d.content, []byte("\xFF\xFE")) || bytes.HasPrefix(d.content, []byte("\xFE\xFF"))
	isBareUTF16 := !isMarkedUTF16 && bytes.IndexByte(d.content[:min(len(d.content), 2)], 0) >= 0
	switch {
	case !isOpen && (isBareUTF16 || !isMarkedUTF16 && !utf8.Valid(d.content)):
		return fmt.Errorf("%s is not in UTF-8; open it first", d.name())
	case !isOpen && !bytes.Contains(d.content, []byte("\n")) && bytes.Contains(d.text, []byte("\n")):
		return fmt.Errorf("%s ends its lines with CR alone; open it first", d.name())
	case isOpen && (isBareUTF16 || bytes.ContainsRune(d.content, utf8.RuneError)):
		// Decoding a message turns each byte that is not UTF-8 into this character.
		return fmt.Errorf("%s seems to be open in the wrong encoding; if it is not, write U+FFFD as an escape", d.name())
	}
	if i := bytes.IndexByte(d.text, '\r'); i >= 0 {
		return fmt.Errorf("editors disagree on whether the stray carriage return at %s ends a line; remove it first", d.where(i))
	}
	return nil
}

// shown returns the content as an editor has it, or would have on opening the file.
func (d *document) shown() []byte {
	if d.version != nil {
		return d.content
	}
	decoded, _ := source.GrammarForm(d.content).Decode(d.content) // checking reports damaged UTF-16
	return decoded
}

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
