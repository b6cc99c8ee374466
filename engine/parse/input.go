package parse

import (
	"context"
	"slices"
	"sync"

	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/source"
)

// An Input is a text, or a list of terminals.
type Input struct {
	text   string
	names  []string
	listed bool
}

// Text returns the input that the grammar's lexer cuts out of text.
func Text(text string) Input { return Input{text: text} }

// Terminals returns the input of the terminals with these names. Its text is
// the names set apart by spaces.
func Terminals(names ...string) Input { return Input{names: slices.Clone(names), listed: true} }

// open returns the tokens of an input.
func (p *Parser) open(ctx context.Context, input Input) (*tokens.Source, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if input.listed {
		return tokens.FromNames(p.g, input.names)
	}
	lexer, err := p.Lexer(ctx)
	if err != nil {
		return nil, err
	}
	return tokens.FromText(ctx, p.g, lexer, input.text)
}

// startLexer builds a large lexer on another core, while the first parse builds its tables.
func (p *Parser) startLexer(ctx context.Context, input Input) (wait func()) {
	const manyRules = 16
	isFirst := !input.listed && len(p.g.Lexicon().Tokens) >= manyRules && !p.lexerStarted.Swap(true)
	if !isFirst {
		return func() {}
	}
	var building sync.WaitGroup
	building.Go(func() { _, _ = p.Lexer(ctx) }) // whoever needs it gets the error again
	return building.Wait
}

// A Token is a token of a text.
type Token struct {
	Name string // of its terminal
	Text string
	source.Position
	Offset int // of its first byte in the text
}

// Tokens cuts text into tokens. Text that is no token gives an *Error.
func (p *Parser) Tokens(ctx context.Context, text string) ([]Token, error) {
	in, err := p.open(ctx, Text(text))
	if err == nil {
		in, err = in.Listed(ctx)
	}
	if err != nil {
		return nil, err
	}
	words := p.newWording(in)
	list := make([]Token, in.Last())
	for i, t := range in.List[:in.Last()] {
		if t.Symbol == lex.Unknown {
			return nil, words.errorAt(i, nil)
		}
		list[i] = Token{p.g.Name(t.Symbol), in.TextOf(t), words.index.Position(int(t.Start)), int(t.Start)}
	}
	return list, nil
}
