// Package shiftreduce is the LR parser, for a table that has one action in each cell.
//
//	shiftreduce.go  the algorithm; start here
//	recover.go      yacc's error productions
//	driver.go       reading the tree and the trace off the parser's log
//	shortcut.go     a speed-up of recovery, which a first reading can leave out
package shiftreduce

import (
	"cmp"
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/tree"
)

// A Driver parses by the rows Chosen of a machine.
type Driver struct {
	machine    *itemset.Machine
	errorToken grammar.Symbol // the terminal of yacc's error productions, or none
	isUnique   bool
}

// New returns the driver of a machine that has no unresolved conflict.
// If isUnique is set, no sentence has another tree than the one that the machine builds.
func New(m *itemset.Machine, isUnique bool) *Driver {
	return &Driver{m, itemset.ErrorToken(m.G), isUnique}
}

// begin returns a parser with state 0 on its stack.
func (d *Driver) begin(ctx context.Context, in *tokens.Source, job sink.Job) *parser {
	s := &parser{Machine: d.machine}
	s.loop = &repair.Reader[mark]{
		Recognizer: s, In: in, Meter: job.Meter(ctx), Errors: sink.NewErrors(ctx, in),
		Table: s.With(s.Chosen), Items: s.Items, ErrorToken: d.errorToken,
	}
	s.log.Append(move{below: none})
	return s
}

// Accepts gives the verdict without a tree.
func (d *Driver) Accepts(ctx context.Context, in *tokens.Source) (bool, error) {
	in, err := in.Listed(ctx)
	if err != nil {
		return false, err
	}
	s := d.begin(ctx, in, sink.Job{})
	return s.loop.Read(0, repair.Accepted) == repair.Accepted, s.loop.Err()
}

// Parse reads the whole input, and leaves a stack that holds only the start symbol.
func (d *Driver) Parse(ctx context.Context, in *tokens.Source, job sink.Job) (out sink.Outcome, err error) {
	s := d.begin(ctx, in, job)
	handle := s.report
	if job.Recover {
		handle = s.recover
	}
	isAccepted := s.loop.ReadAll(handle)
	if !isAccepted && s.loop.Err() == nil {
		s.completeTree()
	}
	if job.Recover {
		s.skipTo(in.Last())
	}
	// The trace ends at a rejection, before the moves that complete the tree.
	out = sink.Outcome{Errors: s.loop.Errors.List, Moves: int(cmp.Or(s.stuck, s.log.Len())), Unique: d.isUnique}
	switch {
	case s.loop.Err() != nil:
	case job.Trace == nil:
		out.Tree, err = s.tree(sink.NewBuilder(ctx, s.G, in, nil))
	case s.loop.Meter.Spend(sink.MoveCost*out.Moves + len(in.List)):
		s.trace(job.Trace, out.Moves)
	}
	return out, cmp.Or(s.loop.Err(), err)
}

// tree walks down from the start symbol on the stack. The children of a reduction are
// the entry that was on top before it, and the entries under that one.
func (s *parser) tree(b *sink.Builder) (tree.Node, error) {
	var opening []int // the productions that begin with the next leaf
	for stack := []int32{s.top}; len(stack) > 0 && b.Err() == nil; {
		i := stack[len(stack)-1]
		m := s.log.At(i)
		stack = stack[:len(stack)-1]
		if m.kind == sink.Reduce {
			opening = append(opening, int(m.production))
			child := i - 1
			for s.log.At(child).kind == sink.Skip {
				child--
			}
			body := s.G.Productions()[m.production].Body
			for range body {
				stack, child = chunk.Push(stack, child), s.log.At(child).below
			}
			if len(body) > 0 {
				continue
			}
		}
		x := s.States[m.state].Symbol
		isError := m.kind == sink.Insert && x == s.loop.ErrorToken
		if !isError {
			b.SkipTo(int(m.token))
		}
		for _, p := range opening {
			b.Expand(p)
		}
		opening = opening[:0]
		switch {
		case isError: // it stands for the tokens that were popped before it, and skipped after it
			b.Miss(x, s.afterSkips(i))
		case m.kind == sink.Insert:
			b.Miss(x, int(m.token))
		case m.kind == sink.Shift:
			b.Match(int(m.token))
		}
	}
	b.SkipTo(int(s.next))
	return b.Finish()
}

// afterSkips returns the next token after move i and the skips that follow it.
func (s *parser) afterSkips(i int32) int {
	next := s.log.At(i).token
	for i++; i < s.log.Len() && s.log.At(i).kind == sink.Skip; i++ {
		next++
	}
	return int(next)
}

// trace gives t so many moves, of which the last is the verdict.
func (s *parser) trace(t *sink.Trace, moves int) {
	t.Slots = []sink.Slot{{Symbol: s.G.End(), Below: none}}
	top, next := 0, 0
	for i := int32(1); int(i) < moves; i++ {
		m := s.log.At(i)
		move := sink.Move{Kind: m.kind, Top: top, Token: int(m.token), Production: none, Pushed: none}
		switch m.kind {
		case sink.Pop:
			top = t.Slots[top].Below
		case sink.Skip, sink.Shift:
			next++
		case sink.Reduce:
			move.Production = int(m.production)
			for range s.G.Productions()[m.production].Body {
				top = t.Slots[top].Below
			}
		}
		if m.kind != sink.Pop && m.kind != sink.Skip {
			move.Pushed = len(t.Slots)
			t.Slots = append(t.Slots, sink.Slot{Symbol: s.States[m.state].Symbol, Below: top, Row: int(m.state)})
			top = move.Pushed
		}
		t.Moves = append(t.Moves, move)
	}
	last := sink.Move{Kind: sink.Accept, Top: top, Token: next, Production: none, Pushed: none}
	if s.stuck > 0 {
		last.Kind = sink.Reject
	} else if s.loop.Errors.List != nil {
		last.Kind = sink.Finish
	}
	t.Moves = append(t.Moves, last)
}
