package model

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"lookahead/engine/render/internal/scene"
	"lookahead/engine/source"
)

// Visible returns s with escapes for what a terminal would obey, a picture
// would not show, or XML forbids.
func Visible(s string) string {
	for _, r := range s {
		if !isCommon(r) {
			return strings.NewReplacer("\ufffe", `\u{FFFE}`, "\uffff", `\u{FFFF}`).Replace(source.Printable(s))
		}
	}
	return s
}

// isCommon reports whether r is Latin, Greek, an arrow, an operator or the like. All of those are visible.
func isCommon(r rune) bool {
	return r >= ' ' && r <= '~' || r >= 0xAE && r < 0x600 || r >= 0x2070 && r < 0x3000 ||
		r == '…' || r == '•' || r == '′'
}

// narrow measures alike in every locale.
var narrow = runewidth.Condition{StrictEmojiNeutral: true}

func runeColumns(r rune) int {
	if r < utf8.RuneSelf || r == 'ε' || r == '→' {
		return 1
	}
	return narrow.RuneWidth(r)
}

// Columns returns the width of visible text on a terminal.
func Columns(s string) int {
	n := 0
	for _, r := range s {
		n += runeColumns(r)
	}
	return n
}

func Width(t Text) int {
	n := 0
	for _, s := range t {
		n += Columns(s.Text)
	}
	return n
}

// Slice returns the part of t between two byte offsets into t.String().
func Slice(t Text, from, to int) Text {
	var out Text
	for _, s := range t {
		size := len(s.Text)
		if from < size && to > 0 {
			s.Text = s.Text[max(from, 0):min(to, size)]
			out = append(out, s)
		}
		from, to = from-size, to-size
		if to <= 0 {
			break
		}
	}
	return out
}

// Prefix returns the length in bytes of the longest start of s that fits the width.
func Prefix(s string, width int) int {
	for i, r := range s {
		width -= runeColumns(r)
		if width < 0 {
			return i
		}
	}
	return len(s)
}

// Shortened shortens t to the width with an ellipsis, between words if one is near:
// half a symbol would read as another symbol.
func Shortened(t Text, width int, side Cut) Text {
	total := Width(t)
	if total <= width {
		return t
	}
	s, dots := t.String(), Span{Text: "…", Role: Muted}
	if side == CutStart {
		from := Prefix(s, total-width) // the next character makes room for the ellipsis
		_, size := utf8.DecodeRuneInString(s[from:])
		from += size
		if i := strings.IndexByte(s[from:], ' '); i >= 0 && i < width/2 {
			from += i
		}
		return append(Text{dots}, Slice(t, from, len(s))...)
	}
	to := Prefix(s, width-1)
	if i := strings.LastIndexByte(s[:to], ' '); i >= 0 && to-i <= width/2 {
		to = i + 1
	}
	return append(Slice(t, 0, to), dots)
}

// Wrapped breaks t into lines of at most the width, at spaces where it can.
func Wrapped(t Text, width int) []Text {
	if width <= 0 || Width(t) <= width {
		return []Text{t}
	}
	var lines []Text
	s := t.String()
	skipped := 0 // the bytes of t that are in lines already
	for s != "" {
		end := Prefix(s, width)
		if end == 0 {
			_, end = utf8.DecodeRuneInString(s)
		}
		if end < len(s) {
			if i := strings.LastIndexByte(s[:end+1], ' '); i > 0 {
				end = i
			}
		}
		lines = append(lines, Slice(t, skipped, skipped+len(strings.TrimRight(s[:end], " "))))
		rest := strings.TrimLeft(s[end:], " ")
		skipped, s = skipped+len(s)-len(rest), rest
		for len(t) > 0 && len(t[0].Text) <= skipped {
			skipped, t = skipped-len(t[0].Text), t[1:]
		}
	}
	return lines
}

// BrokenAtBars breaks the lines that are too wide before a muted |, which stands between a rule's alternatives.
func BrokenAtBars(lines []Text, width int) []Text {
	bar := Span{Text: "|", Role: Muted}
	var broken []Text
	for _, line := range lines {
		start, lastBar, used := 0, 0, 0
		for i, s := range line {
			if s == bar {
				lastBar = i
			}
			used += Columns(s.Text)
			if used > width && lastBar > start && s.Text != " " {
				broken = append(broken, line[start:lastBar])
				start, used = lastBar, Width(line[lastBar:i+1])
			}
		}
		broken = append(broken, line[start:])
	}
	return broken
}

// Fit appends t to lines, made to fit the width in the given way.
func Fit(lines []Text, t Text, width int, way Cut) []Text {
	switch {
	case Width(t) <= width:
		return append(lines, t)
	case way == Wrap:
		return append(lines, Wrapped(t, width)...)
	}
	return append(lines, Shortened(t, width, way))
}

func areAlike(s, next Span) bool {
	return s.Role == next.Role && s.Emphasis == next.Emphasis || next.Text == " " && !next.Emphasis && !s.Emphasis
}

func standsAlone(s Span) bool { return s.Role != Plain && scene.HasRightToLeft(s.Text) }

// Joined merges neighbouring spans that look alike. A space takes the look of
// what is before it, so that a row of terminals is one span. A symbol that
// runs from right to left stays by itself, or the order of a row of them would be turned round.
func Joined(t Text) Text {
	var out Text
	for from := 0; from < len(t); {
		first, to := t[from], from+1
		for to < len(t) && areAlike(first, t[to]) && !standsAlone(first) && !standsAlone(t[to]) {
			to++
		}
		first.Text = t[from:to].String()
		if first.Text != "" {
			out = append(out, first)
		}
		from = to
	}
	return out
}

func RoleName(r Role) string {
	names := [...]string{
		Plain: "plain", Nonterminal: "nonterminal", Terminal: "terminal",
		Empty: "empty", Error: "error", Muted: "muted",
	}
	return names[min(r, Muted)]
}

// Truncated returns the first of the lines, and … after them.
func Truncated(lines []Text, most int) []Text {
	return append(lines[:most-1], append(slices.Clip(lines[most-1]), Span{Text: " …", Role: Muted}))
}

// TextOf returns the text of a block that is no view.
func TextOf(b Block) Text {
	switch b := b.(type) {
	case Heading:
		return Text(b)
	case Paragraph:
		return Text(b)
	case Item:
		return Text(b)
	case Preformatted:
		return Plain.As(string(b))
	}
	return nil
}

// Is reports whether b is a T.
func Is[T Block](b Block) bool {
	_, ok := b.(T)
	return ok
}

// IsAt reports whether blocks has a T at i.
func IsAt[T Block](blocks []Block, i int) bool { return i >= 0 && i < len(blocks) && Is[T](blocks[i]) }

// IsRunning reports whether b is running text.
func IsRunning(b Block) bool { return Is[Paragraph](b) || Is[Item](b) }

// VisibleLines returns the visible lines of p.
func VisibleLines(p Preformatted) []string {
	lines := strings.Split(strings.TrimRight(string(p), "\r\n"), "\n")
	for i, line := range lines {
		lines[i] = Visible(strings.ReplaceAll(strings.TrimSuffix(line, "\r"), "\t", "    "))
	}
	return lines
}
