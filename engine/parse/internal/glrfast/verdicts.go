package glrfast

import (
	"lookahead/engine/internal/pairs"
	"lookahead/engine/parse/internal/glr"
)

// This is a cache for simulate.go. A simulation that sees the same tokens and states as
// an earlier one comes to the same verdict. So each conflict keeps its verdicts in a decision tree:
//
//	which token is 1 ahead?
//	├─ y: reduce A → a
//	└─ z: which state is 2 below the top?
//	      └─ 7: reduce B → a
//
// Most conflicts then cost one or two lookups. An answer that the tree lacks needs a new simulation.

// A verdict is the outcome of a simulation.
type verdict struct {
	action     glr.Action // the conflict itself, if the graph has to follow all its actions
	dropsTrees bool       // whether the input may have other trees than those that the action leads to
}

// A place is where a simulation looks: at a token after the next one, or at a state below the top of the array.
type place int32

const noPlace place = 0

func tokenPlace(ahead int32) place { return place(ahead) }
func stackPlace(depth int32) place { return place(-depth) }

func (p place) isToken() bool { return p > 0 }
func (p place) ahead() int    { return int(p) }
func (p place) depth() int32  { return int32(-p) }

// An observation is a place, with the terminal or the state that was there.
type observation struct {
	at  place
	saw int32
}

// A question is a node of a decision tree. A leaf has noPlace and a verdict.
type question struct {
	at place
	verdict
}

// verdicts holds the decision trees of all conflicts.
type verdicts struct {
	roots     []int32 // by conflict: its first question, or none
	questions []question
	next      pairs.Table // by a question and its answer
}

// mostQuestions bounds the trees at some 25 MB.
const mostQuestions = 1 << 19

// recall returns the verdict of an earlier simulation that holds here too.
func (s *run) recall(conflict glr.Action) (v verdict, ok bool) {
	t, array := s.verdicts, &s.array
	if conflict.Conflict() >= len(t.roots) {
		return v, false
	}
	n, top, floor := t.roots[conflict.Conflict()], array.top(), array.floor().index
	for ok = n != none; ok; {
		switch q := &t.questions[n]; {
		case q.at == noPlace:
			return q.verdict, true
		case q.at.isToken():
			n, ok = t.next.Get(n, int32(s.tokens[array.at+q.at.ahead()].Symbol))
		case top-q.at.depth() > floor:
			n, ok = t.next.Get(n, int32(array.entries[top-q.at.depth()].row))
		default:
			ok = false
		}
	}
	return v, false
}

// remember adds the observations of a simulation to the tree of its conflict, as a path to the verdict.
func (t *verdicts) remember(conflict glr.Action, observations []observation, v verdict) {
	if len(t.questions) >= mostQuestions {
		return
	}
	// A new question is a leaf until the path goes on from it.
	for len(t.roots) <= conflict.Conflict() {
		t.roots = append(t.roots, none)
	}
	root := &t.roots[conflict.Conflict()]
	if *root == none {
		*root = int32(len(t.questions))
		t.questions = append(t.questions, question{})
	}
	n := *root
	for _, o := range observations {
		t.questions[n].at = o.at
		next, isNew := t.next.Add(n, o.saw, int32(len(t.questions)))
		if isNew {
			t.questions = append(t.questions, question{})
		}
		n = next
	}
	t.questions[n].verdict = v
}
