package engine

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/tree"
)

// A Node is a node of a tree, and stands for the tree below it. A token is a
// leaf. Any other node has a child for each symbol of the production that it used.
// Its main methods are these; "go doc lookahead/engine/tree.Node" has them all.
//
//	Name() string                 the nonterminal or the token's name; for "if" or "+", that text
//	Text() string                 the input that it covers
//	NumChildren() int
//	Child(i int) Node             counted from 0; the zero Node if there is none
//	Children() iter.Seq[Node]
//	Leaves() iter.Seq[Node]       the tokens below it
//	Walk(func(node Node, depth int) (descend bool))
//	Span() (start, end int)       the byte offsets of its text
//	Position() Position           where its text begins
//	EndPosition() Position        just after its text
//	Errorf(format, ...) error     an error of your own, with the place, the line and a caret
//	String() string               the tree on one line, such as (Sum (Sum 1) + 2)
//	IsZero() bool
//
// In the tree of a rejected input, Kind() is [tree.Missing] for a symbol that
// the input lacks, and [tree.Skipped] for text that was passed over.
type Node = tree.Node

// A Position is a place in a text, and prints as file:line:column. Its fields
// are File, Line and Column. Lines and columns count from 1, columns in characters.
type Position = source.Position

// Options steer the reading of a grammar. The main fields are these;
// "go doc lookahead/engine/notation.Options" has them all.
//
//	Strict   bool                 makes an error of every note, and of any name that could be mistyped
//	Origin   Position             where the text begins; its File shows in errors
//	Start    string               the start symbol, if that is not the first head
//	Notation notation.Notation    such as "ebnf" or "antlr"; guessed if empty
//	Scanners map[string]Scanner   hooks, by the name of the token that each finds
type Options = notation.Options

// A Scanner is a hook that finds tokens which no pattern can describe:
//
//	func(input string, start int) (end int, err error)
//
// It returns the offset at which the token ends, or start if none begins there.
// An error says that one begins there and is malformed.
type Scanner = grammar.Scanner

// An Error is a mistake at a place in a text. It has a [Position], a Message,
// and an Excerpt, which is the line with a caret under the place.
//
// errors.As finds an *Error in [GrammarErrors], in a *[SyntaxError], in
// [SyntaxErrors], and in what Node.Errorf returns. In a list it finds the first.
type Error = source.Error

// GrammarErrors is all the mistakes in the text of a grammar, as a slice of *[Error].
type GrammarErrors = source.Errors

// A SyntaxError is a place where an input leaves the language, or has text that is no token.
// It has the fields of an [Error], and these:
//
//	Offset   int        in bytes
//	Found    string     the name of the terminal there, or "$" at the end
//	Expected []string   the names of the terminals that could have come
type SyntaxError = parse.Error

// SyntaxErrors is all the mistakes in an input, which [ParseOptions].Recover asks for.
type SyntaxErrors []*SyntaxError

