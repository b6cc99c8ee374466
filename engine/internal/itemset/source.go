package itemset

import "lookahead/engine/grammar"

// A Source is an LR table as a parser asks for it, one cell at a time.
type Source interface {
	Kernel(state int32) []Item
	Goto(state int32, x grammar.Symbol) int32
	Cell(state int32, t grammar.Symbol) Cell
	// Candidates returns terminals among which are all that have an action.
	Candidates(state int32) Set
}

// With returns the table that has the machine's states and the given rows of it.
func (m *Machine) With(rows []Row) Source { return built{m.Automaton, rows} }

type built struct {
	*Automaton
	rows []Row
}

func (b built) Kernel(state int32) []Item { return b.States[state].Found }

func (b built) Cell(state int32, t grammar.Symbol) Cell { return b.rows[state].Cell(t) }

func (b built) Candidates(state int32) Set { return b.rows[state].Lookaheads() }
