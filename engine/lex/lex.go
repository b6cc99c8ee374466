// Package lex cuts text into the terminals of a grammar. It is meant for outside
// programs, though most need only package parse.
//
// A terminal is matched by its spelling, by a pattern (a regular expression), or
// by a hook (a function that scans it, which the manual calls a scanner).
//
// The longest match wins. At equal length a spelling beats a pattern, and an
// earlier pattern a later one. Hooks are asked in order, and the first that
// finds a token beats every pattern; it yields only to a spelling that is at
// least as long.
//
// Non-greedy operators work as in ANTLR. A path through a pattern that has met
// one ends as soon as a preferred path matches: one that leaves that operator
// sooner, or takes an earlier alternative. So /\*.*?\*/ stops at the first
// close. Other paths go on, and the longest of all matches wins.
//
// Only the rules of the current mode take part, and spellings belong to the
// default mode. A rule's commands change the stack of modes, or carry its text
// into the next token. Patterns can call fragments, which nest to any depth.
//
// Two hooks are built in: long_bracket scans Lua's long strings and comments,
// and first_line takes the first line of the text, as for #!/bin/sh.
//
// Apart from what hooks do, time is linear in the length of the text.
//
// In the source, match.go has the rule of the longest match, and table.go a
// faster version. The automata come from package internal/dfa.
package lex

import (
	"context"
	"strings"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/made"
)

// A Token is a terminal and the bytes of the text that it covers.
type Token struct {
	Symbol     grammar.Symbol
	Start, End int32
}

// Unknown is the symbol of text that is no token. One such Token covers one
// mistake, which Lexer.Problem describes.
const Unknown grammar.Symbol = -1

// A Lexer holds the compiled token rules of a grammar. It is safe to share
// between goroutines, if the grammar's hooks are.
type Lexer struct {
	g       *grammar.Grammar
	rules   *dfa.Rules
	table   *table
	words   bool // whether some token is a word of several characters
	samples func() samples
}

// CheckRule says why rule cannot be used, if it cannot. The scanners are the
// hooks that it may name, beside the built-in ones. The fragments and modes
// that it names are checked only by New.
func CheckRule(rule grammar.TokenRule, scanners map[string]grammar.Scanner) error {
	return dfa.CheckRule(rule, scanners)
}

// New compiles the token rules of g, within limit.States. Bad rules give a source.Errors.
func New(ctx context.Context, g *grammar.Grammar) (*Lexer, error) {
	if err := made.Grammar(g); err != nil {
		return nil, err
	}
	rules, err := dfa.Compile(ctx, g)
	if err != nil {
		return nil, err
	}
	l := &Lexer{g: g, rules: rules, table: newTable(rules), words: hasWords(rules)}
	l.samples = sync.OnceValue(l.findSamples)
	return l, nil
}

// A Stream is the tokens of one text that have not been read yet.
type Stream struct {
	ctx   context.Context
	lexer *Lexer
	text  string
	pos   int
	done  bool
	// furthest is the offset up to which match has run the patterns.
	// The table has no memo, so it stays linear only from there on.
	furthest int
	patterns memo
	hooks    []dfa.Hook
	triggers []memo // by hook; made on first use
	modes    modes
	// Hooks may remember what they have seen, so none is asked twice at one place.
	peeked   map[int]match // what peek has found further on
	mistakes []mistake     // in order
}

// A mistake is text that was no token. It starts later than its Token if the command more has put other text before it.
type mistake struct {
	start, end, mode int
	err              error // nil if no rule matched
}

// Scan returns the tokens of text, which must be shorter than 2 GB.
func (l *Lexer) Scan(text string) Stream { return l.ScanContext(context.Background(), text) }

// ScanContext is Scan for a text in which one token may take long, as a deeply nested one does.
// Once ctx is done, the stream may end early, with an Unknown token for the rest of the text.
// So look at ctx.Err before you report such a token.
func (l *Lexer) ScanContext(ctx context.Context, text string) Stream {
	if l.rules == nil {
		return Stream{}
	}
	s := Stream{ctx: ctx, lexer: l, text: text, hooks: l.rules.Hooks}
	if l.rules.SkipBOM && strings.HasPrefix(text, dfa.BOM) {
		s.pos = len(dfa.BOM)
	}
	return s
}

