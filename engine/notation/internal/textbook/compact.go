package textbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/notation/internal/draft"
)

// A splitter cuts symbols that are run together, as in aSb or (E).
//
// Punctuation is cut from a nonterminal in any grammar. Words are cut only at
// nonterminals of one letter, and the more readily, the less the grammar uses
// spaces: ELSE is a keyword beside IF and THEN, even if E, L and S have rules.
type splitter struct {
	*reader
	alone    map[string]bool // what stands as a symbol of its own somewhere
	tight    bool            // symbols are run together more often than not
	letters  bool            // some word is cut, so letters can be symbols
	short    int             // how many nonterminals are one letter
	keywords bool            // there are terminals in capitals, among spaces
	doubted  []string        // the symbols that are left whole, though they could well be several
}

func newSplitter(r *reader) *splitter {
	s := &splitter{reader: r, alone: make(map[string]bool)}
	for name := range r.heads {
		if isShort(name) {
			s.short++
		}
	}
	return s
}

// isAbstract reports whether every nonterminal is one letter.
func (s *splitter) isAbstract() bool { return s.short == len(s.heads) }

// separate cuts the symbols of the alternatives where they are run together.
func (r *reader) separate(all []alternative) {
	if r.Compact == No {
		return
	}
	s := newSplitter(r)
	if !s.survey(all) {
		return
	}
	noted := r.Compact == Yes
	for i := range all {
		var symbols []token
		for j, t := range all[i].symbols {
			var pieces []string
			if s.isOpen(t) && !r.operators[t.text] && r.Spend(0) {
				if pieces = s.split(t.text); len(pieces) < 2 {
					s.doubt(t)
				}
			}
			if len(pieces) < 2 {
				if symbols != nil {
					symbols = append(symbols, t)
				}
				continue
			}
			if !noted {
				noted, r.runTogether = true, true
				r.Notef(t.from, "symbols are read as run together, so that %s is %s; set compact = false (or add the line %%compact off) to keep them whole, or compact = true to say so",
					draft.Brief(t.text), draft.Brief(strings.Join(pieces, " ")))
			}
			if symbols == nil {
				symbols = slices.Clone(all[i].symbols[:j])
			}
			for _, t.text = range pieces {
				symbols = append(symbols, t)
			}
		}
		if symbols != nil {
			all[i].symbols = symbols
		}
	}
	s.checkHeads()
	s.doubtWords()
}

// isOpen reports whether t could be several symbols.
func (s *splitter) isOpen(t token) bool {
	return t.bare() && onlyRune(t.text) < 0 && !(s.short == 0 && s.Compact != Yes && isSolid(t.text)) && !s.isKnown(t.text)
}

// isSolid reports whether text is a long word that has no place to be cut,
// unless letters are symbols. Most words are, which spares looking them up.
func isSolid(text string) bool {
	for i := 1; i < len(text); i++ {
		if c := text[i]; (c < 'a' || c > 'z') && (c < '0' || c > '9') && c != '_' {
			return false
		}
	}
	return len(text) > utf8.UTFMax && isLetter(text[0])
}

func (s *splitter) isKnown(name string) bool {
	return s.heads[name] || s.isDeclared(name) || emptiness(name) != notEmpty
}

// isWhole reports whether a word is never cut.
func (s *splitter) isWhole(name string) bool { return s.isKnown(name) || s.operators[name] }

