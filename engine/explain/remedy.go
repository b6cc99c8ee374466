package explain

import (
	"context"
	"fmt"
	"strings"

	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/table"
)

// Advice is what has been found to help with a group of conflicts.
type Advice struct {
	Sentences []string
	Ambiguity language.Ambiguity // Found if the group is due to one
	Remedies  []Remedy           // those that the sentences name as helping
	Prose     []prose.Text       // Sentences with the end marker kept apart; plumbing for the engine's reports
}

// A tip is a sentence of advice, with the remedy that it names if that helps.
type tip struct {
	sentence prose.Text
	remedy   *Remedy
}

// remark returns a tip that has no remedy.
func remark(pattern string, values ...any) tip { return tip{sentence: prose.Fill(pattern, values...)} }

func (a *Advice) add(tips ...tip) {
	for _, t := range tips {
		if t.sentence != nil {
			a.Sentences, a.Prose = append(a.Sentences, t.sentence.String()), append(a.Prose, t.sentence)
		}
		if t.remedy != nil {
			a.Remedies = append(a.Remedies, *t.remedy)
		}
	}
}

// attempt runs try once, and keeps the result. A failure gives nil. Only a cancelled context gives an error.
func attempt[T any](ctx context.Context, cache *work.Lazy[*T], try func() (*T, error)) (*T, error) {
	return cache.Get(ctx, func() (*T, error) {
		if found, err := try(); err == nil {
			return found, nil
		}
		return nil, ctx.Err()
	})
}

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

// A Call is something that advice names. Its Name is one of these:
//
//   - a transform, under the name that its steps have, such as "left_factor"
//   - an option: "k", "kind" or "resolve"
//   - "lr", "parse" or "lost"
type Call struct {
	Name      string
	Arguments []string
	IsOption  bool
}

func call(name string, arguments ...string) Call { return Call{Name: name, Arguments: arguments} }

func option(name, value string) Call {
	return Call{Name: name, Arguments: []string{value}, IsOption: true}
}

// A Wording writes a series of calls as its users would type them. The nil Wording writes them for Go.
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
	case "k":
		return "table.Options{K: " + c.Arguments[0] + "}"
	case "kind":
		return fmt.Sprintf("lr.Kind(%q)", c.Arguments[0])
	}
	return goNames[c.Name]
}
