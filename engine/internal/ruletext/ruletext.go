// Package ruletext says what the words are in the rules that a transform's steps show. It is not for outside programs.
package ruletext

// A Word is a symbol or a sign in the text of a rule. One space stands between two words, and a word may hold others.
type Word struct {
	Length int32 // in bytes
	Kind   Kind
}

// A Kind is what a word stands for.
type Kind uint8

// The kinds.
const (
	Sign Kind = iota // the arrow, a bar, or a remark on what is left out
	Empty
	Terminal
	Nonterminal
)
