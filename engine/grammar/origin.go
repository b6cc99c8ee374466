package grammar

import (
	"slices"

	"lookahead/engine/internal/inverse"
	"lookahead/engine/internal/ruletext"
)

// An Origin says how a transform made a grammar from another.
//
// A program may put one of its own into a Spec, to record From and Steps. The
// trees of that grammar cannot be mapped back. Without From it counts as none.
type Origin struct {
	From  *Grammar
	Steps []Step
	Back  inverse.Map // the way back for trees; plumbing between packages transform and tree

	made *Grammar // the grammar that Back is for
}

// originFor returns what g keeps of the origin in its Spec. A way back is kept only if it fits g.
func originFor(g *Grammar, o *Origin) *Origin {
	switch {
	case o == nil || o.From == nil || o.From.NumSymbols() == 0:
		return nil
	case o.made == nil && o.Back.Old == nil && len(o.Back.Actions) == len(g.productions):
		o.made = g // a transform is making g, and completes the way back next
		return o
	case o.made != nil && o.made.origin.From == o.From && o.made.hasProductionsOf(g):
		return o // g has the very productions that the way back was made for
	}
	return &Origin{From: o.From, Steps: slices.Clone(o.Steps)}
}

func (g *Grammar) hasProductionsOf(h *Grammar) bool {
	same := func(p, q Production) bool { return p.Head == q.Head && slices.Equal(p.Body, q.Body) }
	return g.start == h.start && slices.Equal(g.names, h.names) && slices.EqualFunc(g.productions, h.productions, same)
}

// A Step is one rewrite.
type Step struct {
	Transform string   // such as "left_factor"
	Action    string   // what was done, in a sentence
	Before    []string // the rules that it changed, as "A → α | β"
	After     []string // the rules that took their place
	// Words has those of each rule of Before and of After. It is plumbing between packages transform and view.
	Words [2][][]ruletext.Word
}

// Origin returns how g was made, or nil if it is as the user wrote it. It must not be modified.
func (g *Grammar) Origin() *Origin { return g.origin }

// Original returns the grammar at the start of the chain of transforms that led to g.
func (g *Grammar) Original() *Grammar {
	for g.origin != nil {
		g = g.origin.From
	}
	return g
}

// Steps returns the rewrites that led from Original to g, in order. They must not be modified.
func (g *Grammar) Steps() []Step {
	var steps []Step
	for ; g.origin != nil; g = g.origin.From {
		steps = append(slices.Clip(g.origin.Steps), steps...)
	}
	return steps
}

// Ancestor returns the symbol of from, an earlier grammar in the chain of
// transforms, that s is or was made from: E for both E and E'.
// Over a step that no transform made it goes by name, and is -1 if the name is new.
func (g *Grammar) Ancestor(s Symbol, from *Grammar) Symbol {
	for ; g != from && g.origin != nil; g = g.origin.From {
		if parent := g.origin.Back.Parent; parent != nil {
			s = Symbol(parent[s])
		} else if old, ok := g.origin.From.byName[g.names[s]]; ok {
			s = old
		} else {
			return -1
		}
	}
	return s
}
