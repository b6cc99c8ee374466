package ll

import (
	"cmp"
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// A predictive is one run of the table-driven predictive parser, by an LL(k) table M:
//
//	push $ and the start symbol
//	let X be the symbol on top of the stack, and a the next k tokens
//	if X is the next token, pop X and read the token
//	if M[X, a] = X → Y₁ … Yₙ, pop X and push Yₙ … Y₁, with Y₁ on top
//	if X and the next token are both $, accept; otherwise it is an error
//
// It can trace, say what was expected (expected.go) and recover (panicmode.go).
type predictive struct {
	topDown
	ll     *Driver
	errors *sink.Errors
	// recovers is set if the parser is to go on after an error.
	recovers bool

	// recent holds the configurations just after each of the last k tokens was read, oldest first.
	recent []configuration
	// firsts holds FIRST of the stack from a slot down, for the slots that have been asked about.
	firsts     map[int32]analysis.Set
	lookaheads *analysis.Lookaheads // made when first needed
}

func (ll *Driver) newPredictive(ctx context.Context, in *tokens.Source, job sink.Job) *predictive {
	return &predictive{
		topDown: topDown{
			g: ll.decisions.Rules, userOf: ll.decisions, in: in, toRules: ll.toTable,
			meter: job.Meter(ctx), trace: job.Trace,
		},
		ll:     ll,
		errors: sink.NewErrors(ctx, in),
		firsts: map[int32]analysis.Set{none: {}},
	}
}

// parse runs to the end of the input or the first error.
func (r *predictive) parse(ctx context.Context) {
	c := r.begin()
	r.recent = []configuration{c}
	c = r.readUntil(c, repair.Accepted)
	if r.isDone(c) {
		r.record(sink.Accept, c, none)
		return
	}
	r.record(sink.Reject, c, none)
	r.errors.Add(r.diagnose(ctx, r.recent[0], c))
}

// readUntil is the predictive loop. It stops when the token of the given index is next, or when
// there is no move. Given repair.Accepted, it reads as far as it can.
func (r *predictive) readUntil(c configuration, token int) configuration {
	for c.isBefore(token) {
		if r.matches(c) {
			c = r.read(c)
		} else if p := r.predict(c); p >= 0 && r.meter.Err() == nil {
			r.record(sink.Expand, c, p)
			c = r.expand(c, p)
		} else {
			break
		}
	}
	return c
}

// read matches the next token, or the one that recovery has inserted.
func (r *predictive) read(c configuration) configuration {
	if r.onTrial {
		return r.match(c)
	}
	if c.inserted == lex.Unknown {
		r.record(sink.Match, c, none)
	} else {
		r.record(sink.Insert, c, none)
	}
	if len(r.recent) == r.ll.table.K() {
		r.recent = append(r.recent[:0], r.recent[1:]...)
	}
	c = r.match(c)
	r.recent = append(r.recent, c)
	return c
}

// trial begins moves that add nothing to the tree, the trace or the errors.
// It returns a function that gives back the slots and the work that they have used.
func (r *predictive) trial() (undo func()) {
	slots, refund, wasOnTrial := r.slots.Len(), r.meter.Trial(), r.onTrial
	r.onTrial = true
	return func() {
		r.slots.Truncate(slots)
		refund()
		r.onTrial = wasOnTrial
	}
}

// reach returns the token at which readUntil would stop, or repair.Accepted.
func (r *predictive) reach(c configuration, token int) int {
	defer r.trial()()
	c = r.readUntil(c, token)
	if r.isDone(c) {
		return repair.Accepted
	}
	return c.at
}

// predict returns the production in M[X, a], or decision.Reject.
func (r *predictive) predict(c configuration) int {
	m, x := r.ll.decisions, r.top(c)
	p := int(m.Choose(x, func(i int) grammar.Symbol { return r.peek(c, i) }))
	if p == decision.Reject && r.recovers && !m.Sets.LeftRecursive(x) {
		return r.predictByPrefix(c)
	}
	return p
}

// predictByPrefix returns a production that fits as many of the k tokens as any does, or decision.Reject.
// With it the parser reads on up to the wrong token, so that recovery starts where the error is.
func (r *predictive) predictByPrefix(c configuration) int {
	p, branches := decision.Reject, r.ll.decisions.Branches[r.top(c)]
	for i := 0; ; i++ {
		b := decision.Find(branches, r.peek(c, i))
		if b == nil {
			return p
		}
		p, branches = b.Productions[0], b.Deeper
	}
}

// err returns the limit or the cancellation that has stopped the run, if any.
func (r *predictive) err() error {
	if r.lookaheads != nil {
		return cmp.Or(r.meter.Err(), r.errors.Err(), r.lookaheads.Err())
	}
	return cmp.Or(r.meter.Err(), r.errors.Err())
}
