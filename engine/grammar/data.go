package grammar

// FromNames returns the rules of productions given as data: each is its head,
// then its body, by the names that Grammar.Name gives. So "ε" is nothing, and
// "'S'" is the terminal spelled S if S is a nonterminal. A "$" is the end of
// input where it ends a production of the start symbol, and elsewhere a
// terminal. An empty start means the first head.
func FromNames(start string, productions [][]string) Spec {
	spec := Spec{Start: start, Rules: make([]Rule, len(productions))}
	for i, p := range productions {
		if len(p) > 0 {
			spec.Rules[i].Head = p[0]
		}
	}
	if start == "" && len(productions) > 0 {
		start = spec.Rules[0].Head
	}
	b := builder{spec: spec, heads: make(map[string]int)}
	b.collectHeads()
	for i, p := range productions {
		rule := &spec.Rules[i]
		for j := 1; j < len(p); j++ {
			ref := Ref{Name: p[j]}
			inner, quoted := unquote(ref.Name)
			switch {
			case ref.Name == Epsilon:
				continue
			case ref.Name == EndName:
				ref.Literal = rule.Head != start || j < len(p)-1
			case quoted && !b.isHead(ref.Name) && b.terminalName(inner) == ref.Name:
				ref = Ref{Name: inner, Literal: true}
			}
			rule.Body = append(rule.Body, ref)
		}
	}
	return spec
}
