package lua

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/view"
)

var (
	inputArg     = argument("input", "the input", readBy((*call).input))
	methodOption = option("method", oneOf(parse.Auto, parse.LL, parse.Backtrack, parse.General, parse.LR),
		"The parser.").byDefault(parse.Auto)
	recoverOption = option("recover", asBool, "Goes on after an error, to report every one.")
	syncOption    = rawOption("sync", "More tokens at which panic mode gives up on a nonterminal. "+
		`{";"} is for all nonterminals, and {Stmt = {";"}} for one.`)
)

func parseMethods() []*member {
	return []*member{
		method(member{
			name: "parse", params: listed(inputArg), returns: aResult,
			about:   "Parses the input, and gives the result. Any grammar will do. The tree is a tree of this grammar.",
			options: listed(methodOption, recoverOption, syncOption),
			example: `print(g:parse("id * id"))` + "\n" + `print(g:parse({"id", "+"}))`,
		}, parseInput),
		acceptsMethod("Whether the input is a sentence.", `print(g:accepts("id + id"))`),
		method(member{
			name: "tokens", params: listed(textArg), returns: arrayOf(aToken),
			about:   "The tokens of a text.",
			example: `print(g:tokens("id+(id)"))`,
		}, tokensOf),
		field("mentions_cr", noShape,
			`Whether the tokens have \r, by name or in a range. If so, read inputs with the option keep_cr.`,
			func(c *call, g *grammarValue) glua.LValue {
				lexer, err := g.Parser().Lexer(c.ctx) // if it fails, so does a parse
				return glua.LBool(mentionsCR(g.Rules()) || err == nil && lexer.Matters('\r'))
			}),
	}
}

func (c *call) input(v glua.LValue, what string) parse.Input {
	if text, ok := v.(glua.LString); ok {
		return parse.Text(string(text))
	}
	if v.Type() != glua.LTTable {
		c.notString(v, what, "a string or an array of terminals")
	}
	return parse.Terminals(c.names(v, what)...)
}

func (c *call) parseOptions(g *grammar.Grammar) parse.Options {
	return parse.Options{
		Recover: recoverOption.of(c),
		Method:  methodOption.of(c),
		Sync:    c.syncTokens(g),
	}
}

// syncTokens reads the option sync. An item with a number is for all nonterminals, and one with a name is for one.
func (c *call) syncTokens(g *grammar.Grammar) []parse.Sync {
	var all []parse.Sync
	add := func(a grammar.Symbol, tokens glua.LValue) {
		for _, t := range c.terminals(g, tokens, "sync") {
			all = append(all, parse.Sync{Nonterminal: a, Token: t})
		}
	}
	switch v := syncOption.value(c).(type) {
	case *glua.LNilType:
	case *glua.LTable:
		for key, tokens := range entries(v) {
			if key.Type() == glua.LTNumber {
				add(parse.AnyNonterminal, tokens)
			} else {
				add(c.nonterminal(g, key), tokens)
			}
		}
	default:
		add(parse.AnyNonterminal, v)
	}
	return all
}

// A parsing value is a grammar or a parseTable.
type parsing interface {
	owner() *grammarValue
	parser(c *call) *parse.Parser
}

func (g *grammarValue) owner() *grammarValue       { return g }
func (g *grammarValue) parser(*call) *parse.Parser { return g.Parser() }

func parseInput(c *call, self parsing) {
	p := self.parser(c)
	r, err := p.Parse(c.ctx, inputArg.of(c), c.parseOptions(p.Grammar()))
	if _, ok := errors.AsType[*lr.ConflictError](err); ok {
		c.checkConflicts(err)
	}
	c.check(err)
	c.give(c.result(r))
}

func acceptsMethod(about, example string) *member {
	m := member{name: "accepts", params: listed(inputArg), about: about + " No tree is built.", example: example}
	return method(m, func(c *call, self parsing) {
		c.give(glua.LBool(must(self.parser(c).Accepts(c.ctx, inputArg.of(c)))(c)))
	})
}

// carriageReturn finds the ways to write \r in a pattern, after an even number of backslashes.
var carriageReturn = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\r|(^|[^\\])(\\\\)*\\(r|015|x0[dD]|x\{0*[dD]\})`)
})

// mentionsCR reports whether a terminal or a pattern of g has \r, so that line ends may matter to it.
func mentionsCR(g *grammar.Grammar) bool {
	for t := range g.Terminals() {
		if strings.Contains(g.Spelling(t), "\r") {
			return true
		}
	}
	inRule := func(r grammar.TokenRule) bool { return carriageReturn().MatchString(r.Pattern) }
	inFragment := func(f grammar.Fragment) bool { return carriageReturn().MatchString(f.Pattern) }
	return slices.ContainsFunc(g.Lexicon().Tokens, inRule) || slices.ContainsFunc(g.Lexicon().Fragments, inFragment)
}

func tokensOf(c *call, g *grammarValue) {
	tokens, err := g.Parser().Tokens(c.ctx, textArg.of(c))
	if e, ok := err.(*parse.Error); ok {
		c.fail("in the text, at %w", e)
	}
	c.check(err)
	values := list(c, tokens, func(t parse.Token) glua.LValue { return c.wrap(aToken, t) })
	c.give(c.showing(values, func(_ *call, r request) picture { return picture{view: view.Tokens(tokens, r.view)} }))
}

func tokenClass() *class {
	return define(aToken, class{
		name: "token", variable: "token", task: parsingTask,
		about: "An item of g:tokens(text).",
		show:  shows(func(_ *call, t parse.Token, _ request) picture { return line(render.Terminal.As(t.Text)) }),
		members: []*member{
			textField("symbol", "The name of its terminal.", func(t parse.Token) string { return t.Name }),
			textField("text", "Its text, as it was typed.", func(t parse.Token) string { return t.Text }),
			numberField("from", "The position of its first byte, as string.sub counts.",
				func(t parse.Token) int { return t.Offset + 1 }),
			numberField("to", "The position of its last byte.",
				func(t parse.Token) int { return t.Offset + len(t.Text) }),
			numberField("line", "The line on which it begins.", func(t parse.Token) int { return t.Line }),
			numberField("column", "The column at which it begins, counted in characters.",
				func(t parse.Token) int { return t.Column }),
		},
	})
}
