// Package grammar holds context-free grammars: symbols as small integers,
// productions, precedence, token rules and source positions. It is meant for outside programs.
//
// A Grammar never changes and is safe to share between goroutines. The slices,
// maps and pointers that its methods return belong to it and must not be
// modified. [Grammar.Spec] gives a copy to change.
package grammar

import (
	"cmp"
	"iter"
	"strings"

	"lookahead/engine/internal/doubt"
	"lookahead/engine/source"
)

// A Symbol is a terminal or nonterminal of one grammar. The terminals come
// first, in order of appearance; then the end of input; then the nonterminals,
// in the order of their first productions.
type Symbol int32

// The names that no symbol of the user's can have.
const (
	EndName = "$"
	Epsilon = "ε"
)

// A Production is one alternative of a nonterminal. Go code refers to it by
// its index, from 0; its number, as users see it, is one more.
type Production struct {
	Head       Symbol
	Body       []Symbol
	Pos        source.Position
	Prec       string // the spelling that its %prec names, or ""
	RightAssoc bool   // see Grammar.IsOperatorRule
}

// A Grammar is a context-free grammar with the token rules of its terminals.
type Grammar struct {
	names         []string
	spellings     []string // of the terminals before end
	byName        map[string]Symbol
	bySpelling    map[string]Symbol
	start, end    Symbol
	usesEnd       bool
	productions   []Production
	alternatives  [][]int // by symbol
	helpers       map[Symbol]Helper
	kinds         []helperKind // by symbol
	lexicon       Lexicon
	levels        []Level
	levelOf       map[string]int // by spelling, counted from 1
	expect        *Expectation
	operatorRules map[Symbol]bool
	yacc          map[string]string
	notes         []source.Note
	doubts        []doubt.Reading[*Grammar]
	hints         []string
	origin        *Origin
}

// Start returns the start symbol.
func (g *Grammar) Start() Symbol { return g.start }

// End returns the end of input, $, which is the last terminal.
//
// A body may hold it. It then matches at the end of the input, and only once:
// the sentences are the w for which the start symbol derives w or w $.
func (g *Grammar) End() Symbol { return g.end }

// UsesEnd reports whether some body holds the end of input.
func (g *Grammar) UsesEnd() bool { return g.usesEnd }

// NumSymbols returns the number of symbols, End included.
func (g *Grammar) NumSymbols() int { return len(g.names) }

// IsTerminal reports whether s is a terminal or End.
func (g *Grammar) IsTerminal(s Symbol) bool { return s <= g.end }

// Terminals yields the terminals, without End.
func (g *Grammar) Terminals() iter.Seq[Symbol] { return span(0, g.end) }

// Nonterminals yields the nonterminals.
func (g *Grammar) Nonterminals() iter.Seq[Symbol] { return span(g.end+1, Symbol(len(g.names))) }

func span(from, to Symbol) iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for s := from; s < to && yield(s); s++ {
		}
	}
}

// Name returns the name of s. A terminal's name is its spelling, in single
// quotes if that would be the name of a nonterminal, $ or ε.
func (g *Grammar) Name(s Symbol) string { return g.names[s] }

// Names returns the names of the symbols.
func (g *Grammar) Names(symbols []Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.names[s]
	}
	return names
}

// Spelling returns the name of s without the quotes that Name may add.
func (g *Grammar) Spelling(s Symbol) string {
	if s < g.end {
		return g.spellings[s]
	}
	return g.names[s]
}

// Terminal returns the terminal with the given spelling.
func (g *Grammar) Terminal(spelling string) (Symbol, bool) {
	s, ok := g.bySpelling[spelling]
	return s, ok
}

// Has reports whether some symbol has the given name or spelling.
func (g *Grammar) Has(name string) bool {
	_, named := g.byName[name]
	_, spelled := g.bySpelling[name]
	return named || spelled
}

