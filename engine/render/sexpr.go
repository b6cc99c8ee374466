package render

import (
	"strings"
	"unicode"
)

// sexpr writes each tree on one line. A nonterminal is a list that begins with
// its name, and a token with a text of its own is (name "text").
func (j *job) sexpr(v View) {
	for _, t := range treesOf(v) {
		j.walk(t, func(i, _ int) {
			n := &t.Nodes[i]
			j.putBetween(i, " ")
			if n.State != Complete {
				j.put("(:", stateName(n.State), " ")
			}
			if isList(t, i) {
				j.put("(")
			}
			j.put(atom(j.spell(n.Label, n.Role)))
			if n.Detail != "" {
				j.put(" ", quoteAtom(n.Detail))
			}
		}, func(i int) {
			if isList(t, i) {
				j.put(")")
			}
			if t.Nodes[i].State != Complete {
				j.put(")")
			}
		})
		if len(t.Nodes) == 0 {
			j.put("()")
		}
		j.put("\n")
	}
}

// treesOf returns the trees of a *Tree or *Forest.
func treesOf(v View) []*Tree {
	if f, ok := v.(*Forest); ok {
		return f.Trees
	}
	return []*Tree{v.(*Tree)}
}

func isList(t *Tree, i int) bool {
	n := &t.Nodes[i]
	return !t.isLeaf(i) || n.Detail != "" || n.Role == Nonterminal && n.State == Complete
}

// atom quotes what a reader of S-expressions would not take for one symbol.
// Primes at the end of a name stay bare.
func atom(s string) string {
	name := strings.TrimRight(s, "'")
	isSyntax := name == "" || s == "." || s[0] == ':' || strings.ContainsAny(name, "()[]{}\"'`,;|#\\")
	if isSyntax || visible(s) != s || strings.ContainsFunc(s, unicode.IsSpace) {
		return quoteAtom(s)
	}
	return s
}

func quoteAtom(s string) string {
	return `"` + visible(strings.ReplaceAll(strings.ReplaceAll(s, `\`, `\\`), `"`, `\"`)) + `"`
}
