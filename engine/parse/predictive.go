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
	parser          *Parser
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

func newPredictive(p *Parser, t *table.Table) (*predictive, error) {
	d, err := t.Decisions()
	if err != nil {
		return nil, err
	}
	user, g := p.g, t.Grammar()
	ll := &predictive{parser: p, table: t, decisions: d, toTable: newTerminalMap(user, g), toUser: newTerminalMap(g, user)}
	ll.exact = !slices.ContainsFunc(slices.Collect(g.Nonterminals()), func(a grammar.Symbol) bool {
		return t.Sets().Reachable(a) && !t.Sets().Productive(a)
	})
	if t.K() == 1 {
		ll.fast = newMachine(d, user, ll.toTable)
	}
	return ll, nil
}

func (ll *predictive) rules() *grammar.Grammar { return ll.table.Grammar() }

// parse tries the fast machine, which only tells whether it got through.
// Errors, recovery and longer lookaheads are for the careful run.
func (ll *predictive) parse(ctx context.Context, in *input, options Options) (out outcome, err error) {
	if ll.rules() != ll.parser.g {
		if root := ll.parseUnrewritten(ctx, in); !root.IsZero() {
			return outcome{tree: root, unique: true, moves: ll.movesOf(in, options)}, nil
		}
	}
	if ll.fast != nil {
		out, err = ll.parseFast(ctx, in, options)
	}
	if err == nil && out.tree.IsZero() {
		out, err = ll.parseCarefully(ctx, in, options)
	}
	if err != nil {
		return out, err
	}
	out.unique = !ll.table.Resolved()
	out.tree, err = out.tree.BackTo(ctx, ll.parser.g)
	return out, err
}

func (ll *predictive) parseFast(ctx context.Context, in *input, options Options) (outcome, error) {
	nodes, ok, err := ll.fast.parse(ctx, in)
	if !ok {
		return outcome{}, err
	}
	return outcome{tree: tree.New(ll.rules(), in.text, nodes), moves: ll.movesOf(in, options)}, nil
}

// parseUnrewritten returns the tree of a sentence, if the general parser finds it in linear time.
// The rewrite proves that there is only one, and to map it back over each transform takes longer.
func (ll *predictive) parseUnrewritten(ctx context.Context, in *input) tree.Node {
	const itemsPerByte = 32
	d, err := ll.parser.anyGrammar(ctx, false)
	if err != nil {
		return tree.Node{}
	}
	out, err := d.parseQuickly(limit.Items.Set(ctx, itemsPerByte*len(in.text)), in, true)
	if err != nil {
		return tree.Node{}
	}
	return out.tree
}

// movesOf returns a function that counts the moves of the careful run.
func (ll *predictive) movesOf(in *input, options Options) func(context.Context) (int, error) {
	return func(ctx context.Context) (int, error) {
		in, err := in.scanned(ctx)
		if err != nil {
			return 0, err
		}
		run, err := ll.runTable(ctx, in, options, nil)
		return run.moves, err
	}
}

func (ll *predictive) parseCarefully(ctx context.Context, in *input, options Options) (outcome, error) {
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	run, err := ll.runTable(ctx, in, options, nil)
	if err != nil {
		return outcome{}, err
	}
	out := outcome{tree: run.builder.finish(), errors: run.errors.errors, moves: counted(run.moves)}
	if len(out.errors) > 0 && !ll.exact && !ll.table.Resolved() {
		// The table led the parser into a symbol that has no sentences.
		general, err := ll.parser.parseInGeneral(ctx, in)
		if err != nil {
			return outcome{}, err
		}
		out.errors[0] = general.errors[0]
	}
	return out, nil
}

// runTable makes the careful run, and records it in trace if that is set.
func (ll *predictive) runTable(ctx context.Context, in *input, options Options, trace *Trace) (*run, error) {
	meter := work.NewMeter(ctx, limit.Nodes, "parsing")
	if trace != nil {
		meter = traceMeter(ctx)
	}
	run := ll.newRun(ctx, in, meter)
	run.builder, run.trace = newBuilder(ll.rules(), in, ll.toTable), trace
	if options.Recover {
		run.parseWithRecovery(ctx, ll.synchronisers(options.Sync))
	} else {
		run.parse(ctx)
	}
	return run, run.err()
}

func (ll *predictive) accepts(ctx context.Context, in *input) (bool, error) {
	if ll.fast != nil && !ll.table.Resolved() {
		return ll.fast.accepts(ctx, in)
	}
	if err := in.readAll(ctx); err != nil {
		return false, err
	}
	run := ll.newRun(ctx, in, work.NewMeter(ctx, limit.Nodes, "parsing"))
	return run.reach(run.begin(), accepted) == accepted, run.meter.Err()
}

func (ll *predictive) trace(ctx context.Context, r *Result, in *input, t *Trace) error {
	run, err := ll.runTable(ctx, in, r.options, t)
	if err != nil {
		return err
	}
	t.Table = ll.table
	err = run.finishTrace()
	for i, slot := range t.Slots {
		t.Slots[i].Symbol, t.Slots[i].Row = ll.decisions.Symbol[slot.Symbol], ll.decisions.Row[slot.Symbol]
	}
	return err
}
