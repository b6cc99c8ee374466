package lua

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// This file finds what a user meant by a name that a class lacks, or that help does not know.
//
// Take g:is_ll1(). The name is reduced to its stems, here "isll1" and "ll1". Then
// the chains of calls that start at g are searched for one that ends in a stem.
// The declared shapes say what each call gives, so the search finds g:classify().ll1.

// textbookTerms maps the names of members to what textbooks and other tools
// call the same thing. A term is written as plainName gives it. A member's name
// may begin with the variable of its class.
var textbookTerms = []struct{ members, terms string }{
	{"predict predicts", "firstplus director select selection lookaheadset"},
	{"sets", "firstfollow firstandfollow"},
	{"g.table", "ll ll1 llk lltable ll1table parsetable parsingtable predictive topdown"},
	{"g.lr", "bottomup shiftreduce lalr1 slr1 clr clr1 canonical ielr"},
	{"states automaton", "itemset closure dfa canonicalcollection"},
	{"get lr.action", "get cell entry lookup"},
	{"transition", "goto"},
	{"r.tree", "parsetree concretesyntaxtree cst"},
	{"ast", "syntaxtree abstractsyntaxtree"},
	{"derivation", "leftmostderivation rightmostderivation sententialform"},
	{"r.trace", "stack"},
	{"ambiguity", "ambiguous unambiguous"},
	{"remove_left_recursion left_recursive", "leftrecursion"},
	{"left_factor", "factor factoring leftfactoring factorize leftfactorize commonprefix"},
	{"remove_epsilon", "epsilon epsilonproduction removeepsilonproduction removelambda removenullable"},
	{"remove_units", "unitproduction removeunitproduction"},
	{"remove_useless", "useless uselesssymbol removeunreachable"},
	{"to_cnf", "chomsky chomskynormalform"},
	{"mend", "fix repair"},
	{"g.productions", "rule"},
	{"nonterminals", "variable"},
	{"start", "startsymbol"},
	{"tokens", "lex lexer tokenize scan scanner"},
	{"accepts", "match recognize"},
	{"r.ok", "accepted valid success"},
	{"sentences", "language word string"},
	{"generate", "recursivedescent"},
	{"railroad", "syntaxdiagram railroaddiagram"},
	{"plot", "chart"},
	{"defaults", "convention setting config"},
	{"pda", "pushdownautomaton"},
	{"compare", "equivalent equivalence equal"},
	{"save", "export"},
	{"show", "draw view display"},
	{"advice", "explain"},
}

// plainName reduces a name to its letters and digits in lower case, so that
// "FIRST⁺" and "first_plus" are the same.
func plainName(name string) string {
	name = strings.NewReplacer("+", "plus", "⁺", "plus", "eliminate", "remove").Replace(strings.ToLower(name))
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}

// stems returns the plain name, and then the same without the words that people
// put before and after a name, as in get_follow_set.
func stems(name string) []string {
	prefixes := []string{"", "is", "has", "get", "to", "compute", "find", "make", "build", "print", "show"}
	suffixes := []string{"", "s", "set", "sets", "of", "table", "parser", "parsing", "conflict", "conflicts"}
	var all []string
	for _, prefix := range prefixes {
		for _, suffix := range suffixes {
			rest, hasPrefix := strings.CutPrefix(plainName(name), prefix)
			stem, hasSuffix := strings.CutSuffix(rest, suffix)
			if hasPrefix && hasSuffix && len(stem) > 1 {
				all = append(all, stem)
			}
		}
	}
	return all
}

// answersTo reports whether a stem is the member's name or a textbook's term for it.
func (m *member) answersTo(stem string) bool {
	if name := plainName(m.name); name == stem || name == stem+"s" || name == "to"+stem {
		return true
	}
	for _, row := range textbookTerms {
		if slices.Contains(strings.Fields(row.terms), stem) {
			names := strings.Fields(row.members)
			return slices.Contains(names, m.name) || slices.Contains(names, m.class.variable+"."+m.name)
		}
	}
	return false
}

// A route is a chain of calls and fields, such as g:table().conflicts.
type route struct {
	text   string
	length int     // the number of calls and fields
	last   *member // the one that it ends with
	word   string  // the fixed argument that it ends with, as in g:lr("slr"), if any
}

// longestRoute is as far as a hint leads.
const longestRoute = 3

// routes returns the routes from a variable of the class, shortest first. Each
// other class is entered once, by a breadth-first search.
func (cl *class) routes(variable string) []route {
	type stop struct {
		route
		shape shape
	}
	var all []route
	entered := map[*class]bool{cl: true}
	queue := []stop{{route{text: variable}, shape{class: cl}}}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, m := range from.shape.members() {
			if isOutput(m) && from.length > 0 {
				continue
			}
			to := route{text: from.text + m.access(), length: from.length + 1, last: m}
			all = append(append(all, to), wordRoutes(from.route, m)...)

			gives := m.returns
			if gives.item != nil {
				gives, to.text = *gives.item, to.text+"[1]"
			}
			isNew := gives.keys != nil || !entered[gives.class]
			if isNew && !m.returns.isRare && to.length < longestRoute {
				entered[gives.class] = true
				queue = append(queue, stop{to, gives})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b route) int { return cmp.Compare(a.length, b.length) })
	return all
}

// wordRoutes returns a call of m for each fixed word that is all it needs. The word counts as a step.
func wordRoutes(from route, m *member) []route {
	if len(m.params) != 1 {
		return nil
	}
	var routes []route
	for _, word := range m.params[0].words {
		text := fmt.Sprintf("%s%s%s(%q)", from.text, m.separator(), m.name, word)
		routes = append(routes, route{text: text, length: from.length + 2, last: m, word: word})
	}
	return routes
}

// shortestTo returns the shortest of the routes that lead to what a stem names, joined by "or".
func shortestTo(stem string, routes []route) string {
	const most = 3
	var texts []string
	length := 0
	for _, r := range routes {
		if length > 0 && r.length > length || len(texts) == most {
			break
		}
		if r.word == stem || r.word == "" && r.last.answersTo(stem) {
			texts, length = append(texts, r.text), r.length
		}
	}
	return strings.Join(texts, " or ")
}

// membersCalled returns the members of any class that a name may stand for.
func membersCalled(name string) []*member {
	for _, stem := range stems(name) {
		var found []*member
		for _, m := range documentedMembers() {
			if m.answersTo(stem) {
				found = append(found, m)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}
