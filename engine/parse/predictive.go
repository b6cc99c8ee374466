package parse

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/table"
	"lookahead/engine/tree"
)

// A predictive is a table made ready to parse inputs of the user's grammar,
// of which the table's may be a rewrite.
type predictive struct {
	table           *table.Table
	decisions       *decision.Table
	toTable, toUser terminalMap
	fast            *machine // nil unless k is 1 and the table is of a modest size
	// exact says that whatever is on the stack can be completed, so that the
	// parser stops at the first token that no sentence has there.
	exact bool
}

// A terminalMap takes the terminals of one grammar to those of another, or to
// lex.Unknown. A nil map changes nothing.
type terminalMap []grammar.Symbol

func newTerminalMap(from, to *grammar.Grammar) terminalMap {
	if from == to {
		return nil
	}
	var m terminalMap
	for t := range from.Terminals() {
		other, ok := to.Terminal(from.Spelling(t))
		if !ok {
			other = lex.Unknown
		}
		m = append(m, other)
	}
	return append(m, to.End())
}

func (m terminalMap) of(t grammar.Symbol) grammar.Symbol {
	if m == nil || t == lex.Unknown {
		return t
	}
	return m[t]
}

func newPredictive(user *grammar.Grammar, t *table.Table) (*predictive, error) {
	d, err := t.Decisions()
	if err != nil {
		return nil, err
	}
	g := t.Grammar()
	ll := &predictive{table: t, decisions: d, toTable: newTerminalMap(user, g), toUser: newTerminalMap(g, user)}
	ll.exact = !slices.ContainsFunc(slices.Collect(g.Nonterminals()), func(a grammar.Symbol) bool {
		return t.Sets().Reachable(a) && !t.Sets().Productive(a)
	})
	if t.K() == 1 {
		ll.fast = newMachine(d, user, ll.toTable)
	}
	return ll, nil
}

// parseByTable tries the fast machine, which only tells whether it got through.
// Errors, recovery and longer lookaheads are for the careful run.
func (r *Result) parseByTable(ctx context.Context) (err error) {
	if r.ll.fast != nil {
		nodes, ok, err := r.ll.fast.parse(ctx, r.in)
		if err != nil {
			return err
		}
		if ok {
			r.Tree = tree.New(r.ll.table.Grammar(), r.in.text, nodes)
		}
	}
	if r.Tree.IsZero() {
		if err := r.in.readAll(ctx); err != nil {
			return err
		}
		run, err := r.runTable(ctx, r.in, nil)
		if err != nil {
			return err
		}
		r.Tree, r.Errors = run.builder.finish(), run.errors.errors
		r.moves.Set(run.moves)
		if len(r.Errors) > 0 && !r.ll.exact && !r.ll.table.Resolved() {
			// The table led the parser into a symbol that has no sentences.
			general := Result{parser: r.parser, in: r.in}
			if err := general.parseByChart(ctx); err != nil {
				return err
			}
			r.Errors[0] = general.Errors[0]
		}
	}
	r.Tree, err = r.Tree.BackTo(ctx, r.parser.g)
	return err
}

// runTable makes the careful run, and records it in trace if that is set.
func (r *Result) runTable(ctx context.Context, in *input, trace *Trace) (*run, error) {
	meter := work.NewMeter(ctx, limit.Nodes, "parsing")
	if trace != nil {
		meter = traceMeter(ctx)
	}
	run := r.ll.newRun(ctx, in, meter)
	run.builder, run.trace = newBuilder(r.ll.table.Grammar(), in, r.ll.toTable), trace
	if r.options.Recover {
		run.parseWithRecovery(ctx, r.synchronisers())
	} else {
		run.parse(ctx)
	}
	return run, run.err()
}
