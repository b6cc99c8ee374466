package language

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A derivationSearch looks for two leftmost derivations of one sentence.
//
// They begin with two productions of a nonterminal, the root, that are in conflict. Each has a stack of the symbols
// that it has yet to derive. Equal tops are matched and popped, and otherwise one top is expanded. If one stack runs
// out, the root is put into a production that uses it, whose head is the new root. The search has succeeded when
// the two stacks are equal.
//
// Take S → i S X | a and X → e S | ε.
//
//	                     root   first   second   matched
//	the conflict         X      e S     ε
//	X in S → i S X       S      e S     ε        i S
//	S in S → i S X       S      e S X   X        i i S
//	expand X → e S       S      e S X   e S      i i S
//	match e and S        S      X       ε        i i S e S
//	X vanishes           S      ε       ε        i i S e S
//
// With a shortest string for each S, the sentence is i i a e a.
// The search is A*. Its estimate is the length of the shortest sentence that the longer stack can be part of.
type derivationSearch struct {
	*AmbiguitySearch
	ctx   context.Context
	h     *grammar.Grammar // the left-corner transform of the user's grammar
	meter *work.Meter
	bound int // the greatest length of a sentence
	// full also expands a nonterminal that is on top of both stacks, so that it can derive different things in each.
	full bool

	entries chunk.List[stackEntry]
	stackOf map[[2]int32]stack // by the top symbol and the stack below
	nodes   chunk.List[searchNode]
	least   map[stackPair]int32 // the least length at which each pair has been reached
	open    queue.Queue[int32]  // the nodes to expand, by their estimates
}

// A stack is the index of its top among the entries. Equal stacks have one index.
type stack = int32

const emptyStack stack = 0

// A stackEntry is the top of a stack, with what is known of the whole stack.
type stackEntry struct {
	top      grammar.Symbol
	below    stack
	length   int // of its shortest string
	first    analysis.Set
	nullable bool
}

// A stackPair is what the two derivations have yet to derive of the root.
type stackPair struct {
	root grammar.Symbol
	a, b stack // a ≤ b, so an empty stack is a
}

// pastEnd is the root after one derivation has finished the start symbol. The other may still read an explicit $.
const pastEnd grammar.Symbol = -1

// A searchNode is a pair of stacks with the step that led to it. A field that does not apply is none.
type searchNode struct {
	stackPair
	length         int32 // of the terminals that are matched
	parent         int32
	matched        grammar.Symbol // the symbol that the step popped from both stacks
	production, at int32          // where the step put the old root
}

// What a node and a stack entry count against limit.Search, for their memory.
const nodeCost, entryCost = 8, 8

// newNode returns a node whose step has done nothing so far.
func newNode(pair stackPair, length, parent int32) searchNode {
	return searchNode{stackPair: pair, length: length, parent: parent, matched: none, production: none, at: none}
}

// child returns a new node after n, whose index is i.
func (n searchNode) child(i int32) searchNode { return newNode(n.stackPair, n.length, i) }

func (s *AmbiguitySearch) newDerivationSearch(ctx context.Context, full bool, bound int) *derivationSearch {
	const quickShare = 4
	if !full {
		ctx = limit.Search.Set(ctx, limit.Search.Value(ctx)/quickShare)
	}
	d := &derivationSearch{
		AmbiguitySearch: s,
		ctx:             ctx,
		h:               s.sets.Grammar(),
		meter:           work.NewMeter(ctx, limit.Search, "looking for an ambiguous sentence"),
		bound:           bound,
		full:            full,
		stackOf:         make(map[[2]int32]stack),
		least:           make(map[stackPair]int32),
	}
	d.entries.Append(stackEntry{nullable: true}) // emptyStack
	return d
}

// run returns an ambiguous string of the user's terminals, and the length up to which it has found none.
// It starts only from the conflicts that come from a wanted nonterminal.
func (d *derivationSearch) run(isWanted symbolFilter) (terminals []grammar.Symbol, covered int, found bool) {
	d.begin(isWanted)
	covered = -1
	for d.open.Len() > 0 && d.meter.Spend(1) {
		estimate, i := d.open.Pop()
		if estimate-1 > covered {
			covered = estimate - 1
			limit.Progress(d.ctx, fmt.Sprintf("length %d", estimate))
		}
		switch n := *d.nodes.At(i); {
		case n.length > d.least[n.stackPair]: // a shorter way to this pair has been found since
		case n.a == n.b:
			return d.sentenceAt(i), covered, d.meter.Err() == nil
		case n.a == emptyStack:
			d.enclose(n, i)
		default:
			d.derive(n, i)
		}
	}
	return nil, covered, false
}

// begin opens a node for each conflict.
func (d *derivationSearch) begin(isWanted symbolFilter) {
	for _, conflict := range d.conflicts {
		p, q := d.h.Productions()[conflict[0]], d.h.Productions()[conflict[1]]
		if (d.comesFrom(conflict[0], isWanted) || d.comesFrom(conflict[1], isWanted)) && d.meter.Spend(1) {
			pair := stackPair{p.Head, d.push(p.Body, emptyStack), d.push(q.Body, emptyStack)}
			d.offer(newNode(pair, 0, none))
		}
	}
}

