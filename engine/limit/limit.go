// Package limit names the bounds on work that can explode. It is meant for outside programs.
//
// Like a deadline, a limit holds for everything done on behalf of one call,
// however deep, so it travels in the context: see [Limit.Set].
package limit

import (
	"context"
	"fmt"

	"lookahead/engine/internal/digits"
)

// A Limit bounds one kind of work. Each default lies far above real use, and
// all but Layout are reached within seconds and well under a gigabyte.
type Limit int

// The limits.
const (
	Symbols Limit = iota // the size of a grammar made by a transform or a reader
	Cells                // sets, tables and lookaheads
	States               // a lexer's DFA
	Steps                // backtracking
	Items                // the general parser's moves, stacks and forest
	Nodes                // trees
	Errors               // error recovery
	Search               // searches for sentences
	Trace                // traces and derivations written out
	Frames               // step-by-step pictures
	Picture              // one picture
	Bytes                // one string or output built in memory
	Layout               // the time that Graphviz takes for one graph
	numLimits
)

var limits = [numLimits]struct {
	goName   string // of its constant
	name     string // of its option
	standard int
	counts   string
}{
	Symbols: {"Symbols", "max_symbols", 3_000_000, "symbols in a grammar"},
	Cells:   {"Cells", "max_cells", 20_000_000, "entries in sets and tables"},
	States:  {"States", "max_states", 50_000, "lexer states"},
	Steps:   {"Steps", "max_steps", 2_000_000, "backtracking steps"},
	Items:   {"Items", "max_items", 50_000_000, "items in the general parser"},
	Nodes:   {"Nodes", "max_nodes", 25_000_000, "tree nodes"},
	Errors:  {"Errors", "max_errors", 100_000, "errors in one input"},
	Search:  {"Search", "max_search", 20_000_000, "search steps"},
	Trace:   {"Trace", "max_trace", 5_000_000, "symbols in a trace or derivation"},
	Frames:  {"Frames", "max_frames", 500, "frames"},
	Picture: {"Picture", "max_picture", 2_000, "nodes or rows in a picture"},
	Bytes:   {"Bytes", "max_bytes", 256 << 20, "bytes in one string"},
	Layout:  {"Layout", "max_layout", 120, "seconds of the program dot"},
}

// All returns every limit.
func All() []Limit {
	all := make([]Limit, numLimits)
	for i := range all {
		all[i] = Limit(i)
	}
	return all
}

// String returns the name of the option that sets l, such as "max_steps".
func (l Limit) String() string { return limits[l].name }

// Describe gives the default of l and what it counts, as in "500 frames".
func (l Limit) Describe() string { return digits.Grouped(limits[l].standard) + " " + limits[l].counts }

// Set returns a context in which l is n.
func (l Limit) Set(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, l, n)
}

// Value returns what l is in ctx.
func (l Limit) Value(ctx context.Context) int {
	if n, ok := ctx.Value(l).(int); ok {
		return n
	}
	return limits[l].standard
}

// Check returns an *Error if n is more than l allows in ctx. The task is the
// subject of the message, such as "removing ε-productions".
func (l Limit) Check(ctx context.Context, task string, n int) error {
	if most := l.Value(ctx); n > most {
		return &Error{Limit: l, Value: most, Task: task}
	}
	return nil
}

// An Error says that a task stopped at a limit.
type Error struct {
	Limit Limit
	Value int    // what the limit was
	Task  string // what was being done
	Hint  string // another way out, if there is one
}

// Error tells a Go program how to raise the limit.
func (e *Error) Error() string {
	return e.Advising(fmt.Sprintf("limit.%s.Set (%s)", limits[e.Limit].goName, e.Limit))
}

// Advising returns the message for users who have other means to raise the limit, such as "the flag -n".
func (e *Error) Advising(means string) string {
	text := fmt.Sprintf("%s needs more than %s %s; raise the limit with %s",
		e.Task, digits.Grouped(e.Value), limits[e.Limit].counts, means)
	if e.Hint != "" {
		text += ", or " + e.Hint
	}
	return text
}
