package tree

import "slices"

// lift returns what is left of a nonterminal's items when its operators have
// taken their operands, and the dropped tokens are gone.
func (a *abstracter) lift(parts []*item) []*item {
	if whole := a.expression(parts); whole != nil {
		return []*item{whole}
	}
	if whole := a.assignment(parts); whole != nil {
		return []*item{whole}
	}
	// From the right, each clause becomes one item. Those that wait are in reverse.
	var waiting []*item
	var places []int
	for i, x := range slices.Backward(parts) {
		waiting, places = append(waiting, x), append(places, i)
		if x.clause > 0 && !x.phrase {
			from := len(places) - 1
			for from > 0 && places[from-1] < i+x.clause {
				from--
			}
			slices.Reverse(waiting[from:])
			waiting, places = append(waiting[:from], a.command(waiting[from:])), append(places[:from], i)
		}
	}
	if slices.Reverse(waiting); len(waiting) > 1 && waiting[0].role >= keyword {
		return []*item{a.command(waiting)}
	}
	return a.list(waiting)
}

// assignment reads the items as a, b = c, d: one operator that the production itself has, between lists that
// came out of its repetitions. A list of several items goes under its first separator. It returns nil for
// anything else.
func (a *abstracter) assignment(parts []*item) *item {
	for len(parts) > 0 && parts[len(parts)-1].role == dropped {
		parts = parts[:len(parts)-1]
	}
	at := slices.IndexFunc(parts, func(x *item) bool { return x.role == operator })
	if at < 0 || parts[at].merged {
		return nil
	}
	left, right := a.series(parts[:at]), a.series(parts[at+1:])
	if left == nil || right == nil {
		return nil
	}
	return apply(parts[at], left, right)
}

// series reads the items as operands with a repeated separator between them, or returns nil.
func (a *abstracter) series(parts []*item) *item {
	for i, x := range parts {
		if i%2 == 0 && (x.role == dropped || x.role == operator) || i%2 == 1 && !(a.separates(x) && x.merged) {
			return nil
		}
	}
	switch {
	case len(parts)%2 == 0:
		return nil
	case len(parts) == 1:
		return parts[0]
	}
	return apply(parts[1], withoutDropped(parts)...)
}

// command lifts the first item over the others. In "if E then S else S end",
// then, else and end only mark where a phrase stops.
func (a *abstracter) command(parts []*item) *item {
	var rest []*item
	for i, x := range parts[1:] {
		if x.role != keyword || x.phrase || !parts[i].phrase && i < len(parts)-2 {
			rest = append(rest, x)
		}
	}
	whole := apply(parts[0], a.list(rest)...)
	whole.to = parts[len(parts)-1].to
	return whole
}

// list lifts the operators within each stretch between separators.
func (a *abstracter) list(parts []*item) []*item {
	var items []*item
	for len(parts) > 0 {
		n := slices.IndexFunc(parts, a.separates)
		if n < 0 {
			n = len(parts)
		}
		if whole := a.expression(parts[:n]); whole != nil {
			items = append(items, whole)
		} else {
			items = append(items, withoutDropped(parts[:n])...)
		}
		parts = parts[min(n+1, len(parts)):]
	}
	return items
}

func (a *abstracter) separates(x *item) bool {
	return x.role == dropped && a.isSeparator(x.node.Symbol())
}

func withoutDropped(parts []*item) []*item {
	return slices.DeleteFunc(slices.Clone(parts), func(x *item) bool { return x.role == dropped })
}

// expression reads the items as operands with operators between them, and
// perhaps before each or after the last. It returns nil if they are anything else.
func (a *abstracter) expression(parts []*item) *item {
	// A separator may end an expression, but not stand inside one.
	for len(parts) > 0 && parts[len(parts)-1].role == dropped {
		parts = parts[:len(parts)-1]
	}
	if slices.ContainsFunc(parts, a.separates) {
		return nil
	}
	var flat []*item // operands and infix operators in turn
	for parts = withoutDropped(parts); len(parts) > 0; {
		at := slices.IndexFunc(parts, func(x *item) bool { return x.role != operator })
		// A keyword can be an operand only of punctuation, as id is in id := E.
		if at < 0 || parts[at].role == keyword && !(at == 0 && len(parts) > 2 && parts[1].role == operator ||
			len(flat) > 0 && flat[len(flat)-1].role == operator && len(parts) == 1) {
			return nil
		}
		x := parts[at]
		for _, prefix := range slices.Backward(parts[:at]) {
			x = apply(prefix, x)
		}
		switch parts = parts[at+1:]; {
		case len(parts) == 0:
			flat = append(flat, x)
		case len(parts) == 1 && parts[0].role == operator:
			flat, parts = append(flat, apply(parts[0], x)), nil
		case len(parts) > 1 && parts[0].role >= keyword:
			flat, parts = append(flat, x, parts[0]), parts[1:]
		default:
			return nil
		}
	}
	if flat == nil {
		return nil
	}
	return a.group(flat)
}

func apply(op *item, operands ...*item) *item {
	x := &item{node: op.node, children: operands, phrase: true, from: op.from, to: op.to}
	for _, operand := range operands {
		x.from, x.to = min(x.from, operand.from), max(x.to, operand.to)
	}
	return x
}

// group turns x op y op z into a tree that leans left, but for the operators in Right.
func (a *abstracter) group(parts []*item) *item {
	right := func(op *item) bool { return slices.Contains(a.options.Right, op.node.Name()) }
	stack := []*item{parts[0]}
	for i := 1; i < len(parts); i += 2 {
		stack = append(stack, parts[i], parts[i+1])
		for n := len(stack); n > 1 && (i+2 == len(parts) || !right(parts[i+2])); n = len(stack) {
			stack = append(stack[:n-3], apply(stack[n-2], stack[n-3], stack[n-1]))
		}
	}
	return stack[0]
}