// derive matches the tops of the two stacks, or expands one of them.
func (d *derivationSearch) derive(n searchNode, i int32) {
	a, b := *d.entries.At(n.a), *d.entries.At(n.b)
	if a.top == b.top {
		next := n.child(i)
		next.a, next.b, next.matched = a.below, b.below, a.top
		next.length = int32(plus(int(n.length), d.rewritten.length[a.top]))
		d.offer(next)
		if !d.full || !d.reachesConflict[a.top] {
			return
		}
	}
	// Expand the top that may begin with the other, so that the two can come to match.
	corners := d.sets.Corners()
	expanded, kept := a, n.b
	if d.h.IsTerminal(a.top) || !d.h.IsTerminal(b.top) && corners.Component(b.top) > corners.Component(a.top) {
		expanded, kept = b, n.a
	}
	other := *d.entries.At(kept)
	for _, p := range d.h.Alternatives(expanded.top) {
		body := d.h.Productions()[p].Body
		if other.nullable || d.sets.Nullable(body...) || bitset.Meet(d.sets.BodyFirst(p), other.first) {
			next := n.child(i)
			next.a, next.b = d.push(body, expanded.below), kept
			d.offer(next)
		}
	}
}

// enclose goes on from a node in which one derivation has finished the root A.
// For each B → α A β, it makes B the root, counts α as matched, and puts β under both stacks.
func (d *derivationSearch) enclose(n searchNode, i int32) {
	if d.entries.At(n.b).nullable {
		next := n.child(i)
		next.b = emptyStack
		d.offer(next)
	}
	if n.root == pastEnd {
		return
	}
	if n.root == d.h.Start() && d.h.UsesEnd() {
		next := n.child(i)
		next.root, next.a = pastEnd, d.push([]grammar.Symbol{d.h.End()}, emptyStack)
		d.offer(next)
	}
	unfinished := d.symbols(n.b)
	for _, use := range d.rewritten.uses.Out(n.root) {
		body := d.h.Productions()[use.Production].Body
		if !d.meter.Pass(len(body) + len(unfinished)) {
			return
		}
		alpha, beta := body[:use.At], body[use.At+1:]
		next := n.child(i)
		next.root, next.production, next.at = use.To, use.Production, use.At
		next.length = int32(plus(int(n.length), d.rewritten.sum(alpha)))
		next.a = d.push(beta, emptyStack)
		next.b = d.push(unfinished, next.a)
		d.offer(next)
	}
}

// offer opens a node, unless it is known, or too long, or its stacks cannot go on with the same terminal.
func (d *derivationSearch) offer(n searchNode) {
	n.a, n.b = min(n.a, n.b), max(n.a, n.b)
	a, b := d.entries.At(n.a), d.entries.At(n.b)
	estimate := plus(int(n.length), max(a.length, b.length))
	var follow analysis.Set
	if n.root != pastEnd {
		estimate = plus(estimate, d.rewritten.contextLength(n.root))
		follow = d.sets.Follow(n.root)
	}
	if !d.meter.Spend(1) || estimate > d.bound || !canAgree(a, b, follow) {
		return
	}
	if known, ok := d.least[n.stackPair]; ok && known <= n.length {
		return
	}
	d.least[n.stackPair] = n.length
	d.open.Push(estimate, d.nodes.Append(n))
	d.meter.Spend(nodeCost)
}

// canAgree reports whether two stacks can have the same next terminal, where follow is what comes after them.
func canAgree(a, b *stackEntry, follow analysis.Set) bool {
	return a.nullable && b.nullable ||
		a.nullable && bitset.Meet(b.first, follow) ||
		b.nullable && bitset.Meet(a.first, follow) ||
		bitset.Meet(a.first, b.first)
}

// push returns the stack with the symbols on it, the first one on top.
func (d *derivationSearch) push(symbols []grammar.Symbol, onto stack) stack {
	for _, x := range slices.Backward(symbols) {
		key := [2]int32{int32(x), onto}
		top, known := d.stackOf[key]
		if !known {
			below := d.entries.At(onto)
			e := stackEntry{top: x, below: onto, first: d.sets.First(x)}
			e.length = plus(d.rewritten.length[x], below.length)
			if d.sets.Nullable(x) {
				e.first, e.nullable = bitset.Union(e.first, below.first), below.nullable
			}
			top = d.entries.Append(e)
			d.stackOf[key] = top
			d.meter.Spend(entryCost)
		}
		onto = top
	}
	return onto
}

// symbols lists a stack from the top down.
func (d *derivationSearch) symbols(top stack) []grammar.Symbol {
	var symbols []grammar.Symbol
	for ; top != emptyStack; top = d.entries.At(top).below {
		symbols = append(symbols, d.entries.At(top).top)
	}
	d.meter.Spend(len(symbols))
	return symbols
}

// sentenceAt writes out the sentence of node i, whose stacks are equal.
func (d *derivationSearch) sentenceAt(i int32) []grammar.Symbol {
	last := *d.nodes.At(i)
	var before, matched, after []grammar.Symbol
	if last.root != pastEnd {
		before, after = d.rewritten.around(last.root, 0)
	}
	for ; i != none; i = d.nodes.At(i).parent {
		if n := d.nodes.At(i); n.matched != none {
			matched = append(matched, n.matched)
		} else if n.production != none {
			before = append(before, d.h.Productions()[n.production].Body[:n.at]...)
		}
	}
	form := slices.Concat(before, reversed(matched), d.symbols(last.a), after)
	terminals, _ := translate(d.rewritten.appendShortest(nil, form, d.meter), d.h, d.parser.Grammar())
	return terminals
}
