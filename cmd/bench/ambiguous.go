package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

// firstRelease is the commit whose general parser was Earley's, and gave any one tree.
const firstRelease = "0e6d0a0"

// ambiguousRow races the program against its first release, on inputs with a cubic forest.
func ambiguousRow(b *bench) error {
	root, err := sourceFolder()
	if err != nil {
		return err
	}
	old := filepath.Join(b.scratch, firstRelease)
	if _, err := output(exec.Command("git", "clone", "--quiet", "--no-checkout", root, old)); err != nil {
		return skip("this row needs git, and the repository's history")
	}
	if _, err := output(exec.Command("git", "-C", old, "checkout", "--quiet", firstRelease)); err != nil {
		return skip("the repository lacks the commit " + firstRelease)
	}
	first, err := b.build(firstRelease, old, "./cmd/lookahead")
	if err != nil {
		return err
	}
	program, err := b.build("lookahead", root, "./cmd/lookahead")
	if err != nil {
		return err
	}
	const (
		pairs = `g = ll.grammar"S -> S S | a" `
		sums  = `g = ll.grammar"E -> E + E | E * E | id" `
	)
	for _, c := range []struct{ name, script string }{
		{"600 tokens of S -> S S | a", pairs + `assert(g:parse(("a "):rep(600)).ok)`},
		{"the same, rejected at the end", pairs + `assert(not g:parse(("a "):rep(600) .. "?").ok)`},
		{"the same, with its trees counted", pairs + `assert(g:parse(("a "):rep(600)):count())`},
		{"1,001 tokens of E -> E + E | E * E | id", sums + `assert(g:parse(("id + id * "):rep(250) .. "id").ok)`},
	} {
		costs, err := b.elapsed().race(command("now", program, "-e", c.script), command("then", first, "-e", c.script))
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		b.figure(c.name, duration(costs[0].seconds()))
		b.atMost("time against the first release", costs[0].over(costs[1]), 1, "×")
	}
	return nil
}