func (list SyntaxErrors) Error() string {
	var lines []string
	for _, e := range list.Unwrap() {
		lines = append(lines, e.Error())
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first *[SyntaxError] or *[Error].
func (list SyntaxErrors) Unwrap() []error {
	var errs []error
	for _, e := range list {
		if e != nil {
			errs = append(errs, e)
		}
	}
	return errs
}

// A Grammar is a grammar that is ready to parse. [Compile] makes one.
type Grammar struct{ parser *parse.Parser }

// Compile reads a grammar in any of the notations. Mistakes in it come as [GrammarErrors].
// What is only doubtful, such as a mistyped nonterminal, compiles with a note; see [Options].Strict.
func Compile(ctx context.Context, text string) (*Grammar, error) {
	return CompileWith(ctx, text, Options{})
}

// CompileWith is Compile with options.
func CompileWith(ctx context.Context, text string, options Options) (*Grammar, error) {
	rules, err := notation.Read(ctx, text, options)
	if err != nil {
		return nil, err
	}
	g := New(rules)
	if _, err := g.parser.Lexer(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// New returns the Grammar of rules that another package has made.
func New(rules *grammar.Grammar) *Grammar { return &Grammar{parse.New(rules)} }

// Rules returns the symbols and productions, and the reader's notes: Rules().Notes().
func (g *Grammar) Rules() *grammar.Grammar { return g.parser.Grammar() }

// Parser returns the parser behind g, which offers a choice of methods, error
// recovery, traces, and all the trees of an ambiguous input.
func (g *Grammar) Parser() *parse.Parser { return g.parser }

// Method tells before any parse how g will parse. It is "ll" if an LL(1) table
// was found for g or a rewrite of it: then no input has two trees, and time is linear.
// Otherwise it is "general". The general parser is also linear where the grammar leaves it no choice.
func (g *Grammar) Method(ctx context.Context) (parse.Method, error) { return g.parser.Method(ctx) }

// Parse returns the tree of text. If the text is rejected, it returns the
// partial tree and a *[SyntaxError]. If it has several trees, it returns one of
// them and an *[AmbiguityError], which a caller may choose to ignore.
//
// To look for a second tree can take as long again as to parse.
// [Grammar.ParseWith] and AllowAmbiguity save that time.
func (g *Grammar) Parse(ctx context.Context, text string) (Node, error) {
	return g.ParseWith(ctx, text, ParseOptions{})
}

// ParseOptions steer [Grammar.ParseWith]. With the zero value it is [Grammar.Parse].
type ParseOptions struct {
	// File names the text in errors and in the positions of nodes. No file is opened.
	File string
	// Recover goes on after a syntax error. The error is then a [SyntaxErrors], even if there is only one.
	Recover bool
	// AllowAmbiguity takes the tree that prefers earlier alternatives, and does not look for others.
	// This is the way for the grammars of ANTLR and yacc: it gives their trees.
	AllowAmbiguity bool
}

// ParseWith is [Grammar.Parse] with options.
func (g *Grammar) ParseWith(ctx context.Context, text string, options ParseOptions) (Node, error) {
	r, err := g.parser.Parse(ctx, parse.Text(text), parse.Options{File: options.File, Recover: options.Recover})
	switch {
	case err != nil:
		return Node{}, err
	case !r.OK() && options.Recover:
		return r.Tree, SyntaxErrors(r.Errors)
	case !r.OK():
		return r.Tree, r.Errors[0]
	case options.AllowAmbiguity:
		return r.Tree, nil
	}
	return r.Tree, ambiguityOf(ctx, r)
}

// Accepts reports whether text is in the language, without building a tree.
func (g *Grammar) Accepts(ctx context.Context, text string) (bool, error) {
	return g.parser.Accepts(ctx, parse.Text(text))
}

// An AmbiguityError says that a text has more than one tree. errors.As finds an *[Error] in it, with the place.
type AmbiguityError struct {
	// Node is a node of the tree whose text its nonterminal also derives in another way.
	Node Node
	// Trees is their number, or nil for infinitely many.
	Trees *big.Int
	// AtLeast says that the text has more than 100 tokens, and so its trees were not counted. Trees is then 2.
	// The Parser of the grammar counts them for any text.
	AtLeast bool
}

// mostCounted is the number of tokens up to which a count takes only milliseconds.
const mostCounted = 100

// ambiguityOf returns an *AmbiguityError if a sentence has a second tree.
func ambiguityOf(ctx context.Context, r *parse.Result) error {
	node, err := r.Ambiguity(ctx)
	if node.IsZero() {
		return err
	}
	tokens := 0
	for range r.Tree.Leaves() {
		tokens++
		if tokens > mostCounted {
			return &AmbiguityError{Node: node, Trees: big.NewInt(2), AtLeast: true}
		}
	}
	trees, err := r.Count(ctx)
	if err != nil {
		return err
	}
	return &AmbiguityError{Node: node, Trees: trees}
}

func (e *AmbiguityError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the message with the place of the node.
func (e *AmbiguityError) Unwrap() error {
	trees := "infinitely many"
	if e.AtLeast {
		trees = "several"
	} else if e.Trees != nil {
		trees = e.Trees.String()
	}
	if e.Node.IsZero() {
		return fmt.Errorf("the input is ambiguous: it has %s trees", trees)
	}
	return e.Node.Errorf("the input is ambiguous: it has %s trees, which differ in this %s", trees, e.Node.Name())
}

// Fold computes a value for each node from the values of its children, and
// returns that of root, or the first error. It does not recurse, so the depth
// of the input is no danger. The slice is good only during the call.
func Fold[T any](root Node, combine func(node Node, children []T) (T, error)) (T, error) {
	return tree.Fold(root, combine)
}
