package parse

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A chart is one run of Earley's parser, with Aycock and Horspool's treatment
// of nullable symbols, Leo's of right recursion, and prediction by one token of
// lookahead. Its items are the nodes of the shared forest.
//
// A set is built in two phases. Completion depends only on what has been read;
// prediction and scanning depend on the next token, so recovery can redo them.
type chart struct {
	*general
	forest

	current  int32 // the number of the set being built
	from     int32 // its first node
	waiting  chunk.List[waiter]
	waitFrom chunk.List[int32] // by set: its first waiter
	seen     pairTable         // the nodes of this set, by dot and origin
	goalItem int32             // the finished goal in this set, or none

	vanished    []int32 // by nullable symbol: its node
	predictedIn []int32 // by symbol: the last round in which it was predicted
	round       int32
	predictions map[[2]grammar.Symbol][]itemset.Item // the dots that predict a nonterminal on a token
	scratch     []waiter
	scanning    []int32
}

// A waiter is an item before a nonterminal. Those of a set are sorted by symbol.
type waiter struct {
	symbol grammar.Symbol
	item   int32
	// top is the waiter at the end of the chain of completions that this one
	// starts and in which there is no choice (Leo's item); none until needed.
	top int32
}

func (e *general) newChart(ctx context.Context, in *input) *chart {
	c := &chart{general: e, forest: forest{rules: e.Items, in: in, root: none, meter: work.NewMeter(ctx, limit.Items, "parsing")},
		predictedIn: make([]int32, e.g.NumSymbols()), predictions: make(map[[2]grammar.Symbol][]itemset.Item)}
	c.addVanishing()
	c.from, c.goalItem = c.nodes.Len(), none
	c.waitFrom.Append(0)
	if e.sets.Productive(e.g.Start()) {
		c.newNode(e.Goal, 0)
	}
	c.complete()
	return c
}

// addVanishing adds the trees of the empty string, which are the same everywhere.
func (c *chart) addVanishing() {
	c.vanished = make([]int32, c.g.NumSymbols())
	for a := range c.g.Nonterminals() {
		if c.sets.Nullable(a) {
			c.vanished[a] = c.newNode(symbolDot(a), none)
		}
	}
	add := func(p int) {
		production := c.g.Productions()[p]
		item := c.newNode(c.First(p), none)
		for _, x := range production.Body {
			item = c.extend(item, c.vanished[x])
		}
		c.link(c.vanished[production.Head], item, none)
	}
	for a := range c.g.Nonterminals() {
		if lowest := c.sets.VanishesBy(a); lowest != none {
			add(lowest)
			for _, p := range c.g.Alternatives(a) {
				if p != lowest && c.sets.Nullable(c.g.Productions()[p].Body...) {
					add(p)
				}
			}
		}
	}
}

// extend returns a new node for item with its dot moved over child.
func (c *chart) extend(item, child int32) int32 {
	old := *c.nodes.At(item)
	n := c.newNode(old.dot+1, old.origin)
	c.link(n, item, child)
	return n
}

// find returns the node of this set with the given dot and origin, and whether it had to be added.
func (c *chart) find(dot itemset.Item, origin int32) (n int32, added bool) {
	n, added = c.seen.add(int32(dot), origin, c.nodes.Len())
	if added {
		c.newNode(dot, origin)
	}
	return n, added
}

// advance moves the dot of item over child, into this set.
func (c *chart) advance(item, child int32) {
	old := *c.nodes.At(item)
	n, _ := c.find(old.dot+1, old.origin)
	c.link(n, item, child)
}

func (c *chart) complete() {
	for i := c.from; i < c.nodes.Len() && c.meter.Err() == nil; i++ {
		item := *c.nodes.At(i)
		if item.dot < 0 {
			continue
		}
		switch next := c.Next(item.dot); {
		case next != none:
			if c.sets.Nullable(next) {
				c.advance(i, c.vanished[next])
			}
		case item.dot == c.Goal+1:
			c.goalItem = i
		default:
			head := c.Head(item.dot)
			phrase, added := c.find(symbolDot(head), item.origin)
			if c.link(phrase, i, none); added {
				c.resume(phrase, head, item.origin)
			}
		}
	}
}

// resume advances the items that wait for the phrase a in the set where it began.
func (c *chart) resume(phrase int32, a grammar.Symbol, origin int32) {
	from, to := c.waiters(origin, a)
	if c.isLastChance(from, to) {
		if top := c.topOfChain(from); top != from {
			item := *c.nodes.At(c.waiting.At(top).item)
			n, _ := c.find(item.dot+1, item.origin)
			c.link(n, chainRef(from), phrase)
			return
		}
	}
	for w := from; w < to; w++ {
		c.advance(c.waiting.At(w).item, phrase)
	}
}

// waiters returns the range of those that wait for a in a finished set.
func (c *chart) waiters(set int32, a grammar.Symbol) (from, to int32) {
	from, end := *c.waitFrom.At(set), *c.waitFrom.At(set + 1)
	for to = end; from < to; {
		if mid := (from + to) / 2; c.waiting.At(mid).symbol < a {
			from = mid + 1
		} else {
			to = mid
		}
	}
	for to < end && c.waiting.At(to).symbol == a {
		to++
	}
	return from, to
}

