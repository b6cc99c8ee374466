package analysis

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// MaxK is the longest lookahead. Sets of positions in a word of twice this
// length, which error reports need, fit one machine word.
const MaxK = 30

// CheckK returns an error unless k is a possible length of lookahead.
func CheckK(k int) error {
	if k < 1 || k > MaxK {
		return fmt.Errorf("k must be from 1 to %d, not %d", MaxK, k)
	}
	return nil
}

// Lookaheads answers questions about lookaheads of several terminals.
//
// FIRST_k and FOLLOW_k grow exponentially with k, and a decision needs very
// little of them. So Lookaheads works one word w at a time, and asks which
// terminals can come next after w. For the empty word the answers are FIRST
// and FOLLOW; for a longer one they solve the same subset constraints, with
// seeds taken from its shorter parts.
//
// Take S → a b | a c. After the empty word both productions go on with a, so a table has to ask again.
// After the word a they go on with b and with c. No other word is ever looked at.
//
// It is for one goroutine. After Err turns non-nil, its answers mean nothing.
type Lookaheads struct {
	sets  *Sets
	meter *work.Meter
	empty *word
}

// A word holds what is known about one string w of terminals.
type word struct {
	// prefixes[j] is w[:j] and suffixes[i] is w[i:].
	prefixes, suffixes []*word
	longer             map[grammar.Symbol]*word
	starters           []*grammar.Production // those whose bodies can begin with w[0]; no other reads any of w

	derives []bool // by symbol: X ⇒* w
	next    []Set  // by symbol: the t such that X ⇒* w t …
	follow  []Set  // by symbol: the t such that w t … can follow A; nil until needed
}

func (w *word) len() int { return len(w.prefixes) - 1 }

// A positions is a set of places in a word, from 0 to its length. Place j is bit j.
type positions uint64

// only returns the set of the one place j.
func only(j int) positions { return 1 << j }

func (s positions) has(j int) bool { return s&only(j) != 0 }

func (s positions) lowest() int { return bits.TrailingZeros64(uint64(s)) }

func (s positions) withoutLowest() positions { return s & (s - 1) }

// Lookaheads returns a calculator that works within limit.Cells.
func (s *Sets) Lookaheads(ctx context.Context) *Lookaheads {
	if s.Grammar() == nil {
		return new(Lookaheads)
	}
	empty := &word{derives: make([]bool, s.g.NumSymbols()), next: s.first, follow: s.follow}
	empty.prefixes, empty.suffixes = []*word{empty}, []*word{empty}
	for a := range s.g.Nonterminals() {
		empty.derives[a] = s.Nullable(a)
	}
	return &Lookaheads{sets: s, empty: empty, meter: work.NewMeter(ctx, limit.Cells, "looking this far ahead")}
}

// Err returns the limit or the cancellation that stopped the work.
func (l *Lookaheads) Err() error {
	if l.sets == nil {
		return made.Only("Lookaheads", "analysis.New and Sets.Lookaheads")
	}
	return l.meter.Err()
}

// Derives reports whether symbols ⇒* w.
func (l *Lookaheads) Derives(symbols, w []grammar.Symbol) bool {
	if l.sets == nil {
		return false
	}
	return l.scan(l.word(w), symbols, func(Set) {}).has(len(w))
}

// Next returns the terminals t such that symbols ⇒* w t ….
func (l *Lookaheads) Next(symbols, w []grammar.Symbol) Set {
	if l.sets == nil {
		return Set{}
	}
	var next Set
	l.scan(l.word(w), symbols, func(s Set) { next = bitset.Union(next, s) })
	return next
}

// Begins reports whether symbols ⇒* w …. All begin with the empty w.
func (l *Lookaheads) Begins(symbols, w []grammar.Symbol) bool {
	if len(w) == 0 {
		return true
	}
	return l.Next(symbols, w[:len(w)-1]).Has(w[len(w)-1])
}

// NextPredicting returns the terminals t such that w t begins a lookahead on
// which production p is chosen in a strong LL table.
func (l *Lookaheads) NextPredicting(p int, w []grammar.Symbol) Set {
	if len(w) == 0 {
		return l.sets.predict[p]
	}
	production := l.sets.g.Productions()[p]
	var next Set
	word := l.word(w)
	ends := l.scan(word, production.Body, func(s Set) { next = bitset.Union(next, s) })
	// Where the body derives only a prefix of w, the rest of w has to follow the head.
	for ; ends != 0; ends = ends.withoutLowest() {
		next = bitset.Union(next, l.following(word.suffixes[ends.lowest()])[production.Head])
	}
	return next
}

