// Package repair takes a parser past its errors.
//
//	search.go   local repairs, which the predictive parser tries too
//	reader.go   the loop that feeds tokens to a bottom-up parser, and can take them back
//	recover.go  what that loop expects at an error, and how it goes on
package repair

import (
	"cmp"
	"math"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// A Recognizer is a bottom-up parser that is fed one symbol at a time. There are two: the shift-reduce
// parser and the GLR parser. Either can be forked: from a mark of type M, any number of ways on can be tried.
type Recognizer[M any] interface {
	// Step makes the reductions on the symbol x, and shifts x. That is the token at, or else is Inserted.
	// If x cannot come next, Step reports false and changes nothing. Only recovery passes a nonterminal.
	Step(x grammar.Symbol, at int) bool
	// Accept is Step for the end of input.
	Accept(at int) bool
	Mark() M
	Rewind(M)
	// Tops returns the states on top of its stacks.
	Tops() []int32
}

// Inserted stands for the token of a symbol that the input lacks.
const Inserted = -1

// Accepted stands for the token that a parser has reached once it has accepted. It is past all real tokens.
const Accepted = math.MaxInt

// A Reader is the outer loop of a bottom-up parser. It feeds the tokens of an input to a recognizer.
type Reader[M any] struct {
	Recognizer[M]
	In     *tokens.Source
	Meter  *work.Meter
	Errors *sink.Errors
	// The recognizer's states are those of Table, and have these Items. Their grammar may be a rewrite of the input's.
	Table itemset.Source
	Items *itemset.Items
	// ErrorToken is never inserted. It may be none.
	ErrorToken grammar.Symbol

	// marks is a ring, with the mark before each of the latest tokens that Read has tried.
	marks  [FarBack + 1]M
	trials int // how many are under way
}

// Read reads the tokens from at up to until. It returns the first that it did not read, or Accepted.
func (r *Reader[M]) Read(at, until int) int {
	for ; at < min(until, r.In.Last()); at++ {
		r.marks[at%len(r.marks)] = r.Mark()
		isShifted := r.Step(r.In.List[at].Symbol, at)
		if !isShifted {
			return at
		}
	}
	if at < until {
		r.marks[at%len(r.marks)] = r.Mark()
		isAccepted := r.Accept(at)
		if isAccepted {
			return Accepted
		}
	}
	return at
}

// A Handler deals with the error at the token wrong. The parser has read without an error from the
// token since. The handler returns the token to go on from, and whether to go on at all.
type Handler func(since, wrong int) (resume int, goOn bool)

// ReadAll reads the whole input, and calls handle for each error. It reports whether it came to accept.
func (r *Reader[M]) ReadAll(handle Handler) bool {
	since, at := 0, r.Read(0, Accepted)
	for at != Accepted && r.Err() == nil {
		resume, goOn := handle(since, at)
		if !goOn {
			return false
		}
		since, at = resume, r.Read(resume, Accepted)
	}
	return at == Accepted
}

// Err returns the limit or the cancellation that has stopped the reader, if any.
func (r *Reader[M]) Err() error { return cmp.Or(r.Meter.Err(), r.Errors.Err()) }

// OnTrial reports whether what the recognizer does now will be taken back.
func (r *Reader[M]) OnTrial() bool { return r.trials > 0 }

// trial forks the recognizer. It returns a function that takes back all that is done until it is called.
func (r *Reader[M]) trial() (undo func()) {
	before, refund := r.Mark(), r.Meter.Trial()
	r.trials++
	return func() {
		r.trials--
		r.Rewind(before)
		refund()
	}
}
