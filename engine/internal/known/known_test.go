package known_test

import (
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/internal/known"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/transform"
)

func TestForParsingTakesKnownSets(t *testing.T) {
	g, other := tg.Read("S -> a S | b"), tg.Read("S -> a S | b")
	sets, _ := analysis.New(t.Context(), g)
	ctx := known.WithSets(t.Context(), sets)
	if table, _, _ := transform.ForParsing(ctx, g); table.Sets() != sets {
		t.Error("the sets were computed again")
	}
	if table, _, _ := transform.ForParsing(ctx, other); table.Grammar() != other {
		t.Error("the sets of another grammar were taken")
	}
}
