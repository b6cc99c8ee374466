// Package transform rewrites grammars into others of the same language. It is meant for outside programs.
//
// Each transform returns a new grammar. Its Origin holds the steps that were taken, and the inverse,
// or way back, for trees. With nothing to rewrite, a transform returns the grammar that it was given.
// Rules that are not involved stay as they are. The work is bounded by limit.Symbols.
//
// ExpandPrecedence, Mend and ToLL1 obey precedence, and RemoveUseless keeps it. The
// others go by the productions alone, and their results have no declarations.
//
//	leftrecursion.go   removing left recursion; see also hiddenrecursion.go
//	leftcorner.go      the left-corner transform
//	leftfactor.go      left factoring
//	epsilon.go         removing ε-productions
//	units.go           removing unit productions
//	useless.go         removing useless symbols
//	cnf.go             Chomsky normal form
//	inline.go          substituting a nonterminal
//	precedence.go      precedence declarations as rules
//	ll1.go             the search for an LL(1) grammar, which uses most of the others
//
// # Adding a transform
//
// This section is for those who work on the package itself.
//
// A transform is one or more passes over a draft, which is a grammar that can be changed (draft.go).
// A draft holds each body as a rule (rule.go), so here a rule is just one alternative. It is the symbols
// of the body, with marks between them that are called actions. At first its only action is at its end,
// and says "a node of production n ends here". Write that as {n}:
//
//	S → B c {1}
//	B → a b {2}
//
// Nobody writes the inverse of a transform. The operations on rules carry the actions along with the
// symbols, and the actions are the inverse. To replace the B of the first rule by the second rule gives
//
//	S → a b {2} c {1}
//
// Read the new tree (S a b c) from left to right. {2} makes (B a b), and {1} then makes (S (B a b) c).
//
// Here is that transform in full. It substitutes each leading nonterminal that has just one production.
//
//	func SubstituteSingles(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
//		return apply(ctx, g, "substitute_singles", (*draft).substituteSingles)
//	}
//
//	func (d *draft) substituteSingles() {
//		for a := range d.g.Nonterminals() {
//			rules, changed := slices.Clone(d.rules(a)), false
//			for i, r := range rules {
//				if len(r.body) == 0 || len(d.g.Alternatives(r.body[0])) != 1 {
//					continue
//				}
//				rules[i] = r.replace(0, 1, d.original(r.body[0])[0])
//				changed = true
//				if !d.charge(rules[i]) {
//					return // apply reports the limit
//				}
//			}
//			if changed {
//				d.step("substitute at the left of "+d.name(a), change{a, rules})
//			}
//		}
//	}
//
// For a new nonterminal, call d.fresh and give it rules in the same step, as removeDirect does.
// It needs no action: it leaves no node in the old tree. A rule that is made by just, and not from
// an old rule, has no place in the grammar's text. Set its pos, or reports will show no line for it.
//
// Where a nullable symbol is left out, put vanishing(x) in its place. If two old trees can become one,
// set d.lossy.
//
// docs/architecture.md says how to test a transform, and how to give it a Lua call.
package transform
