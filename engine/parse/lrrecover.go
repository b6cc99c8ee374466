package parse

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
)

// A stackView is what recovery needs to know of a bottom-up parser.
type stackView struct {
	*itemset.Items
	table  itemset.Source
	tops   func() []int32 // the states on top of its stacks
	toUser func(grammar.Symbol) grammar.Symbol
}

// expectedOf returns the terminals that a bottom-up parser can read. A row will
// not do: but for canonical LR(1), a table reduces on tokens that turn out to be
// wrong. So each is tried.
func expectedOf[M comparable](v stackView, r *reading[M]) []grammar.Symbol {
	var candidates itemset.Set
	for _, state := range v.tops() {
		candidates = bitset.Union(candidates, v.table.Candidates(state))
	}
	var terminals []grammar.Symbol
	for candidate := range candidates.All() {
		t, undo := v.toUser(candidate), r.trial()
		if candidate == v.G.End() && r.accept(0) || candidate != v.G.End() && r.step(t, missingRef(t)) {
			terminals = append(terminals, t)
		}
		undo()
	}
	slices.Sort(terminals)
	return terminals
}

// awaitedOf returns the nonterminals after the dots of the kernels on top, and
// the expected terminals that do not begin a body.
func awaitedOf[M comparable](v stackView, r *reading[M]) []grammar.Symbol {
	var symbols []grammar.Symbol
	for _, state := range v.tops() {
		for _, i := range v.table.Kernel(state) {
			if x := v.Next(i); x != none && !v.G.IsTerminal(x) {
				symbols = append(symbols, v.toUser(x))
			}
		}
	}
	goesOn := func(state int32) bool {
		return slices.ContainsFunc(v.table.Kernel(state), func(i itemset.Item) bool { return v.Dot(i) > 1 })
	}
	for _, t := range r.expected() {
		undo := r.trial()
		if t != r.in.g.End() && r.step(t, missingRef(t)) && slices.ContainsFunc(v.tops(), goesOn) {
			symbols = append(symbols, t)
		}
		undo()
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// stop reports the error, and makes the reductions that the table allows before it finds that out.
func (r *lrRun) stop(since, wrong int, errors *errorList) (int, bool) {
	r.reading.stop(since, wrong, errors)
	before := r.mark()
	if !r.reduceBefore(r.in.tokens[wrong].Symbol) {
		r.rewind(before)
		if n := len(errors.errors); n > 0 {
			errors.errors[n-1].Message += "; as its conflicts are decided, the table would reduce for ever here"
		}
	}
	r.stuck = r.log.Len()
	return wrong, false
}

// yaccPatience is the number of tokens that must be shifted after an error before another is reported.
const yaccPatience = 3

// recover obeys the grammar's error productions as yacc does:
//
//	pop until the token error can be shifted, and shift it
//	skip tokens until one can be read
//
// Where no state on the stack can shift error, it patches the input instead.
func (r *lrRun) recover(since, wrong int, errors *errorList) (int, bool) {
	if !r.hasErrorProduction(wrong) {
		return r.reading.mend(since, wrong, errors)
	}
	if wrong >= r.quietUntil {
		r.reading.stop(since, wrong, errors)
	}
	r.skipTo(wrong)
	r.popToErrorToken(r.in.tokens[wrong].Symbol)
	r.push(supposed, r.errorToken, none)
	resume, last := wrong, len(r.in.tokens)-1
	for resume <= last && r.reading.try(patch{wrong, resume, none}, resume+1) <= resume {
		resume++
		r.skipTo(min(resume, last))
	}
	errors.resumed(r.in, wrong, resume)
	r.quietUntil = resume + yaccPatience
	return resume, resume <= last
}

// hasErrorProduction reports whether popToErrorToken would succeed. What it pops
// in vain counts against the limit, since each further error would pop it again.
func (r *lrRun) hasErrorProduction(wrong int) bool {
	defer r.rewind(r.mark())
	return r.errorToken != none && r.popToErrorToken(r.in.tokens[wrong].Symbol)
}

// popToErrorToken reports whether it got to a state that can shift error.
func (r *lrRun) popToErrorToken(wrong grammar.Symbol) bool {
	if !r.reduceWhile(func() int { return r.yaccReduction(wrong) }) {
		return false
	}
	for !r.Chosen[r.state()].Shifts.Has(r.errorToken) {
		if r.top == 0 || !r.meter.Spend(1) {
			return false
		}
		r.top = r.log.At(r.top).below
		r.log.Append(lrMove{kind: popped, below: r.top, token: r.next})
	}
	return true
}

// yaccReduction returns the reduction that yacc makes before it notices that t
// is wrong. Its tables fill a state's empty cells with the commonest reduction,
// unless the state can shift error, and error productions are written for that.
func (r *lrRun) yaccReduction(t grammar.Symbol) int {
	row := &r.Chosen[r.state()]
	p := r.reduction(t)
	if p != none || row.Errors.Has(t) || row.Shifts.Has(r.errorToken) {
		return p
	}
	most := 0
	for _, reduction := range row.Reductions {
		if n := reduction.On.Len(); n > most {
			p, most = reduction.Production, n
		}
	}
	return p
}

// giveUp makes the start symbol out of the stack, supposing the symbols that it lacks.
func (r *lrRun) giveUp() {
	var states []int32
	for at := r.top; at != none; at = r.log.At(at).below {
		states = append(states, r.log.At(at).state)
	}
	slices.Reverse(states)
	for _, i := range itemset.Completion(r.Items, r.With(r.Chosen), states) {
		for _, x := range r.Rest(i) {
			r.push(supposed, x, none)
		}
		if p := r.Production(i); p != none {
			r.reduce(p)
		}
	}
}
