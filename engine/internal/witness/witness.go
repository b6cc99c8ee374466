// Package witness finds sentences that show what a cell of an LR table means. It is for package explain alone.
//
// There are three kinds of witness: a sentence that needs an action, one that has two trees, and one that is
// rejected because an action was dropped. One search finds them all.
//
// The search starts in the cell, with one parser for each action. Only the top state of their stack is known.
// The parsers then read the same tokens. A reduction may pop more states than are known. Then the search tries
// each state that can lie under the lowest known one, the base. So the sentence grows at both ends: a shift adds
// a terminal on the right, and a new base adds a symbol on the left.
//
// For E → E + E | n, take the cell of the state {E → E + E •, E → E • + E} on +. Stacks are shown as symbols.
//
//	                               reduces     shifts       sentence so far
//	start                          …           …            • +
//	the reduction needs 3 states   … E + E     … E + E      E + E • +
//	the first parser reduces       … E         … E + E
//	both read + n                  … E + E     … E + E + E  E + E • + n
//	both reduce                    … E         … E
//
// The stacks are now equal, so the rest of the input is read alike. With a shortest string for each E,
// the sentence is n + n + n, and it has two trees.
//
// The search is A*. Its estimate is the length of the shortest sentence that a stack can be part of.
//
//	witness.go    the questions that can be asked
//	search.go     the A* loop
//	expand.go     the moves of the two parsers
//	stack.go      their stacks
//	estimate.go   the estimate
//	sentence.go   the sentence and the trees of a finished search
package witness

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

const (
	// none stands for a missing symbol, item, production, stack or node.
	none = itemset.None
	// LongestSentence leaves out sentences that nobody would read. A small grammar can have only enormous ones.
	LongestSentence = 10_000
	// mostActions keeps a cell with thousands of actions from giving millions of pairs.
	mostActions = 64
)

// An Action is the index of the production to reduce by, or one of the constants.
type Action int32

// The actions that are not reductions.
const (
	Shift     Action = -1
	Accept    Action = -2
	anyAction Action = -3 // whatever the table allows
)

// Reduce returns the action that reduces by production p.
func Reduce(p int) Action { return Action(p) }

func (a Action) isReduction() bool { return a >= 0 }

// production returns the production of a reduction.
func (a Action) production() int { return int(a) }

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
		actions = append(actions, Reduce(p))
	}
	return actions
}

// A Place is a cell of the table.
type Place struct {
	State     int32
	Lookahead grammar.Symbol
}

// A Choice is a cell with some of its actions.
type Choice struct {
	Place
	Actions []Action
}

// A Witness is the outcome of a search.
type Witness struct {
	Found    bool
	Sentence []grammar.Symbol
	Point    int // the number of terminals that are read before the parser is in the cell
	// Covered is the length up to which there is no such sentence, or minlength.Never if there is none at all.
	Covered int

	moves [2][]move // of each parser
}

// A Budget gives a new meter for each search. A search whose meter runs out returns what it has found so far.
type Budget func() *work.Meter

// A question is what a search looks for.
type question struct {
	// decisions are where the search starts. Each has the first action of one parser, or of both.
	decisions []Choice
	// before is the table that leads up to a decision. From there on, each parser follows its table in after.
	before []itemset.Row
	after  [2][]itemset.Row
	// bound is the greatest length of a sentence.
	bound int
	// secondRejects asks for a sentence that the second parser rejects. Otherwise both must accept it.
	secondRejects bool
	// tokensToShare, if positive, asks for no sentence, but for so many tokens that both parsers can read.
	tokensToShare int
	// isWanted tells which sentences count. If it is nil, all do.
	isWanted func(sentence []grammar.Symbol) bool
	// incomplete says that some decisions or stacks were left out, so a search that finds nothing proves nothing.
	incomplete bool
}

// Example finds a shortest sentence whose parse takes the action in the cell.
// If precedence leaves no such sentence, it looks again without precedence.
func (f *Finder) Example(at Place, action Action, budget Budget) Witness {
	q := question{before: f.Settled, after: [2][]itemset.Row{f.Settled}, bound: LongestSentence}
	q.decisions = []Choice{{at, []Action{action}}}
	w := f.find(q, budget)
	if !w.Found && len(f.Rulings) > 0 {
		q.before, q.after[0] = f.Raw, f.Raw
		return f.find(q, budget)
	}
	return w
}

