package parse

import (
	"context"
	"math"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
)

// A recognizer reads an input one symbol at a time, and can go back to a mark of type M.
type recognizer[M comparable] interface {
	// step reads the symbol x, which is the given leaf. If it cannot, it reports
	// false and changes nothing. Only recovery passes a nonterminal.
	step(x grammar.Symbol, leaf int32) bool
	// accept is step for the end of input, which is the token at.
	accept(at int) bool
	mark() M
	rewind(M)
	// expected returns the terminals that can come next.
	expected() []grammar.Symbol
	// awaited returns the symbols that would continue a production that has been begun.
	awaited() []grammar.Symbol
}

// A reading takes a recognizer through an input, and past its errors.
type reading[M comparable] struct {
	recognizer[M]
	in    *input
	meter *work.Meter
	// marks holds the states before the latest tokens that read has tried, by token.
	marks  [hindsight + 1]M
	trials int // how many are under way
}

// accepted stands for the token that a parser has got to, when it has got through.
const accepted = math.MaxInt

// read reads the tokens from at up to until. It returns the first that it
// did not read, or accepted.
func (r *reading[M]) read(at, until int) int {
	for ; at < until; at++ {
		r.marks[at%len(r.marks)] = r.mark()
		switch t := r.in.tokens[at].Symbol; {
		case t == r.in.g.End() && r.accept(at):
			return accepted
		case t == r.in.g.End() || !r.step(t, tokenRef(at)):
			return at
		}
	}
	return at
}

// A mender deals with the error at the token wrong, which is the first since the
// token since. It returns the token to go on from, or false if there is no going on.
type mender func(since, wrong int, errors *errorList) (int, bool)

// readAll reads the input, with mend for each error. It reports whether it got through.
func (r *reading[M]) readAll(errors *errorList, mend mender) bool {
	since, at := 0, r.read(0, len(r.in.tokens))
	for at != accepted && r.meter.Err() == nil && errors.meter.Err() == nil {
		resume, more := mend(since, at, errors)
		if !more {
			return false
		}
		since, at = resume, r.read(resume, len(r.in.tokens))
	}
	return at == accepted
}

// readWith is readAll with the mender that the options ask for.
func (r *reading[M]) readWith(ctx context.Context, options Options) (errors *errorList, through bool) {
	errors, mend := newErrorList(ctx), r.stop
	if options.Recover {
		mend = r.mend
	}
	return errors, r.readAll(errors, mend)
}

// stop is the mender that only reports the error.
func (r *reading[M]) stop(_, wrong int, errors *errorList) (int, bool) {
	errors.add(r.in.rejection(wrong, r.expected()))
	return wrong, false
}

// trial returns a function that takes back all that is done until it is called.
func (r *reading[M]) trial() (undo func()) {
	before, refund := r.mark(), r.meter.Trial()
	r.trials++
	return func() {
		r.trials--
		r.rewind(before)
		refund()
	}
}

// try returns how far the parser gets with the patch, which is made where it stands, and then takes that back.
func (r *reading[M]) try(p patch, until int) int {
	defer r.trial()()
	if p.resume >= len(r.in.tokens) || p.missing == r.in.g.End() || p.missing != none && !r.step(p.missing, missingRef(p.missing)) {
		return none
	}
	return r.read(p.resume, min(until, len(r.in.tokens)))
}

// mend is the mender that patches the input, at the error or at one of the tokens just before it.
func (r *reading[M]) mend(since, wrong int, errors *errorList) (int, bool) {
	r.stop(since, wrong, errors)
	marks, at := r.marks, wrong
	fallback, reached := r.panicPatch(wrong)
	contest := newContest(fallback, reached)
	for ; contest.wants(at); at-- {
		contest.tryAll(at, append(r.awaited(), r.expected()...), r.try)
		if at == max(since, wrong-hindsight) {
			break
		}
		r.rewind(marks[(at-1)%len(marks)])
	}
	p := contest.best
	r.read(at, p.at)
	errors.resumed(r.in, wrong, p.resume)
	for i := p.at; i < p.resume; i++ {
		errors.skipping(r.in, i)
	}
	if p.missing != none {
		r.step(p.missing, missingRef(p.missing))
	}
	return p.resume, !contest.panics || reached > wrong
}

// panicPatch skips to the first token that can be read, with or without a
// symbol before it, and returns how far that gets. If there is none, it skips all.
func (r *reading[M]) panicPatch(wrong int) (patch, int) {
	last, candidates := len(r.in.tokens)-1, append([]grammar.Symbol{none}, r.awaited()...)
	for resume := wrong; resume <= last && r.meter.Spend(1); resume++ {
		for _, x := range candidates {
			if p := (patch{wrong, resume, x}); r.in.tokens[resume].Symbol != lex.Unknown && r.try(p, resume+1) > resume {
				return p, r.try(p, resume+horizon)
			}
		}
	}
	return patch{wrong, last, none}, wrong
}
