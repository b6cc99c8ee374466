// Package witness finds sentences that show what a cell of an LR table means:
// one that needs an action, one that has two trees, and one that is lost
// because an action was dropped.
//
// All are one search. It starts in the cell, with a parser for each action and
// a stack of which only the top state is known. The parsers read the same
// tokens. When one reduces below what is known, each state that can lie there is
// tried, which also chooses the sentence's beginning. The search is A*, with
// the length of the shortest sentence that a stack can be part of as its estimate.
package witness

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

const none = itemset.None

// An Action is the index of the production to reduce by, or one of the constants.
type Action int32

// The actions that are no reduction.
const (
	Shift  Action = -1
	Accept Action = -2
	free   Action = -3 // whatever the table allows
)

// actionsOf lists the actions of a cell.
func actionsOf(c itemset.Cell) []Action {
	var actions []Action
	if c.Accept {
		actions = append(actions, Accept)
	}
	if c.Shift {
		actions = append(actions, Shift)
	}
	for _, p := range c.Reductions {
		actions = append(actions, Action(p))
	}
	return actions
}

// A Place is a cell of the table.
type Place struct {
	State     int32
	Lookahead grammar.Symbol
}

// A Witness is the outcome of a search.
type Witness struct {
	Found    bool
	Sentence []grammar.Symbol
	Point    int // the number of terminals read when the decision falls
	// Covered is the length up to which there is no such sentence, or minlength.Never if there is none at all.
	Covered int

	runs [2][]move
}

// A Budget gives a meter for each attempt of a search. One that runs out leaves the search with what it has.
type Budget func() *work.Meter

// Example finds a shortest sentence whose parse takes the action in the cell.
// If precedence leaves no such sentence, it takes one of the productions alone.
func (f *Finder) Example(at Place, action Action, budget Budget) Witness {
	q := question{common: f.Settled, rows: [2][]itemset.Row{f.Settled}, bound: LongestSentence}
	q.seeds = []seed{{at, []Action{action}}}
	w := f.find(q, budget)
	if !w.Found && len(f.Rulings) > 0 {
		q.common, q.rows[0] = f.Raw, f.Raw
		return f.find(q, budget)
	}
	return w
}

// A Choice is a cell with some of its actions.
type Choice struct {
	Place
	Actions []Action
}

func (f *Finder) pairs(choices []Choice) question {
	q := question{common: f.Settled, rows: [2][]itemset.Row{f.Settled, f.Settled}, bound: LongestSentence}
	for _, c := range choices {
		actions := c.Actions[:min(len(c.Actions), mostRivals)]
		q.partial = q.partial || len(actions) < len(c.Actions)
		for i, second := range actions {
			for _, first := range actions[:i] {
				q.seeds = append(q.seeds, seed{c.Place, []Action{first, second}})
			}
		}
	}
	return q
}

// mostRivals keeps a cell with thousands of actions from giving millions of pairs.
const mostRivals = 64

// Ambiguity finds a sentence, of at most bound terminals, with two trees that
// part at one of the choices. A hasty search finds most at once. If shortest is
// set, a thorough one then looks for a shorter.
func (f *Finder) Ambiguity(choices []Choice, bound int, shortest bool, budget Budget) Witness {
	q := f.pairs(choices)
	q.bound = min(bound, q.bound)
	search := f.newSearch(q, budget())
	search.hasty = true
	hasty := search.run()
	hasty.Covered = -1
	if hasty.Found && !shortest {
		return hasty
	}
	if hasty.Found {
		q.bound = len(hasty.Sentence) - 1
	}
	return shorter(f.find(q, budget), hasty)
}

// shorter returns w, which was looked for below the length of other, or else other with what w has covered.
func shorter(w, other Witness) Witness {
	if w.Found {
		return w
	}
	other.Covered = max(other.Covered, w.Covered)
	if other.Found {
		other.Covered = min(other.Covered, len(other.Sentence)-1)
	}
	return other
}

// Lookahead returns how many tokens tell the actions of a choice apart, if at most so many are shown to.
func (f *Finder) Lookahead(c Choice, most int, budget Budget) (k int, ok bool) {
	q := f.pairs([]Choice{c})
	q.deepest = most
	s := f.newSearch(q, budget())
	w := s.run()
	return s.shared + 1, !w.Found && s.isExhaustive()
}

// Lost finds a shortest sentence of the productions, of at most bound terminals,
// that the table rejects because of an action that it lacks in one of the cells.
// The table must have one action to a cell. If counts is set, only the sentences that it allows count.
func (f *Finder) Lost(cells []Place, bound int, counts func([]grammar.Symbol) bool, budget Budget) Witness {
	q := question{counts: counts, common: f.Chosen, rows: [2][]itemset.Row{f.Raw, f.Chosen}, losing: true, bound: min(bound, LongestSentence)}
	// A cell that %nonassoc has emptied is the likeliest to lose something, so it goes first.
	for _, emptied := range []bool{true, false} {
		for _, at := range cells {
			kept := f.Chosen[at.State].Cell(at.Lookahead)
			for _, action := range actionsOf(f.Raw[at.State].Cell(at.Lookahead)) {
				if kept.Error == emptied && (kept.Error || !slices.Contains(actionsOf(kept), action)) {
					q.seeds = append(q.seeds, seed{at, []Action{action, free}})
				}
			}
		}
	}
	return f.find(q, budget)
}

// Contested returns the cells in which the construction gives several actions.
func (f *Finder) Contested() []Place {
	var cells []Place
	for s := range int32(f.Live) {
		for t := range f.Raw[s].Contested().All() {
			cells = append(cells, Place{s, t})
		}
	}
	return cells
}

// A question is what a search looks for.
type question struct {
	seeds []seed
	// common is the table that leads up to a seed, and rows those of the two parsers from there on.
	common []itemset.Row
	rows   [2][]itemset.Row
	// losing asks for a sentence that the second parser rejects. Otherwise both must accept it.
	losing bool
	// deepest, if positive, asks only for so many tokens that both can read.
	deepest int
	bound   int
	counts  func(sentence []grammar.Symbol) bool // nil if all do
	partial bool                                 // seeds have been left out
}

// A seed is a cell, with the first action of one parser or of two.
type seed struct {
	Place
	actions []Action
}

// find searches outwards from the seeds. That takes the shortest phrase for
// each symbol of the sentence's beginning, which precedence may forbid just
// there. If so, a slower search from the start of the input has the last word.
func (f *Finder) find(q question, budget Budget) Witness {
	outwards := f.newSearch(q, budget())
	w := outwards.run()
	if !outwards.doubted || w.Found && w.Covered >= len(w.Sentence)-1 {
		return w
	}
	if w.Found {
		q.bound = len(w.Sentence) - 1
	}
	forwards := f.newSearch(q, budget())
	forwards.fromStart = true
	return shorter(forwards.run(), w)
}

// LongestSentence leaves out those that nobody would read; a small grammar can have only enormous ones.
const LongestSentence = 10_000
