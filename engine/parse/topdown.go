package parse

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/known"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/ll"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/table"
)

// byLL returns the strategy of an LL table, whose grammar may be a rewrite of the parser's.
func (p *Parser) byLL(t *table.Table) (strategy, error) {
	predictive, err := ll.New(p.g, t)
	if err != nil {
		return nil, err
	}
	d := &driver{method: LL, parse: predictive.Parse, accepts: predictive.Accepts, ll: t}
	for a := range t.Grammar().Nonterminals() { // the table may lead into a symbol that derives no terminals
		d.mayOvershoot = d.mayOvershoot || t.Sets().Reachable(a) && !t.Sets().Productive(a) && !t.Resolved()
	}
	if t.Grammar() != p.g {
		return strategy{{d, p.parseUnrewritten}, {driver: d}}, nil
	}
	return strategy{{d, predictive.ParseFast}, {driver: d}}, nil
}

// parseUnrewritten gives the tree of a sentence, if the general parser finds it in linear time.
// That is quicker than mapping a tree of the rewrite back. The rewrite proves that there is only one tree.
func (p *Parser) parseUnrewritten(ctx context.Context, in *tokens.Source) (sink.Outcome, error) {
	const itemsPerByte = 32
	var out sink.Outcome
	if general, err := p.general(ctx, false); err == nil {
		out, _ = general.ParseFast(limit.Items.Set(ctx, itemsPerByte*len(in.Text)), in, glrfast.FirstTree)
	}
	return sink.Outcome{Tree: out.Tree, Unique: true}, nil // after any failure, the table does the work
}

// withSets saves a transform the computing of the sets.
func (p *Parser) withSets(ctx context.Context) context.Context {
	if sets, err := p.Sets(work.ForKeeping(ctx, limit.Cells)); err == nil {
		return known.WithSets(ctx, sets)
	}
	return ctx
}

// mostRewriteCost bounds the nonterminals with a hard conflict times the productions. Beyond
// it a rewrite into LL(1) hardly ever succeeds, and the try would take longer than most parses.
const mostRewriteCost = 500

// isNearLL reports whether a rewrite into LL(1) is allowed, and worth a try.
func (p *Parser) isNearLL(ctx context.Context) (bool, error) {
	if decided, err := p.precedence(ctx); decided != (decisions{}) || err != nil {
		return false, err
	}
	sets, err := p.Sets(work.ForKeeping(ctx, limit.Cells))
	if err != nil {
		return true, ctx.Err() // the limit is for the method to report
	}
	hard := 0
	for a := range p.g.Nonterminals() {
		if sets.Useful(a) && hasHardConflict(sets, a) {
			hard++
		}
	}
	return hard*len(p.g.Productions()) <= mostRewriteCost, nil
}

// hasHardConflict reports whether a has an LL(1) conflict that is due neither to left recursion nor to a common prefix.
func hasHardConflict(sets *analysis.Sets, a grammar.Symbol) bool {
	g := sets.Grammar()
	if len(g.Alternatives(a)) < 2 || sets.LeftRecursive(a) {
		return false
	}
	var taken analysis.Set
	firstSymbols := make(map[grammar.Symbol]bool)
	for _, p := range g.Alternatives(a) {
		if body := g.Productions()[p].Body; len(body) > 0 {
			if firstSymbols[body[0]] {
				continue
			}
			firstSymbols[body[0]] = true
		}
		if bitset.Meet(taken, sets.Predict(p)) {
			return true
		}
		taken = bitset.Union(taken, sets.Predict(p))
	}
	return false
}

// whyNotLL returns the error of the method LL for a grammar that it has no table for.
func (p *Parser) whyNotLL(ctx context.Context) error {
	sets, err := p.Sets(ctx)
	if err != nil {
		return err
	}
	t, err := table.New(ctx, sets, table.Options{})
	if err != nil {
		return err
	}
	_, err = t.Decisions()
	if err == nil {
		err = errors.New("the grammar has no LL(1) table")
		if defect := t.Defect(); defect != nil {
			err = errors.New(sets.Examine(*defect).Message)
		}
	}
	return fmt.Errorf("the ll method cannot parse by this grammar: %w", err)
}

// A LeftRecursionError is the refusal of the backtracking parser to enter a loop.
type LeftRecursionError struct{ Finding analysis.Finding }

func (e *LeftRecursionError) Error() string {
	const advice = "remove the left recursion, or use the general method"
	return fmt.Sprintf("backtracking would never end, because %s; %s", e.Finding.Message, advice)
}

// byBacktracking returns the strategy of the method Backtrack.
func (p *Parser) byBacktracking(ctx context.Context) (strategy, error) {
	sets, err := p.Sets(ctx)
	if err != nil {
		return nil, err
	}
	for _, problem := range sets.Problems() {
		if problem.Kind == analysis.LeftRecursive && sets.Reachable(problem.Symbol) {
			return nil, &LeftRecursionError{sets.Examine(problem)}
		}
	}
	decided, err := p.precedence(ctx)
	if err != nil {
		return nil, err
	}
	parse := func(ctx context.Context, in *tokens.Source, job sink.Job) (sink.Outcome, error) {
		out, err := ll.Backtrack(ctx, in, decided.table, job)
		if err != nil || out.IsSentence() || job.Trace != nil {
			return out, err
		}
		// The guesses failed in many places. The general parser knows the furthest, and what could come there.
		general, err := p.general(ctx, false)
		if err != nil {
			return out, err
		}
		rejection, err := general.Parse(ctx, in, job)
		rejection.Moves = out.Moves
		return rejection, err
	}
	return strategy{{driver: &driver{method: Backtrack, parse: parse, mayOvershoot: decided.table != nil}}}, nil
}
