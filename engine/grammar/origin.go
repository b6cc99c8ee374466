package grammar

import "lookahead/engine/internal/inverse"

// An Origin says how a transform made a grammar from another.
type Origin struct {
	From  *Grammar
	Steps []Step
	Back  inverse.Map // the way back for trees, which package tree follows
}

// A Step is one rewrite.
type Step struct {
	Transform string   // such as "left_factor"
	Action    string   // what was done, in a sentence
	Before    []string // the rules that it changed, as "A → α | β"
	After     []string // the rules that took their place
}

// Origin returns how g was made, or nil if it is as the user wrote it.
func (g *Grammar) Origin() *Origin { return g.origin }

// Original returns the grammar at the start of the chain of transforms that led to g.
func (g *Grammar) Original() *Grammar {
	for g.origin != nil {
		g = g.origin.From
	}
	return g
}

// Steps returns the rewrites that led from Original to g, in order.
func (g *Grammar) Steps() []Step {
	var steps []Step
	for ; g.origin != nil; g = g.origin.From {
		steps = append(g.origin.Steps[:len(g.origin.Steps):len(g.origin.Steps)], steps...)
	}
	return steps
}

// Ancestor returns the symbol of from, an earlier grammar in the chain of
// transforms, that s is or was made from: E for both E and E'.
func (g *Grammar) Ancestor(s Symbol, from *Grammar) Symbol {
	for ; g != from && g.origin != nil; g = g.origin.From {
		s = Symbol(g.origin.Back.Parent[s])
	}
	return s
}
