package lua

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
	"lookahead/scripts"
)

var (
	startOption    = option("start", asText, "The start symbol. The default is the head of the first rule.")
	notationOption = option("notation", asText.offering(among(notation.Names()...)),
		`The notation of the text. "auto" guesses it.`).byDefault("auto")
	compactOption = option("compact", asBool,
		"true if symbols are run together, as in aSb, and false if they never are. By default it is guessed.")
	scannersOption = option("scanners", readBy(readScanners),
		"Functions that read the tokens that no pattern describes. Each key is a terminal or an @name. "+
			"A function is given the text and a position, and returns the position after the token. "+
			"It returns nil if there is no token, or nil and a message for an error.")
	quietOption = option("quiet", asBool, "Keeps the notes on the text off standard error. They are still in g.notes.")

	readingOptions = listed(startOption, notationOption, compactOption, scannersOption, quietOption)

	exampleArg = argument("[name]", "the name", asText.offering(among(scripts.GrammarNames()...)))
)

func readingFunctions() []*member {
	return []*member{
		function(member{
			name: "grammar", params: listed(rawArg("text")), returns: aGrammar,
			about: "Reads a grammar from a text in any notation. " +
				`It also takes an array of productions, as in { {"S", "a", "S"}, {"S"}, start = "S" }.`,
			options: readingOptions,
			example: "print(ll.grammar[[\n  S -> a S b | ε\n]])",
		}, readGrammar),
		function(member{
			name: "load", params: listed(pathArg), returns: aGrammar,
			about: "Reads a grammar from a file. It may be plain, EBNF, ABNF (.abnf), yacc (.y), ANTLR (.g4), " +
				"JFLAP (.jff) or JSON. The files that ANTLR's import and tokenVocab name are read too.",
			options: readingOptions,
			example: `g:save("expr.grammar")` + "\n" + `print(ll.load("expr.grammar"))`,
		}, loadGrammar),
		function(member{
			name: "example", params: listed(exampleArg), returns: aGrammar,
			about:   "A bundled grammar. Without a name, it gives the list of names.",
			options: readingOptions,
			example: `print(ll.example("json"))`,
		}, bundledGrammar),
	}
}

func readGrammar(c *call) {
	if data, ok := c.arg(1).(*glua.LTable); ok {
		c.give(c.grammarFromData(data))
		return
	}
	text := c.text(c.arg(1), "the grammar")
	// If the text is a literal of the script, messages give their places in the script.
	var options notation.Options
	if pos, multiline, ok := vm.Locate(c.L, text); ok {
		options.Origin = pos
		options.OneLine = !multiline && strings.ContainsAny(text, "\r\n")
	}
	c.give(c.grammarFromText(text, options))
}

func loadGrammar(c *call) {
	path := pathArg.of(c)
	options := notation.Options{Origin: startOf(path), ReadFile: vm.HostOf(c.L).ReadFile}
	c.give(c.grammarFromText(c.readFile(path, source.Decode), options))
}

func bundledGrammar(c *call) {
	if !exampleArg.isGiven(c) {
		c.give(c.strings(scripts.GrammarNames()))
		return
	}
	name := exampleArg.of(c)
	text := must(scripts.Grammar(name))(c)
	c.give(c.grammarFromText(text, notation.Options{Origin: startOf(name + ".grammar")}))
}

func startOf(file string) source.Position { return source.Position{File: file, Line: 1, Column: 1} }

func (c *call) grammarFromText(text string, options notation.Options) glua.LValue {
	options.Start, options.Scanners = startOption.of(c), scannersOption.of(c)
	options.Notation = must(notation.Named(notationOption.of(c)))(c)
	if compactOption.of(c) {
		options.Compact = notation.CompactOn
	} else if compactOption.isGiven(c) {
		options.Compact = notation.CompactOff
	}
	g, err := notation.Read(c.ctx, text, options)
	if first, ok := errors.AsType[*source.Error](err); ok && first.Line > 0 && options.Origin.File == "" {
		err = fmt.Errorf("in the grammar, at %w", err)
	}
	c.check(err)
	if !quietOption.of(c) {
		for _, note := range g.Notes() {
			c.note(note.String())
		}
	}
	return c.grammar(g, options.Scanners != nil)
}

func (c *call) grammarFromData(data *glua.LTable) glua.LValue {
	start, items := startOption.of(c), vm.Items(c.L, data)
	for key, value := range entries(data) {
		if n, ok := key.(glua.LNumber); ok && n >= 1 && int(n) <= len(items) {
			continue
		}
		if key != glua.LString("start") {
			hint := source.Suggest(key.String(), []string{"start"})
			c.fail("a grammar's table holds productions and start, not %s%s", source.Printable(key.String()), hint)
		}
		if start == "" {
			start = c.text(value, "start")
		}
	}
	var productions [][]string
	for i, v := range items {
		productions = append(productions, c.headAndBody(v, fmt.Sprintf("production %d", i+1)))
	}
	if scannersOption.isGiven(c) {
		c.fail("scanners need a grammar in text, where token rules can be written")
	}
	return c.grammar(must(grammar.New(grammar.FromNames(start, productions)))(c), false)
}

// headAndBody reads a production that is an array of names, or an item of g.productions.
func (c *call) headAndBody(v glua.LValue, what string) []string {
	p, ok := v.(*glua.LTable)
	if !ok {
		c.wrongType(v, what, `an array of its head and its body, such as {"S", "a", "S"}`)
	}
	if p.RawGetString("lhs") == glua.LNil {
		return c.names(p, what)
	}
	return slices.Concat(c.names(p.RawGetString("lhs"), what), c.names(p.RawGetString("rhs"), what))
}

func readScanners(c *call, v glua.LValue, what string) map[string]grammar.Scanner {
	hooks, ok := v.(*glua.LTable)
	if !ok {
		c.wrongType(v, what, "a table of functions")
	}
	scanners := make(map[string]grammar.Scanner)
	for key, fn := range entries(hooks) {
		name := c.text(key, "the name of a scanner")
		if fn.Type() != glua.LTFunction {
			c.wrongType(fn, "the scanner "+name, "a function")
		}
		scanners[name] = c.module.scanner(fn)
	}
	return scanners
}

// scanner adapts a Lua hook, whose positions count from 1.
func (m *module) scanner(fn glua.LValue) grammar.Scanner {
	return func(input string, start int) (int, error) {
		text, position := glua.LString(input), glua.LNumber(start+1)
		L := m.running
		if L == nil { // a Go host is parsing, and can be told of a faulty hook only by an error
			results, err := vm.Call(context.Background(), m.main, fn, text, position)
			if err != nil {
				return start, err
			}
			results = append(results, glua.LNil, glua.LNil)
			return tokenEnd(start, results[0], results[1])
		}
		L.CallByParam(glua.P{Fn: fn, NRet: 2}, text, position)
		after, message := L.Get(-2), L.Get(-1)
		L.Pop(2)
		if glua.LVAsBool(after) && after.Type() != glua.LTNumber {
			vm.Raise(L, fmt.Errorf("a scanner must give a position or nil, not %s", describe(after)))
		}
		return tokenEnd(start, after, message)
	}
}

// tokenEnd turns the two results of a hook into those of a grammar.Scanner.
func tokenEnd(start int, after, message glua.LValue) (int, error) {
	if n, ok := after.(glua.LNumber); ok {
		return int(n) - 1, nil
	}
	if message != glua.LNil {
		return start, errors.New(message.String())
	}
	return start, nil
}
