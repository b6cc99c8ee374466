// Package sexpr writes trees as S-expressions.
package sexpr

import (
	"strings"
	"unicode"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// Write writes each tree on one line. A nonterminal is a list that begins with
// its name, and a token with a text of its own is (name "text").
func Write(j *job.Job, v model.View) {
	for _, t := range model.TreesOf(v) {
		j.Walk(t, func(i, _ int) {
			n := &t.Nodes[i]
			j.PutBetween(i, " ")
			if n.State != model.Complete {
				j.Put("(:", model.StateName(n.State), " ")
			}
			if isList(t, i) {
				j.Put("(")
			}
			j.Put(atom(j.Spell(n.Label, n.Role)))
			if n.Detail != "" {
				j.Put(" ", quoteAtom(n.Detail))
			}
		}, func(i int) {
			if isList(t, i) {
				j.Put(")")
			}
			if t.Nodes[i].State != model.Complete {
				j.Put(")")
			}
		})
		if len(t.Nodes) == 0 {
			j.Put("()")
		}
		j.Put("\n")
	}
}

func isList(t *model.Tree, i int) bool {
	n := &t.Nodes[i]
	return !model.IsLeaf(t, i) || n.Detail != "" || n.Role == model.Nonterminal && n.State == model.Complete
}

// atom quotes what a reader of S-expressions would not take for one symbol.
// Primes at the end of a name stay bare.
func atom(s string) string {
	name := strings.TrimRight(s, "'")
	isSyntax := name == "" || s == "." || s[0] == ':' || strings.ContainsAny(name, "()[]{}\"'`,;|#\\")
	if isSyntax || model.Visible(s) != s || strings.ContainsFunc(s, unicode.IsSpace) {
		return quoteAtom(s)
	}
	return s
}

func quoteAtom(s string) string {
	return `"` + model.Visible(strings.ReplaceAll(strings.ReplaceAll(s, `\`, `\\`), `"`, `\"`)) + `"`
}
