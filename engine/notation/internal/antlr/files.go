package antlr

import (
	"fmt"
	"slices"

	"lookahead/engine/notation/internal/draft"
)

// A link names another grammar, which is in a file of that name.
type link struct {
	name   string
	offset int
}

// A loader gathers a grammar from its files.
type loader struct {
	*draft.Draft
	opened  map[string]bool
	missing []string // why each file that is wanted cannot be used
}

// load returns the rules of the text, with those of its imports and its tokenVocab.
func (l *loader) load() file {
	f := parse(l.Draft, 0)
	l.opened = map[string]bool{f.name: true}
	l.addImports(&f)
	// A text that has lexer rules does not need those of another.
	if f.vocabulary.name == "" || len(f.lexerRules) > 0 {
		return f
	}
	missingBefore := len(l.missing)
	if lexer, ok := l.open(f.vocabulary, "the lexer grammar"); ok {
		l.addImports(&lexer)
		f.lexerRules, f.anyCase = lexer.lexerRules, lexer.anyCase
		f.tokens = slices.Concat(lexer.tokens, f.tokens)
		f.numbered, f.hasCode = len(lexer.tokens), f.hasCode || lexer.hasCode
	}
	if len(f.lexerRules) == 0 && len(l.missing) == missingBefore {
		reason := fmt.Sprintf("the grammar %s, which tokenVocab names, has no lexer rules", f.vocabulary.name)
		l.Notef(f.vocabulary.offset, "%s", reason)
		l.missing = append(l.missing, reason)
	}
	return f
}

// addImports appends the rules that f imports. The first rule of a name holds,
// depth first, and the options of f hold for all.
func (l *loader) addImports(f *file) {
	defined := make(map[string]bool)
	define := func(from file) {
		for _, u := range slices.Concat(from.parserRules, from.lexerRules) {
			defined[u.name] = true
		}
	}
	isDefined := func(u *rule) bool { return defined[u.name] }
	define(*f)
	for todo := f.imports; len(todo) > 0 && l.Spend(1); {
		other, _ := l.open(todo[0], "the imported grammar")
		todo = slices.Concat(other.imports, todo[1:])
		other.parserRules = slices.DeleteFunc(other.parserRules, isDefined)
		other.lexerRules = slices.DeleteFunc(other.lexerRules, isDefined)
		define(other)
		for _, u := range other.lexerRules {
			if !u.ownCase {
				u.anyCase = f.anyCase
			}
		}
		f.parserRules = append(f.parserRules, other.parserRules...)
		f.lexerRules = append(f.lexerRules, other.lexerRules...)
		f.tokens = append(f.tokens, other.tokens...)
		f.hasCode = f.hasCode || other.hasCode
	}
	if f.isLexer {
		f.numbered = len(f.tokens)
	}
}

// open parses the grammar that a link names, unless it has been opened before.
func (l *loader) open(to link, role string) (file, bool) {
	if l.opened[to.name] {
		return file{}, false
	}
	l.opened[to.name] = true
	offset, err := l.Include(to.name + ".g4")
	if err != nil {
		reason := fmt.Sprintf("%s %s.g4 is left out (%v)", role, to.name, err)
		advice := "put that file beside this one"
		if l.ReadFile == nil {
			advice = "load the grammar from a file that lies beside that one"
		}
		l.Notef(to.offset, "%s; %s, or put its rules in this text", reason, advice)
		l.missing = append(l.missing, reason)
		return file{}, false
	}
	return parse(l.Draft, offset), true
}
