package ll

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// A topDown is the pushdown automaton of the predictive and the backtracking parser. It has two moves:
//
//	expand  replace the nonterminal A on top of the stack by the body of some A → α
//	match   pop the terminal on top of the stack, which is the next token, and read it
//
// The stack is a linked list that is never overwritten, so a configuration is a few integers.
// It costs nothing to keep one and to come back to it later.
type topDown struct {
	g       *grammar.Grammar // whose symbols are on the stack
	in      *tokens.Source
	toRules tokens.Map // from the input's terminals to those of g
	meter   *work.Meter
	slots   chunk.List[slot]

	// userOf is set if g has copies of the user's symbols and productions. It gives the originals.
	userOf *decision.Table

	// What the moves go to, unless they are made on trial.
	moves   int
	builder *sink.Builder // nil if no tree is wanted
	trace   *sink.Trace   // nil if no trace is wanted
	onTrial bool
}

// A slot is one symbol that was pushed.
type slot struct {
	symbol grammar.Symbol
	below  int32
}

// none stands for no slot or production.
const none = -1

// bottom is the slot of $, under the start symbol.
const bottom = 0

// A configuration is a stack and the rest of the input.
type configuration struct {
	top int32 // a slot
	at  int   // the next token
	// inserted is a terminal that recovery has put before that token, or else lex.Unknown.
	inserted grammar.Symbol
}

// isBefore reports whether there is something to read before the given token.
func (c configuration) isBefore(token int) bool { return c.at < token || c.inserted != lex.Unknown }

// begin returns the first configuration, with the start symbol above $.
func (m *topDown) begin() configuration {
	m.slots.Append(slot{m.g.End(), none})
	return configuration{top: m.slots.Append(slot{m.g.Start(), bottom}), inserted: lex.Unknown}
}

// top returns the symbol on top of the stack.
func (m *topDown) top(c configuration) grammar.Symbol { return m.slots.At(c.top).symbol }

// peek returns the terminal i places ahead. The next one is 0 places ahead.
func (m *topDown) peek(c configuration, i int) grammar.Symbol {
	if c.inserted != lex.Unknown {
		if i == 0 {
			return c.inserted
		}
		i--
	}
	return m.toRules.Of(m.in.At(c.at + i).Symbol)
}

// matches reports whether the terminal on top is the next token. A $ in a body matches the end of input once.
func (m *topDown) matches(c configuration) bool {
	return c.top != bottom && m.top(c) == m.peek(c, 0) && c.at < len(m.in.List)
}

// isDone reports whether the stack and the input have both come to $.
func (m *topDown) isDone(c configuration) bool { return c.top == bottom && m.peek(c, 0) == m.g.End() }

func (m *topDown) pop(c configuration) configuration {
	c.top = m.slots.At(c.top).below
	return c
}

func (m *topDown) match(c configuration) configuration {
	if c.inserted == lex.Unknown {
		c.at++
	}
	c.inserted = lex.Unknown
	return m.pop(c)
}

func (m *topDown) expand(c configuration, p int) configuration {
	c = m.pop(c)
	body := m.g.Productions()[p].Body
	for _, x := range slices.Backward(body) {
		c.top = m.slots.Append(slot{x, c.top})
	}
	m.meter.Spend(max(len(body), 1))
	return c
}

// record counts a move, and adds it to the tree or the trace. Call it before the move is made from c.
func (m *topDown) record(kind sink.MoveKind, c configuration, production int) {
	if m.onTrial {
		return
	}
	m.moves++
	if m.userOf != nil && production != none {
		production = m.userOf.Production[production]
	}
	if m.trace != nil && m.meter.Spend(sink.MoveCost) {
		move := sink.Move{Kind: kind, Top: int(c.top), Token: c.at, Production: production, Pushed: int(m.slots.Len())}
		m.trace.Moves = append(m.trace.Moves, move)
	}
	if m.builder == nil {
		return
	}
	switch kind {
	case sink.Expand:
		m.builder.Expand(production)
	case sink.Match:
		m.builder.Match(c.at)
	case sink.Skip:
		m.builder.SkipTo(c.at + 1)
	case sink.Insert, sink.Pop:
		m.builder.Miss(m.userOf.Symbol[m.top(c)], c.at)
	case sink.Reject: // all that is on the stack is missing
		for ; c.top != bottom; c = m.pop(c) {
			m.builder.Miss(m.userOf.Symbol[m.top(c)], c.at)
		}
	}
}

// finish returns the outcome of the recorded moves, and gives a trace its slots.
func (m *topDown) finish() (out sink.Outcome, err error) {
	if m.trace != nil && m.meter.Spend(len(m.in.List)) {
		for i := range m.slots.Len() {
			s := sink.Slot{Symbol: m.slots.At(i).symbol, Below: int(m.slots.At(i).below)}
			if m.userOf != nil {
				s.Symbol, s.Row = m.userOf.Symbol[s.Symbol], m.userOf.Row[s.Symbol]
			}
			m.trace.Slots = append(m.trace.Slots, s)
		}
	}
	if m.builder != nil && m.meter.Err() == nil {
		out.Tree, err = m.builder.Finish()
	}
	out.Moves = m.moves
	return out, cmp.Or(m.meter.Err(), err)
}

// Replay makes the moves of a leftmost derivation that is already known. It stops at
// the token wrong. For a sentence, wrong is repair.Accepted.
func Replay(ctx context.Context, in *tokens.Source, productions []int, wrong int, job sink.Job) (sink.Outcome, error) {
	m := &topDown{g: in.Grammar, in: in, meter: job.Meter(ctx), trace: job.Trace}
	if job.Trace == nil {
		m.builder = sink.NewBuilder(ctx, m.g, in, nil)
	}
	c := m.begin()
	for m.meter.Err() == nil && c.at < wrong {
		if m.matches(c) {
			m.record(sink.Match, c, none)
			c = m.match(c)
		} else if len(productions) > 0 && m.g.Productions()[productions[0]].Head == m.top(c) {
			m.record(sink.Expand, c, productions[0])
			c, productions = m.expand(c, productions[0]), productions[1:]
		} else {
			break
		}
	}
	if wrong == repair.Accepted {
		m.record(sink.Accept, c, none)
	} else {
		m.record(sink.Reject, c, none)
	}
	return m.finish()
}
