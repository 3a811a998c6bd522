package editor

import "slices"

// TokenIndex returns the index of the first token that ends after an offset.
func (f *File) TokenIndex(offset int) int {
	i, _ := slices.BinarySearchFunc(f.Tokens, offset+1, func(t Token, end int) int { return t.End - end })
	return i
}

// TokenAt returns the token that holds the byte at an offset.
func (f *File) TokenAt(offset int) (Token, bool) {
	tokens := f.Tokens
	if i := f.TokenIndex(offset); i < len(tokens) && tokens[i].Start <= offset {
		return tokens[i], true
	}
	return Token{}, false
}

// TokensIn returns the tokens of a span that cuts none in two.
func (f *File) TokensIn(s Span) []Token {
	return f.Tokens[f.TokenIndex(s.Start):f.TokenIndex(s.End)]
}

// NameAt returns the name that a cursor is in, on the sign of, or just after.
func (f *File) NameAt(offset int) (Token, bool) {
	t, _ := f.TokenAt(offset)
	if isSign(f.Text[t.Start:t.End]) {
		t, _ = f.TokenAt(t.End)
	}
	if t.Name == "" {
		t, _ = f.TokenAt(offset - 1)
	}
	return t, t.Name != ""
}

// DeclarationAt returns the rule or template whose text holds an offset.
func (f *File) DeclarationAt(offset int) (Declaration, bool) {
	all := f.Declarations
	i, _ := slices.BinarySearchFunc(all, offset+1, func(decl Declaration, end int) int { return decl.End - end })
	if i < len(all) && all[i].Start <= offset {
		return all[i], true
	}
	return Declaration{}, false
}

// ImportAt returns the import whose text holds an offset.
func (f *File) ImportAt(offset int) (Import, bool) {
	for _, i := range f.Imports {
		if i.Start <= offset && offset < i.End {
			return i, true
		}
	}
	return Import{}, false
}

// isSign reports whether an operator is one that a name follows with no blank between.
func isSign(operator []byte) bool {
	return slices.Contains([]string{"<", "#", ":", "$", "{$"}, string(operator))
}
