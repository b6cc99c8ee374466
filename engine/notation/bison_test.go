package notation_test

import (
	"encoding/xml"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/testgrammar"
	"lookahead/engine/notation"
)

// A report is what Bison says of a file.
type report struct {
	Rules []struct {
		Head string   `xml:"lhs"`
		Body []string `xml:"rhs>symbol"`
	} `xml:"grammar>rules>rule"`
	States []struct {
		Reductions []struct {
			Enabled bool `xml:"enabled,attr"`
		} `xml:"actions>reductions>reduction"`
		Solved []struct {
			Type string `xml:"type,attr"`
		} `xml:"solved-conflicts>resolution"`
	} `xml:"automaton>state"`
}

func runBison(t *testing.T, text string) report {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in.y"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(flags ...string) ([]byte, error) {
		cmd := exec.Command("bison", append(flags, "-Wnone", "--xml=report.xml", "-o", "parser.out", "in.y")...)
		cmd.Dir = dir
		return cmd.CombinedOutput()
	}
	out, err := run()
	if err != nil && strings.Contains(string(out), "api.header.include") {
		out, err = run("--header")
	}
	if err != nil {
		t.Fatalf("bison: %v\n%s\n%.2000s", err, out, text)
	}
	data, err := os.ReadFile(filepath.Join(dir, "report.xml"))
	if err != nil {
		t.Fatal(err)
	}
	var r report
	if err := xml.Unmarshal([]byte(strings.ToValidUTF8(string(data), "?")), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

// productions returns the rules, head first, without the one for $accept.
func (r report) productions() [][]string {
	var rules [][]string
	for _, rule := range r.Rules[1:] {
		rules = append(rules, append([]string{rule.Head}, rule.Body...))
	}
	return rules
}

// figures counts the states, the reductions that lose a conflict, and each way that precedence solves one.
func (r report) figures() map[string]int {
	figures := map[string]int{"states": len(r.States)}
	for _, state := range r.States {
		for _, reduction := range state.Reductions {
			if !reduction.Enabled {
				figures["conflicts"]++
			}
		}
		for _, solved := range state.Solved {
			figures[solved.Type]++
		}
	}
	return figures
}

// checkWithBison checks that Bison sees no difference between a file and what
// it is saved as, after a stay in plain notation and in JSON.
func checkWithBison(t *testing.T, text string) {
	t.Helper()
	g := read(t, text, notation.Options{Notation: notation.Yacc})
	for _, n := range []notation.Notation{notation.Plain, notation.JSON} {
		g = read(t, notation.Write(g, notation.Style{Notation: n}), notation.Options{})
	}
	saved := notation.Write(g, notation.Style{Notation: notation.Yacc})
	got, want := runBison(t, saved), runBison(t, text)
	sameShape := slices.Equal(shape(got.productions()), shape(want.productions()))
	if !sameShape || !maps.Equal(got.figures(), want.figures()) {
		t.Errorf("%.2000s\nhas %v, but is saved as\n%.2000s\nwith %v", text, want.figures(), saved, got.figures())
	}
}

func needBison(t *testing.T) {
	if _, err := exec.LookPath("bison"); err != nil {
		t.Skip("bison is not installed")
	}
}

func TestBisonExamples(t *testing.T) {
	needBison(t)
	var paths []string
	for _, pattern := range []string{"*/*.y", "*/*.yy", "*/*/*.y", "*/*/*.yy"} {
		found, _ := filepath.Glob("/usr/share/doc/bison/examples/" + pattern)
		paths = append(paths, found...)
	}
	if paths == nil {
		t.Skip("the examples of Debian's bison package are not installed")
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkWithBison(t, string(data))
		})
	}
}

func TestBisonAgreesOnCases(t *testing.T) {
	needBison(t)
	t.Parallel()
	for _, c := range yaccCases {
		checkWithBison(t, c.text)
	}
}

