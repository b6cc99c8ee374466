package lua

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"
)

// samples has an expression for a value of each class, with which its output is tried.
var samples = map[string]string{
	"g": "g", "sets": "h:sets()", "diagnosis": "g:diagnose()", "conflict": "g:table().conflicts[1]",
	"state": "g:lr().states[1]", "lrconflict": `g:lr("lr0").conflicts[1]`,
	"r": "r", "tree": "r.tree", "d": "r.tree:derivation()", "trace": "r:trace()", "frames": `t:parse("id"):frames()`,
	"token": `g:tokens("id")[1]`, "pda": "g:pda()", "grid": "ll.grid{ {1} }", "figure": "g:graph()",
	"list": "g.terminals",
}

// otherUses stand in for the examples that do not come to read every option.
var otherUses = map[string]string{
	"t:generate(language)": `t:generate("go")`,
	"t:render([format])":   `t:render() t:render("csv")`,
	"lr:render([format])":  `g:lr():render() g:lr():render("csv")`,
}

// eachParameter calls test for the parameters of every call. Its function try
// runs the call's example, with the parameter set to a value, and returns the error.
func eachParameter(t *testing.T, test func(t *testing.T, p *parameter, try func(glua.LValue) error)) {
	L, _ := inScratchFolder(t)
	if err := Run(t.Context(), L, "prelude", examplePrelude); err != nil {
		t.Fatal(err)
	}
	for _, cl := range classes() {
		for _, m := range cl.members {
			code, parameters := m.example, slices.Concat(m.params, m.options)
			switch {
			case otherUses[m.shortSignature()] != "":
				code = otherUses[m.shortSignature()]
			case m.name == "render":
				code = "local v = " + samples[cl.variable] + " v:render()"
			case isOutput(m):
				continue
			}
			for _, p := range parameters {
				t.Run(m.shortSignature()+" "+p.name, func(t *testing.T) {
					test(t, p, func(v glua.LValue) error {
						defer giving(m, p, v)()
						defer func() { moduleOf(L).defaults = nil }()
						return Run(t.Context(), L, "example", code)
					})
				})
			}
		}
	}
}

// giving has every call of m get v for one of its parameters, until restore is called.
func giving(m *member, p *parameter, v glua.LValue) (restore func()) {
	run := m.run
	m.run = func(c *call, self any) {
		if at := slices.Index(m.params, p); at >= 0 {
			c.top = max(c.top, c.base+at+1)
			c.L.SetTop(c.top)
			c.L.Replace(c.base+at+1, v)
		} else {
			c.options = c.L.NewTable()
			c.options.RawSetString(p.name, v)
		}
		run(c, self)
	}
	return func() { m.run = run }
}

// A parameter that is listed but never read would let any value pass.
func TestEveryParameterIsChecked(t *testing.T) {
	eachParameter(t, func(t *testing.T, p *parameter, try func(glua.LValue) error) {
		if p.name == "[topic]" { // help takes any value
			return
		}
		err := try(&glua.LUserData{Metatable: glua.LNil})
		if err == nil || !strings.Contains(err.Error(), "not a userdata") {
			t.Errorf("a value of no use gave the error %v", err)
		}
	})
}

// The engine checks some words for itself, and its message lists those that it knows.
func TestWordsAreThoseThatAreKnown(t *testing.T) {
	listing := regexp.MustCompile(`(?:there are|must be) ([^;)]*?)(?:, not |[;)]|$)`)
	eachParameter(t, func(t *testing.T, p *parameter, try func(glua.LValue) error) {
		if p.words == nil {
			return
		}
		if word := strings.Trim(p.shownDefault, `"`); word != "" && !slices.Contains(p.words, word) {
			t.Errorf("the default %s is not among %q", word, p.words)
		}
		err := try(glua.LString("nonsense"))
		if err == nil || !listing.MatchString(err.Error()) {
			t.Fatalf("an unknown word gave the error %v", err)
		}
		known := regexp.MustCompile(`[\w-]+`).FindAllString(listing.FindStringSubmatch(err.Error())[1], -1)
		known = slices.DeleteFunc(known, func(word string) bool {
			return slices.Contains([]string{"and", "or", "a", "function"}, word)
		})
		if !slices.Equal(slices.Sorted(slices.Values(known)), slices.Sorted(slices.Values(p.words))) {
			t.Errorf("it offers %q, but %v", p.words, err)
		}
	})
}

func TestNoCallHasTwoOptionsOfOneName(t *testing.T) {
	for _, cl := range classes() {
		for _, m := range cl.members {
			names := slices.Sorted(slices.Values(namesOf(slices.Concat(m.options, m.generalOptions()))))
			if len(slices.Compact(slices.Clone(names))) != len(names) {
				t.Errorf("%s has the options %q", m.signature(), names)
			}
		}
	}
}
