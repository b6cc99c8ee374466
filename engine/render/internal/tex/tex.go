// Package tex turns any text into LaTeX that pdflatex sets as that text, with no
// package and in either of the font encodings OT1 and T1.
package tex

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// An Escaper remembers the characters that it could not set. The zero value is ready.
type Escaper struct {
	Missing []rune // in the order met, with repeats
}

// Escape returns s for LaTeX's text mode. The result is ASCII, and has no bare
// bracket or star that a command before it could take for an argument. A
// character that LaTeX's own fonts lack is shown as its code point.
func (e *Escaper) Escape(s string) string {
	var b strings.Builder
	var before rune
	s = norm.NFC.String(s)
	for i, r := range s {
		if r == '\'' && unicode.IsLetter(before) && i+1 < len(s) && 'a' <= s[i+1] && s[i+1] <= 'z' {
			b.WriteRune(r) // an apostrophe, not a prime
		} else if command, ok := commands()[r]; ok {
			b.WriteString(command)
		} else if r == ' ' && before == ' ' {
			b.WriteString(`\ `)
		} else if r == ',' && before == ',' {
			b.WriteString(`\kern0pt,`) // two make a quotation mark in T1
		} else if r >= ' ' && r <= '~' {
			b.WriteRune(r)
		} else if letter, ok := accented(r); ok {
			b.WriteString(letter)
		} else {
			e.Missing = append(e.Missing, r)
			fmt.Fprintf(&b, `\fbox{\tiny U+%04X}`, r)
		}
		before = r
	}
	return b.String()
}

// KeepSpaces returns escaped text in which every space has its full width, as a typewriter's do.
func KeepSpaces(escaped string) string {
	return strings.NewReplacer(`\ `, "~", " ", "~").Replace(escaped)
}

func accented(r rune) (string, bool) {
	// The combining marks, and the letter of LaTeX's command for each.
	const marks = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327"
	const names = "`'^~=u.\"rHvdc"
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) != 2 || parts[0] < 'A' || parts[0] > 'z' {
		return "", false
	}
	i := strings.IndexRune(marks, parts[1])
	if i < 0 {
		return "", false
	}
	return fmt.Sprintf(`\%c{%c}`, names[i/2], parts[0]), true // each mark takes two bytes
}

// The tables are pairs of a character and its LaTeX.
const (
	textMode = `
		\ \textbackslash{} { \{ } \} $ {\upshape\char36} & \& # \# % \% _ \_ ^ \textasciicircum{}
		~ \textasciitilde{} < \textless{} > \textgreater{} | \textbar{} " \texttt{\char34} [ {[} ] {]}
		- -\kern0pt{} … \ldots{} – \textendash{} — \textemdash{} ‘ \textquoteleft{} ’ \textquoteright{}
		“ \textquotedblleft{} ” \textquotedblright{} ß \ss{} æ \ae{} Æ \AE{} œ \oe{} Œ \OE{} ø \o{}
		Ø \O{} ł \l{} Ł \L{} ı \i{} ¡ \textexclamdown{} ¿ \textquestiondown{} § \S{} ¶ \P{} † \dag{}
		‡ \ddag{} £ \pounds{} € \texteuro{} ¥ \textyen{} ¢ \textcent{} © \copyright{} ® \textregistered{}
		° \textdegree{} ␣ \textvisiblespace{}
		` + "` \\textasciigrave{}"
	mathMode = `
		' \mkern1.5mu' ′ \mkern1.5mu' ″ '' ‴ ''' * {*} α \alpha β \beta γ \gamma δ \delta ε \varepsilon
		ϵ \epsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi
		ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega Γ \Gamma
		Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega Α A Β B Ε E
		Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X → \rightarrow ← \leftarrow ↔ \leftrightarrow
		⇒ \Rightarrow ⇐ \Leftarrow ⇔ \Leftrightarrow ⟶ \longrightarrow ⟹ \Longrightarrow ↑ \uparrow
		↓ \downarrow ↦ \mapsto ↩ \hookleftarrow × \times ÷ \div ± \pm − - · \cdot ⋅ \cdot • \bullet
		● \bullet ∘ \circ ∗ \ast ⋯ \cdots ∈ \in ∉ \notin ∋ \ni ⊂ \subset ⊃ \supset ⊆ \subseteq
		⊇ \supseteq ∪ \cup ∩ \cap ∖ \setminus ∅ \emptyset ⊕ \oplus ⊗ \otimes ⊙ \odot ≤ \leq ≥ \geq ≠ \neq
		≡ \equiv ≈ \approx ∞ \infty ¬ \neg ∧ \wedge ∨ \vee ∀ \forall ∃ \exists ⊢ \vdash ⊣ \dashv ⊤ \top
		⊥ \bot ⟨ \langle ⟩ \rangle 〈 \langle 〉 \rangle ‹ \langle › \rangle « \ll » \gg ⌊ \lfloor
		⌋ \rfloor ⌈ \lceil ⌉ \rceil ∣ \mid │ \mid ‖ \| √ \surd ✓ \surd ✗ \times ► \triangleright
		▶ \triangleright ▸ \triangleright ◄ \triangleleft ◀ \triangleleft △ \triangle ◇ \diamond ★ \star
		₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ₅ _5 ₆ _6 ₇ _7 ₈ _8 ₉ _9 ₖ _k ₙ _n ᵢ _i ⁰ ^0 ¹ ^1 ² ^2 ³ ^3 ⁴ ^4 ⁵ ^5
		⁶ ^6 ⁷ ^7 ⁸ ^8 ⁹ ^9 ⁺ ^+ ⁻ ^- ⁿ ^n`
)

var commands = sync.OnceValue(func() map[rune]string {
	m := map[rune]string{'\u00a0': "~"}
	for table, format := range map[string]string{textMode: "%s", mathMode: "$%s$"} {
		words := strings.Fields(table)
		for i := 0; i < len(words); i += 2 {
			m[[]rune(norm.NFC.String(words[i]))[0]] = fmt.Sprintf(format, words[i+1])
		}
	}
	return m
})
