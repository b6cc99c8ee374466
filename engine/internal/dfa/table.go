package dfa

import (
	"context"
	"slices"

	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A Row is a state of a Table.
type Row int32

// The rows that every table has. Those at which the other modes start follow.
const (
	DeadRow Row = iota
	StartRow
)

// A Table is a Machine with all its states built, and numbered breadth first.
type Table struct {
	*alphabet
	next   []Row   // by row, then class
	accept []int32 // by row
}

// stepsPerState is the work that is charged as one more state, so that the
// limit on states also bounds a machine of few but enormous ones.
const stepsPerState = 4096

// Table builds all states, within limit.States. No one else may use m meanwhile.
func (m *Machine) Table(ctx context.Context) (*Table, error) {
	meter := newMeter(ctx)
	t := m.table(meter)
	return t, limitError(meter)
}

func newMeter(ctx context.Context) *work.Meter {
	return work.NewMeter(ctx, limit.States, "compiling the token patterns")
}

// table runs the subset construction to its end: it follows each class from each state, until no new state appears.
func (m *Machine) table(meter *work.Meter) *Table {
	t := &Table{alphabet: m.alphabet}
	states := append([]*State{Dead}, m.starts...)
	rows := make(map[string]Row)
	for i, s := range slices.Backward(states) {
		rows[s.key] = Row(i)
	}
	for i := 0; i < len(states); i++ {
		s := states[i]
		t.accept = append(t.accept, s.accept)
		for class := range m.endClass() + 1 {
			next := m.follow(s, class)
			row, known := rows[next.key]
			if !known {
				row = Row(len(states))
				rows[next.key] = row
				states = append(states, next)
			}
			t.next = append(t.next, row)
			m.search.steps += 4 + len(s.paths)/4
			if !meter.Spend(m.search.steps / stepsPerState) {
				return nil
			}
			m.search.steps %= stepsPerState
		}
		if !meter.Spend(1) || !meter.Pass(int(m.endClass())+len(s.paths)) {
			return nil
		}
	}
	return t
}

// NumRows returns the number of states, the dead one included.
func (t *Table) NumRows() int { return len(t.accept) }

// Accept returns the index of the first pattern that matches in row, or -1.
func (t *Table) Accept(row Row) int { return int(t.accept[row]) }

// Step returns the row after reading r.
func (t *Table) Step(row Row, r rune) Row { return t.moves(row)[t.class(r)] }

// IsFinal reports whether nothing more can be read in row.
func (t *Table) IsFinal(row Row) bool { return slices.Max(t.moves(row)) == DeadRow }

func (t *Table) moves(row Row) []Row {
	width := int(t.endClass()) + 1
	return t.next[int(row)*width:][:width]
}
