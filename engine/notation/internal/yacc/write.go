package yacc

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
)

// Write returns g as a Bison file without actions. A terminal whose spelling
// would be a poor name in C is declared with that spelling as its alias.
func Write(g *grammar.Grammar) string {
	var b strings.Builder
	names := symbolNames(g, &b)
	fmt.Fprintf(&b, "%%start %s\n\n%%%%\n", names[g.Start()])
	productions := g.Productions()
	for i, p := range productions {
		if i == 0 || productions[i-1].Head != p.Head {
			b.WriteString("\n" + names[p.Head] + "\n  :")
		} else {
			b.WriteString("  |")
		}
		for _, s := range p.Body {
			b.WriteString(" " + names[s])
		}
		if len(p.Body) == 0 {
			b.WriteString(" %empty")
		}
		if b.WriteByte('\n'); i+1 == len(productions) || productions[i+1].Head != p.Head {
			b.WriteString("  ;\n")
		}
	}
	return b.String()
}

// symbolNames returns how each symbol is written, and declares the tokens.
func symbolNames(g *grammar.Grammar, declarations *strings.Builder) []string {
	names := make([]string, g.NumSymbols())
	taken := map[string]bool{"error": true, "YYEOF": true, "YYerror": true, "YYUNDEF": true, "YYEMPTY": true}
	// Symbols that can keep their names choose first.
	for s := range grammar.Symbol(g.NumSymbols()) {
		n := g.Name(s)
		if identifier(n) == n && !taken[n] && (!g.IsTerminal(s) || len(n) > 1 && unicode.IsUpper(rune(n[0]))) {
			names[s], taken[n] = n, true
		}
	}
	counts := make(map[string]int)
	fresh := func(stem string) string {
		n := stem
		for taken[n] {
			counts[stem]++
			n = stem + "_" + strconv.Itoa(counts[stem]+1)
		}
		taken[n] = true
		return n
	}
	for a := range g.Nonterminals() {
		if names[a] == "" {
			names[a] = fresh(identifier(g.Name(a)))
		}
	}
	for t := range g.Terminals() {
		switch spelling := g.Spelling(t); {
		case names[t] != "":
			fmt.Fprintf(declarations, "%%token %s\n", names[t])
		case len(spelling) == 1 && spelling[0] > 0 && spelling[0] < utf8.RuneSelf:
			names[t] = quote(spelling, '\'')
		case strings.Contains(spelling, "\x00"): // Bison has no way to write it
			names[t] = fresh("TOKEN")
			fmt.Fprintf(declarations, "%%token %s\n", names[t])
		default:
			stem := strings.ToUpper(identifier(spelling))
			if strings.Trim(stem, "_") == "" {
				stem = "TOKEN"
			}
			names[t] = quote(spelling, '"')
			fmt.Fprintf(declarations, "%%token %s %s\n", fresh(stem), names[t])
		}
	}
	if g.UsesEnd() {
		names[g.End()] = fresh("END")
		fmt.Fprintf(declarations, "%%token %s 0\n", names[g.End()])
	}
	return names
}

func identifier(name string) string {
	id := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '_'
	}, strings.ReplaceAll(name, "'", "_prime"))
	if unicode.IsDigit(rune(id[0])) {
		return "_" + id
	}
	return id
}

func quote(text string, q byte) string {
	b := []byte{q}
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == rune(q) || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r != utf8.RuneError && unicode.IsPrint(r) && !unicode.IsMark(r):
			b = append(b, text[i:i+size]...)
		default:
			for _, c := range []byte(text[i : i+size]) {
				b = fmt.Appendf(b, `\%03o`, c)
			}
		}
		i += size
	}
	return string(append(b, q))
}
