package transform

import (
	"fmt"
	"strings"

	"lookahead/engine/grammar"
)

// A change gives a nonterminal new rules. With none, it drops the nonterminal.
type change struct {
	head  grammar.Symbol
	rules []rule
}

// step makes the changes, and records them as one step, which the sentence action describes.
// A new ε-production comes last.
func (d *draft) step(action string, changes ...change) {
	step := grammar.Step{Transform: d.transform, Action: action}
	for _, c := range changes {
		old := d.rules(c.head)
		willBeShown := d.meter.Pass(1 + len(old) + len(c.rules))
		if len(old) > 0 && willBeShown {
			step.Before = append(step.Before, d.show(c.head, old))
		}
		var rules, empty []rule
		for _, r := range c.rules {
			if len(r.body) == 0 && !r.intact {
				empty = append(empty, r)
			} else {
				rules = append(rules, r)
			}
		}
		rules = append(rules, empty...)
		d.symbols[c.head].rules, d.symbols[c.head].changed = rules, true
		if len(rules) > 0 && willBeShown {
			step.After = append(step.After, d.show(c.head, rules))
		}
	}
	d.steps = append(d.steps, step)
}

// longestShown is the number of symbols of a rule that a step spells out.
const longestShown = 200

// show writes the rules of head as "A → α | β".
func (d *draft) show(head grammar.Symbol, rules []rule) string {
	var b strings.Builder
	b.WriteString(d.name(head) + " →")
	shown := 0
	for i, r := range rules {
		shown += len(r.body) + 1
		if i > 0 && shown > longestShown {
			fmt.Fprintf(&b, " | … (%d more)", len(rules)-i)
			break
		}
		if i > 0 {
			b.WriteString(" |")
		}
		b.WriteString(" " + d.text(r.body...))
	}
	return b.String()
}

func (d *draft) text(symbols ...grammar.Symbol) string {
	if len(symbols) == 0 {
		return grammar.Epsilon
	}
	var names []string
	for _, x := range symbols[:min(len(symbols), longestShown)] {
		names = append(names, d.name(x))
	}
	if len(symbols) > longestShown {
		names = append(names, "…")
	}
	return strings.Join(names, " ")
}