// survey gathers the evidence, and reports whether anything could be cut.
func (s *splitter) survey(all []alternative) bool {
	spaced, glued, capitals, open := 0, 0, false, false
	var words []string
	for _, a := range all {
		before := len(words)
		mixed := false
		for _, t := range a.symbols {
			if !s.isOpen(t) {
				if len(t.text) <= utf8.UTFMax && !s.heads[t.text] {
					s.alone[t.text] = true
				}
				continue
			}
			if open = true; s.short == 0 {
				continue // no word can be cut into letters
			}
			for _, part := range s.parts(t.text) {
				switch heads, strays, _ := s.census(part); {
				case s.isKnown(part):
					mixed = mixed || s.heads[part]
				case strays > 0 && isCapitals(part):
					capitals = true
				case heads > 0 || strays > 0 && !startsUpper(part):
					words = append(words, part)
				}
			}
		}
		if len(words) > before || mixed {
			glued++
		} else if len(a.symbols) > 1 {
			spaced++
		}
		if len(a.symbols) > 2 && (len(words) > before || mixed) {
			spaced++
		}
	}
	s.keywords = capitals && spaced > 0
	s.tight = s.Compact == Yes || glued > spaced && 2*s.short >= len(s.heads) && !s.keywords
	s.letters = s.Compact == Yes
	for _, w := range words {
		if s.isGlued(w) {
			s.letters = true
			for _, unit := range s.units(w) {
				s.alone[unit] = true
			}
		}
	}
	s.tight = s.tight || s.isAbstract() && spaced == 0
	return open
}

// commonOperators are the signs that stay whole even if no level declares them.
var commonOperators = []string{
	"::=", "...", ":=", "==", "!=", "<=", ">=", "<>", "&&", "||", "->", "=>", "::", "..", "<<", ">>",
}

func commonOperatorSize(text string) int {
	for _, operator := range commonOperators {
		if strings.HasPrefix(text, operator) {
			return len(operator)
		}
	}
	return 0
}

// parts cuts text into words and signs.
func (s *splitter) parts(text string) []string {
	var parts []string
	for text != "" {
		c, n := utf8.DecodeRuneInString(text)
		if isWordStart(c) {
			n = s.nameSize(text)
			if pieces := strings.Split(text[:n], "-"); len(pieces) > 1 && !s.isWhole(text[:n]) && s.isDifference(pieces) {
				for _, p := range pieces {
					parts = append(parts, p, "-")
				}
				parts, text = parts[:len(parts)-1], text[n:]
				continue
			}
		} else {
			n = max(n, commonOperatorSize(text), s.operatorSize(text))
		}
		parts, text = append(parts, text[:n]), text[n:]
	}
	return parts
}

// nameSize returns the length of the word that begins text. The signs of a head such as P^I or A_{1} do not end it.
func (s *splitter) nameSize(text string) int {
	n := wordSize(text)
	for n < len(text) && (text[n] == '^' || text[n] == '{') {
		capital := strings.LastIndexFunc(text[:n], unicode.IsUpper)
		if capital < 0 || capital+s.unitSize(text[capital:]) <= n {
			break
		}
		n = capital + s.unitSize(text[capital:])
		n += wordSize(text[n:])
	}
	return n
}

// isDifference tells E-T and expr-term from a name with hyphens.
func (s *splitter) isDifference(pieces []string) bool {
	heads := 0
	for _, p := range pieces {
		if n, strays, _ := s.census(p); n > 0 && strays == 0 && len(p) <= 3 {
			return true
		}
		if s.heads[p] {
			heads++
		}
	}
	return heads == len(pieces) || s.Compact == Yes
}

// units cuts a word into heads, declared tokens and single characters.
func (s *splitter) units(text string) []string {
	var units []string
	for text != "" {
		n := s.unitSize(text)
		units, text = append(units, text[:n]), text[n:]
	}
	return units
}

// unitSize returns the length of the unit with which text begins.
func (s *splitter) unitSize(text string) int {
	_, n := utf8.DecodeRuneInString(text)
	for c, size := utf8.DecodeRuneInString(text[n:]); c == '\'' || c >= utf8.RuneSelf && unicode.IsMark(c); c, size = utf8.DecodeRuneInString(text[n:]) {
		n += size
	}
	if s.Compact == Yes || startsUpper(text) || len(s.declared) > 0 {
		for end := min(len(text), longestUnit); end > n; end-- {
			name := text[:end]
			if (s.Compact == Yes || isShort(name)) && s.heads[name] && !strings.HasPrefix(text[end:], "'") || s.isDeclared(name) {
				return max(end, s.operatorSize(text))
			}
		}
	}
	return max(n, s.operatorSize(text))
}

