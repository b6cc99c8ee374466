package lex

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/made"
)

// samples holds a text for each terminal that has one, and for dfa.Skip.
type samples map[grammar.Symbol]string

var errModes = errors.New("found no text that reads as this sentence: " +
	"the grammar has lexer modes, and only tokens of the default mode can be spelled")

// Spell returns a text that reads back as the sentence: the spelling of each
// terminal or a shortest sample of its pattern, with spaces between them if
// those are skipped. A final End is left out.
func (l *Lexer) Spell(sentence []grammar.Symbol) (string, error) {
	if l.rules == nil {
		return "", made.Only("lexer", "lex.New")
	}
	if n := len(sentence); n > 0 && sentence[n-1] == l.g.End() {
		sentence = sentence[:n-1]
	}
	samples := l.samples()
	words := make([]string, len(sentence))
	for i, t := range sentence {
		if t < 0 || t >= l.g.End() {
			return "", fmt.Errorf("symbol %d of the sentence is not a terminal that text can spell", i+1)
		}
		words[i] = samples[t]
		if words[i] == "" && t == errortoken.Of(l.g) {
			return "", errors.New("no text reads as yacc's token error, which only error recovery supplies")
		}
		if words[i] == "" && len(l.rules.Modes) > 1 {
			return "", errModes
		}
		if words[i] == "" {
			return "", fmt.Errorf("found no text that reads as the terminal %s: "+
				"it matches none, other token rules take all that it matches, or only its hook knows", l.g.Text(t))
		}
	}
	furthest := 0
	for _, gap := range []string{" ", "", samples[dfa.Skip], "\n", samples[dfa.Skip] + "\n"} {
		text := strings.Join(words, gap)
		n := l.agreement(text, sentence)
		if n > len(sentence) {
			return text, nil
		}
		furthest = max(furthest, n)
	}
	if len(l.rules.Modes) > 1 {
		return "", errModes
	}
	clash := sentence[min(furthest, max(len(sentence)-2, 0)):min(furthest+2, len(sentence))]
	return "", fmt.Errorf("found no text that reads as this sentence: "+
		"the tokens %s run together, and nothing that is skipped keeps them apart", l.g.Text(clash...))
}

// agreement counts the leading tokens of text that are those of the sentence and End.
func (l *Lexer) agreement(text string, sentence []grammar.Symbol) int {
	s, tokens := l.Scan(text), make([]Token, len(sentence)+1)
	for i, t := range tokens[:s.Read(tokens)] {
		if i < len(sentence) && t.Symbol != sentence[i] || i == len(sentence) && t.Symbol != l.g.End() {
			return i
		}
	}
	return len(tokens)
}

// isSpelled reports whether t is matched by its spelling, since it has no pattern and no hook.
func (l *Lexer) isSpelled(t grammar.Symbol) bool {
	return !slices.ContainsFunc(l.rules.Outcomes, func(o dfa.Outcome) bool { return o.Symbol == t }) &&
		!slices.ContainsFunc(l.rules.Hooks, func(h dfa.Hook) bool { return h.Symbol == t })
}

// findSamples takes the spellings, then searches the patterns, and last guesses for the hooks.
func (l *Lexer) findSamples() samples {
	found := make(samples)
	for _, s := range slices.Backward(l.rules.Spellings) {
		found[s.Symbol] = s.Text
	}
	offer := func(symbol grammar.Symbol, text string) {
		if found[symbol] == "" && text != "" {
			s := l.Scan(text)
			if m := s.match(0); m.Symbol == symbol && m.end == len(text) {
				found[symbol] = text
			}
		}
	}
	for _, readable := range []bool{true, false} {
		explore(l.rules, readable, func(symbol grammar.Symbol) bool { return found[symbol] == "" }, offer)
	}
	for _, h := range l.rules.Hooks {
		opening := "[["
		if h.Trigger != nil {
			trigger := &dfa.Rules{Trie: l.rules.Trie, Patterns: h.Trigger, Outcomes: []dfa.Outcome{h.Outcome}}
			opening = ""
			explore(trigger, true, func(s grammar.Symbol) bool { return s == h.Symbol && opening == "" },
				func(_ grammar.Symbol, text string) { opening = text })
		}
		// Only the hook knows what ends its tokens; most end as they began, or mirrored.
		guesses := []string{opening + mirror(opening), opening, opening + "]]", opening + opening, h.Rule.Terminal}
		for _, text := range guesses {
			offer(h.Symbol, text)
		}
	}
	return found
}

func mirror(text string) string {
	chars := []rune(strings.NewReplacer("(", ")", "[", "]", "{", "}", "<", ">").Replace(text))
	slices.Reverse(chars)
	return string(chars)
}

// What a search for samples visits at most, since there may be infinitely many states.
const (
	mostVisits   = 50_000
	deepestVisit = 4 // in nested calls
)

// explore searches the patterns' matches breadth first, and offers a shortest
// text of each state whose symbol is wanted. It follows the spellings too, so
// as to find the way round a keyword.
func explore(r *dfa.Rules, readable bool, wanted func(grammar.Symbol) bool, offer func(grammar.Symbol, string)) {
	type visit struct {
		pair
		from int
		char rune
	}
	missing := r.Outcomes
	chars := alphabet(r.Patterns, readable)
	visits := []visit{{pair: pair{dfa.Root, r.Patterns.Start(0)}}}
	seen := make(map[pair]bool)
	for i := 0; i < min(len(visits), mostVisits); i++ {
		for len(missing) > 0 && !wanted(missing[0].Symbol) {
			missing = missing[1:]
		}
		if len(missing) == 0 {
			return
		}
		p := visits[i].pair
		if k := p.state.Accept(); k >= 0 && wanted(r.Outcomes[k].Symbol) {
			var text []rune
			for j := i; j > 0; j = visits[j].from {
				text = append(text, visits[j].char)
			}
			slices.Reverse(text)
			offer(r.Outcomes[k].Symbol, string(text))
		}
		for _, c := range chars {
			if to := p.step(r, c); to.state != dfa.Dead && to.state.Depth() <= deepestVisit && !seen[to] {
				seen[to] = true
				visits = append(visits, visit{to, i, c})
			}
		}
	}
}

// alphabet returns the characters to make samples of, the best first: ASCII,
// and a few from each class of the others.
func alphabet(m *dfa.Machine, readable bool) []rune {
	chars := []rune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ ")
	if !readable {
		chars = append(chars, '\n', '\t')
	}
	const perClass = 4
	taken := make(map[int]int)
	for run, class := range m.Runs() {
		for c := run.Lo; c <= min(run.Hi, run.Lo+255) && taken[class] < perClass; c++ {
			if utf8.ValidRune(c) && (c < ' ' || c > '~') && (!readable || unicode.IsPrint(c)) {
				chars = append(chars, c)
				taken[class]++
			}
		}
	}
	return chars
}
