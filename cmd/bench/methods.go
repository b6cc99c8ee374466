package main

import (
	"fmt"
	"math/big"
	"strings"

	"lookahead/engine/parse"
	"lookahead/engine/transform"
	"lookahead/engine/tree"
)

func mappedRow(b *bench) error {
	p, err := b.example("expr")
	if err != nil {
		return err
	}
	ll1, err := transform.RemoveLeftRecursion(b.ctx, p.Grammar())
	if err != nil {
		return err
	}
	text := expression(200_000)
	contestants := []contestant{
		b.parsing("left-recursive", p, parse.Auto, text),
		b.parsing("its LL(1) form", parse.New(ll1), parse.Auto, text),
	}
	costs, err := b.race(contestants...)
	if err != nil {
		return err
	}
	b.costs(contestants, costs)
	b.atMost("time against the LL(1) form", costs[0].over(costs[1]), 3, "×")
	return nil
}

func generalRow(b *bench) error {
	for _, list := range []struct{ name, rules string }{
		{"left-recursive list", "L -> L , item | item"},
		{"right-recursive list", "L -> item , L | item"},
		{"the same before a nullable symbol", "L -> item , L Opt | item\nOpt -> ε | !"},
	} {
		p, err := b.compile(list.rules)
		if err != nil {
			return err
		}
		err = b.scale(list.name, func(times int) contestant {
			return b.parsing(list.name, p, parse.General, joined("item", ", ", 20_000*times))
		})
		if err != nil {
			return err
		}
	}
	if err := b.scaleGeneralJSON("json"); err != nil {
		return err
	}
	return b.countTrees(100)
}

// scaleGeneralJSON scales the general parser on a part of the document.
func (b *bench) scaleGeneralJSON(name string) error {
	p, err := b.example("json")
	if err != nil {
		return err
	}
	part, err := b.part()
	if err != nil {
		return err
	}
	return b.scale(name, func(times int) contestant {
		return b.parsing(name, p, parse.General, jsonArray(part, times))
	})
}

// part returns the largest object of the document that is at most a tenth of it.
func (b *bench) part() (string, error) {
	p, err := b.example("json")
	if err != nil {
		return "", err
	}
	r, err := b.parse(p, parse.Auto, b.document)
	if err != nil {
		return "", err
	}
	var largest string
	r.Tree.Walk(func(node tree.Node, _ int) bool {
		text := node.Text()
		if node.Name() == "object" && len(largest) < len(text) && len(text) <= len(b.document)/10 {
			largest = text
		}
		return len(text) > len(largest)
	})
	return largest, nil
}

// countTrees times the most ambiguous of grammars, under which n+1 tokens have
// as many trees as the nth Catalan number.
func (b *bench) countTrees(tokens int) error {
	p, err := b.compile("S -> S S | a")
	if err != nil {
		return err
	}
	n := int64(tokens - 1)
	catalan := new(big.Int).Binomial(2*n, n)
	catalan.Div(catalan, big.NewInt(n+1))
	text := strings.Repeat("a ", tokens)
	costs, err := b.race(contestant{name: "counting", run: func() error {
		r, err := b.parse(p, parse.Auto, text)
		if err != nil {
			return err
		}
		count, err := r.Count(b.ctx)
		if err == nil && (count == nil || count.Cmp(catalan) != 0) {
			return fmt.Errorf("%v trees, not %v", count, catalan)
		}
		return err
	}})
	if err != nil {
		return err
	}
	b.atMost(fmt.Sprintf("%d tokens of S -> S S | a, counted", tokens), costs[0].seconds()*1e3, 250, " ms")
	return nil
}
