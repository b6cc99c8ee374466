package lex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/message"
	"lookahead/engine/source"
)

func isWordChar(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func isQuote(c byte) bool { return c == '"' || c == '\'' || c == '`' }

// hasWords reports whether the input is likely to be written in words. In a
// grammar over a and b it is not, and the mistake in abxab is just the x.
func hasWords(r *dfa.Rules) bool {
	for _, outcome := range r.Outcomes {
		if outcome.Symbol != dfa.Skip {
			return true
		}
	}
	return slices.ContainsFunc(r.Spellings, func(s dfa.Spelling) bool {
		first, size := utf8.DecodeRuneInString(s.Text)
		second, _ := utf8.DecodeRuneInString(s.Text[size:])
		return isWordChar(first) && isWordChar(second) && !unicode.IsMark(second)
	})
}

// attempt runs the patterns of the current mode from start as far as they go.
func (s *Stream) attempt(start int) (state *dfa.State, reach int) {
	machine := s.lexer.rules.Patterns
	state, reach = machine.Start(s.modes.current), start
	for read := 1; reach < len(s.text); read++ {
		if read%memoSpacing == 0 && s.ctx.Err() != nil {
			return state, len(s.text)
		}
		r, size := dfa.Decode(s.text[reach:])
		next := machine.Step(state, r)
		if next == dfa.Dead {
			break
		}
		state, reach = next, reach+size
	}
	return state, reach
}

// mistakeEnd returns where the mistake ends that begins at start, where no
// token does: a broken token, or a run of unknown characters and words.
func (s *Stream) mistakeEnd(start int) int {
	l, text := s.lexer, s.text
	_, pos := s.attempt(start)
	if pos > start && isQuote(text[start]) {
		return quoteEnd(text, start, pos)
	}
	if r, _ := utf8.DecodeLastRuneInString(text[start:pos]); isWordChar(r) {
		pos = wordEnd(text, pos)
	}
	for pos < len(text) && (pos == start || !s.mayBegin(pos)) {
		r, size := dfa.Decode(text[pos:])
		pos += size
		// A letter in a legacy encoding spoils the word that it stands in.
		if l.words && (isWordChar(r) || r > unicode.MaxRune) {
			pos = wordEnd(text, pos)
		}
	}
	return pos
}

// mayBegin reports whether a token begins at pos, even a broken one.
func (s *Stream) mayBegin(pos int) bool {
	machine := s.lexer.rules.Patterns
	if r, _ := dfa.Decode(s.text[pos:]); machine.Step(machine.Start(s.modes.current), r) != dfa.Dead {
		return true
	}
	return s.peek(pos).end > pos || s.isFinalDollar(pos)
}

func wordEnd(text string, pos int) int {
	return len(text) - len(strings.TrimLeftFunc(text[pos:], isWordChar))
}

// quoteEnd returns the end of the string that opens at start and goes wrong at
// bad: after the next closing quote on that line, or else at the line's end.
func quoteEnd(text string, start, bad int) int {
	escaped := false
	for pos := start + 1; pos < len(text); pos++ {
		c := text[pos]
		if pos >= bad && (c == '\n' || c == '\r') {
			return pos
		}
		if pos >= bad && c == text[start] && !escaped {
			return pos + 1
		}
		escaped = c == '\\' && !escaped
	}
	return len(text)
}

// Problem says what is wrong with the Unknown token t of text. Where tokens
// depend on what came before, as with modes, it scans the text up to t.
func (l *Lexer) Problem(text string, t Token) string {
	s := l.Scan(text)
	return s.Problem(t)
}

// Problem is Lexer.Problem for many tokens of one text, which it scans only once.
// If Read has not got as far as t, the stream is then of no use for Read.
func (s *Stream) Problem(t Token) string { return s.Diagnose(t).Text }

// Diagnose is Problem, and also tells whether the text suggests a correction.
// It is plumbing for package parse, and is not meant for outside programs.
func (s *Stream) Diagnose(t Token) message.Problem {
	l, start, end := s.lexer, int(t.Start), int(t.End)
	if start < 0 || start >= end || end > len(s.text) {
		return message.Problem{Text: "unknown token"}
	}
	isLocal := !l.rules.HasCommands && !l.rules.HasCalls // no token depends on what came before
	for !isLocal && s.pos < end && !s.done {
		s.next()
	}
	view := l.ScanContext(s.ctx, s.text)
	i, isFound := slices.BinarySearchFunc(s.mistakes, end, func(m mistake, end int) int { return m.end - end })
	switch {
	case isFound && s.mistakes[i].start >= start:
		view.modes.current = s.mistakes[i].mode
		problem := view.describe(s.mistakes[i])
		if view.modes.current != 0 {
			problem.Text = "in the lexer mode " + l.rules.Modes[view.modes.current] + ", " + problem.Text
		}
		return problem
	case isLocal:
		return view.describe(mistake{start: start, end: end, err: view.askHooks(start).err})
	}
	return message.Problem{Text: "unknown token"}
}

// describe words a mistake.
func (s *Stream) describe(m mistake) message.Problem {
	l, text, start, end := s.lexer, s.text, m.start, m.end
	if m.err != nil {
		return message.Problem{Text: m.err.Error()}
	}
	if state, reach := s.attempt(start); reach > start {
		return message.Problem{Text: l.brokenToken(text, start, end, reach, state)}
	}
	for pos := start; pos < end; {
		r, size := dfa.Decode(text[pos:])
		if r > unicode.MaxRune {
			return message.Problem{Text: notUTF8(text[pos])}
		}
		pos += size
	}
	wrong := text[start:end]
	if l.words && wordEnd(wrong, 0) == len(wrong) {
		// The word may have begun with a token, as idx does with id.
		from := max(start-utf8.UTFMax*message.LongestQuote, 0)
		word := text[from+len(strings.TrimRightFunc(text[from:start], isWordChar)) : end]
		if utf8.RuneCountInString(word) > 1 {
			return s.unknownWord(word)
		}
	}
	hint := s.whiteSpaceHint(wrong)
	if r, size := utf8.DecodeRuneInString(wrong); size == len(wrong) {
		return message.Problem{Text: "unknown character " + character(r) + hint}
	}
	return message.Problem{Text: "unknown characters " + message.Quote(wrong) + hint}
}

// whiteSpaceHint explains unknown white space. In the default mode, only a %skip rule can leave that unknown.
func (s *Stream) whiteSpaceHint(wrong string) string {
	if s.modes.current != 0 || !strings.ContainsAny(wrong, " \t\r\n") || s.lexer.skipsNothing() {
		return ""
	}
	return ` (%skip turns off the skipping of white space; add %skip /\s+/ to keep it)`
}

func (s *Stream) unknownWord(word string) message.Problem {
	l, problem := s.lexer, message.Problem{Text: "unknown word " + message.Quote(word)}
	if s.modes.current != 0 || len(word) > message.LongestQuote*utf8.UTFMax {
		return problem
	}
	switch t, ok := l.g.Terminal(word); {
	case ok && t == errortoken.Of(l.g):
		problem.Text += "; yacc's token error matches no text"
		return problem
	case ok && !l.isSpelled(t):
		problem.Text += "; the terminal " + l.g.Text(t) + " is matched by its pattern, not by its name"
		return problem
	}
	// Recovery asks once for each mistake, so the search must stay short.
	const mostCandidates = 2000
	var names []string
	for _, spelling := range l.rules.Spellings[:min(len(l.rules.Spellings), mostCandidates)] {
		if r, _ := utf8.DecodeRuneInString(spelling.Text); isWordChar(r) {
			names = append(names, spelling.Text)
		}
	}
	suggestion := source.Suggest(word, names)
	return message.Problem{Text: problem.Text + suggestion, Suggests: suggestion != ""}
}

// brokenToken describes text[start:end], in which the patterns got as far as reach.
func (l *Lexer) brokenToken(text string, start, end, reach int, state *dfa.State) string {
	name := l.nearestToken(state)
	atLineEnd := reach == len(text) || text[reach] == '\n' || text[reach] == '\r'
	first, _ := utf8.DecodeRuneInString(text[start:])
	switch {
	case atLineEnd && (isQuote(text[start]) || !isWordChar(first) && reach-start > 2):
		if reach < len(text) {
			return "this " + name + " is not closed before the end of the line"
		}
		return "this " + name + " is never closed"
	case atLineEnd:
		return message.Quote(text[start:end]) + " is an unfinished " + name
	}
	r, _ := dfa.Decode(text[reach:])
	switch {
	case r > unicode.MaxRune:
		return notUTF8(text[reach])
	case isQuote(text[start]) && text[reach-1] == '\\':
		return "this " + name + " cannot have the escape " + message.Quote(`\`+string(r))
	case isQuote(text[start]):
		return "this " + name + " cannot have the character " + character(r) +
			" after " + message.Quote(tail(text[start:reach]))
	}
	return message.Quote(text[start:reach]) + " is an unfinished " + name +
		", which cannot go on with " + character(r)
}

// nearestToken names the token that the fewest characters would complete from state.
func (l *Lexer) nearestToken(state *dfa.State) string {
	const mostStates = 500 // patterns with calls have infinitely many
	m := l.rules.Patterns
	var chars []rune // one of each class
	for run, class := range m.Runs() {
		if class == len(chars) {
			chars = append(chars, run.Lo)
		}
	}
	seen := map[string]bool{dfa.Dead.Key(): true, state.Key(): true}
	for queue := []*dfa.State{state}; len(queue) > 0; queue = queue[1:] {
		if p := queue[0].Accept(); p >= 0 {
			return l.noun(l.rules.Outcomes[p].Symbol)
		}
		for _, c := range chars {
			if len(seen) == mostStates {
				break
			}
			if next := m.Step(queue[0], c); !seen[next.Key()] {
				seen[next.Key()] = true
				queue = append(queue, next)
			}
		}
	}
	return "token"
}

func (l *Lexer) noun(symbol grammar.Symbol) string {
	switch symbol {
	case dfa.Skip:
		return "comment"
	case dfa.More, l.g.End():
		return "token"
	}
	return l.g.Text(symbol)
}

func notUTF8(b byte) string {
	const advice = "the text is probably in a legacy encoding such as Windows-1252, so save it as UTF-8"
	return fmt.Sprintf("the byte 0x%02X is not UTF-8; %s", b, advice)
}

// character quotes r, with its code point if it could be taken for another.
func character(r rune) string {
	if r >= utf8.RuneSelf && unicode.IsGraphic(r) {
		return fmt.Sprintf("%s (%U)", message.Quote(string(r)), r)
	}
	return message.Quote(string(r))
}

// tail returns the last few characters of text.
func tail(text string) string {
	const longestTail = 10
	from := len(text)
	for n := 0; n < longestTail && from > 0; n++ {
		_, size := utf8.DecodeLastRuneInString(text[:from])
		from -= size
	}
	if from > 0 {
		return "…" + text[from:]
	}
	return text
}
