package notation_test

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/source"
)

func TestYacc(t *testing.T) {
	checkReadings(t, notation.Options{}, []reading{
		{`%{ char *s = "%}"; // caf` + "\xe9" + `
%}
%union { int i; }
%token <std::vector<int>> NUM 258 "number" PLUS "+" LE _("<=")
%start e
%%
t: NUM | "number" { /* } */ c = '}'; }
e[r]: e[l] "+" { mid(); } t "<=" | %empty ; | '\n' '\x41'
%%
it's the epilogue {`, `t -> NUM | NUM ;; e -> e + t <= | ε | \n A`, "such as NUM match only their own names"},
		{"%left '-'\n%%\ne : e '-' e | '-' e %prec NEG | error ;", "e -> e - e | - e | error", "precedence & error token"},
		{"%token END 0\n%%\ns : %?{ ok } x END ;", "s -> x $", "predicates & neither a rule"},
		{"%token a\n%%\ns : a 'a' 's' ;", `s -> a "a" 's'`, "spelled a too & own names"},
		{"%token NUM ID\n%%\ns : NUM ID NUM ;", "s -> NUM ID NUM", "such as NUM"},
		{"%token LE \"<=\" UNUSED\n%%\ns : \"<=\" ;", "s -> <=", ""},
		{"%token <int> NUM \"number\"\n%%\ns : \"number\" ;", "s -> number", `such as "number"`},
		{"e : e '+' 'n' { $$ = $1 + $3; } | 'n' ;", "e -> e + n | n", ""},
	})
	checkErrors(t, "%token T\n%%\ns : + ;\nT : 'a ;\nu : { ;", notation.Options{}, "3:5 unexpected + & 4:1 declared as a token & 4:5 never closed & 5:5 no closing }")
}

// bisonRules returns the productions that Bison finds in a file, head first,
// without those that it adds itself.
func bisonRules(t *testing.T, path string) [][]string {
	t.Helper()
	dir := t.TempDir()
	cmd := exec.Command("bison", "-Wnone", "--xml=report.xml", "-o", "parser.out", path)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil && strings.Contains(string(out), "api.header.include") {
		cmd = exec.Command("bison", "-Wnone", "--header", "--xml=report.xml", "-o", "parser.out", path)
		cmd.Dir = dir
		out, err = cmd.CombinedOutput()
	}
	if err != nil {
		text, _ := os.ReadFile(path)
		t.Fatalf("bison: %v\n%s\n%.2000s", err, out, text)
	}
	data, err := os.ReadFile(filepath.Join(dir, "report.xml"))
	if err != nil {
		t.Fatal(err)
	}
	var report struct {
		Rules []struct {
			Head string   `xml:"lhs"`
			Body []string `xml:"rhs>symbol"`
		} `xml:"grammar>rules>rule"`
	}
	if err := xml.Unmarshal([]byte(strings.ToValidUTF8(string(data), "?")), &report); err != nil {
		t.Fatal(err)
	}
	added := func(name string) bool { return name[0] == '$' || name[0] == '@' }
	var rules [][]string
	for _, r := range report.Rules {
		if !added(r.Head) {
			rules = append(rules, append([]string{r.Head}, slices.DeleteFunc(r.Body, added)...))
		}
	}
	return rules
}

// shape numbers the names by first appearance, so that renaming changes nothing.
func shape(rules [][]string) []int {
	numbers := make(map[string]int)
	var all []int
	for _, rule := range rules {
		for _, name := range rule {
			if numbers[name] == 0 {
				numbers[name] = len(numbers) + 1
			}
			all = append(all, numbers[name])
		}
		all = append(all, 0)
	}
	return all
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
			g := read(t, string(data), notation.Options{Origin: source.Position{File: path}})
			if got, want := productions(g), bisonRules(t, path); !slices.Equal(shape(got), shape(want)) || got[0][0] != want[0][0] {
				t.Errorf("got %q\nbison has %q", got, want)
			}
		})
	}
}

func TestWrittenYaccReadsBack(t *testing.T) {
	for seed := range 2000 {
		g := awkwardGrammar(t, seed)
		text := notation.Write(g, notation.Style{Notation: notation.Yacc})
		h := read(t, text, notation.Options{})
		guessed := slices.ContainsFunc(h.Notes(), func(n source.Note) bool { return !strings.Contains(n.Message, "has no patterns") })
		if !slices.Equal(shape(productions(g)), shape(productions(h))) || guessed {
			t.Fatalf("%s\nis read as %s, with notes %v", text, show(h), h.Notes())
		}
	}
}

func TestBisonAcceptsWhatIsWritten(t *testing.T) {
	needBison(t)
	spec := grammar.Spec{Rules: []grammar.Rule{{Head: "start", Body: []grammar.Ref{{Name: "x"}, {Name: "$"}}}}}
	for _, name := range awkward {
		spec.Rules = append(spec.Rules, grammar.Rule{Head: "start", Body: []grammar.Ref{{Name: name, Literal: true}}})
	}
	for _, name := range awkward {
		if name != "$" && name != "ε" && name != "a" && name[0] != '\'' {
			spec.Rules = append(spec.Rules, grammar.Rule{Head: "start", Body: []grammar.Ref{{Name: name}}}, grammar.Rule{Head: name})
		}
	}
	g, err := grammar.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "awkward.y")
	if err := os.WriteFile(path, []byte(notation.Write(g, notation.Style{Notation: notation.Yacc})), 0o666); err != nil {
		t.Fatal(err)
	}
	got, want := bisonRules(t, path), productions(g)
	for i := range want {
		if i == len(got) || !slices.Equal(shape(got[:i+1]), shape(want[:i+1])) {
			t.Fatalf("for %q, bison finds %q", want[i], got[i:min(i+1, len(got))])
		}
	}
}
