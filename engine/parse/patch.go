package parse

import "lookahead/engine/grammar"

// Both kinds of recovery begin with panic mode, which skips to a token that can
// be read, and then hold small patches against it. This file is the judge.

const (
	// horizon is the number of tokens over which a way of recovering is tried out.
	horizon = 100
	// A mistake often reads as something else for a while, so a patch may be
	// made before the error: always a little, and up to hindsight if nothing nearer is convincing.
	nearHindsight = 2
	hindsight     = 24
	// convincing is how many tokens past the error a patch must read to be
	// believed for its own sake. To skip that many is to risk hiding other mistakes.
	convincing = 4
)

// A patch skips the tokens from at up to resume, and supposes a missing symbol there, or none.
type patch struct {
	at, resume int
	missing    grammar.Symbol
}

// A contest finds the best way on from the error at one token.
type contest struct {
	wrong   int
	enough  int // the token up to which to try a patch
	best    patch
	panics  bool // whether best is still panic mode
	reached int  // how far a patch has to get to beat it
}

// newContest starts from panic mode, which does what fallback says and gets as far as reached.
func newContest(fallback patch, reached int) *contest {
	wrong, resume := fallback.at, fallback.resume
	c := &contest{wrong: wrong, enough: resume + horizon, best: fallback, panics: true, reached: reached}
	if skipped := resume - wrong; skipped >= convincing {
		c.reached = min(reached, wrong+convincing-1)
	} else if skipped > 1 && reached < c.enough { // a patch that gets as far does so with less
		c.reached--
	}
	return c
}

// wants reports whether patches at the token are still worth trying.
func (c *contest) wants(at int) bool {
	return c.reached < c.enough && (at >= c.wrong-nearHindsight || c.reached < c.wrong+convincing)
}

// tryAll tries to delete the token at, and to put each of the symbols before it or in its place.
func (c *contest) tryAll(at int, symbols []grammar.Symbol, reach func(p patch, until int) int) {
	try := func(p patch) {
		if c.reached >= c.enough {
			return
		}
		// The further back a patch lies, the likelier it is to work by chance.
		least := max(c.reached, c.wrong, p.resume)
		if at < c.wrong-nearHindsight {
			least = max(least, c.wrong+convincing-1)
		}
		if reached := reach(p, c.enough); reached > least {
			c.best, c.panics, c.reached = p, false, reached
		}
	}
	try(patch{at, at + 1, none})
	for skipped := range 2 {
		for _, x := range symbols {
			try(patch{at, at + skipped, x})
		}
	}
}
