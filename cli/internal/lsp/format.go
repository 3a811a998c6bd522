package lsp

import (
	"bytes"
	"context"
	"errors"

	"github.com/neztrans/neztrans/nezir"
)

// formatting replaces the lines from the first that changes to the last.
func (r *request) formatting(context.Context) (any, error) {
	formatted, err := nezir.Format(r.doc.name(), r.doc.content)
	if found, positioned := errors.AsType[nezir.Diagnostics](err); positioned && found[0].Code != "limit" {
		return nil, nil // they are on show, and a format on saving should not nag
	}
	if err != nil {
		return nil, err
	}
	if bytes.Equal(formatted, r.doc.content) {
		return []textEdit{}, nil
	}
	olds, news := splitLines(r.doc.content), splitLines(formatted)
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
