package sink

import "lookahead/engine/grammar"

// A Trace is the moves of a stack parser, with every symbol that it ever pushed.
type Trace struct {
	Slots []Slot
	Moves []Move
}

// MoveCost is what a recorded move counts against limit.Trace.
const MoveCost = 4

// A Slot has the fields of parse.Slot.
type Slot struct {
	Symbol     grammar.Symbol
	Below, Row int
}

// A Move has the fields of parse.Move.
type Move struct {
	Kind                           MoveKind
	Top, Token, Production, Pushed int
}

// A MoveKind is a parse.MoveKind, as a number.
type MoveKind uint8

// The kinds of move.
const (
	Expand MoveKind = iota
	Match
	Accept
	Reject
	Shift
	Reduce
	Guess
	Fail
	Retreat
	Skip
	Pop
	Insert
	Finish
)