// isLastChance reports whether the range is one waiter, which its symbol finishes.
func (c *chart) isLastChance(from, to int32) bool {
	return to == from+1 && c.Next(c.nodes.At(c.waiting.At(from).item).dot+1) == none
}

// above returns the waiter that finishing w alone finishes in its turn, or none.
func (c *chart) above(w int32) int32 {
	if item := c.nodes.At(c.waiting.At(w).item); item.dot != c.Goal {
		if from, to := c.waiters(item.origin, c.Head(item.dot)); c.isLastChance(from, to) {
			return from
		}
	}
	return none
}

func (c *chart) topOfChain(w int32) int32 {
	chain := c.scanning[:0]
	for c.waiting.At(w).top == none {
		if up := c.above(w); up == none {
			c.waiting.At(w).top = w
		} else {
			chain, w = append(chain, w), up
		}
	}
	top := c.waiting.At(w).top
	for _, below := range chain {
		c.waiting.At(below).top = top
	}
	c.scanning = chain
	return top
}

// spellOutChain adds the completions that Leo's item left out of the pack k, if it did.
func (c *chart) spellOutChain(k int32) {
	if c.packs.At(k).left >= none {
		return
	}
	w, phrase := chainRef(c.packs.At(k).left), c.packs.At(k).right
	for ; w != c.waiting.At(w).top && c.meter.Err() == nil; w = c.above(w) {
		phrase = c.phraseOf(c.extend(c.waiting.At(w).item, phrase))
	}
	p := c.packs.At(k)
	p.left, p.right = c.waiting.At(w).item, phrase
}

// step predicts for the symbol x, reads it as leaf, and completes the next set.
// If no item can read x, it reports false and leaves the chart as it was.
// Only recovery passes a nonterminal.
func (c *chart) step(x grammar.Symbol, leaf int32) bool {
	before := c.mark()
	c.round++
	waiters, scanning := c.scratch[:0], c.scanning[:0]
	for i := c.from; i < c.nodes.Len(); i++ {
		dot := c.nodes.At(i).dot
		if dot < 0 || c.Next(dot) == none {
			continue
		}
		next := c.Next(dot)
		if next == x {
			scanning = append(scanning, i)
		} else if !c.g.IsTerminal(next) && c.sets.First(next).Has(x) {
			waiters = append(waiters, waiter{next, i, none})
			c.predict(next, x)
		}
		if i >= before.nodes && c.sets.Nullable(next) {
			c.extend(i, c.vanished[next])
		}
	}
	if c.scratch, c.scanning = waiters, scanning; len(scanning) == 0 {
		c.rewind(before)
		return false
	}
	slices.SortStableFunc(waiters, func(a, b waiter) int { return int(a.symbol - b.symbol) })
	for _, w := range waiters {
		c.waiting.Append(w)
	}
	c.meter.Spend(len(waiters))
	c.waitFrom.Append(c.waiting.Len())
	c.current, c.from, c.goalItem = c.current+1, c.nodes.Len(), none
	c.seen.clear()
	for _, item := range scanning {
		c.advance(item, leaf)
	}
	c.complete()
	return c.meter.Err() == nil
}

func (c *chart) predict(a, t grammar.Symbol) {
	if c.predictedIn[a] == c.round {
		return
	}
	c.predictedIn[a] = c.round
	alternatives := c.g.Alternatives(a)
	suits := func(p int) bool { return c.First(p) != none && c.sets.BodyFirst(p).Has(t) }
	const few = 8
	if len(alternatives) <= few {
		for _, p := range alternatives {
			if suits(p) {
				c.newNode(c.First(p), c.current)
			}
		}
		return
	}
	dots, known := c.predictions[[2]grammar.Symbol{a, t}]
	if !known {
		for _, p := range alternatives {
			if suits(p) {
				dots = append(dots, c.First(p))
			}
		}
		c.predictions[[2]grammar.Symbol{a, t}] = dots
	}
	for _, dot := range dots {
		c.newNode(dot, c.current)
	}
}

// accept ends the input, before or after a body has read its End.
func (c *chart) accept(at int) bool {
	before, goals := c.mark(), []int32{c.goalItem, none}
	if c.g.UsesEnd() && c.step(c.g.End(), tokenRef(at)) {
		goals[1] = c.goalItem
		if goals[1] == none {
			c.rewind(before)
		}
	}
	if goals[0] == none && goals[1] == none {
		return false
	}
	c.setRoot(goals...)
	return true
}

// A chartMark is the state of a chart between the two phases of a set.
type chartMark struct{ nodes, packs, waiting, current, from, goalItem int32 }

func (c *chart) mark() chartMark {
	return chartMark{c.nodes.Len(), c.packs.Len(), c.waiting.Len(), c.current, c.from, c.goalItem}
}

func (c *chart) rewind(m chartMark) {
	c.nodes.Truncate(m.nodes)
	c.packs.Truncate(m.packs)
	c.waiting.Truncate(m.waiting)
	c.waitFrom.Truncate(m.current + 1)
	c.current, c.from, c.goalItem, c.root = m.current, m.from, m.goalItem, none
}
