package parse

import (
	"context"
	"iter"
	"math/big"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/tree"
)

// A Result is the outcome of a parse. It is safe to share between goroutines.
type Result struct {
	// Tree is a tree of the parser's grammar. For a rejected input it is
	// partial, with nodes for what is missing and what recovery skipped.
	Tree   tree.Node
	Errors []*Error
	Method Method // the one that was used, never Auto

	parser  *Parser
	driver  *driver
	in      *tokens.Source
	options Options
	outcome sink.Outcome
	moves   work.Lazy[int]
	// A count can do without the order of the trees. Both forests are nil if Tree is the only one.
	unordered, ordered work.Lazy[*forest.Forest]
}

// errNoParse is the answer of a Result that a program has filled in itself.
var errNoParse = made.Only("result", "Parser.Parse")

// OK reports whether the input is a sentence.
func (r *Result) OK() bool { return len(r.Errors) == 0 }

// Rewritten returns the LL(1) grammar that was run in place of the parser's, or nil.
func (r *Result) Rewritten() *grammar.Grammar {
	if r.driver == nil || r.driver.ll == nil || r.driver.ll.Grammar() == r.parser.g {
		return nil
	}
	return r.driver.ll.Grammar()
}

// tokens returns the input with its list of tokens.
func (r *Result) tokens(ctx context.Context) (*tokens.Source, error) {
	if r.driver == nil {
		return nil, errNoParse
	}
	return r.in.Listed(ctx)
}

// lastTree returns the general parser, and the tree that it puts last.
// The parser is nil if that shows, or it is known already, that Tree is the only one.
func (r *Result) lastTree(ctx context.Context) (*glrfast.Driver, tree.Node, error) {
	if r.driver == nil {
		return nil, tree.Node{}, errNoParse
	}
	if r.outcome.Unique {
		return nil, tree.Node{}, nil
	}
	general, err := r.parser.general(ctx, r.options.IgnorePrecedence && r.options.Method == General)
	if err != nil {
		return nil, tree.Node{}, err
	}
	last, err := general.ParseFast(ctx, r.in, glrfast.LastTree)
	if err != nil || last.Unique || !last.IsSentence() { // a resolved table may accept what precedence does not
		return nil, tree.Node{}, err
	}
	return general, last.Tree, nil
}

// trees returns the forest of an accepted input, or nil if it has one tree.
func (r *Result) trees(ctx context.Context, ordered bool) (*forest.Forest, error) {
	if r.driver == nil {
		return nil, errNoParse
	}
	general := r.driver.general
	if general == nil || r.outcome.Unique || r.parser.g.IsYacc() {
		// Nothing suggests a second tree, so the speed-ups may well save the forest.
		var err error
		general, _, err = r.lastTree(ctx)
		if general == nil {
			return nil, err
		}
	}
	in, err := r.tokens(ctx)
	if err != nil {
		return nil, err
	}
	return general.Forest(ctx, in, ordered)
}

// Ambiguity tells whether the input has a second tree, which takes far less time than to count them all.
// It returns a node of Tree whose text its nonterminal also derives in another way, or else the zero Node.
func (r *Result) Ambiguity(ctx context.Context) (tree.Node, error) {
	if !r.OK() {
		return tree.Node{}, nil
	}
	general, last, err := r.lastTree(ctx)
	if general == nil {
		return tree.Node{}, err
	}
	// The first and the last tree nearly always differ. A cycle is one case where they need not.
	if at := parting(r.Tree, last); !at.IsZero() {
		return at, nil
	}
	for other, err := range r.Trees(ctx) {
		if err != nil {
			return tree.Node{}, err
		}
		if at := parting(r.Tree, other); !at.IsZero() {
			return at, nil
		}
	}
	return tree.Node{}, nil
}

// parting returns the lowest node of a in which it first differs from b, and which has the same text in b.
func parting(a, b tree.Node) (at tree.Node) {
	everyNode := func(tree.Node) bool { return true }
	var others []tree.Node // in pre-order
	b.WalkShowing(everyNode, func(n tree.Node, _ int) bool {
		others = append(others, n)
		return true
	})
	var lowest []tree.Node // by depth, on the way down from the root
	a.WalkShowing(everyNode, func(n tree.Node, depth int) bool {
		if !at.IsZero() {
			return false
		}
		lowest = append(lowest[:depth], n)
		_, end := n.Span()
		if _, otherEnd := others[0].Span(); depth > 0 && (end != otherEnd || n.Grammar().IsHelper(n.Symbol())) {
			lowest[depth] = lowest[depth-1]
		}
		if n.Production() != others[0].Production() {
			at = lowest[depth]
		}
		others = others[1:]
		return true
	})
	return at
}

// Count returns the number of trees that the input has in the parser's grammar,
// whatever the method, without listing them. It is nil for infinitely many.
func (r *Result) Count(ctx context.Context) (*big.Int, error) {
	if !r.OK() {
		return big.NewInt(0), nil
	}
	f, err := r.unordered.Get(ctx, func() (*forest.Forest, error) { return r.trees(ctx, false) })
	if err != nil {
		return nil, err
	}
	if f == nil {
		return big.NewInt(1), nil
	}
	return f.Count(ctx)
}

// Trees yields the trees of the input, each once, building each as it is asked
// for. There may be no end to them. An error is the last thing yielded.
func (r *Result) Trees(ctx context.Context) iter.Seq2[tree.Node, error] {
	return func(yield func(tree.Node, error) bool) {
		if !r.OK() {
			return
		}
		f, err := r.ordered.Get(ctx, func() (*forest.Forest, error) { return r.trees(ctx, true) })
		switch {
		case err != nil:
			yield(tree.Node{}, err)
		case f == nil:
			yield(r.Tree, nil)
		default:
			f.All(ctx, func(root tree.Node, err error) bool { return yield(root.InFile(r.options.File), err) })
		}
	}
}

// Moves returns the number of moves that the parser made, which is the length
// of its trace; for the general parser, its moves and the nodes of its forest.
func (r *Result) Moves(ctx context.Context) (int, error) {
	if r.outcome.Moves > 0 {
		return r.outcome.Moves, nil
	}
	// A speed-up has counted none, so the plain parser runs.
	return r.moves.Get(ctx, func() (int, error) {
		in, err := r.tokens(ctx)
		if err != nil {
			return 0, err
		}
		out, err := r.driver.parse(ctx, in, r.options.job(nil))
		return out.Moves, err
	})
}
