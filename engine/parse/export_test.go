package parse

import (
	"context"
	"math/big"

	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/tree"
)

// PlainGLR runs the general parser without any of its speed-ups, for a tree or an error, and again for a count.
func PlainGLR(ctx context.Context, p *Parser, text string) (tree.Node, *Error, *big.Int, error) {
	general, _ := p.general(ctx, false)
	in, _ := p.open(ctx, Text(text))
	in, _ = in.Listed(ctx)
	var s glr.Parser
	s.Open(ctx, general.Rules.NewTable(), in)
	out, err := s.Parse(ctx, sink.Job{})
	if err != nil {
		return out.Tree, nil, nil, err
	}
	if out.Errors != nil {
		return out.Tree, p.newWording(in).rejection(out.Errors, General, "")[0], nil, nil
	}
	s.Close()
	s.Open(ctx, s.Table, in)
	_, _ = s.ReadAll(ctx, false)
	s.Walk(s.Root)
	trees, err := s.Count(limit.Items.Set(ctx, 1e9))
	return out.Tree, nil, trees, err
}

// GreedyTree runs the search that otherwise only a long ambiguous input gets to.
func GreedyTree(ctx context.Context, p *Parser, text string) (tree.Node, bool) {
	general, _ := p.general(ctx, false)
	in, _ := p.open(ctx, Text(text))
	out, _ := general.ParseGreedily(ctx, in, glrfast.FirstTree)
	return out.Tree, out.IsSentence()
}
