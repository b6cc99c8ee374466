package yacc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// actionText is the text of every helper that stands for an action.
const actionText = "{…}"

// A resolver turns the symbols of a parsed file into those of a grammar.
type resolver struct {
	*reader
	heads     map[string]bool
	spellings map[key]string
	taken     map[string]bool // the values of spellings
	names     *draft.Namer
}

// resolve adds the levels and productions.
func (r *reader) resolve() {
	v := resolver{
		reader:    r,
		heads:     make(map[string]bool),
		spellings: make(map[key]string),
		taken:     make(map[string]bool),
		names:     draft.NewNamer(len(r.productions)),
	}
	v.collectHeads()
	v.spellTerminals()
	v.spellLevelNames()
	v.addLevels()
	if v.Pass(len(v.productions)) {
		v.addProductions()
	}
}

func (v *resolver) collectHeads() {
	for _, p := range v.productions {
		if v.declared[key{name, p.head}] && !v.heads[p.head] {
			v.Errorf(p.offset, "%s is declared as a token, so it cannot have a rule", p.head)
		}
		v.heads[p.head] = true
		v.names.Reserve(p.head)
	}
}

func (v *resolver) isHead(t token) bool { return t.kind == name && v.heads[t.text] }

func (v *resolver) isEnd(t token) bool { return v.ends[v.identity(t)] && !v.isHead(t) }

func (v *resolver) spelling(t token) string { return v.spellings[v.identity(t)] }

// byPreference orders the ways to write a token. It goes by its name if a rule
// uses that, and otherwise by its character or its alias.
var byPreference = []kind{name, character, alias}

func (v *resolver) spellTerminals() {
	for _, k := range byPreference {
		for _, p := range v.productions {
			for _, t := range p.body {
				if t.kind == k && !v.isHead(t) && !v.isEnd(t) && v.spelling(t) == "" {
					v.noteTerminal(t)
					v.spell(t)
					v.keepFromRecovery(t)
				}
			}
		}
	}
}

// spellLevelNames spells the tokens that are in no body. They choose last, so
// that they change the spelling of no terminal.
func (v *resolver) spellLevelNames() {
	var tokens []token
	for _, l := range v.levels {
		tokens = append(tokens, l.tokens...)
	}
	for _, p := range v.productions {
		tokens = append(tokens, p.prec)
	}
	// In a level, $ is the end of input unless a terminal is spelled so.
	endIsSpelled := v.taken[grammar.EndName]
	v.taken[grammar.EndName] = true
	for _, k := range byPreference {
		for _, t := range tokens {
			switch {
			case t.kind != k || v.spelling(t) != "":
			case !v.isEnd(t):
				v.spell(t)
			case endIsSpelled:
				v.Notef(t.offset, "the end of input cannot have a precedence beside the terminal '$', "+
					"so %s only names a level", t.written)
				v.spell(t)
			default:
				v.spellings[v.identity(t)] = grammar.EndName
			}
		}
	}
}

// spell gives a token the spelling with which t writes it, in quotes if that is taken.
func (v *resolver) spell(t token) {
	id := v.identity(t)
	wanted := cmp.Or(v.spelled[id], t.text)
	if id == errorKey || wanted == "" {
		wanted = id.text
	}
	spelling := wanted
	for v.taken[spelling] {
		spelling = `"` + spelling + `"`
	}
	if spelling != wanted {
		v.Notef(t.offset, "another token is spelled %s too, so this one is called %s", wanted, spelling)
	}
	v.spellings[id], v.taken[spelling] = spelling, true
	v.Spec.Yacc[spelling] = t.written
	v.names.Reserve(spelling)
}

// keepFromRecovery gives the keyword "error" a token rule. Without one, a terminal
// of that spelling would be the token of yacc's error recovery.
func (v *resolver) keepFromRecovery(t token) {
	spelling := v.spelling(t)
	if spelling == errorKey.text && v.identity(t) != errorKey && v.Scanners[spelling] == nil {
		v.AddToken(t.offset, grammar.TokenRule{Terminal: spelling, Pattern: spelling})
	}
}

// noteTerminal notes the first use of a terminal that may not match what it is meant to.
func (v *resolver) noteTerminal(t token) {
	switch id := v.identity(t); {
	case v.Scanners[t.text] != nil, id == errorKey, v.spelled[id] != "":
	case t.kind == alias && t.text == "" && id.kind == alias:
		v.Notef(t.offset, `"" is read as a terminal, as in Bison; write %%empty for an empty body`)
	case t.kind == alias && t.text == "" && id.kind == name:
		v.noteNoPatterns(t, id.text)
	case t.kind == alias && v.typed[id]:
		v.noteNoPatterns(t, strconv.Quote(t.text))
	case t.kind != name || strings.HasPrefix(t.text, "YY"):
	case v.declared[id]:
		v.noteNoPatterns(t, t.text)
	default:
		v.Notef(t.offset, "%[1]s has neither a rule nor a declaration, and is read as a terminal; "+
			"add %%token %[1]s to say so", t.text)
	}
}

func (v *resolver) noteNoPatterns(t token, name string) {
	v.NoteOncef(t.offset, "a yacc file has no patterns, so tokens such as %[1]s match only their own names; "+
		"to parse real text, save the grammar in plain notation and add lines such as %%token %[1]s /…/", name)
}

func (v *resolver) name(t token) draft.Name {
	return draft.Name{Spelling: v.spelling(t), Offset: t.offset, Declared: v.inToken[v.identity(t)]}
}

func (v *resolver) addLevels() {
	for _, l := range v.levels {
		var names []draft.Name
		for _, t := range l.tokens {
			names = append(names, v.name(t))
		}
		v.AddLevel(l.offset, l.assoc, names)
	}
}

// addProductions adds the user's productions, and after them an empty one for
// each action in mid-body, so that the user's keep their numbers.
func (v *resolver) addProductions() {
	var actions []token
	noPrec := v.names.Fresh(draft.NoPrec)
	for _, p := range v.productions {
		if v.Err() != nil {
			return
		}
		body := make([]grammar.Ref, len(p.body))
		for i, t := range p.body {
			switch {
			case t.isAction():
				helper := grammar.Helper{Name: v.names.Fresh(p.head + "_action"), Owner: p.head, Text: actionText}
				v.Spec.Helpers = append(v.Spec.Helpers, helper)
				actions = append(actions, t)
				body[i] = grammar.Ref{Name: helper.Name}
			case v.isHead(t):
				body[i] = grammar.Ref{Name: t.text}
			case v.isEnd(t):
				body[i] = grammar.Ref{Name: grammar.EndName}
			default:
				body[i] = grammar.Ref{Name: v.spelling(t), Literal: true}
			}
		}
		prec := v.name(p.prec)
		if v.noDefaultPrec && !p.prec.isSymbol() && v.hasDefaultLevel(p) {
			prec = draft.Name{Spelling: noPrec, Offset: p.offset}
		}
		v.AddRuleWithPrec(p.offset, p.head, body, prec)
	}
	for i, t := range actions {
		v.AddRule(t.offset, v.Spec.Helpers[i].Name, nil)
	}
}

// hasDefaultLevel reports whether the last terminal of p has a level.
func (v *resolver) hasDefaultLevel(p production) bool {
	for _, t := range slices.Backward(p.body) {
		if t.isSymbol() && !v.isHead(t) {
			return v.HasLevel(v.spelling(t))
		}
	}
	return false
}
