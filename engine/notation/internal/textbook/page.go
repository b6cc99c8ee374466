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

// dropTitle erases the lines of prose above the first rule with a real arrow. A
// line that could be a rule without its arrow stays, and is an error.
func (p *page) dropTitle() {
	var title [][]token
	for line := range p.lines() {
		hasArrow := slices.ContainsFunc(line, isStrong)
		switch {
		case hasArrow && beginsRule(line[labelSize(line, false):], true):
			for _, prose := range title {
				p.findStart(prose, "")
				p.erase(prose[0].from, prose[len(prose)-1].to)
				p.Notef(prose[0].from, "this line is read as a heading and left out; begin it with # to say so")
			}
			return
		case hasArrow, hasBar(line), line[0].kind == arrow:
			return
		case !beginsRule(line, false) && p.isTitle(line):
			title = append(title, line)
		}
	}
}

// isTitle reports whether a line is prose: it begins with a word, and has a colon or names no nonterminal.
func (p *page) isTitle(line []token) bool {
	if line[0].kind != word || line[0].indent > p.tokens[0].indent || isShort(line[0].text) || p.hasRule(line[0].text) {
		return false
	}
	hasColon := slices.ContainsFunc(line, func(t token) bool { return t.kind == arrow && t.text == ":" })
	isSymbol := func(t token) bool { return t.kind >= quoted || t.text == "\uFFFD" || p.hasRule(t.text) }
	return hasColon || !slices.ContainsFunc(line, isSymbol)
}

// dropInnerNumbers erases the numbers of productions that have run into one
// line, as in 2 | a 3 | b 4 | c. They count on from the number that begins the line.
func (p *page) dropInnerNumbers() {
	var inner []token // of the line above
	next := 0         // the number that follows them
	flush := func() {
		for i := range inner {
			p.drop(inner[i:i+1], "the number of its rule")
		}
	}
	for line := range p.lines() {
		label := labelSize(line, true)
		number := countOf(line[0].text)
		if label == 0 || number == next {
			flush()
		}
		inner, next = nil, number+1
		for i := label + 1; label > 0 && number > 0 && i+1 < len(line); i++ {
			isNext := line[i].kind == word && isNumber(line[i].text) && countOf(line[i].text) == next
			if isNext && line[i].spaced && line[i+1].kind == bar && !opensAlternative(line[i-1]) {
				inner = append(inner, line[i])
				next++
			}
		}
	}
	flush()
}