// pairs returns the question that starts from every two actions of each choice.
func (f *Finder) pairs(choices []Choice) question {
	q := question{before: f.Settled, after: [2][]itemset.Row{f.Settled, f.Settled}, bound: LongestSentence}
	for _, c := range choices {
		actions := c.Actions
		if len(actions) > mostActions {
			actions, q.incomplete = actions[:mostActions], true
		}
		for i, second := range actions {
			for _, first := range actions[:i] {
				q.decisions = append(q.decisions, Choice{c.Place, []Action{first, second}})
			}
		}
	}
	return q
}

// Ambiguity finds a sentence of at most bound terminals with two trees that part at one of the choices.
//
// A quick search comes first, and finds most such sentences. A full search follows if the quick one fails,
// or if the sentence has to be a shortest one.
func (f *Finder) Ambiguity(choices []Choice, bound int, shortest bool, budget Budget) Witness {
	q := f.pairs(choices)
	q.bound = min(bound, q.bound)
	search := f.newSearch(q, budget())
	search.quick = true
	quick := search.run()
	quick.Covered = -1 // it has passed over sentences of every length
	if quick.Found && !shortest {
		return quick
	}
	if quick.Found {
		q.bound = len(quick.Sentence) - 1
	}
	return combine(quick, f.find(q, budget))
}

// combine returns the better outcome of two searches. The later one has looked only for a shorter sentence.
func combine(earlier, later Witness) Witness {
	if later.Found {
		return later
	}
	earlier.Covered = max(earlier.Covered, later.Covered)
	if earlier.Found {
		earlier.Covered = min(earlier.Covered, len(earlier.Sentence)-1)
	}
	return earlier
}

// Lookahead returns how many tokens tell the actions of a choice apart.
// That is most + 1 if most are not enough, and 0 if the search gives up.
func (f *Finder) Lookahead(c Choice, most int, budget Budget) int {
	q := f.pairs([]Choice{c})
	q.tokensToShare = most
	s := f.newSearch(q, budget())
	switch w := s.run(); {
	case w.Found:
		return most + 1
	case s.isExhaustive():
		return s.mostShared + 1
	}
	return 0
}

// Lost finds a shortest sentence of at most bound terminals that the table rejects, because it has dropped an
// action from one of the cells. The table must have one action to a cell. If isWanted is set, it chooses the
// sentences that count.
//
// The first parser may take any action of the construction. The second follows the table.
func (f *Finder) Lost(cells []Place, bound int, isWanted func([]grammar.Symbol) bool, budget Budget) Witness {
	q := question{
		before:        f.Chosen,
		after:         [2][]itemset.Row{f.Raw, f.Chosen},
		bound:         min(bound, LongestSentence),
		secondRejects: true,
		isWanted:      isWanted,
	}
	// A cell that %nonassoc has emptied is the likeliest to lose a sentence, so those go first.
	var emptied, others []Choice
	for _, at := range cells {
		kept := f.Chosen[at.State].Cell(at.Lookahead)
		for _, action := range actionsOf(f.Raw[at.State].Cell(at.Lookahead)) {
			if kept.Error {
				emptied = append(emptied, Choice{at, []Action{action, anyAction}})
			} else if !slices.Contains(actionsOf(kept), action) {
				others = append(others, Choice{at, []Action{action, anyAction}})
			}
		}
	}
	q.decisions = append(emptied, others...)
	return f.find(q, budget)
}

// ConflictCells returns the cells that have several actions before precedence is applied.
func ConflictCells(m *itemset.Machine) []Place {
	var cells []Place
	for s := range int32(m.Live) {
		for t := range m.Raw[s].Contested().All() {
			cells = append(cells, Place{s, t})
		}
	}
	return cells
}

// find answers a question.
//
// It first searches outwards from the decisions. That search writes a shortest string for each symbol on the
// left, and precedence may forbid this string just there. If that may have hidden a shorter sentence,
// a slower search goes forwards from the start of the input.
func (f *Finder) find(q question, budget Budget) Witness {
	outwards := f.newSearch(q, budget())
	w := outwards.run()
	isShortest := w.Found && w.Covered >= len(w.Sentence)-1
	if isShortest || !outwards.metForbidden {
		return w
	}
	if w.Found {
		q.bound = len(w.Sentence) - 1
	}
	forwards := f.newSearch(q, budget())
	forwards.fromStart = true
	return combine(w, forwards.run())
}
