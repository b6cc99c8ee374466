package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"lookahead/cmd/bench/internal/antlrjson"
	"lookahead/cmd/bench/internal/participlejson"
	"lookahead/cmd/bench/internal/yaccjson"
	"lookahead/engine/parse"
)

func acceptsRow(b *bench) error {
	p, err := b.example("json")
	if err != nil {
		return err
	}
	contestants := []contestant{b.accepting("Lookahead", p, b.document), unmarshalling(b.document)}
	costs, err := b.race(contestants...)
	if err != nil {
		return err
	}
	tokens, err := p.Tokens(b.ctx, b.document)
	if err != nil {
		return err
	}
	b.costs(contestants, costs)
	b.atLeast("speed against json.Unmarshal", costs[1].over(costs[0]), 3, "×")
	// A few allocations for the whole input are none per token.
	b.atMost("allocations per 10,000 tokens", costs[0].allocs()/float64(len(tokens))*1e4, 1, "")
	return nil
}

func parseRow(b *bench) error {
	contestants, err := b.jsonParsers(b.document)
	if err != nil {
		return err
	}
	costs, err := b.race(contestants...)
	if err != nil {
		return err
	}
	b.costs(contestants, costs)
	for i, target := range []float64{1.5, 1, 25, 25} {
		b.atLeast("speed against "+contestants[i+1].name, costs[i+1].over(costs[0]), target, "×")
	}
	b.atMost("bytes allocated per input byte", costs[0].bytes()/float64(len(b.document)), 8, "")
	return nil
}

// jsonParsers returns Lookahead and its peers, each set to build the tree of text.
func (b *bench) jsonParsers(text string) ([]contestant, error) {
	p, err := b.example("json")
	if err != nil {
		return nil, err
	}
	return []contestant{
		b.parsing("Lookahead", p, parse.Auto, text),
		unmarshalling(text),
		peer("goyacc", yaccjson.Parse, text),
		peer("ANTLR", antlrjson.Parse, text),
		peer("participle", participlejson.Parse, text),
	}, nil
}

func unmarshalling(text string) contestant {
	data := []byte(text)
	return contestant{name: "json.Unmarshal", run: func() error {
		var value any
		return json.Unmarshal(data, &value)
	}}
}

// peer is the contestant of a parser whose tree prints as JSON.
func peer[Tree fmt.Stringer](name string, parse func(string) (Tree, error), text string) contestant {
	return contestant{
		name: name,
		run: func() error {
			_, err := parse(text)
			return err
		},
		verify: func() error {
			root, err := parse(text)
			if err != nil {
				return err
			}
			return sameDocument(root.String(), text)
		},
	}
}

// sameDocument checks the text that a tree gives back against the input.
func sameDocument(fromTree, input string) error {
	var got, want any
	if err := errors.Join(json.Unmarshal([]byte(fromTree), &got), json.Unmarshal([]byte(input), &want)); err != nil {
		return err
	}
	if !reflect.DeepEqual(got, want) {
		return errors.New("the tree does not hold the input")
	}
	return nil
}
