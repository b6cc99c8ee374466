package view_test

import (
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

func llExplainer(t *testing.T, text string, o table.Options) *explain.Explainer {
	return explain.New(must(table.New(t.Context(), must(analysis.New(t.Context(), read(t, text)))(t), o))(t))
}

func lrExplainer(t *testing.T, text string, o lr.Options) *explain.LRExplainer {
	return explain.NewLR(must(lr.New(t.Context(), read(t, text), o))(t))
}

// runningText returns the headings, paragraphs and items of a document, with EOF for each span of the end marker.
func runningText(doc *render.Document) []string {
	var lines []string
	for _, block := range doc.Blocks {
		var text render.Text
		switch block := block.(type) {
		case render.Heading:
			text = render.Text(block)
		case render.Paragraph:
			text = render.Text(block)
		case render.Item:
			text = render.Text(block)
		default:
			continue
		}
		text = slices.Clone(text)
		for i, span := range text {
			if span == (render.Span{Text: "$", Role: render.Terminal}) {
				text[i].Text = "EOF"
			}
		}
		lines = append(lines, text.String())
	}
	return lines
}

func TestTheEndMarkerIsASpanOfItsOwn(t *testing.T) {
	ll := func(text string, k int) *render.Document {
		return must(view.Check(t.Context(), llExplainer(t, text, table.Options{K: k}), view.Options{}))(t)
	}
	lr0 := func(text string) *render.Document {
		return must(view.CheckLR(t.Context(), lrExplainer(t, text, lr.Options{Kind: lr.LR0}), view.Options{}))(t)
	}
	for want, doc := range map[string]*render.Document{
		"FOLLOW/FOLLOW conflict in S on EOF\n":   ll("S -> A | B \n A -> ε \n B -> ε", 1),
		"can both end within “a EOF”.":           ll("S -> A | B \n A -> a \n B -> a", 2),
		"The same happens on “EOF”.":             ll("S -> A b | c A \n A -> B | ε \n B -> ε", 1),
		"because of Z → A b EOF.":                ll("Z -> A b $ \n A -> b | ε", 1),
		"ever ends (Z → A EOF, then A → A a).":   ll("Z -> A $ \n A -> A a", 1),
		"“x $ y”, and differ":                    ll("S -> 'x $ y' a | 'x $ y' b", 1),
		"conflict in S on '$'\n":                 ll("S -> '$' a | '$' b", 1),
		"conflict in state 4 on EOF\n":           lr0("S -> A | B \n A -> a \n B -> a \n S -> a $"),
		"state 4 on “b”, “c”, “a”, “EOF”.":       lr0("S -> A b | B c \n A -> a \n B -> a \n S -> A"),
		"the parser reduces by S → a EOF here, ": lr0("S -> a $ | A $ | a $ \n A -> b"),
	} {
		if got := strings.Join(runningText(doc), "\n"); !strings.Contains(got, want) {
			t.Errorf("the report lacks %q:\n%s", want, got)
		}
	}
}
