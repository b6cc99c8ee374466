package textbook

import (
	"iter"
	"slices"
	"strings"
)

// A page is a scanned text from which what is no part of any rule is being
// erased. Every byte keeps its offset, so that positions stay those of the
// user's text.
type page struct {
	*reader
	text   string
	tokens []token
	edited []byte          // nil until something is erased
	names  map[string]bool // what stands before an arrow; nil until needed
}

// edit applies a step to the text of s, and scans it again if it has changed.
func (r *reader) edit(s *scanner, step func(*page)) *scanner {
	p := &page{reader: r, text: s.text, tokens: s.tokens}
	if step(p); p.edited == nil {
		return s
	}
	return scan(string(p.edited), s.dialect)
}

func (p *page) erase(from, to int) {
	if p.edited == nil {
		p.edited = []byte(p.text)
	}
	for i := from; i < to; i++ {
		p.edited[i] = ' '
	}
}

// breakLine puts a line break in the place of text[from:to].
func (p *page) breakLine(from, to int) {
	p.erase(from, to)
	p.edited[to-1] = '\n'
}

// lines yields the tokens of each line.
func (p *page) lines() iter.Seq[[]token] {
	return func(yield func([]token) bool) {
		for rest := p.tokens; len(rest) > 0; {
			n := lineSize(rest)
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// gap returns the white space before line[i] if it is wide, and otherwise "".
func gap(text string, line []token, i int) string {
	space := spaceBetween(text, line[i-1].to, line[i].from)
	if space == " " || !isWideGap(space) || strings.TrimFunc(space, isBlank) != "" {
		return ""
	}
	return space
}

// span returns the text of tokens that follow each other.
func (p *page) span(tokens []token) string {
	return p.text[tokens[0].from:tokens[len(tokens)-1].to]
}

// hasRule reports whether name seems to head a rule.
func (p *page) hasRule(name string) bool {
	if p.names == nil {
		p.names = make(map[string]bool)
		for i := 1; i < len(p.tokens); i++ {
			if t := p.tokens[i]; isStrong(t) || t.kind == arrow && (p.tokens[i-1].first || t.first) {
				p.names[p.tokens[i-1].text] = true
			}
		}
	}
	return p.names[name]
}

// isStrong reports whether t is an arrow that is seldom anything else.
func isStrong(t token) bool { return t.kind == arrow && !isWeak(t) }

// opensAlternative reports whether an alternative begins after t.
func opensAlternative(t token) bool { return t.kind == arrow || t.kind == bar }

func hasBar(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.kind == bar })
}

// opensRule reports whether tokens begin with one name and the given arrow.
func opensRule(tokens []token, arrow token) bool {
	return len(tokens) > 1 && isName(tokens[:1]) && isStrong(tokens[1]) && tokens[1].text == arrow.text
}

// splitColumns gives a line to each of the rules that stand side by side.
func (p *page) splitColumns() {
	split := false
	for line := range p.lines() {
		at := slices.IndexFunc(line, isStrong)
		if split && (at == 0 || hasBar(line[:min(2, len(line))])) {
			p.Errorf(line[0].from, "the line above has several rules, so it is not clear which one this line continues; give each rule a line of its own")
		}
		split = false
		for i := at + 2; at > 0 && i+1 < len(line); i++ {
			space := gap(p.text, line, i)
			if space == "" || opensAlternative(line[i-1]) || line[i-1].is(",;.") {
				continue
			}
			head := i + labelSize(line[i:min(len(line), i+maxLabel)], false)
			// Where all symbols are set as wide, as in T  ->  a  T  ->  T, a gap means nothing.
			if opensRule(line[head:], line[at]) && space != gap(p.text, line, head+1) {
				p.NoteOncef(line[i].from, "the rules that stand side by side are read line by line, from left to right; give each a line of its own, or quote the arrow if it is a terminal")
				p.breakLine(line[i].from-len(space), line[i].from)
				split, i = true, head+1
			}
		}
	}
}

// maxLabel is more than the tokens of a label, a head and an arrow.
const maxLabel = 10
