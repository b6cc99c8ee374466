package parse

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/message"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/source"
)

// An Error is a place where an input leaves the language.
type Error struct {
	source.Position
	Offset int
	// Found is the name of the terminal there, "$" at the end of the input, or
	// the text if that is no terminal.
	Found string
	// Expected holds the names of exactly the terminals that could have come.
	Expected []string
	Message  string
	Excerpt  string // the line, with a caret under the place

	token int
}

func (e *Error) Error() string { return e.Unwrap().Error() }

// Unwrap returns the place, message and excerpt as a *source.Error, which is
// also what the errors of a grammar are. So one errors.As finds either.
func (e *Error) Unwrap() error {
	return &source.Error{Position: e.Position, Message: e.Message, Excerpt: e.Excerpt}
}

// mostListed is the number of expected terminals that a message spells out.
const mostListed = 24

// A wording puts the errors of one input into words.
type wording struct {
	*tokens.Source
	index      *source.Index
	fixedTexts func() map[string]string
}

func (p *Parser) newWording(in *tokens.Source) wording {
	return wording{in, source.NewIndex(in.Text), p.fixedTexts}
}

// rejection words the errors of a parse. The first gets the grammar's hints.
func (in wording) rejection(errs []sink.Error, method Method, file string) []*Error {
	var worded []*Error
	reserved, inRecovery := errortoken.Of(in.Grammar), itemset.ErrorToken(in.Grammar)
	for _, found := range errs {
		// No input has yacc's token error. An LR parser takes any terminal of that name for it, if others will do.
		isErrorToken := func(t grammar.Symbol) bool {
			return t == reserved || t == inRecovery && method == LR && len(found.Expected) > 1
		}
		e := in.errorAt(found.Token, slices.DeleteFunc(found.Expected, isErrorToken))
		e.File = file
		if len(e.Expected) == 0 && found.Token == 0 {
			e.Message += "; the grammar has no sentences"
		}
		if found.IsEndless {
			e.Message += "; as its conflicts are decided, the table would reduce for ever here"
		}
		if found.SkipsRest {
			e.Message += "; the rest of the input was skipped"
		}
		worded = append(worded, e)
	}
	for _, hint := range in.Grammar.Hints() {
		worded[0].Message += " (" + source.Printable(hint) + ")"
	}
	return worded
}

// errorAt returns the error at token i, where one of the expected terminals should have come.
func (in wording) errorAt(i int, expected []grammar.Symbol) *Error {
	t := in.List[i]
	slices.Sort(expected)
	expected = slices.Compact(expected)
	e := &Error{Offset: int(t.Start), Expected: in.Grammar.Names(expected), token: i}
	suggests := false
	switch {
	case t.Symbol == lex.Unknown && in.TextOf(t) == grammar.EndName && i == in.Last()-1:
		e.Found, e.Message = in.TextOf(t), "unknown character '$' (if it marks the end of input, leave it out)"
	case t.Symbol == lex.Unknown:
		problem := in.Problem(t)
		e.Found, e.Message, suggests = in.TextOf(t), problem.Text, problem.Suggests
	case t.Symbol == in.Grammar.End():
		e.Found, e.Message = grammar.EndName, "unexpected end of input"
		if t.Start == t.End && i > 0 { // point at the text, not at the blank lines after it
			e.Offset = int(in.List[i-1].End)
		}
	default:
		e.Found, e.Message = in.Grammar.Name(t.Symbol), "unexpected "+message.Quote(in.TextOf(t))
		if in.IsText() && in.textOfTerminal(t.Symbol) == "" {
			e.Message = "unexpected " + in.Grammar.Text(t.Symbol) + " " + message.Quote(in.TextOf(t))
		}
	}
	if len(expected) > 0 && !suggests { // a suggestion says it better
		e.Message += "; expected " + in.list(expected)
	}
	e.Position, e.Excerpt = in.index.Position(e.Offset), source.Excerpt(in.Text, e.Offset)
	return e
}

// textOfTerminal returns what the input must have for t, or "" if only its name can say that.
func (in wording) textOfTerminal(t grammar.Symbol) string {
	text, hasRule := in.fixedTexts()[in.Grammar.Spelling(t)]
	switch {
	case !hasRule:
		return in.Grammar.Spelling(t)
	case !in.IsText(): // a list of terminals holds their names
		return ""
	}
	return text
}

// list joins the terminals with commas and "or". Tokens of different lexer modes that have one text stand once.
func (in wording) list(terminals []grammar.Symbol) string {
	var parts, texts []string
	for i, t := range terminals {
		if len(parts) == mostListed && len(terminals)-i > 1 {
			return fmt.Sprintf("%s or one of %d others", strings.Join(parts, ", "), len(terminals)-i)
		}
		if text := in.textOfTerminal(t); text == "" || !slices.Contains(texts, text) {
			parts, texts = append(parts, in.describe(t)), append(texts, text)
		}
	}
	if n := len(parts); n > 1 {
		return strings.Join(parts[:n-1], ", ") + " or " + parts[n-1]
	}
	return parts[0]
}

func (in wording) describe(t grammar.Symbol) string {
	if t == in.Grammar.End() {
		return "the end of input"
	}
	if text := in.textOfTerminal(t); text != "" {
		return message.Quote(text)
	}
	return in.Grammar.Text(t)
}
