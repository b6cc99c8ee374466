package parse

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
)

// A stackMachine is what the careful parsers share. Its stack is a linked list
// that is never overwritten, so a state is a few integers: to go back, to try
// something out or to remember a move costs nothing.
type stackMachine struct {
	g       *grammar.Grammar // whose symbols are on the stack
	in      *input
	toRules terminalMap
	meter   *work.Meter
	slots   chunk.List[slot]

	moves   int
	builder *builder // nil if no tree is wanted
	trace   *Trace   // nil if no trace is wanted
}

// A slot is one symbol that was pushed.
type slot struct {
	symbol grammar.Symbol
	below  int32
}

// bottom is the slot under the start symbol.
const bottom = 0

type state struct {
	top int32
	at  int // the next token
	// inserted, unless it is lex.Unknown, is a terminal that recovery has put before that token.
	inserted grammar.Symbol
}

func (m *stackMachine) begin() state {
	m.slots.Append(slot{m.g.End(), none})
	return state{top: m.slots.Append(slot{m.g.Start(), bottom}), inserted: lex.Unknown}
}

func (m *stackMachine) symbol(s state) grammar.Symbol { return m.slots.At(s.top).symbol }

// peek returns the terminal i places ahead.
func (m *stackMachine) peek(s state, i int) grammar.Symbol {
	if s.inserted != lex.Unknown {
		if i == 0 {
			return s.inserted
		}
		i--
	}
	return m.toRules.of(m.in.token(s.at + i).Symbol)
}

// matches reports whether the terminal on top is the next token. End matches once.
func (m *stackMachine) matches(s state) bool {
	return s.top != bottom && m.symbol(s) == m.peek(s, 0) && s.at < len(m.in.tokens)
}

func (m *stackMachine) isDone(s state) bool { return s.top == bottom && m.peek(s, 0) == m.g.End() }

func (m *stackMachine) pop(s state) state {
	s.top = m.slots.At(s.top).below
	return s
}

func (m *stackMachine) match(s state) state {
	if s.inserted == lex.Unknown {
		s.at++
	}
	s.inserted = lex.Unknown
	return m.pop(s)
}

func (m *stackMachine) expand(s state, p int) state {
	s = m.pop(s)
	body := m.g.Productions()[p].Body
	for _, x := range slices.Backward(body) {
		s.top = m.slots.Append(slot{x, s.top})
	}
	m.meter.Spend(max(len(body), 1))
	return s
}

// traceCost is what a recorded move counts against limit.Trace.
const traceCost = 4

// record counts a move made in state s, before the slots that it pushes are added.
func (m *stackMachine) record(kind MoveKind, s state, production int) {
	if m.moves++; m.trace != nil && m.meter.Spend(traceCost) {
		m.trace.Moves = append(m.trace.Moves, Move{Kind: kind, Top: int(s.top), Token: s.at, Production: production, Pushed: int(m.slots.Len())})
	}
}
