package transform

import (
	"fmt"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/ruletext"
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
			text, words := d.show(c.head, old)
			step.Before, step.Words[0] = append(step.Before, text), append(step.Words[0], words)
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
			text, words := d.show(c.head, rules)
			step.After, step.Words[1] = append(step.After, text), append(step.Words[1], words)
		}
	}
	d.steps = append(d.steps, step)
}

// longestShown is the number of symbols of a rule that a step spells out.
const longestShown = 200

// show writes the rules of head as "A → α | β".
func (d *draft) show(head grammar.Symbol, rules []rule) (string, []ruletext.Word) {
	var w wordWriter
	w.add(d.name(head), ruletext.Nonterminal)
	sign, shown := "→", 0
	for i, r := range rules {
		w.add(sign, ruletext.Sign)
		sign, shown = "|", shown+len(r.body)+1
		if i > 0 && shown > longestShown {
			w.add(fmt.Sprintf("… (%d more)", len(rules)-i), ruletext.Sign)
			break
		}
		d.write(&w, r.body)
	}
	return w.String(), w.words
}

func (d *draft) text(symbols ...grammar.Symbol) string {
	var w wordWriter
	d.write(&w, symbols)
	return w.String()
}

func (d *draft) write(w *wordWriter, symbols []grammar.Symbol) {
	if len(symbols) == 0 {
		w.add(grammar.Epsilon, ruletext.Empty)
	}
	for i, x := range symbols {
		switch {
		case i == longestShown:
			w.add("…", ruletext.Sign)
			return
		case d.g.IsTerminal(x):
			w.add(d.name(x), ruletext.Terminal)
		default:
			w.add(d.name(x), ruletext.Nonterminal)
		}
	}
}

// A wordWriter sets words apart by spaces, and keeps what each of them is.
type wordWriter struct {
	strings.Builder
	words []ruletext.Word
}

func (w *wordWriter) add(text string, kind ruletext.Kind) {
	if w.words != nil {
		w.WriteByte(' ')
	}
	w.WriteString(text)
	w.words = append(w.words, ruletext.Word{Length: int32(len(text)), Kind: kind})
}
