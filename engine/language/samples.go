package language

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
)

// pumpCounts lists how often a sample goes round one recursion.
var pumpCounts = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 16, 17, 33, 65, 129}

// randomLengths lists the bounds of the random samples, of which there are randomSamples for each.
var randomLengths = []int{8, 16, 32, 64}

const randomSamples = 100

// compareSamples writes sample sentences of each grammar, and parses them by the other, shortest first.
// It skips those within the length that is covered. It returns the first difference, and the lengths of the samples
// that agreed before it.
func compareSamples(ctx context.Context, grammars [2]*grammar.Grammar, covered int) (c Comparison, agreed []int) {
	samples := samplesBeyond(ctx, grammars, covered)
	parsers := [2]*parse.Parser{bareParser(grammars[0]), bareParser(grammars[1])}
	meter := comparing(ctx, 1)
	inBoth := make(map[string]bool)
	for _, s := range samples {
		spellings := spellingsOf(grammars[s.side], s.sentence)
		key := fmt.Sprintf("%q", spellings)
		if inBoth[key] {
			continue
		}
		_, accepted := translate(s.sentence, grammars[s.side], grammars[1-s.side])
		known := true
		if accepted {
			accepted, known = accepts(ctx, parsers[1-s.side], spellings, meter)
		}
		if !known {
			break
		}
		if !accepted {
			return Comparison{OnlyIn: s.side + 1, Sentence: s.sentence, Length: covered}, agreed
		}
		inBoth[key] = true
		agreed = append(agreed, len(s.sentence))
	}
	return Comparison{Length: covered}, agreed
}

func spellingsOf(g *grammar.Grammar, sentence []grammar.Symbol) []string {
	spellings := make([]string, len(sentence))
	for i, t := range sentence {
		spellings[i] = g.Spelling(t)
	}
	return spellings
}

// A sample is a sentence of one of the two grammars.
type sample struct {
	side     int
	sentence []grammar.Symbol
}

// samplesBeyond returns the samples of both grammars that are longer than the length, shortest first.
func samplesBeyond(ctx context.Context, grammars [2]*grammar.Grammar, length int) []sample {
	var samples []sample
	for side, g := range grammars {
		for _, sentence := range inputsOf(ctx, g) {
			if len(sentence) > length {
				samples = append(samples, sample{side, sentence})
			}
		}
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return len(a.sentence) - len(b.sentence) })
	return samples
}

// bareParser returns a parser for the productions of g, without its precedence.
func bareParser(g *grammar.Grammar) *parse.Parser {
	spec := g.Spec()
	bare, _ := grammar.New(grammar.Spec{Start: spec.Start, Rules: spec.Rules}) // g has passed the same checks
	return parse.New(bare)
}

// accepts reports whether the parser accepts the terminals, if the meter allows that to be known. The parser
// gets an allowance that is linear at first, and grows only for a sentence that needs it.
func accepts(ctx context.Context, parser *parse.Parser, spellings []string, meter *work.Meter) (accepted, known bool) {
	const itemsPerTerminal, growth = 32, 4
	for allowance := itemsPerTerminal * (len(spellings) + 1); meter.Spend(allowance); allowance *= growth {
		accepted, err := parser.Accepts(limit.Items.Set(ctx, allowance), parse.Terminals(spellings...))
		if err == nil {
			return accepted, true
		}
	}
	return false, false
}

// A sampler writes sentences that exercise a grammar.
type sampler struct {
	*contextFinder
	meter     *work.Meter
	sentences [][]grammar.Symbol
}

// inputsOf returns the samples of g. It first puts $ last, since a sample with $ in the middle would be lost.
func inputsOf(ctx context.Context, g *grammar.Grammar) [][]grammar.Symbol {
	if !g.UsesEnd() {
		return samplesOf(ctx, g)
	}
	h, _, err := withEndLast(ctx, g)
	if err != nil {
		return samplesOf(ctx, g)
	}
	sentences := samplesOf(ctx, h)
	for i, sentence := range sentences {
		sentences[i], _ = translate(sentence, h, g)
	}
	return sentences
}

// samplesOf returns four kinds of sentence. If its share of the work runs out, the later kinds are cut short.
//
//  1. one through each production
//  2. some that go round each recursion many times
//  3. one through each production at each use of its head
//  4. random ones
func samplesOf(ctx context.Context, g *grammar.Grammar) [][]grammar.Symbol {
	s := sampler{contextFinder: plainContexts(g), meter: comparing(ctx, samplesShare)}
	for p, production := range g.Productions() {
		if s.isUseful(p) {
			s.add(production.Head, production.Body)
		}
	}
	for a := range g.Nonterminals() {
		s.addRecursions(a)
	}
	for a := range g.Nonterminals() {
		s.addUses(a)
	}
	share := limit.Search.Set(ctx, limit.Search.Value(ctx)/samplesShare/len(randomLengths))
	for _, length := range randomLengths {
		options := RandomOptions{Count: randomSamples, MaxLength: plus(s.length[g.Start()], length), Length: -1}
		sentences, err := newGenerator(g, makingSentences(share)).sentences(options)
		if err == nil {
			s.sentences = append(s.sentences, sentences...)
		}
	}
	return s.sentences
}

// isUseful reports whether production p is in some sentence that is short enough to be an example.
func (s *sampler) isUseful(p int) bool {
	return plus(s.contextLength(s.g.Productions()[p].Head), s.bodyLength(p)) <= longestExample
}

// add writes a shortest sentence in which a derives the form.
func (s *sampler) add(a grammar.Symbol, form []grammar.Symbol) {
	if !s.meter.Spend(len(form)) || s.sum(form) > longestExample {
		return
	}
	before, after := s.around(a, 0)
	sentence, ok := sentenceOf(s.g, s.appendShortest(nil, slices.Concat(before, form, after), s.meter))
	if ok && s.meter.Err() == nil {
		s.sentences = append(s.sentences, sentence)
	}
}

// sidesOf returns the α and β of a use B → α A β.
func (s *sampler) sidesOf(use digraph.Edge) (before, after []grammar.Symbol) {
	body := s.g.Productions()[use.Production].Body
	return body[:use.At], body[use.At+1:]
}

// addUses puts each body of A into each B → α A β.
func (s *sampler) addUses(a grammar.Symbol) {
	for _, use := range s.uses.Out(a) {
		before, after := s.sidesOf(use)
		for _, p := range s.g.Alternatives(a) {
			if !s.isUseful(int(use.Production)) || s.meter.Err() != nil {
				break
			}
			s.add(use.To, slices.Concat(before, s.g.Productions()[p].Body, after))
		}
	}
}

// addRecursions does as the pumping lemma does. For each B → α A β with A ⇒* γ B δ, it writes (γ α)ⁿ A (β δ)ⁿ.
func (s *sampler) addRecursions(a grammar.Symbol) {
	if !s.uses.OnCycle(a) || !s.meter.Spend(len(s.g.Productions())) {
		return
	}
	inside := contextsIn(s.shortest, a)
	for _, use := range s.uses.Out(a) {
		if !s.isUseful(int(use.Production)) || inside.contextLength(use.To) == never || s.meter.Err() != nil {
			continue
		}
		alpha, beta := s.sidesOf(use)
		gamma, delta := inside.around(use.To, 0)
		left, right := slices.Concat(gamma, alpha), slices.Concat(beta, delta)
		for _, n := range pumpCounts {
			s.add(a, slices.Concat(slices.Repeat(left, n), []grammar.Symbol{a}, slices.Repeat(right, n)))
		}
	}
}
