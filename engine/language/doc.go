// Package language answers questions about the sentences of a grammar. Outside programs may use it.
//
// A sentence is a list of terminals, without the end of input. Every search is bounded by limit.Search.
//
//	Sentences         the sentences, shortest first
//	Random            random sentences
//	Examples          sentences that run into a conflict of an LL table
//	AmbiguitySearch   a sentence with two trees
//	Lost              a sentence that an LL table rejects, because its conflicts were resolved
//	Compare           a sentence that only one of two grammars has, or a proof that there is none
//
// Sentences and Random obey precedence. The others go by the productions alone; package explain has
// the searches for LR tables, which obey it.
package language
