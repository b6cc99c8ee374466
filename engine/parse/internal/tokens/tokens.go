// Package tokens is where every parser gets its tokens, from a text or from a list of terminals.
package tokens

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/message"
	"lookahead/engine/lex"
	"lookahead/engine/source"
)

// A Source is the tokens of one input. It does not change, so a result can share it between goroutines.
//
// A scanner may remember what it has seen. So a text that has scanners is lexed once, at the start,
// and all parsers read that list. Any other text always gives the same tokens. There the speed-ups
// save the memory of a list: they take the tokens straight from the lexer, by Batches or ReadInto.
type Source struct {
	Grammar *grammar.Grammar
	Text    string
	// List ends with End. It is nil if the text has not been lexed; see Listed.
	List []lex.Token

	lexer  *lex.Lexer  // nil for a list of terminals
	stream *lex.Stream // the one that gave List, and that knows its mistakes
}

// batch is the number of tokens read at a time.
const batch = 256

// FromText returns the tokens that g's lexer cuts out of a text.
func FromText(ctx context.Context, g *grammar.Grammar, lexer *lex.Lexer, text string) (*Source, error) {
	if len(text) >= math.MaxInt32 {
		return nil, errTooLong
	}
	in := &Source{Grammar: g, Text: text, lexer: lexer}
	if len(g.Lexicon().Scanners) > 0 {
		return in.Listed(ctx)
	}
	return in, nil
}

var errTooLong = errors.New("the input is longer than 2 GB")

// FromNames returns a token for each name of a terminal, and End. The names may include that End.
// The text is the names set apart by spaces.
func FromNames(g *grammar.Grammar, names []string) (*Source, error) {
	in, at := &Source{Grammar: g, Text: strings.Join(names, " ")}, int32(0)
	if len(in.Text) >= math.MaxInt32 {
		return nil, errTooLong
	}
	for i, name := range names {
		t := lex.Token{Symbol: terminalNamed(g, name), Start: at, End: at + int32(len(name))}
		in.List, at = append(in.List, t), t.End+1
		if t.Symbol == lex.Unknown && name == grammar.EndName && i == len(names)-1 {
			in.List[i].Symbol = g.End()
			return in, nil
		}
	}
	end := int32(len(in.Text))
	in.List = append(in.List, lex.Token{Symbol: g.End(), Start: end, End: end})
	return in, nil
}

// terminalNamed returns the terminal with a spelling or a quoted name, or lex.Unknown.
func terminalNamed(g *grammar.Grammar, name string) grammar.Symbol {
	if t, ok := g.Terminal(name); ok {
		return t
	}
	if strings.HasPrefix(name, "'") { // Lookup looks for a near name when it fails, which is slow
		if s, err := g.Lookup(name); err == nil && s < g.End() {
			return s
		}
	}
	return lex.Unknown
}

// IsText reports whether the tokens come from a lexer.
func (in *Source) IsText() bool { return in.lexer != nil }

// Listed returns the source with its List.
func (in *Source) Listed(ctx context.Context) (_ *Source, err error) {
	if in.List != nil {
		return in, nil
	}
	own := *in
	own.stream = new(in.lexer.ScanContext(ctx, in.Text))
	own.List, err = in.readAll(ctx, own.stream, nil)
	return &own, err
}

// At returns token i of the List. Past the end, it is End again.
func (in *Source) At(i int) lex.Token { return in.List[min(i, in.Last())] }

// Last returns the index of End in the List.
func (in *Source) Last() int { return len(in.List) - 1 }

// TextOf returns what a token covers.
func (in *Source) TextOf(t lex.Token) string { return in.Text[t.Start:t.End] }

// Problem says why the Unknown token t of the List is no terminal.
func (in *Source) Problem(t lex.Token) message.Problem {
	if in.IsText() {
		return in.stream.Diagnose(t)
	}
	names := in.Grammar.Names(slices.Collect(in.Grammar.Terminals()))
	problem := message.Problem{Text: message.Quote(in.TextOf(t)) + " is no terminal of the grammar"}
	if near := source.Nearest(in.TextOf(t), names); near != "" {
		problem.Text += "; did you mean " + message.Quote(near) + "?"
		problem.Suggests = true
	}
	return problem
}

// ReadInto returns all tokens, in the given array if that has room.
func (in *Source) ReadInto(ctx context.Context, space []lex.Token) ([]lex.Token, error) {
	if in.List != nil {
		return append(space[:0], in.List...), nil
	}
	stream := in.lexer.ScanContext(ctx, in.Text)
	return in.readAll(ctx, &stream, space[:0])
}

func (in *Source) readAll(ctx context.Context, stream *lex.Stream, list []lex.Token) ([]lex.Token, error) {
	for n := batch; n == batch && ctx.Err() == nil; {
		if cap(list)-len(list) < batch {
			list = slices.Grow(list, batch+in.tokensLeft(list))
		}
		n = stream.Read(list[len(list) : len(list)+batch])
		list = list[:len(list)+n]
	}
	return list, ctx.Err()
}

// tokensLeft guesses how many tokens follow those read, from how dense they are.
// The guess is an eighth too high. It is capped, so that a dense beginning cannot waste much memory.
func (in *Source) tokensLeft(read []lex.Token) int {
	if len(read) == 0 {
		return 0
	}
	tokens, bytesRead := int64(len(read)), int64(read[len(read)-1].End)
	bytesLeft := int64(len(in.Text)) - bytesRead
	guess := bytesLeft * tokens / max(bytesRead, 1)
	return int(min(guess*9/8, 64*tokens))
}

// Batches hands out the tokens of a source a few hundred at a time.
type Batches struct {
	stream lex.Stream
	list   []lex.Token
	buffer [batch]lex.Token
	end    lex.Token // the last token so far
	isDone bool
}

// Open starts at the first token.
func (b *Batches) Open(ctx context.Context, in *Source) {
	b.list = in.List
	if b.list == nil {
		b.stream = in.lexer.ScanContext(ctx, in.Text)
	}
}

// Next returns the next tokens, or none. End comes twice, since a body may read it once.
func (b *Batches) Next() []lex.Token {
	n := copy(b.buffer[:], b.list)
	b.list = b.list[n:]
	n += b.stream.Read(b.buffer[n:])
	switch {
	case n > 0:
		b.end = b.buffer[n-1]
	case !b.isDone:
		b.buffer[0], n, b.isDone = b.end, 1, true
	}
	return b.buffer[:n]
}

// A Map takes the terminals of one grammar to those of another, or to lex.Unknown. A nil Map changes nothing.
type Map []grammar.Symbol

// NewMap pairs the terminals that are spelled alike.
func NewMap(from, to *grammar.Grammar) Map {
	if from == to {
		return nil
	}
	var m Map
	for t := range from.Terminals() {
		other, ok := to.Terminal(from.Spelling(t))
		if !ok {
			other = lex.Unknown
		}
		m = append(m, other)
	}
	return append(m, to.End())
}

// Of returns the terminal for t.
func (m Map) Of(t grammar.Symbol) grammar.Symbol {
	if m == nil || t == lex.Unknown {
		return t
	}
	return m[t]
}
