package parse

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/queue"
)

// awaited returns the symbols after the dots of the current set, each once.
func (c *chart) awaited() []grammar.Symbol {
	var symbols []grammar.Symbol
	for i := c.from; i < c.nodes.Len(); i++ {
		if dot := c.nodes.At(i).dot; dot >= 0 && c.Next(dot) != none {
			symbols = append(symbols, c.Next(dot))
		}
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// expected returns the terminals that can come next. FIRST will not do, since
// it also counts productions that have no sentences.
func (c *chart) expected() []grammar.Symbol {
	var terminals []grammar.Symbol
	if c.goalItem != none {
		terminals = append(terminals, c.g.End())
	}
	seen := make(map[grammar.Symbol]bool)
	for queue := c.awaited(); len(queue) > 0; queue = queue[1:] {
		x := queue[0]
		if seen[x] {
			continue
		}
		if seen[x] = true; c.g.IsTerminal(x) {
			terminals = append(terminals, x)
		}
		for _, e := range c.sets.Corners().Out(x) {
			if c.First(int(e.Production)) != none {
				queue = append(queue, e.To)
			}
		}
	}
	return terminals
}

// giveUp makes a root out of what has been read, supposing as few missing symbols as it can.
func (c *chart) giveUp() {
	type route struct {
		item  int32
		below *route // the unfinished child after the item's dot
	}
	var routes queue.Queue[*route]
	push := func(cost int, r *route) {
		dot := c.nodes.At(r.item).dot
		if r.below != nil {
			dot++
		}
		for ; c.Next(dot) != none; dot++ {
			if !c.sets.Nullable(c.Next(dot)) {
				cost++
			}
		}
		routes.Push(cost, r)
	}
	for i := c.from; i < c.nodes.Len(); i++ {
		if c.nodes.At(i).dot >= 0 {
			push(0, &route{item: i})
		}
	}
	if routes.Len() == 0 { // the grammar has no sentences
		push(0, &route{item: c.newNode(c.Goal, 0)})
	}
	done := make(map[[2]int32]bool)
	for c.meter.Spend(1) {
		cost, r := routes.Pop()
		item := *c.nodes.At(r.item)
		if c.Production(item.dot) == none {
			var path []int32
			for ; r != nil; r = r.below {
				path = append(path, r.item)
			}
			c.finishPath(path)
			return
		}
		if key := [2]int32{item.origin, int32(c.Head(item.dot))}; !done[key] {
			done[key] = true
			for w, to := c.waiters(item.origin, c.Head(item.dot)); w < to; w++ {
				push(cost, &route{c.waiting.At(w).item, r})
			}
		}
	}
}

// finishPath completes items, each of which waits for the next, with missing symbols.
func (c *chart) finishPath(path []int32) {
	phrase := int32(none)
	for i, item := range slices.Backward(path) {
		if phrase != none {
			item = c.extend(item, phrase)
		}
		for x := c.Next(c.nodes.At(item).dot); x != none; x = c.Next(c.nodes.At(item).dot) {
			if c.sets.Nullable(x) {
				item = c.extend(item, c.vanished[x])
			} else {
				item = c.extend(item, missingRef(x))
			}
		}
		if i == 0 {
			c.setRoot(item)
		} else {
			phrase = c.phraseOf(item)
		}
	}
}
