package repair

import (
	"lookahead/engine/grammar"
	"lookahead/engine/parse/internal/sink"
)

// Panic mode can skip much good input, or run straight into another error. So every parser here
// also tries local repairs, in the manner of Burke and Fisher:
//
//	at the wrong token, and then at each of a few tokens before it,
//	try to delete the token, to insert a symbol before it, and to replace it by a symbol
//	keep the repair with which the parser gets furthest, if that is further than after panic mode
//
// In "x = a b + c ;" the wrong token is b. Deleting it lets the parser read all the rest.

const (
	// TrialLength is the number of tokens over which a way of recovering is tried out.
	TrialLength = 100
	// A mistake often reads as something else for a while, so a repair may be made before the error.
	// The nearBack tokens before it are always tried. Up to FarBack are tried if nothing nearer is convincing.
	nearBack = 2
	FarBack  = 24
	// A repair is convincing if the parser then gets so many tokens past the error.
	convincing = 4
)

// none stands for no symbol or token.
const none = -1

// An Edit skips the tokens from At up to Resume, and then inserts a symbol, or none.
type Edit struct {
	At, Resume int
	Inserted   grammar.Symbol
}

// A Search finds the best way on from the error at one token.
type Search struct {
	wrong       int
	enough      int // the token at which a trial ends
	Best        Edit
	IsPanicMode bool // whether Best is still panic mode
	toBeat      int  // a better repair has to get past this token
}

// NewSearch starts from what panic mode does, and the token that the parser then reaches.
func NewSearch(panicMode Edit, reached int) *Search {
	wrong, resume := panicMode.At, panicMode.Resume
	s := &Search{wrong: wrong, enough: resume + TrialLength, Best: panicMode, IsPanicMode: true, toBeat: reached}
	switch skipped := resume - wrong; {
	case skipped >= sink.LongSkip: // any convincing repair is better
		s.toBeat = min(reached, wrong+convincing-1)
	case skipped > 1 && reached < s.enough: // a repair that gets as far is better, since it skips less
		s.toBeat--
	}
	return s
}

// Wants reports whether repairs at the token are still worth trying.
func (s *Search) Wants(at int) bool {
	return s.toBeat < s.enough && (at >= s.wrong-nearBack || s.toBeat < s.wrong+convincing)
}

// A Trial returns the token, up to until, that the parser reaches after a repair.
// It returns none if the repair cannot be made.
type Trial func(fix Edit, until int) int

// TryAll tries to delete the token at, to insert each symbol before it, and to replace it by each symbol.
func (s *Search) TryAll(at int, symbols []grammar.Symbol, trial Trial) {
	s.try(Edit{at, at + 1, none}, trial)
	for _, x := range symbols {
		s.try(Edit{at, at, x}, trial)
	}
	for _, x := range symbols {
		s.try(Edit{at, at + 1, x}, trial)
	}
}

func (s *Search) try(fix Edit, trial Trial) {
	if s.toBeat >= s.enough {
		return
	}
	toBeat := max(s.toBeat, s.wrong, fix.Resume)
	// A repair far back may work by chance, so it has to be convincing.
	if fix.At < s.wrong-nearBack {
		toBeat = max(toBeat, s.wrong+convincing-1)
	}
	if reached := trial(fix, s.enough); reached > toBeat {
		s.Best, s.IsPanicMode, s.toBeat = fix, false, reached
	}
}
