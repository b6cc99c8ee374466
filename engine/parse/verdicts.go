package parse

// A probe that sees the same tokens and states makes the same looks and comes to
// the same end. So each choice keeps what its probes have found, as a decision
// tree, and most choices cost a look or two.

// A verdict is the outcome of a probe.
type verdict struct {
	action     action // the choice itself, if the graph has to make it
	dropsTrees bool   // whether the input may have other trees than those that the action leads to
}

// A place is a token so many ahead or, if it is negative, the state so deep in the plain stack.
type place int32

// A look is a place, with what was there.
type look struct {
	at  place
	saw int32
}

// A question is a node of a decision tree. In a leaf it has no place, but a verdict.
type question struct {
	at place
	verdict
}

// verdicts holds the decision trees of all choices.
type verdicts struct {
	questions []question
	next      pairTable // by a question and its answer
}

// mostQuestions bounds the trees at some 25 MB.
const mostQuestions = 1 << 19

// recall returns the verdict of an earlier probe that holds here too.
func (s *stacks) recall(choice action) (v verdict, ok bool) {
	c, p := s.cache, &s.plain
	n, top, floor := c.choices[choice-firstChoice].root, len(p.entries)-1, int(p.floors[len(p.floors)-1])
	for ok = n != none; ok; {
		switch q := &c.questions[n]; {
		case q.at == 0:
			return q.verdict, true
		case q.at > 0:
			n, ok = c.next.get(n, int32(s.tokens[p.at+int(q.at)].Symbol))
		case top+int(q.at) > floor:
			n, ok = c.next.get(n, int32(p.entries[top+int(q.at)].row))
		default:
			ok = false
		}
	}
	return v, false
}

// remember adds the path of a probe to the tree of its choice.
func (c *actionCache) remember(choice action, looks []look, v verdict) {
	if len(c.questions) >= mostQuestions {
		return
	}
	// The questions are made as the path gets to them, and are leaves until it goes on.
	n := c.choices[choice-firstChoice].root
	if n == none {
		n = int32(len(c.questions))
		c.choices[choice-firstChoice].root, c.questions = n, append(c.questions, question{})
	}
	for _, l := range looks {
		c.questions[n].at = l.at
		var added bool
		if n, added = c.next.add(n, l.saw, int32(len(c.questions))); added {
			c.questions = append(c.questions, question{})
		}
	}
	c.questions[n].verdict = v
}
