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
// It first surveys the whole grammar, to learn how the writer spaces symbols.
// It then cuts each text between two spaces into parts, which are words and signs.
// Last, it may cut a word into units: nonterminals, declared tokens and single characters.
//
//	text   (aSb)
//	parts  ( aSb )
//	units  ( a S b )
//
// Signs are cut from a nonterminal in any grammar. Words are cut only at
// nonterminals of one letter. The fewer spaces a grammar has, the more readily they are cut.
// So ELSE is a keyword beside IF and THEN, even if E, L and S have rules.
type splitter struct {
	*reader
	alone       map[string]bool // what stands as a symbol of its own somewhere
	fewSpaces   bool            // symbols are run together more often than not
	cutsWords   bool            // some word is cut, so single letters can be symbols
	hasKeywords bool            // there are terminals in capitals, among spaces
	shortHeads  int             // how many nonterminals are one capital
	doubted     []string        // the symbols that are left whole, though they could well be several
}

func newSplitter(r *reader) *splitter {
	s := &splitter{reader: r, alone: make(map[string]bool)}
	for name := range r.heads {
		if isOneCapital(name) {
			s.shortHeads++
		}
	}
	return s
}

// allHeadsAreShort reports whether every nonterminal is one capital.
func (s *splitter) allHeadsAreShort() bool { return s.shortHeads == len(s.heads) }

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
		var symbols []token // nil until a symbol of this alternative is cut
		for j, t := range all[i].symbols {
			pieces := s.cut(t)
			if len(pieces) < 2 {
				if symbols != nil {
					symbols = append(symbols, t)
				}
				continue
			}
			if !noted {
				noted, r.runTogether = true, true
				r.Notef(t.from, "symbols are read as run together, so that %s is %s; "+
					"set compact = false (or add the line %%compact off) to keep them whole, "+
					"or compact = true to say so",
					draft.Brief(t.text), draft.Brief(strings.Join(pieces, " ")))
			}
			if symbols == nil {
				symbols = slices.Clone(all[i].symbols[:j])
			}
			for _, piece := range pieces {
				t.text = piece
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

// cut returns the symbols that t stands for. If there are fewer than two, t stays whole.
func (s *splitter) cut(t token) []string {
	if !s.mayBeSeveral(t) || s.operators[t.text] || !s.Pass(1) {
		return nil
	}
	pieces := s.split(t.text)
	if len(pieces) < 2 {
		s.doubt(t)
	}
	return pieces
}

// mayBeSeveral reports whether t could be several symbols.
func (s *splitter) mayBeSeveral(t token) bool {
	if !t.bare() || onlyRune(t.text) >= 0 {
		return false
	}
	// Most symbols of a large grammar end here, which spares looking them up.
	if s.shortHeads == 0 && s.Compact != Yes && isLongPlainName(t.text) {
		return false
	}
	return !s.isKnown(t.text)
}

// isLongPlainName reports whether text is like select_list or Factor.
// Such a name has no place to be cut, unless single letters are symbols.
func isLongPlainName(text string) bool {
	for i := 1; i < len(text); i++ {
		if c := text[i]; (c < 'a' || c > 'z') && (c < '0' || c > '9') && c != '_' {
			return false
		}
	}
	return len(text) > utf8.UTFMax && isLetter(text[0])
}

// isKnown reports whether name is a nonterminal, a declared token or a name for ε.
func (s *splitter) isKnown(name string) bool {
	return s.heads[name] || s.isDeclared(name) || emptiness(name) != notEmpty
}

// isWhole reports whether a word is never cut.
func (s *splitter) isWhole(name string) bool { return s.isKnown(name) || s.operators[name] }

// survey learns how the grammar spaces its symbols. It reports whether anything could be cut.
func (s *splitter) survey(all []alternative) bool {
	spaced, joined := 0, 0 // the alternatives that set symbols apart, and those that run them together
	hasCapitals, mayCut := false, false
	var words []string // those that seem to hold a nonterminal
	for _, a := range all {
		isJoined := false
		for _, t := range a.symbols {
			if !s.mayBeSeveral(t) {
				if len(t.text) <= utf8.UTFMax && !s.heads[t.text] {
					s.alone[t.text] = true
				}
				continue
			}
			mayCut = true
			if s.shortHeads == 0 {
				continue // no word can be cut into letters
			}
			for _, part := range s.parts(t.text) {
				switch n := s.countUnits(part); {
				case s.isKnown(part):
					isJoined = isJoined || s.heads[part]
				case n.capitals > 0 && isAllCapitals(part):
					hasCapitals = true
				case n.heads > 0 || n.capitals > 0 && !startsUpper(part):
					words = append(words, part)
					isJoined = true
				}
			}
		}
		if isJoined {
			joined++
		}
		// An alternative such as if (E) S counts for both.
		if len(a.symbols) > 2 || len(a.symbols) == 2 && !isJoined {
			spaced++
		}
	}
	s.hasKeywords = hasCapitals && spaced > 0
	s.fewSpaces = s.Compact == Yes || joined > spaced && 2*s.shortHeads >= len(s.heads) && !s.hasKeywords
	s.cutsWords = s.Compact == Yes
	for _, w := range words {
		if s.isRunTogether(w) {
			s.cutsWords = true
			for _, unit := range s.units(w) {
				s.alone[unit] = true
			}
		}
	}
	s.fewSpaces = s.fewSpaces || s.allHeadsAreShort() && spaced == 0
	return mayCut
}

// isRunTogether reports whether a word is best read as nonterminals and letters.
func (s *splitter) isRunTogether(text string) bool {
	n := s.countUnits(text)
	switch {
	case strings.Contains(text, "_") && slices.Contains(s.units(text), "_"):
		return false
	case isCapitalisedWord(text) && n.unknown > 0:
		return false // as Expr is, beside E
	case s.fewSpaces:
		isKeyword := n.capitals > 1 && isAllCapitals(text) || n.capitals > 0 && isCommonKeyword(strings.ToLower(text))
		return n.heads > 0 && !isKeyword || n.capitals > 0 && !startsUpper(text) && len(text) <= 4
	case n.heads == 0 || n.capitals > 0 || s.hasKeywords && isAllCapitals(text):
		return false
	}
	fewUnknown := n.unknown <= n.heads || n.unknown == n.heads+1 && !startsUpper(text)
	return n.unknown == 0 || fewUnknown && !isOneCapital(text)
}

// isCapitalisedWord is true of Expr, and false of Eid, which has a keyword after its capital.
func isCapitalisedWord(text string) bool {
	_, size := utf8.DecodeRuneInString(text)
	rest := text[size:]
	isCapitalised := startsUpper(text) && rest == strings.ToLower(rest)
	return isCapitalised && looksLikeWord(strings.ToLower(text)) && !isCommonKeyword(rest)
}

// split returns the symbols that text stands for.
func (s *splitter) split(text string) []string {
	if s.shortHeads == 0 && s.Compact != Yes && wordSize(text) == len(text) && !strings.Contains(text, "-") {
		return s.joinedHeads(text)
	}
	parts := s.parts(text)
	if len(parts) > 1 && !s.areSymbols(parts) {
		return nil
	}
	var pieces []string
	for _, part := range parts {
		c, _ := utf8.DecodeRuneInString(part)
		switch {
		case !isWordStart(c) || s.isWhole(part):
			pieces = append(pieces, part)
		case s.joinedHeads(part) != nil:
			pieces = append(pieces, s.joinedHeads(part)...)
		case s.Compact == Yes, s.isRunTogether(part), s.isLetters(part):
			pieces = append(pieces, s.splitWord(part)...)
		case (c == 'λ' || c == 'ε') && s.fewSpaces && len(parts) > 1:
			pieces = append(pieces, s.units(part)...)
		default:
			pieces = append(pieces, part)
		}
	}
	return pieces
}

// joinedHeads returns the nonterminals that make up a word like TermExpr', or nil.
func (s *splitter) joinedHeads(text string) []string {
	if len(text) > maxName || !startsUpper(text) || isAllCapitals(text) {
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

// areSymbols tells the parts of (E) and id,id from those of terminals such as c++, #include and <=.
func (s *splitter) areSymbols(parts []string) bool {
	var signs strings.Builder
	words, alone := 0, true
	for _, part := range parts {
		if c, _ := utf8.DecodeRuneInString(part); !isWordStart(c) {
			signs.WriteString(part)
			alone = alone && s.alone[part]
			continue
		}
		if s.heads[part] || s.isDeclared(part) || s.isRunTogether(part) || s.joinedHeads(part) != nil {
			return true
		}
		words++
	}
	marks := signs.String()
	brackets := strings.Trim(marks, "()[]{};,") == ""
	switch {
	case words == 0:
		mixed := strings.Trim(marks, ";,") != "" && strings.ContainsAny(marks, ";,") // as in );
		return brackets && (s.fewSpaces || alone || mixed) || s.Compact == Yes && strings.ContainsAny(marks, "()[]{}")
	case s.Compact == Yes:
		return true
	}
	hasPunctuation := strings.ContainsAny(marks, "()[]{};,")
	return s.fewSpaces && s.cutsWords || hasPunctuation || words > 1 && strings.ContainsAny(marks, "=+*")
}

// isLetters reports whether a word without nonterminals is a row of terminals.
func (s *splitter) isLetters(text string) bool {
	n := s.countUnits(text)
	switch {
	case n.heads+n.capitals > 0, isCommonKeyword(text):
		return false
	case !s.cutsWords:
		return s.allHeadsAreShort() && n.unknown == 0 && !looksLikeWord(text)
	}
	return n.unknown == 0 || s.fewSpaces && !looksLikeWord(text) && !strings.ContainsAny(text, "_-")
}

// splitWord returns the units of a word, with words such as id left whole.
func (s *splitter) splitWord(text string) []string {
	var pieces []string
	units := s.units(text)
	for len(units) > 0 {
		n := 0
		for n < len(units) && s.mayBeInKeyword(units[n]) {
			n++
		}
		if run := strings.Join(units[:n], ""); isCommonKeyword(run) {
			pieces = append(pieces, run)
		} else {
			n = max(n, 1)
			pieces = append(pieces, units[:n]...)
		}
		units = units[n:]
	}
	return pieces
}

// mayBeInKeyword reports whether a unit could be part of a keyword, as f and the operator or are of for.
func (s *splitter) mayBeInKeyword(unit string) bool {
	return !s.heads[unit] && (unicode.IsLower(onlyRune(unit)) || s.operators[unit] && strings.ToLower(unit) == unit)
}

// doubt notes a symbol that is left whole, though it could well be several.
func (s *splitter) doubt(t token) {
	if s.Compact != Guess || s.shortHeads == 0 || s.isPlainlyOneSymbol(t.text) {
		return
	}
	n := s.countUnits(t.text)
	isKeyword := isAllCapitals(t.text) && (s.hasKeywords || n.capitals > 0 && len(t.text) > 2)
	hidesHead := n.heads > 0 && (s.fewSpaces || !isKeyword && n.capitals <= n.heads)
	hasNoCapital := n.heads+n.capitals == 0
	if hidesHead || hasNoCapital && s.fewSpaces && isASCII(t.text) {
		s.NoteOncef(t.from, "%s is read as one terminal; "+
			"set compact = true (or add the line %%compact on) if it is %s, or compact = false to say so",
			t.text, strings.Join(s.units(t.text), " "))
	} else if !hasNoCapital || !s.allHeadsAreShort() {
		return
	}
	s.doubted = append(s.doubted, t.text)
}

// isPlainlyOneSymbol reports whether nobody would take text for a row of symbols.
func (s *splitter) isPlainlyOneSymbol(text string) bool {
	const longestRow = 6
	lower := strings.ToLower(text)
	hasSign := wordSize(text) < len(text) || strings.Contains(text, "-")
	if hasSign || isOneCapital(text) || isCommonKeyword(lower) || namesEmpty(text) {
		return true
	}
	joinsLetters := s.fewSpaces && s.cutsWords
	return !joinsLetters && (len(text) > longestRow || looksLikeWord(lower))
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
	if !s.fewSpaces || !s.cutsWords || s.allHeadsAreShort() || s.Compact != Guess {
		return
	}
	for _, u := range s.rules {
		n := s.countUnits(u.head.text)
		if n.heads > 0 && n.unknown == 0 && u.head.kind == word && !isOneCapital(u.head.text) {
			s.Notef(u.head.from, "the head %s is read as one nonterminal: "+
				"a context-free rule cannot rewrite several symbols", u.head.text)
		}
	}
}
