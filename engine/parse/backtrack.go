package parse

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
)

// A LeftRecursionError is the refusal of the backtracking parser to enter a loop.
type LeftRecursionError struct{ Finding analysis.Finding }

func (e *LeftRecursionError) Error() string {
	return fmt.Sprintf("backtracking would never end, because %s; remove the left recursion, or use the general method", e.Finding.Message)
}

// A backtracker is the driver of recursive descent that tries each production in turn.
type backtracker struct{ parser *Parser }

func (b backtracker) rules() *grammar.Grammar { return b.parser.g }

func (b backtracker) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	if options.Recover {
		return outcome{}, errors.New("the backtrack method cannot recover from errors; the ll and general methods can")
	}
	if err := b.refuseLeftRecursion(ctx); err != nil {
		return outcome{}, err
	}
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	deciding, err := b.parser.deciding(ctx)
	if err != nil {
		return outcome{}, err
	}
	search := &stackMachine{g: b.rules(), in: in, meter: work.NewMeter(ctx, limit.Steps, "parsing")}
	productions, ok := search.backtrack(deciding)
	if err := search.meter.Err(); err != nil {
		return outcome{}, err
	}
	if !ok {
		// Every guess failed somewhere else. The general parser knows the furthest place, and what could come there.
		out, err := b.parser.parseInGeneral(ctx, in)
		out.moves = counted(search.moves)
		return out, err
	}
	m := &stackMachine{g: b.rules(), in: in, meter: work.NewMeter(ctx, limit.Nodes, "parsing")}
	m.builder = newBuilder(m.g, in, nil)
	m.replay(productions, len(in.tokens))
	return outcome{tree: m.builder.finish(), moves: counted(search.moves)}, m.meter.Err()
}

func (b backtracker) refuseLeftRecursion(ctx context.Context) error {
	sets, err := b.parser.Sets(ctx)
	if err != nil {
		return err
	}
	for _, p := range sets.Problems() {
		if p.Kind == analysis.LeftRecursive && sets.Reachable(p.Symbol) {
			return &LeftRecursionError{sets.Examine(p)}
		}
	}
	return nil
}

func (b backtracker) trace(ctx context.Context, _ *Result, in *input, t *Trace) error {
	deciding, err := b.parser.deciding(ctx)
	if err != nil {
		return err
	}
	m := &stackMachine{g: b.rules(), in: in, meter: traceMeter(ctx), trace: t}
	m.backtrack(deciding)
	return m.finishTrace()
}

// A guess is a production chosen for a nonterminal. It stays open after the
// nonterminal has matched, so that a later failure can come back into it.
type guess struct {
	state       state
	alternative int
	slots       int32
}

// backtrack searches depth first for a leftmost derivation of the input, and returns its productions.
// If deciding is set, a derivation counts only if that table's precedence allows it.
func (m *stackMachine) backtrack(deciding *lr.Table) (productions []int, ok bool) {
	var guesses []guess
	production := func(g guess) int { return m.g.Alternatives(m.symbol(g.state))[g.alternative] }
	s, next := m.begin(), 0
	for m.meter.Spend(1) {
		switch {
		case !m.g.IsTerminal(m.symbol(s)):
			g := guess{s, next, m.slots.Len()}
			m.record(Guess, s, production(g))
			guesses, s, next = append(guesses, g), m.expand(s, production(g)), 0
			continue
		case m.matches(s):
			m.record(Match, s, none)
			s = m.match(s)
			continue
		case m.isDone(s):
			productions = productions[:0]
			for _, g := range guesses {
				productions = append(productions, production(g))
			}
			if deciding == nil || m.meter.Spend(len(guesses)) && m.obeys(deciding.Machine(), productions) {
				m.record(Accept, s, none)
				return productions, true
			}
		}
		m.record(Fail, s, none)
		for next = 0; next == 0; guesses = guesses[:len(guesses)-1] {
			if len(guesses) == 0 {
				m.record(Reject, s, none)
				return nil, false
			}
			g := guesses[len(guesses)-1]
			s = g.state
			if m.record(Retreat, s, production(g)); m.trace == nil {
				m.slots.Truncate(g.slots)
			}
			if g.alternative+1 < len(m.g.Alternatives(m.symbol(s))) {
				next = g.alternative + 1
			}
		}
	}
	return nil, false
}

// obeys reports whether an LR parser could build the tree of a leftmost derivation of the input.
func (m *stackMachine) obeys(table *itemset.Machine, productions []int) bool {
	type open struct {
		item  itemset.Item
		state int32
	}
	advance := func(o *open) { o.item, o.state = o.item+1, table.Goto(o.state, table.Next(o.item)) }
	path, at := []open{{table.Goal, 0}}, 0
	for path[0].item == table.Goal {
		top := &path[len(path)-1]
		row, next := &table.Settled[top.state], m.in.token(at).Symbol
		switch x := table.Next(top.item); {
		case x == none && row.MayReduce(table.Production(top.item), next):
			path = path[:len(path)-1]
			advance(&path[len(path)-1])
		case x != none && !m.g.IsTerminal(x):
			path, productions = append(path, open{table.First(productions[0]), top.state}), productions[1:]
		case x != none && row.Shifts.Has(x):
			advance(top)
			at++
		default:
			return false
		}
	}
	return table.Settled[path[0].state].Accepts.Has(m.g.End())
}

// replay runs the parser on a leftmost derivation that is already known, until
// it accepts or comes to the token at which the input goes wrong.
func (m *stackMachine) replay(productions []int, wrong int) {
	s := m.begin()
	for m.meter.Err() == nil && (s.at < wrong || wrong == len(m.in.tokens)) {
		if top := m.symbol(s); m.matches(s) {
			if m.record(Match, s, none); m.builder != nil {
				m.builder.match()
			}
			s = m.match(s)
		} else if len(productions) > 0 && m.g.Productions()[productions[0]].Head == top {
			if m.record(Expand, s, productions[0]); m.builder != nil {
				m.builder.expand(productions[0])
			}
			s, productions = m.expand(s, productions[0]), productions[1:]
		} else {
			break
		}
	}
	if wrong == len(m.in.tokens) {
		m.record(Accept, s, none)
	} else {
		m.record(Reject, s, none)
	}
}
