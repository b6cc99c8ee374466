package notation_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// A file is a grammar as people have it, and what must come of it.
type file struct {
	Name, Extension, Text string
	Accepts, Rejects      []string
	LL1                   *bool
	Note, Error           string
}

func files(t testing.TB) []file {
	data, err := os.ReadFile("testdata/reading.json")
	if err != nil {
		t.Fatal(err)
	}
	var all []file
	if err := json.Unmarshal(data, &all); err != nil {
		t.Fatal(err)
	}
	return all
}

func checkFiles(t *testing.T, all []file) {
	for _, c := range all {
		t.Run(c.Name, func(t *testing.T) {
			options := notation.Options{Origin: source.Position{File: "g." + c.Extension, Line: 1, Column: 1}}
			if c.Error != "" {
				if e := mistakes(t, c.Text, options)[0]; !strings.Contains(e.Message, c.Error) || e.Excerpt == "" {
					t.Errorf("got %v, want %q", e, c.Error)
				}
				return
			}
			g := read(t, c.Text, options)
			if !strings.Contains(fmt.Sprint(g.Notes()), c.Note) {
				t.Errorf("notes %v, want %q", g.Notes(), c.Note)
			}
			parser := parse.New(g)
			for want, inputs := range map[bool][]string{true: c.Accepts, false: c.Rejects} {
				for _, input := range inputs {
					if got := accepts(t, parser, input); got != want {
						t.Errorf("%s\naccepts %q: got %v", show(g), input, got)
					}
				}
			}
			if c.LL1 != nil && isLL1(t, g) != *c.LL1 {
				t.Errorf("%s\nLL(1): want %v", show(g), *c.LL1)
			}
			checkRoundTrip(t, g)
		})
	}
}

func accepts(t *testing.T, parser *parse.Parser, input string) bool {
	ok, err := parser.Accepts(t.Context(), parse.Text(input))
	if err != nil {
		t.Fatal(err)
	}
	return ok
}

func isLL1(t *testing.T, g *grammar.Grammar) bool {
	sets, err := analysis.New(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	ll1, err := table.New(t.Context(), sets, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return ll1.OK()
}

func TestFilesAsPeopleHaveThem(t *testing.T) { checkFiles(t, files(t)) }
