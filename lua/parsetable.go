package lua

import (
	"context"
	"errors"
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// This file has what LL tables (table.go) and LR tables (lr.go) share.

// A parseTable is a *tableValue or an *lrValue.
type parseTable interface {
	parsing
	conflictAt(c *call, index int) glua.LValue
	lost(ctx context.Context, maxLength int) (language.Loss, error)
}

// A tableBase is a part of both.
type tableBase struct {
	grammar    *grammarValue
	makeParser func() (*parse.Parser, error) // does its work once
}

func (t *tableBase) owner() *grammarValue { return t.grammar }

func (t *tableBase) parser(c *call) *parse.Parser {
	parser, err := t.makeParser()
	c.checkConflicts(err)
	return parser
}

// checkConflicts is check, with advice for a table that cannot parse because of its conflicts.
func (c *call) checkConflicts(err error) {
	const advice = `%w; print the table to see why, choose with g:%s{resolve = "first"}, ` +
		"or let g:parse take the grammar as it is"
	if _, ok := errors.AsType[*table.ConflictError](err); ok {
		c.fail(advice, err, "table")
	}
	if _, ok := errors.AsType[*lr.ConflictError](err); ok {
		c.fail(advice, err, "lr")
	}
	c.check(err)
}

var (
	allOption     = option("all", asBool, "Leaves nothing out, however large the grammar is.")
	keyOption     = option("key", asBool, "Shows the numbered productions beside a picture of a table.").byDefault(true)
	explainOption = option("explain", asBool, "true explains the conflicts below the table, "+
		"and false shows the cells alone. The default is false in pictures and LaTeX.")
)

func grammarField() *member {
	return field("grammar", aGrammar, "The grammar of the table.",
		func(c *call, t parseTable) glua.LValue { return c.wrap(aGrammar, t.owner()) })
}

func lostMethod(example string) *member {
	return method(member{
		name: "lost", returns: aList,
		about: "A shortest sentence of the productions that the table rejects. " +
			"Precedence and the option resolve can lose sentences. " +
			"If none is found, it gives nil and how far the search went.",
		options: listed(searchLengthOption),
		example: example,
	}, lostOf)
}

func lostOf(c *call, t parseTable) {
	loss, err := t.lost(c.ctx, searchLengthOption.or(c, unbounded))
	c.checkConflicts(err)
	switch {
	case loss.Found:
		c.give(c.sentence(t.owner().Rules(), loss.Sentence))
	case loss.Nothing:
		c.giveNone("nothing is lost: the table accepts every sentence")
	default:
		c.giveNone(fmt.Sprintf("no sentence up to length %d is lost", max(loss.Covered, 0)))
	}
}

// A resolution says how a table's conflicts are resolved. The zero one leaves them.
type resolution struct {
	isFirst bool
	choose  *glua.LFunction
}

var asResolution = readBy(readResolution).offering(among("first").orElse("a function"))

func readResolution(c *call, v glua.LValue, what string) resolution {
	choose, isFunction := v.(*glua.LFunction)
	if !isFunction && v != glua.LString("first") {
		c.wrongType(v, what, `"first" or a function`)
	}
	return resolution{!isFunction, choose}
}

// resolver returns the engine's function for a resolution, or nil. The script's function
// sees the conflicts of the unresolved table, which come in the same order. Its answers go to read.
func resolver[Conflict, Choice any](
	c *call, how resolution, first func(Conflict) (Choice, error),
	unresolved func() parseTable, read func(Conflict, glua.LValue) Choice,
) func(Conflict) (Choice, error) {
	if how.isFirst {
		return first
	}
	if how.choose == nil {
		return nil
	}
	t, next := unresolved(), 0
	return func(conflict Conflict) (Choice, error) {
		answer := c.apply(how.choose, t.conflictAt(c, next))
		next++
		return read(conflict, answer), nil
	}
}

// explains reports whether a table is to be shown with its conflicts explained.
func (c *call) explains(r request) bool {
	if r.format == render.CSV || r.format == render.DOT {
		return false
	}
	return explainOption.or(c, !r.isPicture() && r.format != render.LaTeX)
}

// wholeReport is picture for a report that is to be drawn whole, and not just by its table.
func (c *call) wholeReport(report *render.Document, err error) picture {
	c.check(err)
	report.Main = nil
	return picture{view: report}
}

// cellsAlone is picture for a table that is shown without its report.
func (c *call) cellsAlone(grid *render.Grid, err error) picture {
	c.check(err)
	c.applyKeyOption(grid)
	return picture{view: grid}
}

// applyKeyOption takes the numbered productions from a grid if the script wants none.
func (c *call) applyKeyOption(grid *render.Grid) {
	if !keyOption.of(c) {
		grid.Key = nil
	}
}
