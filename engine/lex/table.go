package lex

import (
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// maxRows bounds a table at 4 MB. The states nearest to the start get the rows.
const maxRows = 8192

// A table is the fast path: the spellings and the patterns as one DFA that is
// indexed by bytes. It decides each token that is ASCII, needs no hook, and
// ends where the DFA stops, and leaves the others to Stream.match.
type table struct {
	rows    [][256]move      // rows[0] is the start
	symbols []grammar.Symbol // what each row accepts, then each final state
}

// A move is a row, to which the byte leads, or one of the following.
type move uint16

const (
	giveUp move = 0       // the table cannot decide this token
	stop   move = 1 << 14 // plus a state: it accepts the token, which ended before this byte
	last   move = 1 << 15 // plus a state: it accepts the token, which ends with this byte
)

// A pair is a state of the product of the two automata.
type pair struct {
	node  dfa.Node
	state dfa.State
}

func (p pair) step(r *dfa.Rules, c rune) pair {
	return pair{r.Trie.Step(p.node, c), r.Patterns.Step(p.state, c)}
}

func (p pair) symbol(r *dfa.Rules) grammar.Symbol {
	if symbol, ok := r.Trie.Symbol(p.node); ok {
		return symbol
	}
	if i := r.Patterns.Accept(p.state); i >= 0 {
		return r.Symbols[i]
	}
	return Unknown
}

func newTable(r *dfa.Rules) table {
	pairs := []pair{{dfa.Root, dfa.Start}}
	t := table{symbols: []grammar.Symbol{Unknown}}
	moves := make(map[pair]move)
	moveTo := func(p pair) move {
		m, ok := moves[p]
		if !ok && len(pairs) < maxRows {
			m = move(len(pairs))
			symbol := p.symbol(r)
			if symbol != Unknown && r.Trie.IsLeaf(p.node) && r.Patterns.IsFinal(p.state) {
				m += last
			}
			moves[p], pairs, t.symbols = m, append(pairs, p), append(t.symbols, symbol)
		}
		return m
	}
	for i := 0; i < len(pairs); i++ {
		var row [256]move
		for c := range rune(utf8.RuneSelf) {
			switch to := pairs[i].step(r, c); {
			case i == 0 && mayHook(r, c):
			case to != pair{}:
				row[c] = moveTo(to)
			case t.symbols[i] != Unknown:
				row[c] = stop + move(i)
			}
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// run puts tokens from pos on into buf[n:], until that is full or the table
// gives up. It returns the new n and pos.
func (t *table) run(text string, pos int, buf []Token, n int) (int, int) {
	rows, symbols := t.rows, t.symbols
	first := &rows[0]
	for uint(n) < uint(len(buf)) && uint(pos) < uint(len(text)) {
		m, i := first[text[pos]], pos
		for m < stop {
			if m == giveUp {
				return n, pos
			}
			// Most bytes stay in their state. This loop does not wait for one
			// load before it starts the next.
			row, state := &rows[m], m
			for {
				if i++; uint(i) >= uint(len(text)) {
					return n, pos
				}
				if m = row[text[i]]; m != state {
					break
				}
			}
		}
		if m >= last {
			i++
		}
		if symbol := symbols[m%stop]; symbol != dfa.Skip {
			buf[n] = Token{symbol, int32(pos), int32(i)}
			n++
		}
		pos = i
	}
	return n, pos
}
