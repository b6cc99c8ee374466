package language

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// RandomOptions are the options of Random. MaxLength and Length are not set if they are 0 or
// negative. To ask for a length of 0 in one of them, make the other negative.
type RandomOptions struct {
	Seed  uint64
	Count int // how many sentences
	// MaxLength bounds the sentences; if it is not set, there is a usual bound.
	MaxLength int
	// Length, if it is set, is the length to come as near to as can be, from below.
	Length int
}

// withUnsetNegative returns the options with -1 for each length that is not set.
func (o RandomOptions) withUnsetNegative() RandomOptions {
	if o.MaxLength >= 0 && o.Length >= 0 {
		o.MaxLength, o.Length = cmp.Or(o.MaxLength, -1), cmp.Or(o.Length, -1)
	}
	return o
}

const (
	// usualSlack is how much longer than the shortest a random sentence may be, if no length is given.
	usualSlack = 20
	// attempts is how often Random tries to hit a length.
	attempts = 12
)

// Random returns random sentences of g, among those that its precedence leaves. The same seed gives the same ones.
func Random(ctx context.Context, g *grammar.Grammar, options RandomOptions) ([][]grammar.Symbol, error) {
	if err := made.Grammar(g); err != nil {
		return nil, err
	}
	options = options.withUnsetNegative()
	sentences, err := newGenerator(g, makingSentences(ctx)).sentences(options)
	if err != nil {
		return sentences, err
	}
	r, err := restrictionOf(ctx, g)
	if r == nil {
		return sentences, err
	}
	var lost []int
	for i, sentence := range sentences {
		isLeft, err := r.surelyLeaves(ctx, sentence)
		if err != nil {
			return nil, err
		}
		if !isLeft {
			lost = append(lost, i)
		}
	}
	if lost == nil {
		return sentences, nil
	}
	options.Count = len(lost)
	others, err := r.random(ctx, options)
	if err != nil {
		return nil, err
	}
	for n, i := range lost {
		sentences[i] = others[n]
	}
	return sentences, nil
}

func makingSentences(ctx context.Context) *work.Meter {
	return work.NewMeter(ctx, limit.Search, "making random sentences")
}

// random makes sentences that precedence leaves. If that cannot be written as rules, it tries sentences of the
// productions. A short one has the better chance, so it halves their lengths from round to round, and then starts over.
func (r *restriction) random(ctx context.Context, options RandomOptions) ([][]grammar.Symbol, error) {
	h, err := r.rules(ctx)
	if err != nil {
		return nil, err
	}
	meter := makingSentences(ctx)
	if h != nil {
		return newGenerator(h, meter).sentences(options)
	}
	var found [][]grammar.Symbol
	maker := newGenerator(r.g, meter)
	least, most, err := maker.bounds(options)
	for round := 0; options.Count > 0 && err == nil; round++ {
		halvings := round % (1 + bits.Len(uint(most-least)))
		options.Seed, options.MaxLength = maker.source.Uint64()^options.Seed, least+(most-least)>>halvings
		var tried [][]grammar.Symbol
		tried, err = maker.sentences(options)
		for _, sentence := range tried {
			if r.leaves(ctx, sentence, meter) {
				found = append(found, sentence)
				options.Count--
			}
		}
	}
	return found, err
}

// bounds returns the least and the greatest length to aim at.
func (r *generator) bounds(options RandomOptions) (least, most int, err error) {
	least, most = r.length[r.g.Start()], options.MaxLength
	switch {
	case least == never:
		err = errors.New("the grammar has no sentences")
	case most < 0 && options.Length >= 0:
		most = max(options.Length, least)
	case most < 0:
		most = least + usualSlack
	case most < least:
		err = fmt.Errorf("the shortest sentence has length %d, more than the maximum length of %d", least, most)
	}
	return least, min(most, never-1), err
}

// sentences is Random by the productions alone. A length in the options is negative if it is not set.
func (r *generator) sentences(options RandomOptions) ([][]grammar.Symbol, error) {
	least, most, err := r.bounds(options)
	if err != nil {
		return nil, err
	}
	r.source.Seed(options.Seed, 0)
	var sentences [][]grammar.Symbol
	for len(sentences) < options.Count && r.meter.Spend(1) {
		target, tries := least+r.below(most-least+1), 1
		if options.Length >= 0 {
			target, tries = min(max(options.Length, least), most), attempts
		}
		sentence, found := r.bestOf(tries, target)
		if found {
			sentences = append(sentences, sentence)
		}
	}
	return sentences, r.meter.Err()
}

