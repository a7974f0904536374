package format

import (
	"strings"
	"unicode"
)

// line is a cursor over the words of a line-based format.
type line struct {
	text   string
	offset int
}

// begin moves to the next line that is not blank, and reports whether there is one.
func (l *line) begin() bool {
	l.offset = skipSpace(l.text, l.offset)
	return l.offset < len(l.text)
}

func (l *line) rest() string {
	rest, _, _ := strings.Cut(l.text[l.offset:], "\n")
	return rest
}

func (l *line) finish() { l.offset += len(l.rest()) }

// word returns the line's next word, or a lineEndToken.
func (l *line) word() token {
	rest := strings.TrimLeftFunc(l.text[l.offset:], func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
	start, length := len(l.text)-len(rest), strings.IndexFunc(rest, unicode.IsSpace)
	if length < 0 {
		length = len(rest)
	}
	l.offset = start + length
	if length == 0 {
		return token{kind: lineEndToken, start: start}
	}
	return token{wordToken, rest[:length], start}
}

func (l *line) words() []token {
	var words []token
	for t := l.word(); t.kind == wordToken; t = l.word() {
		words = append(words, t)
	}
	return words
}