// census counts the units of a word: one-letter nonterminals, other capitals,
// and the rest, as far as they stand alone nowhere.
func (s *splitter) census(text string) (heads, strays, unknown int) {
	for text != "" {
		u := text[:s.unitSize(text)]
		switch text = text[len(u):]; {
		case isShort(u) && s.heads[u]:
			heads++
		case startsUpper(u):
			strays++
		case !s.alone[u]:
			unknown++
		}
	}
	return heads, strays, unknown
}

// isGlued reports whether a word is best read as nonterminals and letters.
func (s *splitter) isGlued(text string) bool {
	heads, strays, unknown := s.census(text)
	_, size := utf8.DecodeRuneInString(text)
	switch {
	case strings.Contains(text, "_") && slices.Contains(s.units(text), "_"):
		return false
	case startsUpper(text) && text[size:] == strings.ToLower(text[size:]) && isWord(strings.ToLower(text)) && !isCommon(text[size:]) && unknown > 0:
		return false // as Expr is, beside E
	case s.tight:
		return heads > 0 && !(strays > 1 && isCapitals(text)) && !(strays > 0 && isCommon(strings.ToLower(text))) || strays > 0 && !startsUpper(text) && len(text) <= 4
	case heads == 0 || strays > 0 || s.keywords && isCapitals(text):
		return false
	}
	return unknown == 0 || !isShort(text) && unknown <= heads+1 && (unknown <= heads || !startsUpper(text))
}

// split returns the symbols that text stands for.
func (s *splitter) split(text string) []string {
	if s.short == 0 && s.Compact != Yes && wordSize(text) == len(text) && !strings.Contains(text, "-") {
		return s.chain(text)
	}
	parts := s.parts(text)
	if len(parts) > 1 && !s.isPhrase(parts) {
		return nil
	}
	var pieces []string
	for _, part := range parts {
		c, _ := utf8.DecodeRuneInString(part)
		switch {
		case !isWordStart(c) || s.isWhole(part):
			pieces = append(pieces, part)
		case s.chain(part) != nil:
			pieces = append(pieces, s.chain(part)...)
		case s.Compact == Yes, s.isGlued(part), s.isLetters(part):
			pieces = append(pieces, s.splitWord(part)...)
		case (c == 'λ' || c == 'ε') && s.tight && len(parts) > 1:
			pieces = append(pieces, s.units(part)...)
		default:
			pieces = append(pieces, part)
		}
	}
	return pieces
}

// chain returns the nonterminals that make up a word like TermExpr', or nil.
func (s *splitter) chain(text string) []string {
	if len(text) > maxName || !startsUpper(text) || isCapitals(text) {
		return nil
	}
	var heads []string
	for text != "" {
		n := len(text)
		for n > 0 && !((n == len(text) || startsUpper(text[n:])) && s.heads[text[:n]]) {
			n--
		}
		if n == 0 {
			return nil
		}
		heads, text = append(heads, text[:n]), text[n:]
	}
	return heads
}

// isPhrase tells (E) and id,id from terminals such as c++, #include and <=.
func (s *splitter) isPhrase(parts []string) bool {
	var signs strings.Builder
	words, alone := 0, true
	for _, part := range parts {
		if c, _ := utf8.DecodeRuneInString(part); !isWordStart(c) {
			signs.WriteString(part)
			alone = alone && s.alone[part]
		} else if words++; s.heads[part] || s.isDeclared(part) || s.isGlued(part) || s.chain(part) != nil {
			return true
		}
	}
	marks := signs.String()
	brackets := strings.Trim(marks, "()[]{};,") == ""
	switch {
	case words == 0:
		mixed := strings.Trim(marks, ";,") != "" && strings.ContainsAny(marks, ";,") // as in );
		return brackets && (s.tight || alone || mixed) || s.Compact == Yes && strings.ContainsAny(marks, "()[]{}")
	case s.Compact == Yes:
		return true
	}
	return s.tight && s.letters || strings.ContainsAny(marks, "()[]{};,") || words > 1 && strings.ContainsAny(marks, "=+*")
}

