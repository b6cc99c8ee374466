package glr

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// Open readies the parser for an input, with the start state as its only top. It keeps the arrays of an earlier run.
func (s *Parser) Open(ctx context.Context, table *Table, in *tokens.Source) {
	s.Table, table.meter = table, work.NewMeter(ctx, limit.Cells, "parsing")
	s.Forest.Open(&table.Rules.Rules, in, work.NewMeter(ctx, limit.Items, "parsing"))
	s.Rewind(Mark{})
	s.AddVertex(none, startRow, none)
}

// ReadAll reads the whole input, and leaves its forest under Root. With errors, that has one tree that is made whole.
func (s *Parser) ReadAll(ctx context.Context, recovers bool) ([]sink.Error, error) {
	loop := &repair.Reader[Mark]{
		Recognizer: s, In: s.In, Meter: s.Meter, Errors: sink.NewErrors(ctx, s.In),
		Table: s.Table.source, Items: s.Items, ErrorToken: errortoken.Of(s.In.Grammar),
	}
	handle := loop.Report
	if recovers {
		handle = loop.Recover
	}
	isAccepted := loop.ReadAll(handle)
	if !isAccepted && s.Err() == nil {
		s.completeTree()
	}
	return loop.Errors.List, cmp.Or(loop.Err(), s.Err())
}

// Parse gives the best tree of a sentence, and else the errors and the first tree that was found.
// Its moves are the nodes of the forest.
func (s *Parser) Parse(ctx context.Context, job sink.Job) (sink.Outcome, error) {
	errors, err := s.ReadAll(ctx, job.Recover)
	if err != nil {
		return sink.Outcome{}, err
	}
	if errors == nil {
		s.Choose(s.Root)
	} else {
		s.Walk(s.Root)
	}
	if err := s.Err(); err != nil {
		return sink.Outcome{}, err
	}
	b := sink.NewBuilder(ctx, s.In.Grammar, s.In, nil)
	s.Build(b, nil)
	if job.Recover {
		b.SkipTo(s.In.Last())
	}
	root, err := b.Finish()
	return sink.Outcome{Tree: root, Errors: errors, Moves: int(s.NextNode()), Unique: !s.Ambiguous}, err
}

// Step is that of a repair.Recognizer. The symbol is one of the user's grammar.
func (s *Parser) Step(x grammar.Symbol, at int) bool {
	before, leaf := s.Mark(), forest.Leaf(forest.Token, int32(at))
	if at == repair.Inserted {
		leaf = forest.Leaf(forest.Missing, int32(x))
	}
	survives := s.Advance(s.fromUser(x), leaf)
	if !survives {
		s.Rewind(before)
	}
	return survives
}

// fromUser returns the symbol that stands for the user's x, or none. A nonterminal may have been split
// into one for each level of precedence. It then takes the first that a top state has after a dot.
func (s *Parser) fromUser(x grammar.Symbol) grammar.Symbol {
	if s.In.Grammar.IsTerminal(x) {
		return s.Table.FromUser.Of(x)
	}
	for _, state := range s.Tops() {
		for _, i := range s.Table.source.Kernel(state) {
			if next := s.Next(i); next != none && s.G.Ancestor(next, s.In.Grammar) == x {
				return next
			}
		}
	}
	return none
}

// Tops returns the states on top of the stacks.
func (s *Parser) Tops() []int32 {
	var states []int32
	for _, top := range s.vertices[s.FirstTop:] {
		states = append(states, s.Table.state(top.row))
	}
	return states
}

// completeTree reduces one of the stacks to the root, and inserts the symbols that are lacking for that.
// It takes the stack that lacks the fewest. So a rejected input has a tree too.
func (s *Parser) completeTree() {
	var best []itemset.Item
	var children []forest.Ref
	least := math.MaxInt
	const mostTried = 8
	for top := s.FirstTop; top < min(s.NextVertex(), s.FirstTop+mostTried); top++ {
		states, labels := s.oldestStack(top)
		items := itemset.Completion(s.Items, s.Table.source, states)
		if missing := s.Missing(items...); missing < least {
			best, children, least = items, labels, missing
		}
	}
	for _, i := range best {
		for _, x := range s.Rest(i) {
			children = append(children, s.emptyOrMissing(x))
		}
		if p := s.Production(i); p != none {
			from := len(children) - len(s.G.Productions()[p].Body)
			children = append(children[:from], s.NewPhrase(p, none, children[from:]))
		}
	}
	s.SetRoot(children[0])
}

// emptyOrMissing returns an empty phrase of x if there is a production x → ε, and else a missing x.
func (s *Parser) emptyOrMissing(x grammar.Symbol) forest.Ref {
	if p := s.VanishesBy(x); p != none && len(s.G.Productions()[p].Body) == 0 {
		return s.NewPhrase(p, none, nil)
	}
	return forest.Leaf(forest.Missing, int32(s.G.Ancestor(x, s.In.Grammar)))
}

// oldestStack returns the states and the labels from the bottom up to a top, by way of first edges.
func (s *Parser) oldestStack(top Vertex) (states []int32, labels []forest.Ref) {
	for v := top; v != Bottom; v = s.vertices[v].To {
		states = append(states, s.Table.state(s.vertices[v].row))
		labels = append(labels, s.vertices[v].Label)
	}
	states = append(states, s.Table.state(startRow))
	slices.Reverse(states)
	slices.Reverse(labels)
	return states, labels
}
