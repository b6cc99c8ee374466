package main

import (
	"errors"
	"fmt"
	"strings"

	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/tree"
	"lookahead/scripts"
)

var errRejected = errors.New("the input was rejected")

// compile returns a parser for the text of a grammar.
func (b *bench) compile(rules string) (*parse.Parser, error) {
	g, err := notation.Read(b.ctx, rules, notation.Options{})
	if err != nil {
		return nil, err
	}
	return parse.New(g), nil
}

// example returns a parser for a bundled grammar.
func (b *bench) example(name string) (*parse.Parser, error) {
	rules, err := scripts.Grammar(name)
	if err != nil {
		return nil, err
	}
	return b.compile(rules)
}

// accepting is the contestant that recognises text.
func (b *bench) accepting(name string, p *parse.Parser, text string) contestant {
	return contestant{name: name, run: func() error {
		ok, err := p.Accepts(b.ctx, parse.Text(text))
		if err == nil && !ok {
			return errRejected
		}
		return err
	}}
}

// parse returns the result for a text that must be accepted.
func (b *bench) parse(p *parse.Parser, method parse.Method, text string) (*parse.Result, error) {
	r, err := p.Parse(b.ctx, parse.Text(text), parse.Options{Method: method})
	if err == nil && !r.OK() {
		return nil, r.Errors[0]
	}
	return r, err
}

// parsing is the contestant that builds the tree of text. That must be a tree
// of the parser's own grammar, whose leaves spell the text.
func (b *bench) parsing(name string, p *parse.Parser, method parse.Method, text string) contestant {
	return contestant{
		name: name,
		run: func() error {
			_, err := b.parse(p, method, text)
			return err
		},
		verify: func() error {
			r, err := b.parse(p, method, text)
			switch {
			case err != nil:
				return err
			case r.Tree.Grammar() != p.Grammar():
				return errors.New("the tree is of another grammar")
			case withoutSpace(spell(r.Tree)) != withoutSpace(text):
				return fmt.Errorf("the leaves of the tree do not spell the input of %d bytes", len(text))
			}
			return nil
		},
	}
}

// spell returns the leaves of a tree, run together.
func spell(root tree.Node) string {
	var b strings.Builder
	for leaf := range root.Leaves() {
		b.WriteString(leaf.Text())
	}
	return b.String()
}

func withoutSpace(text string) string { return strings.Join(strings.Fields(text), "") }
