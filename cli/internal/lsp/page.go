package lsp

import "strings"

// A page is the text of a hover, in Markdown or plain. Text from a grammar goes
// through prose, code or block, so that it is never read as markup.
type page struct {
	markdown   bool
	paragraphs []string
}

func (p *page) add(paragraph string) {
	if paragraph != "" {
		p.paragraphs = append(p.paragraphs, paragraph)
	}
}

func (p *page) contents() object {
	kind := "plaintext"
	if p.markdown {
		kind = "markdown"
	}
	return object{"kind": kind, "value": strings.Join(p.paragraphs, "\n\n")}
}

// prose escapes only what could be markup where it stands, since some editors show the backslashes.
func (p *page) prose(text string) string {
	if !p.markdown {
		return text
	}
	var b strings.Builder
	for line := range strings.Lines(text) {
		line = strings.TrimLeft(line, " \t")
		number := len(line) - len(strings.TrimLeft(line, "0123456789"))
		for i, r := range line {
			if strings.ContainsRune("\\`*_[]<>&|~$", r) ||
				i == 0 && strings.ContainsRune("#+-=:", r) ||
				i == number && i > 0 && strings.ContainsRune(".)", r) {
				b.WriteByte('\\')
			}
			b.WriteRune(r)
		}
	}
	return b.String()
}

// code returns a line of text as a code span.
func (p *page) code(text string) string {
	if !p.markdown {
		return text
	}
	fence := fenceFor(text, "`")
	if strings.Trim(text, "` ") != text {
		text = " " + text + " "
	}
	return fence + text + fence
}

func (p *page) block(language, text string) string {
	if !p.markdown {
		return text
	}
	fence := fenceFor(text, "```")
	return fence + language + "\n" + text + "\n" + fence
}

// fenceFor lengthens a run of backquotes until the text has none as long.
func fenceFor(text, fence string) string {
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}