// randomYacc returns a file with levels, aliases, %prec and actions.
func randomYacc(seed int) string {
	rng := rand.New(rand.NewPCG(uint64(seed), 9))
	pick := func(words string) string {
		list := strings.Fields(words)
		return list[rng.IntN(len(list))]
	}
	const tokens = `'+' "plus" 'a' a "a" LE "<=" error NEG`
	text := `%token a NEG LE "<=" '+' "plus"` + "\n" + pick("%default-prec %default-prec %no-default-prec")
	for _, token := range []string{`'+' "plus"`, "'a'", "a", `"a"`, `LE "<="`, "error", "NEG"} {
		if !strings.Contains(text, "\n\n") || rng.IntN(2) == 0 {
			text += "\n\n" + pick("%left %right %nonassoc %precedence")
		}
		text += " " + pick(token)
	}
	text += "\n%%\ns : t ;\nt : 'x' ;\n"
	for range 6 {
		text += pick("s t") + " :"
		for range rng.IntN(5) {
			text += " " + pick(tokens+" s s s t t t {} {}")
		}
		if rng.IntN(3) == 0 {
			text += " %prec " + pick(tokens)
		}
		text += " ;\n"
	}
	return text
}

func TestBisonAgreesOnRandomFiles(t *testing.T) {
	needBison(t)
	t.Parallel()
	for seed := range testgrammar.Seeds(15) {
		checkWithBison(t, randomYacc(seed))
	}
}

// everyAwkwardName returns a grammar that has each of them as a terminal, a nonterminal and a %prec.
func everyAwkwardName(t *testing.T, assoc grammar.Assoc) *grammar.Grammar {
	spec := grammar.Spec{Rules: []grammar.Rule{{Head: "start", Body: []grammar.Ref{{Name: "x"}, {Name: "$"}}}}}
	for _, name := range awkward {
		body := []grammar.Ref{{Name: name, Literal: true}}
		spec.Rules = append(spec.Rules, grammar.Rule{Head: "start", Body: body, Prec: name + name})
		spec.Levels = append(spec.Levels, grammar.Level{Assoc: assoc, Terminals: []string{name}})
	}
	for _, name := range awkward {
		if name != "$" && name != "ε" && name != "a" && name[0] != '\'' {
			use := grammar.Rule{Head: "start", Body: []grammar.Ref{{Name: name}}}
			spec.Rules = append(spec.Rules, use, grammar.Rule{Head: name})
		}
	}
	g, err := grammar.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestGoyaccAcceptsWhatIsWritten(t *testing.T) {
	t.Parallel()
	goyacc := filepath.Join(t.TempDir(), "goyacc.exe")
	build := exec.Command("go", "build", "-o", goyacc, "golang.org/x/tools/cmd/goyacc")
	if out, err := build.CombinedOutput(); err != nil {
		t.Skipf("goyacc cannot be built: %s", out)
	}
	for _, g := range []*grammar.Grammar{
		everyAwkwardName(t, grammar.Left),
		read(t, "%left <= é\n S -> if E S | ε | error ';' \n E -> E <= E | E é E | '*/' | NUM", notation.Options{}),
		read(t, "%precedence + \n %precedence NEG \n S -> E $ \n E -> E + n | - E %prec NEG | n", notation.Options{}),
		read(t, "%%\ns : 'a' {} \"bb\" | %empty ;", notation.Options{}),
	} {
		text, dir := notation.Write(g, notation.Style{Notation: notation.Yacc}), t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "in.y"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command(goyacc, "in.y")
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil || strings.Contains(string(out), "yacc bug") {
			t.Errorf("goyacc: %v\n%s\n%.2000s", err, out, text)
		}
		h := read(t, text, notation.Options{})
		if ranking(h) != ranking(g) {
			t.Errorf("%.2000s\nis read back with other levels", text)
		}
		for x := range g.Terminals() {
			if h.Spelling(x) != g.Spelling(x) {
				t.Errorf("the terminal %q is read back as %q", g.Spelling(x), h.Spelling(x))
			}
		}
	}
}

func TestBisonAcceptsWhatIsWritten(t *testing.T) {
	needBison(t)
	g := everyAwkwardName(t, grammar.Undecided)
	got := runBison(t, notation.Write(g, notation.Style{Notation: notation.Yacc})).productions()
	want := productions(g)
	for i := range want {
		if i == len(got) || !slices.Equal(shape(got[:i+1]), shape(want[:i+1])) {
			t.Fatalf("for %q, bison finds %q", want[i], got[i:min(i+1, len(got))])
		}
	}
}
