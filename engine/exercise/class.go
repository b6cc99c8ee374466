package exercise

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// A Class is "ll1", "lr0", "slr", "lalr", "lr1", or "k" for the grammars in which [explain.Classify] finds a K.
type Class string

const (
	ll1  Class = "ll1"
	llk  Class = "k"
	lr0  Class = "lr0"
	slr  Class = "slr"
	lalr Class = "lalr"
	lr1  Class = "lr1"
)

// classes gives each class its name in a textbook, and the classes that contain it.
var classes = map[Class]struct {
	name   string
	within []Class
}{
	ll1:  {"LL(1)", []Class{llk, lr1}},
	llk:  {"LL(k)", nil},
	lr0:  {"LR(0)", []Class{slr, lalr, lr1}},
	slr:  {"SLR(1)", []Class{lalr, lr1}},
	lalr: {"LALR(1)", []Class{lr1}},
	lr1:  {"LR(1)", nil},
}

// ClassNames returns the name of each Class. It is plumbing for the help of package lua.
func ClassNames() []string { return []string{"ll1", "lr0", "slr", "lalr", "lr1", "k"} }

// checkClasses returns an error for an unknown class, or if no grammar can be in all of is and none of isNot.
func checkClasses(is, isNot []Class) error {
	for _, class := range slices.Concat(is, isNot) {
		if _, known := classes[class]; !known {
			names := ClassNames()
			return fmt.Errorf("there is no class %q (there are %s)%s",
				class, strings.Join(names, ", "), source.Suggest(string(class), names))
		}
	}
	for _, in := range is {
		for _, out := range isNot {
			a, b := classes[in].name, classes[out].name
			if in == out {
				return fmt.Errorf("no grammar is both %s and not %s", a, b)
			}
			if slices.Contains(classes[in].within, out) {
				return fmt.Errorf("no grammar is %s but not %s, because every %[1]s grammar is %[2]s", a, b)
			}
		}
	}
	return nil
}

// describeClasses returns such as " that is LALR(1) and not SLR(1)", or nothing if there are no classes.
func describeClasses(is, isNot []Class) string {
	var parts []string
	for _, class := range is {
		parts = append(parts, classes[class].name)
	}
	for _, class := range isNot {
		parts = append(parts, "not "+classes[class].name)
	}
	if parts == nil {
		return ""
	}
	return " that is " + strings.Join(parts, " and ")
}

// holds reports whether g is in the class.
func (c Class) holds(ctx context.Context, g *grammar.Grammar) (bool, error) {
	switch c {
	case ll1:
		sets, err := analysis.New(ctx, g)
		if err != nil {
			return false, err
		}
		t, err := table.New(ctx, sets, table.Options{})
		return err == nil && t.OK(), err
	case llk:
		found, err := explain.Classify(ctx, parse.New(g))
		return err == nil && found.K > 0, err
	}
	t, err := lr.New(ctx, g, lr.Options{Kind: lr.Kind(c)})
	return err == nil && t.OK(), err
}
