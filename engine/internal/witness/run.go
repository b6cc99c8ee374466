package witness

import (
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/flat"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/tree"
)

// A move is a reduction or, if production is none, the shift of a terminal.
type move struct {
	production int
	terminal   grammar.Symbol
}

// spell writes out the moves that lead to the goal i. It reports false if the
// table does not allow the shortest phrases that it has chosen for nonterminals.
func (s *search) spell(i int32) (Witness, bool) {
	var steps []step
	var beginning []grammar.Symbol
	if base := s.cells[s.nodes[i].stacks[0]].base; base != 0 { // it is the state that accepts
		beginning = append(beginning, s.States[base].Symbol)
	}
	for ; i != none; i = s.nodes[i].parent {
		if how := s.nodes[i].step; how.kind == deepens {
			beginning = append(beginning, grammar.Symbol(how.value))
		} else {
			steps = append(steps, how)
		}
	}
	prefix := s.shortestMoves(beginning)
	w := Witness{Found: true, runs: [2][]move{prefix, slices.Clone(prefix)}}
	for _, how := range slices.Backward(steps) {
		moves := []move{{int(how.value), none}}
		switch how.kind {
		case decides:
			w.Point = len(terminalsOf(w.runs[0]))
		case shifts:
			moves = s.shortestMoves([]grammar.Symbol{grammar.Symbol(how.value)})
		}
		for side, made := range how.sides {
			if made {
				w.runs[side] = append(w.runs[side], moves...)
			}
		}
	}
	terminals := terminalsOf(w.runs[0])
	w.Sentence = terminals
	if n := len(terminals); n > 0 && terminals[n-1] == s.G.End() {
		w.Sentence = terminals[:n-1]
	}
	w.Point = min(w.Point, len(w.Sentence))
	ok := s.meter.Err() == nil && !slices.Contains(w.Sentence, s.G.End()) && s.allows(prefix, terminals)
	if s.hasty {
		ok = ok && s.allows(w.runs[0], terminals) && s.allows(w.runs[1], terminalsOf(w.runs[1]))
	}
	return w, ok
}

// shortestMoves returns the moves that put the symbols on the stack, each from its shortest phrase.
func (s *search) shortestMoves(symbols []grammar.Symbol) []move {
	// Backwards, post-order is a node and then its children from right to left.
	var moves []move
	for pending := slices.Clone(symbols); len(pending) > 0 && s.meter.Spend(1); {
		x := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if s.G.IsTerminal(x) {
			moves = append(moves, move{none, x})
		} else {
			moves = append(moves, move{s.by[x], none})
			pending = append(pending, s.G.Productions()[s.by[x]].Body...)
		}
	}
	slices.Reverse(moves)
	return moves
}

func terminalsOf(moves []move) []grammar.Symbol {
	var terminals []grammar.Symbol
	for _, m := range moves {
		if m.production == none {
			terminals = append(terminals, m.terminal)
		}
	}
	return terminals
}

// allows reports whether the table that leads up to a seed can make the moves on the input.
func (s *search) allows(moves []move, input []grammar.Symbol) bool {
	states, input := []int32{0}, append(slices.Clip(input), s.G.End())
	for _, m := range moves {
		row, x := &s.common[states[len(states)-1]], m.terminal
		switch {
		case m.production == none && row.Shifts.Has(x):
			input = input[1:]
		case m.production != none && row.MayReduce(m.production, input[0]):
			production := s.G.Productions()[m.production]
			states, x = states[:len(states)-len(production.Body)], production.Head
		default:
			return false
		}
		states = append(states, s.Goto(states[len(states)-1], x))
	}
	return true
}

// Accepts reports whether a parser that may take any action of the rows accepts the sentence.
// If the meter runs out, it reports false.
func (f *Finder) Accepts(rows []itemset.Row, sentence []grammar.Symbol, meter *work.Meter) bool {
	type place struct {
		top stack
		at  int
	}
	s := f.newSearch(question{}, meter)
	input := append(slices.Clip(sentence), f.G.End(), f.G.End())
	seen := make(map[place]bool)
	for queue := []place{{s.push(none, 0), 0}}; len(queue) > 0 && meter.Spend(nodeCost); queue = queue[1:] {
		p := queue[0]
		if seen[p] {
			continue
		}
		seen[p] = true
		state := s.cells[p.top].state
		cell := rows[state].Cell(input[p.at])
		if cell.Accept {
			return true
		}
		if cell.Shift && p.at+1 < len(input) {
			queue = append(queue, place{s.push(p.top, f.Goto(state, input[p.at])), p.at + 1})
		}
		for _, production := range cell.Reductions {
			if !cell.Error {
				queue = append(queue, place{s.reduce(p.top, production), p.at})
			}
		}
	}
	return false
}

// Trees returns the two trees of an ambiguous sentence, whose text is its names set apart by spaces.
func (w Witness) Trees(g *grammar.Grammar) [2]tree.Node {
	text := strings.Join(g.Names(w.Sentence), " ")
	var trees [2]tree.Node
	for side, run := range w.runs {
		var b flat.PostOrder
		var next, read int32 // the offsets of the next token, and after the last
		for _, m := range run {
			switch {
			case m.production == none:
				start := next
				if m.terminal != g.End() {
					read = start + int32(len(g.Name(m.terminal)))
					next = min(read+1, int32(len(text)))
				}
				b.Leaf(flat.Node{Label: flat.NewLabel(flat.Token, int32(m.terminal)), Start: start, End: read})
			case len(g.Productions()[m.production].Body) == 0:
				b.Leaf(flat.Node{Label: flat.NewLabel(flat.Empty, int32(m.production)), Start: next, End: read})
			default:
				b.Reduce(int32(m.production), len(g.Productions()[m.production].Body))
			}
		}
		trees[side] = tree.New(g, text, b.Tree())
	}
	return trees
}
