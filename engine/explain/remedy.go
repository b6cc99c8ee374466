package explain

import (
	"fmt"
	"strings"

	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/table"
)

// A Remedy is something that has been tried, and removes a group of conflicts.
type Remedy struct {
	// Calls holds one option of the table, or the transforms to apply in turn.
	Calls []Call
	// Table or LRTable is the outcome, with the conflicts that are left. Both are nil if it was too large to build.
	Table   *table.Table
	LRTable *lr.Table
	// Loss is what is known of the sentences that the option resolve makes the table reject.
	Loss language.Loss
}

// A Call is something that advice names: a transform as its steps name it, an
// option ("k", "kind" or "resolve"), or else "lr", "parse" or "lost".
type Call struct {
	Name      string
	Arguments []string
	IsOption  bool
}

func call(name string, arguments ...string) Call { return Call{Name: name, Arguments: arguments} }

func option(name, value string) Call {
	return Call{Name: name, Arguments: []string{value}, IsOption: true}
}

// A Wording writes calls, to be made one after another, as its users would. The nil Wording writes them for Go.
type Wording func(calls ...Call) string

func (w Wording) of(calls ...Call) string {
	if w != nil {
		return w(calls...)
	}
	texts := make([]string, len(calls))
	for i, c := range calls {
		texts[i] = inGo(c)
	}
	return strings.Join(texts, " and then ")
}

var goNames = map[string]string{
	"remove_left_recursion": "transform.RemoveLeftRecursion",
	"left_factor":           "transform.LeftFactor",
	"remove_useless":        "transform.RemoveUseless",
	"expand_precedence":     "transform.ExpandPrecedence",
	"to_ll1":                "transform.ToLL1",
	"mend":                  "transform.Mend",
	"resolve":               "Resolve: First",
	"lr":                    "lr.New",
	"parse":                 "parse.General",
	"lost":                  "Lost",
}

func inGo(c Call) string {
	switch c.Name {
	case "inline":
		return "transform.Inline of " + c.Arguments[0]
	case "kind":
		return fmt.Sprintf("lr.Kind(%q)", c.Arguments[0])
	}
	return goNames[c.Name]
}