// isLetters reports whether a word without nonterminals is a row of terminals.
func (s *splitter) isLetters(text string) bool {
	heads, strays, unknown := s.census(text)
	if heads+strays > 0 || isCommon(text) || !s.letters && !s.isAbstract() {
		return false
	}
	return unknown == 0 && (s.letters || !isWord(text)) || s.letters && s.tight && !isWord(text) && !strings.ContainsAny(text, "_-")
}

// splitWord returns the units of a word, with words such as id left whole.
func (s *splitter) splitWord(text string) []string {
	var pieces []string
	units := s.units(text)
	for len(units) > 0 {
		n := 0
		for n < len(units) && s.isSmall(units[n]) {
			n++
		}
		if run := strings.Join(units[:n], ""); isCommon(run) {
			pieces = append(pieces, run)
		} else {
			n = max(n, 1)
			pieces = append(pieces, units[:n]...)
		}
		units = units[n:]
	}
	return pieces
}

// isSmall reports whether a unit could be part of a keyword, as f and the operator or are of for.
func (s *splitter) isSmall(unit string) bool {
	return !s.heads[unit] && (unicode.IsLower(onlyRune(unit)) || s.operators[unit] && strings.ToLower(unit) == unit)
}

// doubt notes a symbol that is left whole, though it could well be several.
func (s *splitter) doubt(t token) {
	sure := s.tight && s.letters // that the grammar runs letters together
	if s.Compact != Guess || s.short == 0 || len(t.text) > 6 && !sure || wordSize(t.text) < len(t.text) || isShort(t.text) || strings.Contains(t.text, "-") ||
		isCommon(strings.ToLower(t.text)) || namesEmpty(t.text) || !sure && isWord(strings.ToLower(t.text)) {
		return
	}
	heads, strays, _ := s.census(t.text)
	if heads > 0 && s.tight || heads > 0 && !(s.keywords && isCapitals(t.text)) && strays <= heads && !(strays > 0 && isCapitals(t.text) && len(t.text) > 2) ||
		heads+strays == 0 && s.tight && isASCII(t.text) {
		s.NoteOncef(t.from, "%s is read as one terminal; set compact = true (or add the line %%compact on) if it is %s, or compact = false to say so",
			t.text, strings.Join(s.units(t.text), " "))
	} else if heads+strays > 0 || !s.isAbstract() {
		return
	}
	s.doubted = append(s.doubted, t.text)
}

// doubtWords records the reading in which the words that were left whole are cut.
func (s *splitter) doubtWords() {
	if len(s.doubted) == 0 {
		return
	}
	// Which of the words decides a verdict is not known, so several are named as a kind.
	first := s.doubted[0]
	assumption := first + " is one terminal"
	if slices.ContainsFunc(s.doubted, func(word string) bool { return word[0] != first[0] }) {
		assumption = "each word such as " + first + " is one terminal"
	}
	s.doubtOptions(assumption, "%compact on", Options{s.EBNF, Yes})
}

// checkHeads notes a head such as aB in a grammar that runs symbols together.
func (s *splitter) checkHeads() {
	if !s.tight || !s.letters || s.isAbstract() || s.Compact != Guess {
		return
	}
	for _, u := range s.rules {
		if heads, _, unknown := s.census(u.head.text); heads > 0 && unknown == 0 && u.head.kind == word && !isShort(u.head.text) {
			s.Notef(u.head.from, "the head %s is read as one nonterminal: a context-free rule cannot rewrite several symbols", u.head.text)
		}
	}
}
