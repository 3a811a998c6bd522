package source

import (
	"strings"
	"testing"
)

func TestIndexAgreesWithPosition(t *testing.T) {
	text := []byte("a\n\n" + strings.Repeat("é\xe9語😀", 200) + "\r\nz\n")
	index := NewIndex(text)
	for offset := range len(text) + 1 {
		line, column := index.Position(offset)
		if wantLine, wantColumn := Position(text, offset); line != wantLine || column != wantColumn {
			t.Fatalf("offset %d is at %d:%d, want %d:%d", offset, line, column, wantLine, wantColumn)
		}
	}
}
