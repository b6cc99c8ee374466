package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/table"
	"lookahead/engine/tree"
)

// corpusRow compares the trees first, which also gives Java's compiler time to do its work.
func corpusRow(b *bench) (err error) {
	if b.corpusFolder == "" || b.antlrJar == "" {
		return skip("give -corpus the folder of antlr/grammars-v4, and -antlr the jar")
	}
	entries, err := findEntries(b.corpusFolder)
	if err != nil {
		return err
	}
	java, err := startInterpreter(b.antlrJar, b.scratch)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, java.close()) }()
	agreeing, err := b.compareCorpus(java, entries)
	if err != nil {
		return err
	}
	return b.timeCorpus(java, agreeing)
}

func (b *bench) compareCorpus(java *interpreter, entries []entry) (agreeing []entry, err error) {
	grammars, examples := 0, 0
	for _, e := range entries {
		accepted, difference, err := b.compareTrees(java, e)
		switch {
		case err != nil:
			return nil, err
		case difference != nil:
			fmt.Fprintf(b.w, "  %s: %.300v\n", e.name, difference)
		case accepted == nil:
			continue
		default:
			e.examples = accepted
			agreeing = append(agreeing, e)
		}
		grammars, examples = grammars+1, examples+len(accepted)
	}
	if grammars == 0 {
		return nil, errors.New(b.corpusFolder + " has no grammar with an example that ANTLR accepts")
	}
	b.figure("grammars, and examples that ANTLR accepts", fmt.Sprintf("%d, %d", grammars, examples))
	b.atLeast("grammars with ANTLR's tree on all", 100*float64(len(agreeing))/float64(grammars), 98, "%")
	return agreeing, nil
}

// compareTrees returns the examples that ANTLR accepts, and the first difference on them.
func (b *bench) compareTrees(java *interpreter, e entry) (accepted []string, difference, err error) {
	if _, err := java.ask("load", e.path, e.lexer, e.start); err != nil {
		return nil, nil, unlessRefusal(err)
	}
	g, difference := b.load(e)
	p := parse.New(g)
	for _, path := range e.examples {
		want, err := java.ask("tree", path)
		if err != nil {
			if err = unlessRefusal(err); err != nil {
				return nil, nil, err
			}
			continue
		}
		if accepted = append(accepted, path); difference != nil {
			continue
		}
		if r, err := b.parse(p, parse.Auto, textOf(path)); err != nil {
			difference = fmt.Errorf("%s: %w", path, err)
		} else if outline(r.Tree) != want {
			difference = fmt.Errorf("%s has another tree", path)
		}
	}
	return accepted, difference, nil
}

func (b *bench) load(e entry) (*grammar.Grammar, error) {
	options := notation.Options{Start: e.start, Origin: source.Position{File: e.path}, ReadFile: os.ReadFile}
	return notation.Read(b.ctx, textOf(e.path), options)
}

// outline writes a tree on one line, as (rule child child …), without the end of input.
func outline(root tree.Node) string {
	var b strings.Builder
	oneLine := strings.NewReplacer("\n", `\n`, "\r", `\r`)
	var write func(n tree.Node)
	write = func(n tree.Node) {
		switch {
		case n.Kind() == tree.Token && n.Symbol() != n.Grammar().End():
			b.WriteString(" " + oneLine.Replace(n.Text()))
		case n.Kind() == tree.Nonterminal:
			b.WriteString(" (" + n.Name())
			for child := range n.Children() {
				write(child)
			}
			b.WriteByte(')')
		}
	}
	write(root)
	return b.String()
}

// timeCorpus races the parsers on the first example of 1.5 to 20 KB of each grammar that is not LL(1).
func (b *bench) timeCorpus(java *interpreter, entries []entry) error {
	var first, warm []float64 // how many times as long ANTLR takes
	slowest := 0.0
	for _, e := range entries {
		g, err := b.load(e)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(e.examples, func(path string) bool { n := len(textOf(path)); return 1500 <= n && n <= 20_000 })
		if i < 0 || b.isLL1(g) {
			continue
		}
		if _, err := java.ask("load", e.path, e.lexer, e.start); err != nil {
			return err
		}
		costs, err := b.raceInterpreter(java, g, e.examples[i])
		if err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		first = append(first, costs.theirFirst.over(costs.ourFirst))
		warm = append(warm, costs.theirWarm.over(costs.ourWarm))
		slowest = max(slowest, costs.ourFirst.seconds())
		b.figure(e.name, fmt.Sprintf("first %10s %7.2f×   warm %10s %7.2f×",
			duration(costs.ourFirst.seconds()), first[len(first)-1], duration(costs.ourWarm.seconds()), warm[len(warm)-1]))
	}
	if first == nil {
		return skip("no grammar has an example of 1.5 to 20 KB")
	}
	b.figure("grammars timed", fmt.Sprint(len(first)))
	b.atLeast("warm: median speed against ANTLR", median(warm), 6, "×")
	b.atLeast("first parse: the same", median(first), 1, "×")
	b.atMost("the slowest first parse", slowest, 0.5, " s")
	return nil
}

func (b *bench) isLL1(g *grammar.Grammar) bool {
	sets, err := parse.New(g).Sets(b.ctx)
	if err != nil {
		return false
	}
	t, err := table.New(b.ctx, sets, table.Options{})
	return err == nil && t.OK()
}

type corpusCosts struct{ ourFirst, theirFirst, ourWarm, theirWarm cost }

// raceInterpreter times a first parse, which builds the lexer and all tables, and then warm ones.
func (b *bench) raceInterpreter(java *interpreter, g *grammar.Grammar, path string) (costs corpusCosts, err error) {
	text := textOf(path)
	for range min(b.rounds, 3) {
		if _, err := java.ask("forget"); err != nil {
			return costs, err
		}
		p := parse.New(g)
		for _, turn := range []struct {
			ours, theirs *cost
			seconds      float64
		}{{&costs.ourFirst, &costs.theirFirst, 0}, {&costs.ourWarm, &costs.theirWarm, shortestSample}} {
			seconds, err := java.time(path, turn.seconds)
			if err != nil {
				return costs, err
			}
			*turn.theirs = append(*turn.theirs, sample{seconds: seconds})
			runtime.GC()
			start, runs := time.Now(), 0.0
			for ; runs == 0 || time.Since(start).Seconds() < turn.seconds; runs++ {
				if _, err := b.parse(p, parse.Auto, text); err != nil {
					return costs, err
				}
			}
			*turn.ours = append(*turn.ours, sample{seconds: time.Since(start).Seconds() / runs})
		}
	}
	return costs, nil
}