// Lookup returns the symbol with the given name. Any terminal also answers to
// its spelling in single quotes. The error is an *UnknownSymbolError.
func (g *Grammar) Lookup(name string) (Symbol, error) {
	if s, ok := g.byName[name]; ok {
		return s, nil
	}
	if inner, ok := unquote(name); ok {
		if s, ok := g.bySpelling[inner]; ok {
			return s, nil
		}
	}
	return 0, &UnknownSymbolError{Name: name, Nearest: source.Nearest(name, g.names)}
}

// An UnknownSymbolError says that a grammar has no symbol of some name.
type UnknownSymbolError struct {
	Name    string
	Nearest string // a name that it has and that is close, or ""
}

func (e *UnknownSymbolError) Error() string {
	text := "the grammar has no symbol " + source.Printable(e.Name)
	if e.Nearest != "" {
		text += "; did you mean " + source.Printable(e.Nearest) + "?"
	}
	return text
}

// Productions returns all productions, in source order. They must not be modified.
func (g *Grammar) Productions() []Production { return g.productions }

// Alternatives returns the indexes of the productions of s. Every nonterminal
// has at least one. The slice must not be modified.
func (g *Grammar) Alternatives(s Symbol) []int { return g.alternatives[s] }

// IsHelper reports whether s stands for an EBNF operator or an action. Trees hide helpers.
func (g *Grammar) IsHelper(s Symbol) bool { return g.kinds[s] != noHelper }

// IsAction reports whether s stands for an action in the middle of a yacc
// body. That is a helper that derives only ε, and whose text is in braces.
func (g *Grammar) IsAction(s Symbol) bool { return g.kinds[s] == action }

// IsClass reports whether s stands for a class of terminals, such as [a-z]. It is plumbing for package view.
func (g *Grammar) IsClass(s Symbol) bool { return g.kinds[s] == class }

// IsBraces reports whether s stands for a repetition that is written as { x }. It is plumbing for package view.
func (g *Grammar) IsBraces(s Symbol) bool { return g.kinds[s] == braces }

// Helper returns what the helper s stands for.
func (g *Grammar) Helper(s Symbol) (Helper, bool) {
	h, ok := g.helpers[s]
	return h, ok
}

// Owner returns the name of s or, for a helper, that of the user's rule that it is in.
func (g *Grammar) Owner(s Symbol) string { return cmp.Or(g.helpers[s].Owner, g.names[s]) }

// Lexicon returns the rules by which text is cut into terminals. They must not be modified.
func (g *Grammar) Lexicon() Lexicon { return g.lexicon }

// Notes returns the guesses and omissions of the reader that made g. They must not be modified.
func (g *Grammar) Notes() []source.Note { return g.notes }

// Doubts returns the other likely readings of the text that g was read from. It is plumbing for package view.
func (g *Grammar) Doubts() []doubt.Reading[*Grammar] { return g.doubts }

// Hints returns remarks to add to the first error of a rejected input, such as that the reader left code out.
// A transformed grammar has those of its original. They must not be modified.
func (g *Grammar) Hints() []string { return g.Original().hints }

// Text returns the symbols set apart by spaces, or ε if there are none. A
// helper shows as the EBNF that it stands for. It is for messages; package
// notation writes text that reads back.
func (g *Grammar) Text(symbols ...Symbol) string {
	if len(symbols) == 0 {
		return Epsilon
	}
	names := g.Names(symbols)
	for i, s := range symbols {
		if g.IsHelper(s) {
			names[i] = cmp.Or(g.helpers[s].Text, names[i])
		}
	}
	return source.Printable(strings.Join(names, " "))
}

// Subject returns Text(a), and for a helper also the user's rule that it is in.
func (g *Grammar) Subject(a Symbol) string {
	if h := g.helpers[a]; h.Owner != "" {
		return g.Text(a) + " in " + source.Printable(h.Owner)
	}
	return g.Text(a)
}

// ProductionText returns the production with index p as "A → α", for messages.
func (g *Grammar) ProductionText(p int) string {
	return g.Text(g.productions[p].Head) + " → " + g.Text(g.productions[p].Body...)
}
