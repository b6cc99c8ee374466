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

// A move is a reduction or the shift of a terminal. The field that does not apply is none.
type move struct {
	production int
	terminal   grammar.Symbol
}

func reductionBy(p int) move        { return move{p, none} }
func shiftOf(t grammar.Symbol) move { return move{none, t} }

func (m move) isShift() bool { return m.production == none }

// witnessAt writes out the sentence and the moves that lead to a goal.
// It reports false if the table does not allow the shortest strings that it has put for nonterminals.
func (s *search) witnessAt(goal int32) (w Witness, isAllowed bool) {
	left, steps := s.pathTo(goal)
	prefix := s.shortestMoves(left)
	w = Witness{Found: true, moves: [2][]move{prefix, slices.Clone(prefix)}}
	for _, how := range steps {
		var moves []move
		switch how.kind {
		case decided:
			w.Point = len(terminalsOf(w.moves[0]))
		case reduced:
			moves = []move{reductionBy(int(how.value))}
		case shifted:
			moves = s.shortestMoves([]grammar.Symbol{grammar.Symbol(how.value)})
		}
		for side, hasMoved := range how.sides {
			if hasMoved {
				w.moves[side] = append(w.moves[side], moves...)
			}
		}
	}
	terminals := terminalsOf(w.moves[0])
	w.Sentence = terminals
	if n := len(terminals); n > 0 && terminals[n-1] == s.G.End() {
		w.Sentence = terminals[:n-1]
	}
	w.Point = min(w.Point, len(w.Sentence))

	if s.meter.Err() != nil || slices.Contains(w.Sentence, s.G.End()) || !s.allows(prefix, terminals) {
		return w, false
	}
	if s.quick { // it has put shortest strings on the right too
		return w, s.allows(w.moves[0], terminals) && s.allows(w.moves[1], terminalsOf(w.moves[1]))
	}
	return w, true
}

// pathTo returns the symbols that the search has added on the left, and all its other steps in order.
func (s *search) pathTo(goal int32) (left []grammar.Symbol, steps []step) {
	// Only state 0 lies under the state that accepts, so the search may end with that state as its base.
	if base := s.entries[s.nodes[goal].stacks[0]].base; base != 0 {
		left = append(left, s.States[base].Symbol)
	}
	for i := goal; i != none; i = s.nodes[i].parent {
		if how := s.nodes[i].step; how.kind == baseAdded {
			left = append(left, grammar.Symbol(how.value))
		} else {
			steps = append(steps, how)
		}
	}
	slices.Reverse(steps)
	return left, steps
}

// shortestMoves returns the moves that put the symbols on the stack, each from its shortest string.
func (s *search) shortestMoves(symbols []grammar.Symbol) []move {
	// A parser's moves are a rightmost derivation in reverse.
	var moves []move
	for pending := slices.Clone(symbols); len(pending) > 0 && s.meter.Spend(1); {
		x := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if s.G.IsTerminal(x) {
			moves = append(moves, shiftOf(x))
		} else {
			moves = append(moves, reductionBy(s.shortestBy[x]))
			pending = append(pending, s.G.Productions()[s.shortestBy[x]].Body...)
		}
	}
	slices.Reverse(moves)
	return moves
}

func terminalsOf(moves []move) []grammar.Symbol {
	var terminals []grammar.Symbol
	for _, m := range moves {
		if m.isShift() {
			terminals = append(terminals, m.terminal)
		}
	}
	return terminals
}

// allows reports whether the table that leads up to a decision can make the moves on the input.
func (s *search) allows(moves []move, input []grammar.Symbol) bool {
	states, input := []int32{0}, append(slices.Clip(input), s.G.End())
	for _, m := range moves {
		row, x := &s.before[states[len(states)-1]], m.terminal
		switch {
		case m.isShift() && row.Shifts.Has(x):
			input = input[1:]
		case !m.isShift() && row.MayReduce(m.production, input[0]):
			production := s.G.Productions()[m.production]
			states = states[:len(states)-len(production.Body)]
			x = production.Head
		default:
			return false
		}
		states = append(states, s.Goto(states[len(states)-1], x))
	}
	return true
}

// Parse reports whether a parser that may take any action of the rows accepts the sentence, and how often
// it has to choose among several on its way. If the meter runs out, it reports false.
func (f *Finder) Parse(rows []itemset.Row, sentence []grammar.Symbol, meter *work.Meter) (choices int, ok bool) {
	type place struct {
		top     stack
		at      int // the index of the next token
		choices int
	}
	s := f.newSearch(question{}, meter)
	input := append(slices.Clip(sentence), f.G.End(), f.G.End())
	seen := make(map[[2]int]bool)
	for queue := []place{{top: s.push(none, 0)}}; len(queue) > 0 && meter.Spend(nodeCost); queue = queue[1:] {
		p := queue[0]
		if seen[[2]int{int(p.top), p.at}] {
			continue
		}
		seen[[2]int{int(p.top), p.at}] = true
		state := s.stateOf(p.top)
		cell := rows[state].Cell(input[p.at])
		if cell.Len() > 1 {
			p.choices++
		}
		if cell.Accept {
			return p.choices, true
		}
		if cell.Shift && p.at+1 < len(input) {
			queue = append(queue, place{s.push(p.top, f.Goto(state, input[p.at])), p.at + 1, p.choices})
		}
		for _, production := range cell.Reductions {
			if !cell.Error {
				queue = append(queue, place{s.reduce(p.top, production), p.at, p.choices})
			}
		}
	}
	return 0, false
}

// Trees returns the two trees of an ambiguous sentence. Their text is the names of its terminals, with spaces between.
func (w Witness) Trees(g *grammar.Grammar) [2]tree.Node {
	text := strings.Join(g.Names(w.Sentence), " ")
	var trees [2]tree.Node
	for side, moves := range w.moves {
		var b flat.PostOrder
		var next, read int32 // where the next token starts, and where the last one ends
		for _, m := range moves {
			switch {
			case m.isShift():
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