// bestOf generates some sentences of at most target terminals, and returns the longest.
// It reports false if each of them had $ in the middle.
func (r *generator) bestOf(tries, target int) (best []grammar.Symbol, found bool) {
	enough := target - target/1000 // a long sentence may miss by a thousandth
	for range tries {
		sentence, ok := sentenceOf(r.g, r.generate(target))
		if ok && (!found || len(sentence) > len(best)) {
			best, found = sentence, true
		}
		if found && len(best) >= enough {
			break
		}
	}
	return best, found
}

// A generator makes random leftmost derivations that come near to a given length.
//
// Each nonterminal has some room: the number of terminals that it may derive. It takes a production that fits,
// and divides the spare room among the body at random. With S → ( S ) S | ε and a room of 8, the first production
// needs 2. The other 6 may go as 4 to the inner S and 2 to the last one.
type generator struct {
	*shortest
	source  rand.PCG
	meter   *work.Meter
	longest []int // by symbol: at least the length of its longest string, or never
}

func newGenerator(g *grammar.Grammar, meter *work.Meter) *generator {
	r := &generator{shortest: newShortest(g), meter: meter}
	r.findLongest()
	return r
}

// below returns a number from 0 to n-1. It uses only the generator's raw
// output, which Go keeps the same from release to release.
func (r *generator) below(n int) int { return int(r.source.Uint64() >> 1 % uint64(n)) }

// findLongest fills in longest, each symbol before those that use it. A recursive one has no bound.
func (r *generator) findLongest() {
	r.longest = make([]int, r.g.NumSymbols())
	for c := r.uses.NumComponents() - 1; c >= 0; c-- {
		for _, x := range r.uses.Members(c) {
			r.longest[x] = r.length[x]
			for _, p := range r.g.Alternatives(x) {
				r.longest[x] = max(r.longest[x], r.longestOf(p))
			}
			if r.uses.OnCycle(x) {
				r.longest[x] = never
			}
		}
	}
}

// longestOf returns a bound on the strings of production p, or 0 if it has none.
func (r *generator) longestOf(p int) int {
	if r.bodyLength(p) == never {
		return 0
	}
	return minlength.Sum(r.longest, r.g.Productions()[p].Body)
}

// generate derives at most target terminals. Each symbol is told at which
// length to stop, so what one leaves unused goes to the next.
func (r *generator) generate(target int) []grammar.Symbol {
	type task struct {
		symbol grammar.Symbol
		stop   int // the length that the sentence may have after this symbol
		idle   int // the number of ancestors since the room last shrank
		room   int // that its parent had
	}
	var out []grammar.Symbol
	// A cycle can go round without using any room. After so many steps, every symbol takes its shortest string.
	stepsLeft := 64 * (target + r.g.NumSymbols())
	pending := []task{{symbol: r.g.Start(), stop: target}}
	for ; len(pending) > 0 && r.meter.Spend(1); stepsLeft-- {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		room := t.stop - len(out)
		if room != t.room {
			t.idle = 0
		}
		if r.g.IsTerminal(t.symbol) || room <= 0 || stepsLeft < 0 || t.idle > r.g.NumSymbols() {
			out = r.appendShortest(out, []grammar.Symbol{t.symbol}, r.meter)
			continue
		}
		p := r.choose(t.symbol, room)
		body, stop := r.g.Productions()[p].Body, t.stop
		for i, share := range slices.Backward(r.shareOut(body, room-r.bodyLength(p))) {
			pending = append(pending, task{body[i], stop, t.idle + 1, room})
			stop -= r.length[body[i]] + share
		}
	}
	return out
}

// choose picks among the productions that fit in the room and come nearest to filling it.
// Each of those is equally likely, by reservoir sampling.
func (r *generator) choose(a grammar.Symbol, room int) int {
	chosen, bestFill, ties := r.shortestBy[a], -1, 0
	for _, p := range r.g.Alternatives(a) {
		fill := min(r.longestOf(p), room)
		if r.bodyLength(p) > room || fill < bestFill {
			continue
		}
		if fill > bestFill {
			bestFill, ties = fill, 0
		}
		ties++
		if r.below(ties) == 0 {
			chosen = p
		}
	}
	return chosen
}

// shareOut divides the spare length among the symbols, beginning with a random one.
// Each gets no more than it can use, and no less than what the others cannot use.
func (r *generator) shareOut(body []grammar.Symbol, spare int) []int {
	shares := make([]int, len(body))
	capacity := func(i int) int { return min(r.longest[body[i]]-r.length[body[i]], max(spare, 0)) }
	others := 0
	for i := range body {
		others += capacity(i)
	}
	left, first := max(spare, 0), r.below(len(body)+1)
	for n := range body {
		i := (first + n) % len(body)
		others -= capacity(i)
		most := min(capacity(i), left)
		least := min(max(left-others, 0), most)
		shares[i] = least + r.below(most-least+1)
		left -= shares[i]
	}
	return shares
}
