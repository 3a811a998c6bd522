package randgram

// commonTables returns the table rules that all grammars of a file share.
func commonTables() []*rule {
	letter := atomOf("[ab]", "a", "b")
	return []*rule{
		{"Letter", letter, true},
		{"Word", wrap("{ ", " #Word }", loopOf(letter, "+", 1, 2)), true},
		{"Run", loopOf(atomOf("'a'", "a"), "*", 0, 2), false},
		{"Byte", atomOf(".", "a", "b", "\x00", "\xff"), true},
	}
}

// plainAtom keeps to three letters, so that alternatives overlap.
func (m *maker) plainAtom() *expr {
	return pick(m.rng,
		atomOf("'a'", "a"), atomOf("'a'", "a"), atomOf("'b'", "b"), atomOf("'b'", "b"), atomOf("'c'", "c"),
		atomOf("'ab'", "ab"), atomOf("'aa'", "aa"), atomOf("'abc'", "abc"), atomOf("'ba'", "ba"),
		atomOf("[ab]", "a", "b"), atomOf("[bc]", "b", "c"), atomOf("[a-c]", "a", "b", "c"),
		atomOf(".", "a", "b", "c", "\x00", "\xc3"))
}

// oddAtom is one that hosts tend to spell or read differently.
func (m *maker) oddAtom() *expr {
	return pick(m.rng,
		atomOf("''", ""), atomOf("[]"), atomOf(`"ab"`, "ab"),
		atomOf("0x00", "\x00"), atomOf(`'a\x001'`, "a\x001"), atomOf(`[\x00-a]`, "\x00", "a", "\n"),
		atomOf("'é'", "é"), atomOf("U+00E9", "é"), atomOf(`'\xc3'`, "\xc3"), atomOf("0xFF", "\xff"),
		atomOf("[aà-ï]", "a", "é", "à"), atomOf(`[é\xc3]`, "é", "\xc3", "è"), atomOf(`[\x80-\xff]`, "\x80", "\xff", "é"),
		atomOf("[b-ω]", "b", "\x7f", "é", "ω"), atomOf("[α-😀]", "α", "€", "😀", "\xed\xa0\x80"),
		atomOf("110xxxxx", "\xc3", "\xdf"), atomOf("011000x1", "a", "c"),
		atomOf(`'\n'`, "\n"), atomOf(`'\r\n'`, "\r\n"), atomOf(`'\\'`, `\`), atomOf(`'\'"'`, `'"`), atomOf("'*/'", "*/"),
		atomOf(`[\]\-^]`, "]", "-", "^"), atomOf("[0-9]", "0", "1", "2"), atomOf("'%}'", "%}"), atomOf("'??/'", "??/"))
}

// textAtom is about characters and their cases.
func (m *maker) textAtom() *expr {
	return pick(m.rng,
		atomOf("'a'i", "a", "A"), atomOf("'aB'i", "ab", "AB", "aB"), atomOf("'ab'i", "ab", "Ab"), atomOf(`'k[\x00'i`, "K[\x00", "\u212A[\x00", "k{\x00"),
		atomOf("'éσa'i", "Éςa", "éΣA"), atomOf("[b-cä]i", "B", "c", "Ä"), atomOf(`'\u{1F600}'`, "😀"),
		atomOf("<char>", "a", "é", "語", "😀", "\xed\xa0\x80", "\xc0\x80", "\xf4\x90\x80\x80", "\xe8\xaa"),
		atomOf("^[a]", "b", "é", "\U0010FFFF", "\xff"), atomOf(`^[b\xc3]i`, "a", "B", "é", "ω"),
		atomOf(`[\p{Lu}b]`, "A", "b", "É", "Ā", "ā", "𝐀", "×"), atomOf(`[\P{Lu}\xc3]`, "a", "É", "ā", "\xc3"), atomOf(`[\p{Greek}]`, "ω", "\u0374", "𐅀"))
}

func (m *maker) atom() *expr {
	switch m.rng.IntN(8) {
	case 0:
		return m.oddAtom()
	case 1:
		return m.textAtom()
	}
	return m.plainAtom()
}

func (m *maker) scan() *expr {
	of := func(spelling string, byCount ...string) *expr {
		return &expr{kind: scan, open: "<scan " + spelling + ">", samples: byCount}
	}
	return pick(m.rng,
		of("[0-9]", "0", "1", "2", "3"), of("[0-9]", "0", "1", "2"),
		of("[0-9]+", "000000000000", "01", "2", "2147483647", "2147483648", "18446744073709551617"),
		of("[0-9a]*", "", "1", "2", "1a"), of("{ [0-2] #Count }", "0", "1", "2"),
		of("00000011 .", "d", "a", "b", "c"), of("00000011 [a-c]*", "", "a", "ab", "cc"),
		of("00000110 [a-f]", "a", "b", "d"), of("0000000100000001 . .", "bb", "ba", "aa"),
		of("1000000000000000000000000000000000000001 .*5", "bbbbb", "bbbba", "\xffbbba"))
}

func (m *maker) tag() *expr { return mark(pick(m.rng, "#A", "#B", "#C", "#D")) }

func (m *maker) replace() *expr {
	return mark(pick(m.rng, "`x`", "`y`", "``", "`é\\x00\\n`", "`\\xff\"\\\\`"))
}

func (m *maker) label() string { return pick(m.rng, "", "", "l", "r") }

func (m *maker) condition() string { return pick(m.rng, "", "!") + pick(m.rng, "P", "P", "Q") }
