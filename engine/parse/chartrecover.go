package parse

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/queue"
	"lookahead/engine/lex"
)

// awaited returns the symbols after the dots of the current set, each once.
func (c *chart) awaited() []grammar.Symbol {
	var symbols []grammar.Symbol
	for i := c.from; i < c.nodes.Len(); i++ {
		if dot := c.nodes.At(i).dot; dot >= 0 && c.next[dot] != none {
			symbols = append(symbols, c.next[dot])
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
			if c.firstDot[e.Production] != none {
				queue = append(queue, e.To)
			}
		}
	}
	return terminals
}

// try returns how far the chart gets with the patch, which is made where it stands, and then takes that back.
func (c *chart) try(p patch, until int) int {
	defer c.rewind(c.mark())
	defer c.meter.Trial()()
	if p.resume >= len(c.in.tokens) || p.missing == c.g.End() || p.missing != none && !c.step(p.missing, missingRef(p.missing)) {
		return none
	}
	return c.read(p.resume, min(until, len(c.in.tokens)))
}

// mend patches the input where the chart is stuck, at the token wrong, or at
// one of the tokens just before it and after since. It returns the token to go
// on from, or false if there is no going on.
func (c *chart) mend(since, wrong int, errors *errorList) (int, bool) {
	marks, at := c.marks, wrong
	fallback, reached := c.panicPatch(wrong)
	contest := newContest(fallback, reached)
	for ; contest.wants(at); at-- {
		contest.tryAll(at, append(c.awaited(), c.expected()...), c.try)
		if at == max(since, wrong-hindsight) {
			break
		}
		c.rewind(marks[(at-1)%len(marks)])
	}
	p := contest.best
	c.read(at, p.at)
	errors.resumed(c.in, wrong, p.resume)
	for i := p.at; i < p.resume; i++ {
		errors.skipping(c.in, i)
	}
	if p.missing != none {
		c.step(p.missing, missingRef(p.missing))
	}
	return p.resume, !contest.panics || reached > wrong
}

// panicPatch skips to the first token that can be read, with or without a
// symbol before it, and returns how far that gets. If there is none, it skips all.
func (c *chart) panicPatch(wrong int) (patch, int) {
	last, candidates := len(c.in.tokens)-1, append([]grammar.Symbol{none}, c.awaited()...)
	for resume := wrong; resume <= last && c.meter.Spend(1); resume++ {
		for _, x := range candidates {
			if p := (patch{wrong, resume, x}); c.in.tokens[resume].Symbol != lex.Unknown && c.try(p, resume+1) > resume {
				return p, c.try(p, resume+horizon)
			}
		}
	}
	return patch{wrong, last, none}, wrong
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
		for ; c.next[dot] != none; dot++ {
			if !c.sets.Nullable(c.next[dot]) {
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
		push(0, &route{item: c.newNode(c.goal, 0)})
	}
	done := make(map[[2]int32]bool)
	for c.meter.Spend(1) {
		cost, r := routes.Pop()
		item := *c.nodes.At(r.item)
		if c.production[item.dot] == none {
			var path []int32
			for ; r != nil; r = r.below {
				path = append(path, r.item)
			}
			c.finishPath(path)
			return
		}
		if key := [2]int32{item.origin, int32(c.head(item.dot))}; !done[key] {
			done[key] = true
			for w, to := c.waiters(item.origin, c.head(item.dot)); w < to; w++ {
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
		for x := c.next[c.nodes.At(item).dot]; x != none; x = c.next[c.nodes.At(item).dot] {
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
