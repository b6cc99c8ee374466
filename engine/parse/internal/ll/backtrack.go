package ll

import (
	"cmp"
	"context"

	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// Backtrack parses by recursive descent that tries each production in turn. The grammar must have no left recursion.
// If precedence is not nil, a tree counts only if that table allows it.
//
// The guesses fail in many places, so there is no one error. A rejected input gets only the number of its moves.
func Backtrack(
	ctx context.Context, in *tokens.Source, precedence *itemset.Machine, job sink.Job,
) (sink.Outcome, error) {
	m := &topDown{g: in.Grammar, in: in, meter: job.Meter(ctx), trace: job.Trace}
	if job.Trace == nil {
		m.meter = work.NewMeter(ctx, limit.Steps, "parsing")
	}
	productions, ok := m.backtrack(precedence)
	if !ok || job.Trace != nil {
		return m.finish()
	}
	out, err := Replay(ctx, in, productions, repair.Accepted, job)
	out.Moves = m.moves
	return out, cmp.Or(m.meter.Err(), err)
}

// A guess is a production chosen for a nonterminal. It stays open after the
// nonterminal has matched, so that a later failure can come back into it.
type guess struct {
	before      configuration // with the nonterminal on top
	alternative int           // among those of the nonterminal
	slots       int32         // how many there were before
}

func (m *topDown) productionOf(g guess) int { return m.g.Alternatives(m.top(g.before))[g.alternative] }

// backtrack searches depth first for a leftmost derivation of the input, and returns its productions:
//
//	if a nonterminal is on top of the stack, guess its first production
//	if the next token is on top, match it
//	if the stack and the input are both used up, accept
//	otherwise go back to the latest guess that has another production, and guess that
//	if there is no such guess, reject
func (m *topDown) backtrack(precedence *itemset.Machine) (productions []int, ok bool) {
	var guesses []guess
	c, alternative := m.begin(), 0
	for m.meter.Spend(1) {
		switch {
		case !m.g.IsTerminal(m.top(c)):
			g := guess{c, alternative, m.slots.Len()}
			guesses = append(guesses, g)
			m.record(sink.Guess, c, m.productionOf(g))
			c, alternative = m.expand(c, m.productionOf(g)), 0
			continue
		case m.matches(c):
			m.record(sink.Match, c, none)
			c = m.match(c)
			continue
		case m.isDone(c):
			productions = productions[:0]
			for _, g := range guesses {
				productions = append(productions, m.productionOf(g))
			}
			if precedence == nil || m.meter.Spend(len(guesses)) && m.obeys(precedence, productions) {
				m.record(sink.Accept, c, none)
				return productions, true
			}
		}
		m.record(sink.Fail, c, none)
		for alternative == 0 {
			if len(guesses) == 0 {
				m.record(sink.Reject, c, none)
				return nil, false
			}
			c, alternative = m.retreat(guesses[len(guesses)-1])
			guesses = guesses[:len(guesses)-1]
		}
	}
	return nil, false
}

// retreat takes a guess back. It returns the configuration before it, and the next alternative, or 0 if none is left.
func (m *topDown) retreat(g guess) (before configuration, alternative int) {
	m.record(sink.Retreat, g.before, m.productionOf(g))
	if m.trace == nil { // a trace needs every slot
		m.slots.Truncate(g.slots)
	}
	if g.alternative+1 == len(m.g.Alternatives(m.top(g.before))) {
		return g.before, 0
	}
	return g.before, g.alternative + 1
}

// obeys reports whether an LR parser could build the tree of a leftmost derivation of the input.
// It walks that tree, and checks each shift and each reduction against the table after precedence.
func (m *topDown) obeys(table *itemset.Machine, productions []int) bool {
	// An open node has an item for how much of its body has been read, and the LR state at that point.
	type open struct {
		item  itemset.Item
		state int32
	}
	advance := func(o *open) { o.item, o.state = o.item+1, table.Goto(o.state, table.Next(o.item)) }
	path, at := []open{{table.Goal, 0}}, 0
	for path[0].item == table.Goal {
		top := &path[len(path)-1]
		row, next := &table.Settled[top.state], m.in.At(at).Symbol
		switch x := table.Next(top.item); {
		case x == none && row.MayReduce(table.Production(top.item), next):
			path = path[:len(path)-1]
			advance(&path[len(path)-1])
		case x != none && !m.g.IsTerminal(x):
			path = append(path, open{table.First(productions[0]), top.state})
			productions = productions[1:]
		case x != none && row.Shifts.Has(x):
			advance(top)
			at++
		default:
			return false
		}
	}
	return table.Settled[path[0].state].Accepts.Has(m.g.End())
}
