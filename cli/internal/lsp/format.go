package lsp

import (
	"bytes"
	"context"
	"errors"

	"github.com/neztrans/neztrans/nezir"
)

// formatting returns one edit, from the first line that changes to the last that does.
func (r *request) formatting(context.Context) (any, error) {
	content := r.doc.shown()
	formatted, err := nezir.Format(r.doc.name(), content)
	if found, positioned := errors.AsType[nezir.Diagnostics](err); positioned && found[0].Code != "limit" {
		return nil, nil // the errors are diagnostics already, and formatting on save should not nag
	}
	if err != nil {
		return nil, err
	}
	if bytes.Equal(formatted, content) {
		return []textEdit{}, nil
	}
	if err := r.doc.checkEditable(); err != nil {
		return nil, err
	}
	olds, news := splitLines(content), splitLines(formatted)
	replaced := textRange{End: r.doc.position(len(r.doc.text))}
	for len(olds) > 1 && len(news) > 1 && bytes.Equal(olds[0], news[0]) {
		olds, news = olds[1:], news[1:]
		replaced.Start.Line++
	}
	for len(olds) > 0 && len(news) > 0 && bytes.Equal(olds[len(olds)-1], news[len(news)-1]) {
		olds, news = olds[:len(olds)-1], news[:len(news)-1]
		replaced.End = position{Line: replaced.Start.Line + len(olds)}
	}
	return []textEdit{{replaced, string(bytes.Join(news, nil))}}, nil
}