// Read fills buf with the next tokens and returns their number, which is less
// than len(buf) only at the end. The last token is the grammar's End: empty
// and at the end of the text, or the final $ if the grammar and the text both
// write one. After it Read returns 0.
func (s *Stream) Read(buf []Token) int {
	if s.lexer == nil {
		return 0
	}
	n := 0
	for n < len(buf) && !s.done {
		if s.pos >= s.furthest {
			n, s.pos = s.lexer.table.run(s.text, s.pos, s.modes.current, buf, n)
			if n == len(buf) {
				break
			}
		}
		if t := s.next(); t.Symbol != dfa.Skip {
			buf[n] = t
			n++
		}
	}
	return n
}

// next cuts one token or one stretch of skipped text. It handles every case, and Read calls it when the table gives up.
func (s *Stream) next() Token {
	start, hidden := s.pos, false
	outcome := dfa.Outcome{Symbol: dfa.More}
	for outcome.Symbol == dfa.More {
		outcome = s.piece(s.pos > start)
		hidden = hidden || outcome.Commands != nil && outcome.Commands.Hidden
	}
	s.done = outcome.Symbol == s.lexer.g.End()
	if hidden && !s.done && outcome.Symbol != Unknown {
		outcome.Symbol = dfa.Skip
	}
	return Token{outcome.Symbol, int32(start), int32(s.pos)}
}

// piece cuts what one rule matches and runs its commands, or else cuts one
// mistake. The piece continues a token if the one before it had the command more.
func (s *Stream) piece(continues bool) dfa.Outcome {
	start, end := s.pos, dfa.Outcome{Symbol: s.lexer.g.End()}
	// As in ANTLR, the end of the text is there to be matched only within a token, or in an empty text.
	if start == len(s.text) && !continues && (start > 0 || s.modes.emptyMatches > 0) {
		return end
	}
	s.patterns.forget(start)
	for i := range s.triggers {
		s.triggers[i].forget(start)
	}
	m, isKnown := s.peeked[start]
	if !isKnown {
		s.peeked, m = nil, s.match(start)
	}
	if m.Symbol != Unknown && m.end == start {
		s.modes.countEmptyMatch(start, m.Commands)
		if s.modes.emptyMatches > emptyMatchesPerMode*len(s.lexer.rules.Modes) {
			m = noMatch(start)
		}
	}
	if m.Commands != nil {
		s.peeked = nil // that was for the present mode
		m.err = s.modes.apply(m.Commands.Switches)
	}
	switch {
	case m.Symbol != Unknown && m.err == nil:
		s.pos = m.end
		return m.Outcome
	case start == len(s.text):
		return end
	case m.err != nil && m.end > start:
		s.pos = m.end
	case s.isFinalDollar(start):
		s.pos++
		return end
	default:
		s.pos = s.mistakeEnd(start)
	}
	s.mistakes = append(s.mistakes, mistake{start, s.pos, s.modes.current, m.err})
	return dfa.Outcome{Symbol: Unknown}
}

// peek is match for a place after a mistake, which the stream has yet to get to.
func (s *Stream) peek(pos int) match {
	if _, isKnown := s.peeked[pos]; !isKnown {
		if s.peeked == nil {
			s.peeked = make(map[int]match)
		}
		s.peeked[pos] = s.match(pos)
	}
	return s.peeked[pos]
}

// isFinalDollar reports whether a $ that stands for the end of input is at start.
func (s *Stream) isFinalDollar(start int) bool {
	if !s.lexer.rules.Dollar || s.text[start] != '$' {
		return false
	}
	for pos := start + 1; pos < len(s.text); {
		m := s.peek(pos)
		if m.Symbol != dfa.Skip || m.end == pos {
			return false
		}
		pos = m.end
	}
	return true
}
