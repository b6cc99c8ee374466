package repair

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/sink"
)

// Report is the Handler of a parse without recovery.
func (r *Reader[M]) Report(_, wrong int) (resume int, goOn bool) {
	r.Errors.Add(sink.Error{Token: wrong, Expected: r.expected()})
	return wrong, false
}

// expected returns the terminals that the parser can read. It tries each that has an action in a top state.
// To have an action is not enough: only a canonical LR(1) table never reduces on a token that turns out to be wrong.
func (r *Reader[M]) expected() []grammar.Symbol {
	var candidates itemset.Set
	for _, state := range r.Tops() {
		candidates = bitset.Union(candidates, r.Table.Candidates(state))
	}
	var terminals []grammar.Symbol
	for candidate := range candidates.All() {
		t, undo := r.toUser(candidate), r.trial()
		var fits bool
		if t == r.In.Grammar.End() {
			fits = r.Accept(0)
		} else {
			fits = r.Step(t, Inserted)
		}
		undo()
		if fits {
			terminals = append(terminals, t)
		}
	}
	slices.Sort(terminals)
	return terminals
}

func (r *Reader[M]) toUser(x grammar.Symbol) grammar.Symbol {
	return r.Items.G.Ancestor(x, r.In.Grammar)
}

// Recover is the Handler that needs no error productions. Its panic mode never pops the stack,
// so nothing that was parsed is lost:
//
//	skip to the first token that can be read, at once or after inserting one symbol
//	use a local repair instead if that does better (search.go)
//
// The inserted symbol may be a nonterminal. In "x = ) ) ; y = 1 ;" it skips both brackets and inserts an expression.
func (r *Reader[M]) Recover(since, wrong int) (resume int, goOn bool) {
	r.Report(since, wrong)
	marks := r.marks // the trials overwrite these
	panicMode, reached := r.panicMode(wrong)
	search := NewSearch(panicMode, reached)
	at := wrong
	for ; search.Wants(at); at-- {
		search.TryAll(at, append(r.continuations(), r.expected()...), r.Try)
		if at == max(since, wrong-FarBack) {
			break
		}
		r.Rewind(marks[(at-1)%len(marks)])
	}

	fix := search.Best
	r.Read(at, fix.At)
	r.Errors.Resumed(wrong, fix.Resume)
	for i := fix.At; i < fix.Resume; i++ {
		r.Errors.Skipping(i)
	}
	if fix.Inserted != none {
		r.Step(fix.Inserted, Inserted)
	}
	return fix.Resume, !search.IsPanicMode || reached > wrong
}

// panicMode returns what panic mode would do, and the token that the parser then reaches.
// If no token can be read, it skips them all.
func (r *Reader[M]) panicMode(wrong int) (fix Edit, reached int) {
	insertions := append([]grammar.Symbol{none}, r.continuations()...)
	for resume := wrong; resume <= r.In.Last() && r.Meter.Spend(1); resume++ {
		if r.In.List[resume].Symbol == lex.Unknown {
			continue
		}
		for _, x := range insertions {
			fix := Edit{wrong, resume, x}
			if r.Try(fix, resume+1) > resume {
				return fix, r.Try(fix, resume+TrialLength)
			}
		}
	}
	return Edit{wrong, r.In.Last(), none}, wrong
}

// Try is the Trial of an edit that is made where the parser stands.
func (r *Reader[M]) Try(fix Edit, until int) int {
	defer r.trial()()
	isNoInput := fix.Inserted == r.In.Grammar.End() || fix.Inserted == r.ErrorToken && fix.Inserted != none
	if fix.Resume > r.In.Last() || isNoInput {
		return none
	}
	fits := fix.Inserted == none || r.Step(fix.Inserted, Inserted)
	if !fits {
		return none
	}
	return r.Read(fix.Resume, until)
}

// continuations returns the symbols that would continue a production that has been begun. Those are the nonterminals
// after the dots of the top states' kernels, and the expected terminals that would not stand first in a body.
func (r *Reader[M]) continuations() []grammar.Symbol {
	var symbols []grammar.Symbol
	for _, state := range r.Tops() {
		for _, i := range r.Table.Kernel(state) {
			if x := r.Items.Next(i); x != none && !r.Items.G.IsTerminal(x) {
				symbols = append(symbols, r.toUser(x))
			}
		}
	}
	isInsideBody := func(state int32) bool {
		return slices.ContainsFunc(r.Table.Kernel(state), func(i itemset.Item) bool { return r.Items.Dot(i) > 1 })
	}
	for _, t := range r.expected() {
		undo := r.trial()
		fits := t != r.In.Grammar.End() && r.Step(t, Inserted)
		if fits && slices.ContainsFunc(r.Tops(), isInsideBody) {
			symbols = append(symbols, t)
		}
		undo()
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}
