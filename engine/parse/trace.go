package parse

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/lex"
	"lookahead/engine/lr"
	"lookahead/engine/parse/internal/ll"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/table"
	"lookahead/engine/tree"
)

// A Trace is the moves of a stack parser on one input.
type Trace struct {
	Grammar   *grammar.Grammar // the one that was run
	Rewritten bool             // whether that is a rewrite of the parser's
	Table     *table.Table     // nil unless an LL table made the choices
	LR        *lr.Table        // nil unless the moves are shifts and reductions
	Method    Method
	Errors    []*Error
	Input     []TraceToken // the last is the end of input
	// Slots holds every symbol that was ever pushed. Slot 0 is the bottom of
	// the stack, $; top-down, slot 1 is the start symbol.
	Slots []Slot
	Moves []Move
}

// A TraceToken is a token of the input.
type TraceToken struct {
	Symbol grammar.Symbol // or lex.Unknown
	Text   string
}

// A Slot is a symbol on the stack, and so also a node of the growing tree.
type Slot struct {
	Symbol grammar.Symbol
	Below  int // the next slot down, or -1
	Row    int // of an LL table, if the symbol is a nonterminal; bottom-up, the state
}

// A Move is one step, with the state in which it was made.
type Move struct {
	Kind       MoveKind
	Top        int // the slot on top of the stack
	Token      int // the index of the next token; one past the last if a body has read $
	Production int // for Expand, Guess, Retreat and Reduce
	// Pushed is, for Expand and Guess, the first of the slots that take the
	// body, which hold it from right to left. Bottom-up, it is the slot of a Shift, Reduce or Insert.
	Pushed int
}

// A MoveKind is what a move does.
type MoveKind string

// The kinds of move.
const (
	Expand MoveKind = "expand" // replace the nonterminal on top by a body
	Match  MoveKind = "match"  // pop the terminal on top and read it
	Accept MoveKind = "accept"
	Reject MoveKind = "reject"

	Shift  MoveKind = "shift"  // push the next token
	Reduce MoveKind = "reduce" // replace a body on top by its head

	Guess   MoveKind = "guess"   // Expand, on trial
	Fail    MoveKind = "fail"    // the top of the stack is not the next token
	Retreat MoveKind = "retreat" // take a guess back; the state is the one before that guess

	Skip   MoveKind = "skip"   // pass over a token
	Pop    MoveKind = "pop"    // give up on the symbol on top
	Insert MoveKind = "insert" // go on as if a symbol that the input lacks had been read
	Finish MoveKind = "finish" // the end of a parse that recovered from errors
)

var moveKinds = [...]MoveKind{
	sink.Expand: Expand, sink.Match: Match, sink.Accept: Accept, sink.Reject: Reject,
	sink.Shift: Shift, sink.Reduce: Reduce, sink.Guess: Guess, sink.Fail: Fail, sink.Retreat: Retreat,
	sink.Skip: Skip, sink.Pop: Pop, sink.Insert: Insert, sink.Finish: Finish,
}

// Trace parses the input again and records the moves, within limit.Trace. The
// general parser has no one stack; its trace is the run of a top-down parser that
// guesses right each time, up to the first error.
func (r *Result) Trace(ctx context.Context) (*Trace, error) {
	in, err := r.tokens(ctx)
	if err != nil {
		return nil, err
	}
	var log sink.Trace
	run := r.driver.parse
	if r.Method == General {
		run = r.followDerivation
	}
	if _, err := run(ctx, in, r.options.job(&log)); err != nil {
		return nil, err
	}
	t := &Trace{
		Grammar: cmp.Or(r.Rewritten(), in.Grammar), Rewritten: r.Rewritten() != nil,
		Table: r.driver.ll, LR: r.driver.lr, Method: r.Method, Errors: slices.Clone(r.Errors),
		Slots: make([]Slot, len(log.Slots)), Moves: make([]Move, len(log.Moves)),
	}
	for i, slot := range log.Slots {
		t.Slots[i] = Slot(slot)
	}
	for i, m := range log.Moves {
		t.Moves[i] = Move{moveKinds[m.Kind], m.Top, m.Token, m.Production, m.Pushed}
	}
	toRules := tokens.NewMap(in.Grammar, t.Grammar)
	for _, token := range in.List {
		t.Input = append(t.Input, TraceToken{toRules.Of(token.Symbol), in.TextOf(token)})
	}
	return t, nil
}

// followDerivation makes the moves of a top-down parser that follows the leftmost derivation of r's tree.
func (r *Result) followDerivation(ctx context.Context, in *tokens.Source, job sink.Job) (sink.Outcome, error) {
	d, err := r.Tree.Derivation(tree.Leftmost)
	if err != nil {
		return sink.Outcome{}, err
	}
	productions := make([]int, len(d.Steps))
	for i, step := range d.Steps {
		productions[i] = step.Production
	}
	wrong := repair.Accepted
	if !r.OK() {
		wrong = r.Errors[0].token
	}
	return ll.Replay(ctx, in, productions, wrong, job)
}

// Name returns the name of the token's terminal or, if it has none, its text.
func (t TraceToken) Name(g *grammar.Grammar) string {
	if t.Symbol == lex.Unknown || made.Grammar(g) != nil {
		return t.Text
	}
	return g.Name(t.Symbol)
}
