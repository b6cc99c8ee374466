package draft

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// SkipNothing is the token rule that %skip none stands for: it skips, but matches no text.
var SkipNothing = grammar.TokenRule{Pattern: dfa.Never}

// Literal returns the terminal of a spelling as an element of a body.
func Literal(spelling string, from, to int) *Expr {
	return &Expr{Ref: grammar.Ref{Name: spelling, Literal: true}, From: from, To: to}
}

// ResolveClasses turns each class of the rules into a choice of terminals.
//
// A lexer gives a character to one terminal, but classes overlap. So the
// characters are partitioned: two are in the same block if no class and no
// literal tells them apart. Each block is a terminal, and each class the choice
// of its blocks. Beside "0", the classes [0-9] and [0-7] give 0, [1-7] and [89].
//
// With keepNames, the only block of a class that needs a pattern is named as the class is written.
func (d *Draft) ResolveClasses(rules []Rule, keepNames bool) {
	declared := make(map[string]bool)
	for _, t := range d.Spec.Lexicon.Tokens {
		declared[t.Terminal] = true
	}
	var classes []*Expr
	var literals []rune
	for _, rule := range rules {
		Walk(rule.Choices, func(e *Expr) {
			if e.Op == Class {
				classes = append(classes, e)
			} else if c, ok := e.char(); ok && !declared[e.Ref.Name] {
				literals = append(literals, c)
			}
		})
	}
	if len(classes) == 0 {
		return
	}
	var sets []CharSet
	for _, c := range literals {
		sets = append(sets, d.matchedBy(CharSet{{c, c}}))
	}
	for _, e := range classes {
		e.Chars = d.matchedBy(e.Chars)
		sets = append(sets, e.Chars)
	}
	p := d.partition(sets)
	if d.Err() != nil {
		return
	}
	names := p.spellings(literals)
	spelled := slices.Clone(names)
	isSingle := func(block int) bool { return spelled[block] != "" }
	for _, e := range classes {
		if e.Op != Class { // a repetition count puts one element in several places
			continue
		}
		blocks := p.blocksOf(e.Chars)
		if !d.Spend(len(blocks)) {
			return
		}
		// Patterns come before single characters.
		wide := slices.DeleteFunc(slices.Clone(blocks), isSingle)
		e.Op = Group
		for _, b := range slices.Concat(wide, slices.DeleteFunc(blocks, func(b int) bool { return !isSingle(b) })) {
			if set := p.blocks[b]; names[b] == "" {
				names[b] = set.String()
				if keepNames && len(wide) == 1 {
					names[b] = d.textOf(e)
				}
				if !declared[names[b]] {
					d.AddToken(e.From, grammar.TokenRule{Terminal: names[b], Pattern: set.pattern()})
				}
			}
			e.Choices = append(e.Choices, Sequence{Items: []*Expr{Literal(names[b], e.From, e.To)}, Offset: e.From})
		}
	}
}

// matchedBy returns the characters that a literal or a class matches. Where
// case is ignored, a literal takes both cases from the lexer, so classes must have both too.
func (d *Draft) matchedBy(set CharSet) CharSet {
	switch {
	case !d.Spec.Lexicon.IgnoreCase || len(set) == 0:
		return set
	case set.isNegated():
		return d.inAnyCase(set.complement()).complement()
	}
	return d.inAnyCase(set)
}

func (d *Draft) inAnyCase(set CharSet) CharSet {
	lastCased := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	ranges := slices.Clone(set)
	for _, r := range set {
		last := min(r.High, lastCased)
		if !d.Spend(int(max(last-r.Low, 0)) / 64) {
			break
		}
		for c := r.Low; c <= last; c++ {
			for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
				ranges = append(ranges, Range{other, other})
			}
		}
	}
	return NewCharSet(ranges...)
}

// char returns the character of e, if e is a terminal that is spelled with one.
func (e *Expr) char() (rune, bool) {
	c, size := utf8.DecodeRuneInString(e.Ref.Name)
	return c, e.Ref.Literal && size == len(e.Ref.Name) && utf8.ValidString(e.Ref.Name)
}

// A partition divides the characters into blocks. Interval i runs from bounds[i] to just before bounds[i+1].
type partition struct {
	bounds  []rune
	blockOf []int // by interval
	blocks  []CharSet
}

// partition returns the coarsest partition in which each of the sets is a union of blocks.
func (d *Draft) partition(sets []CharSet) *partition {
	p := new(partition)
	for _, set := range sets {
		for _, r := range set {
			p.bounds = append(p.bounds, r.Low, r.High+1)
		}
	}
	slices.Sort(p.bounds)
	p.bounds = slices.Compact(p.bounds)
	p.blockOf = make([]int, len(p.bounds)-1)
	// Each set splits every block into the part inside it, which gets a new number, and the rest.
	count := 1
	for _, set := range sets {
		intervals := p.intervals(set)
		if !d.Spend(len(intervals)) {
			return p
		}
		inside := make(map[int]int)
		for _, i := range intervals {
			if inside[p.blockOf[i]] == 0 {
				inside[p.blockOf[i]] = count
				count++
			}
			p.blockOf[i] = inside[p.blockOf[i]]
		}
	}
	p.blocks = make([]CharSet, count)
	for i, b := range p.blockOf {
		p.blocks[b] = p.blocks[b].with(Range{p.bounds[i], p.bounds[i+1] - 1})
	}
	return p
}

func (p *partition) intervals(set CharSet) []int {
	var intervals []int
	for _, r := range set {
		first, _ := slices.BinarySearch(p.bounds, r.Low)
		for i := first; p.bounds[i] <= r.High; i++ {
			intervals = append(intervals, i)
		}
	}
	return intervals
}

// blocksOf returns the blocks that make up set, in the order of their first characters.
func (p *partition) blocksOf(set CharSet) []int {
	var blocks []int
	for _, i := range p.intervals(set) {
		if b := p.blockOf[i]; p.blocks[b][0].Low == p.bounds[i] {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// spellings returns for each block the one character that spells it, or "" if it needs a pattern.
func (p *partition) spellings(literals []rune) []string {
	spellings := make([]string, len(p.blocks))
	for b, set := range p.blocks {
		if set.Size() == 1 && utf8.ValidRune(set[0].Low) {
			spellings[b] = string(set[0].Low)
		}
	}
	for _, c := range slices.Backward(literals) {
		i, _ := slices.BinarySearch(p.bounds, c)
		spellings[p.blockOf[i]] = string(c)
	}
	return spellings
}