// scan reads w with the symbols. It tells found of each set of terminals that
// can come after w, and returns the set of j such that symbols ⇒* w[:j].
func (l *Lookaheads) scan(w *word, symbols []grammar.Symbol, found func(Set)) positions {
	at := only(0) // the places in w that the symbols so far can lead to
	for n, x := range symbols {
		// The meter was charged for short scans when w was made. Only a run of nullable symbols gets this far.
		if n > 2*MaxK && !l.meter.Spend(2) {
			return 0
		}
		var after positions
		for ; at != 0; at = at.withoutLowest() {
			i := at.lowest()
			rest := w.suffixes[i]
			if rest.next != nil && bitset.Size(rest.next[x]) > 0 {
				found(rest.next[x])
			}
			for j, part := range rest.prefixes {
				if part.derives[x] {
					after |= only(i + j)
				}
			}
		}
		at = after
		if at == 0 {
			break
		}
	}
	return at
}

// word returns what is known about a string of terminals, and works it out if that is new.
func (l *Lookaheads) word(terminals []grammar.Symbol) *word {
	w := l.empty
	for _, t := range terminals {
		w = l.extend(w, t)
	}
	return w
}

// extend returns the word w t. It recurses no deeper than the word is long.
func (l *Lookaheads) extend(w *word, t grammar.Symbol) *word {
	if longer, ok := w.longer[t]; ok {
		return longer
	}
	g := l.sets.g
	const overhead = 32 // of a word itself, which counts in a small grammar
	if !l.meter.Spend(overhead + 2*w.len() + g.NumSymbols() + len(g.Productions())) {
		return l.empty
	}
	longer := &word{starters: w.starters, derives: make([]bool, g.NumSymbols())}
	longer.prefixes = append(slices.Clip(w.prefixes), longer)
	tail := l.empty
	if w.len() > 0 {
		tail = l.extend(w.suffixes[1], t)
		if l.Err() != nil {
			return l.empty
		}
	} else if t >= 0 {
		longer.derives[t] = true
		for p := range g.Productions() {
			if l.sets.BodyFirst(p).Has(t) {
				longer.starters = append(longer.starters, &g.Productions()[p])
			}
		}
	}
	longer.suffixes = append([]*word{longer}, tail.suffixes...)
	l.findDerives(longer)
	l.findNext(longer)
	if w.longer == nil {
		w.longer = make(map[grammar.Symbol]*word)
	}
	w.longer[t] = longer
	return longer
}

// findDerives finds the nonterminals that derive exactly w.
// A body may share w out among its symbols, and what derives the shorter parts is known already.
// Or one nonterminal of the body takes all of w, which is an edge of the unit graph.
func (l *Lookaheads) findDerives(w *word) {
	for _, production := range w.starters {
		if l.scan(w, production.Body, func(Set) {}).has(w.len()) {
			w.derives[production.Head] = true
		}
	}
	units := l.sets.units
	for c := range units.NumComponents() {
		derives := false
		for _, a := range units.Members(c) {
			derives = derives || w.derives[a]
			for _, e := range units.Out(a) {
				derives = derives || w.derives[e.To]
			}
		}
		for _, a := range units.Members(c) {
			w.derives[a] = derives
		}
	}
}

// findNext finds for each symbol X the terminals t such that X ⇒* w t …. For the empty word that is computeFirst.
func (l *Lookaheads) findNext(w *word) {
	seeds := make([][]Set, l.sets.g.NumSymbols())
	for _, production := range w.starters {
		l.scan(w, production.Body, func(s Set) { seeds[production.Head] = append(seeds[production.Head], s) })
	}
	w.next = digraph.Solve(l.sets.corners, seeds, l.meter)
}

// following returns for each nonterminal the terminals t such that w t … can follow it.
// For the empty word that is computeFollow.
func (l *Lookaheads) following(w *word) []Set {
	if w.follow != nil {
		return w.follow
	}
	g := l.sets.g
	seeds := make([][]Set, g.NumSymbols())
	for _, production := range g.Productions() {
		for i, b := range production.Body {
			if g.IsTerminal(b) || !l.meter.Spend(1) {
				continue
			}
			ends := l.scan(w, production.Body[i+1:], func(s Set) { seeds[b] = append(seeds[b], s) })
			// Where the rest vanishes, the edge in endings does the work.
			ends &^= only(0)
			for ; ends != 0; ends = ends.withoutLowest() {
				seeds[b] = append(seeds[b], l.following(w.suffixes[ends.lowest()])[production.Head])
			}
		}
	}
	w.follow = digraph.Solve(l.sets.endings, seeds, l.meter)
	return w.follow
}
