package explain

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/operator"
	"lookahead/engine/lr"
)

// declareOperators gives a level to each operator of the conflicts that lacks one. It returns nil if it cannot.
//
// A grammar does not say which operator binds tighter. So each gets the rank that is customary for its sign,
// or else for its shape. For E → E + E | E * E | E - E | - E | n, that gives
//
//	%left '+' '-'
//	%left '*'
//	%right UNARY      with E → - E %prec UNARY
func declareOperators(m *itemset.Machine, group []lr.Conflict) *declaration {
	d := newDeclaration(m.G)
	var following []string // the operators that come after an operand
	for _, c := range group {
		d.breakTie(c, grammar.Left)
		following = append(following, m.G.Spelling(c.Lookahead))
		d.place(m.G.Spelling(c.Lookahead), d.rankOfLookahead(m, c))
	}
	for _, p := range reductionsOf(group) {
		if m.G.ProductionLevel(p) > 0 {
			continue
		}
		ok := d.placeProduction(p, following)
		if !ok {
			return nil
		}
	}
	if len(d.ranks) > 1 {
		d.purpose = "a later line binds tighter, so order them as your language does"
	}
	return d
}

// place gives a level to an operator that has none. It joins a new level of the same rank, if there is one.
// Otherwise its level goes before the first that is known to be tighter, or after the last that is known to be looser.
func (d *declaration) place(spelling string, r operator.Rank) {
	if d.levelOf(spelling) >= 0 {
		return
	}
	at := len(d.spec.Levels)
	if r == operator.OpenEnded {
		at = 0
	}
	for i, level := range d.spec.Levels {
		other, isKnown := d.ranks[level.Terminals[0]]
		if isKnown && other == r {
			d.spec.Levels[i].Terminals = append(level.Terminals, spelling)
			return
		}
		if !isKnown {
			other, isKnown = operator.Customary(level.Terminals[0])
		}
		if isKnown && other > r {
			at = min(at, i)
			break
		}
		if isKnown && r < operator.OtherInfix {
			at = i + 1
		}
	}
	d.insert(at, r.Assoc(), spelling, r)
}

// infixRank returns the customary rank of an infix operator. An unknown one gets a rank of its own.
func (d *declaration) infixRank(spelling string) operator.Rank {
	if r, ok := operator.Customary(spelling); ok {
		return r
	}
	return operator.OtherInfix + operator.Rank(len(d.ranks))
}

// rankOfLookahead goes by the part that the lookahead t plays after the operand:
//
//	E → E • t   or   E → E • t … u   postfix, where u is a terminal
//	E → E • t … E                    infix
//	otherwise                        t begins a second operand
func (d *declaration) rankOfLookahead(m *itemset.Machine, c lr.Conflict) operator.Rank {
	for _, i := range m.States[c.State].Kernel {
		rest := m.Rest(i)
		if m.Dot(i) != 1 || len(rest) == 0 {
			continue
		}
		if rest[0] != c.Lookahead && !slices.Contains(terminalsOf(d.g, rest[0]), c.Lookahead) {
			continue
		}
		if len(rest) == 1 || d.g.IsTerminal(rest[len(rest)-1]) {
			return operator.Postfix
		}
		return d.infixRank(d.g.Spelling(c.Lookahead))
	}
	return operator.Juxtaposed
}

// terminalsOf returns the terminals of a nonterminal that is only a choice among them, as Op → + | - is.
func terminalsOf(g *grammar.Grammar, a grammar.Symbol) []grammar.Symbol {
	var terminals []grammar.Symbol
	for _, p := range g.Alternatives(a) {
		body := g.Productions()[p].Body
		if len(body) != 1 || !g.IsTerminal(body[0]) {
			return nil
		}
		terminals = append(terminals, body[0])
	}
	return terminals
}

// placeProduction gives production p a level, by its shape. It reports false if no one level suits it.
// The operators in following are those that also come after an operand.
func (d *declaration) placeProduction(p int, following []string) bool {
	g := d.g
	name, body := itemset.LevelName(g, p), g.Productions()[p].Body
	if len(body) < 2 { // LR(0) and SLR may have such a reduction in the cell too, although no sentence needs it
		return false
	}
	isCast := g.IsTerminal(body[0]) && g.Spelling(body[0]) == "("
	isPrefix := isCast || len(body) == 2 && (g.IsTerminal(body[0]) || terminalsOf(g, body[0]) != nil)
	r, isKnown := operator.Customary(name)
	switch {
	case isPrefix && (name == "" || len(body) > 2 || slices.Contains(following, name)):
		// E → Op E, E → ( T ) E, or E → - E beside E → E - E: no terminal can name its level.
		name = "UNARY"
		if _, ok := d.ranks[name]; !ok {
			name = d.freshName(name)
		}
		d.place(name, operator.Prefix)
		return d.setPrec(p, name)
	case isPrefix && isKnown && r.IsNegation(): // E → not E
		d.place(name, r)
	case isPrefix: // E → ~ E
		d.place(name, operator.Prefix)
	case name == "" && len(body) == 2: // E → E E
		name = d.freshName("JUXTAPOSED")
		d.place(name, operator.Juxtaposed)
		return d.setPrec(p, name)
	case name == "": // E → E Op E
		return d.placeChoice(p, terminalsOf(g, body[1]))
	case g.IsTerminal(body[0]): // E → let x in E
		d.place(name, operator.OpenEnded)
	case d.levelOf(name) < 0: // E → E ? E : E, whose second sign goes with the first
		first := g.Spelling(body[1])
		if at := d.levelOf(first); at >= 0 && !d.isNew(d.spec.Levels[at]) {
			return d.setPrec(p, first)
		}
		d.place(name, d.infixRank(first))
	}
	return true
}

// placeChoice gives E → E Op E the level of its operators, if they have one.
func (d *declaration) placeChoice(p int, operators []grammar.Symbol) bool {
	if operators == nil {
		return false
	}
	first := d.g.Spelling(operators[0])
	for _, t := range operators {
		if d.levelOf(d.g.Spelling(t)) != d.levelOf(first) || d.levelOf(first) < 0 {
			return false
		}
	}
	return d.setPrec(p, first)
}

// spreadOperators replaces each production of the conflicts that is like E → E Op E by one for each operator of Op.
// It returns the new grammar and the first production that it has replaced, or nil if there is none.
func spreadOperators(g *grammar.Grammar, group []lr.Conflict) (*grammar.Grammar, int) {
	spec, first := g.Spec(), -1
	for _, p := range slices.Backward(reductionsOf(group)) {
		body := g.Productions()[p].Body
		if len(body) != 3 || terminalsOf(g, body[1]) == nil {
			continue
		}
		var rules []grammar.Rule
		for _, t := range terminalsOf(g, body[1]) {
			rule := spec.Rules[p]
			rule.Body = []grammar.Ref{rule.Body[0], g.Ref(t), rule.Body[2]}
			rules = append(rules, rule)
		}
		spec.Rules = slices.Replace(spec.Rules, p, p+1, rules...)
		first = p
	}
	h, err := grammar.New(spec)
	if err != nil || first < 0 {
		return nil, -1
	}
	return h, first
}
