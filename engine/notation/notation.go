// Package notation reads and writes grammars as text: the notations of books
// and slides, EBNF, ABNF, and the files of yacc, ANTLR and JFLAP.
// Outside programs are meant to use it.
//
// Where a text can be read in two ways, the reader takes the likely one and
// says so in the grammar's notes.
//
// [Read] first tells the notation (detect.go, family.go). The reader of that
// notation, in a package under internal, then fills in a draft of the grammar.
// Package draft checks the draft and makes the grammar of it.
package notation

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/notation/internal/abnf"
	"lookahead/engine/notation/internal/antlr"
	"lookahead/engine/notation/internal/draft"
	"lookahead/engine/notation/internal/jflap"
	"lookahead/engine/notation/internal/jsonform"
	"lookahead/engine/notation/internal/textbook"
	"lookahead/engine/notation/internal/yacc"
	"lookahead/engine/source"
)

// A Notation is a way to write grammars.
type Notation string

// The notations.
const (
	Auto  Notation = ""      // whichever the file's extension or the text suggests
	Plain Notation = "plain" // E -> E + T | T
	BNF   Notation = "bnf"   // plain rules, written with <names>, ::= and quotes
	EBNF  Notation = "ebnf"  // of Wirth, ISO or the W3C
	ABNF  Notation = "abnf"  // of RFC 5234 and RFC 7405
	Yacc  Notation = "yacc"  // and Bison
	ANTLR Notation = "antlr" // version 4
	JFLAP Notation = "jflap"
	JSON  Notation = "json" // as Write makes it
)

// Names returns those that [Named] takes.
func Names() []string {
	return []string{"auto", "plain", "bnf", "ebnf", "abnf", "yacc", "antlr", "jflap", "json"}
}

// Named returns the notation of a name, in any letter case; "auto" is Auto.
func Named(name string) (Notation, error) {
	names := Names()
	switch lower := strings.ToLower(name); {
	case lower == "auto" || lower == "":
		return Auto, nil
	case slices.Contains(names, lower):
		return Notation(lower), nil
	}
	return Auto, fmt.Errorf("unknown notation %q (there are %s)%s",
		name, strings.Join(names, ", "), source.Suggest(name, names))
}

// Compact says whether the symbols of plain rules are run together, as in aSb.
type Compact int

// The settings of Compact.
const (
	CompactAuto Compact = iota
	CompactOn
	CompactOff
)

// Options steer Read. The zero value leaves everything to the text.
type Options struct {
	Notation Notation
	Start    string // overrides the text's start symbol
	Compact  Compact
	// Strict makes an error of every note. In plain rules, BNF and EBNF it also refuses what could be
	// a mistyped name: a rule that no other uses, and a bare word that has neither a rule nor a declaration.
	// Keywords may stay bare if they are in lower case and no nonterminal is.
	Strict bool
	// Scanners holds the functions that token rules name with @. One that no rule
	// names scans the terminal of its own name.
	Scanners map[string]grammar.Scanner
	// Origin is the file, line and column at which the text begins. The file's
	// extension hints at the notation.
	Origin source.Position
	// OneLine says that the whole text stands on the line of Origin, as a
	// string with \n in it does. Every position is then Origin.
	OneLine bool
	// ReadFile reads the files that an ANTLR grammar names with import and tokenVocab.
	// Their paths are in the folder of Origin's file, so [os.ReadFile] will do. If
	// it is nil or fails, those grammars are left out, with a note.
	ReadFile func(path string) ([]byte, error)
}

// Read returns the grammar that text describes. Mistakes in the text come as
// source.Errors; other errors are a *limit.Error, that of ctx, or an unknown
// notation.
func Read(ctx context.Context, text string, options Options) (*grammar.Grammar, error) {
	notation, err := Named(string(options.Notation))
	if err != nil {
		return nil, err
	}
	text, err = source.Decode([]byte(text))
	if err != nil {
		return nil, source.Errors{{Position: options.Origin, Message: err.Error()}}
	}
	d := draft.New(ctx, text, options.Origin, options.OneLine)
	d.Spec.Start, d.Scanners, d.ReadFile = options.Start, options.Scanners, options.ReadFile
	d.Strict = options.Strict
	if notation == Auto {
		notation = detect(d, options.Origin.File)
	}
	if d.Failed() {
		return d.Finish()
	}
	switch notation {
	case ABNF:
		abnf.Read(d)
	case Yacc:
		yacc.Read(d)
	case ANTLR:
		antlr.Read(d)
	case JFLAP:
		jflap.Read(d)
	case JSON:
		jsonform.Read(d)
	default:
		textbook.Read(d, textbook.Options{
			EBNF:    choice(notation == EBNF, notation == Plain || notation == BNF),
			Compact: choice(options.Compact == CompactOn, options.Compact == CompactOff),
		})
	}
	return d.Finish()
}

func choice(yes, no bool) textbook.Choice {
	switch {
	case yes:
		return textbook.Yes
	case no:
		return textbook.No
	}
	return textbook.Guess
}

// A Style steers Write. The zero value is plain notation.
type Style struct {
	Notation Notation // Plain, BNF, Yacc or JSON; any other gives Plain
	Lambda   bool     // show the empty body as λ rather than ε, in Plain and BNF
}

// Write returns g as text that ends with a newline. Read makes the same grammar
// of that text. Yacc is the exception: it has no place for token rules and some names.
func Write(g *grammar.Grammar, style Style) string {
	if made.Grammar(g) != nil {
		return ""
	}
	switch style.Notation {
	case Yacc:
		return yacc.Write(g)
	case JSON:
		return jsonform.Write(g)
	}
	empty := grammar.Epsilon
	if style.Lambda {
		empty = "λ"
	}
	return textbook.Write(g, style.Notation == BNF, empty)
}
